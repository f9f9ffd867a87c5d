import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { isBuilt } from "../../scripts/stamp.ts";
import { bytesOf } from "./reading.ts";

assert.ok(isBuilt(), "main.ts would run old code; run: deno task build");

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function start(args, { permissions = [], script = "main.ts" } = {}) {
  const streams = { stdin: "piped", stdout: "piped", stderr: "piped" };
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-q", ...permissions, script, ...args],
    cwd: ROOT,
    ...streams,
  }).spawn();
}

/** Runs the command line as a user would: by default with no permission. */
export async function boxvol(args, input = "", options) {
  const child = start(args, options);
  const writer = child.stdin.getWriter();
  // A refusal may come before all input is taken.
  const feeding = writer.write(bytesOf(input)).then(() => writer.close()).catch(() =>
    writer.abort()
  ).catch(() => {});
  const { code, stdout, stderr } = await child.output();
  await feeding;
  const out = new TextDecoder().decode(stdout);
  const err = new TextDecoder().decode(stderr);
  return {
    status: code,
    bytes: stdout,
    out,
    err,
    get records() {
      return out.trim().split("\n").map((line) => JSON.parse(line));
    },
  };
}

export function assertRefusal({ status, out, err }, expectedStatus, pattern) {
  assert.deepEqual({ status, out }, { status: expectedStatus, out: "" }, err);
  assert.match(err, pattern);
  assert.match(err, /^boxvol: [^\n]+\n$/);
}

export async function inFolder(use) {
  const folder = await Deno.makeTempDir();
  try {
    return await use(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
