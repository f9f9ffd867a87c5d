import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { inFolder, ROOT } from "./command.ts";

export async function shell(cwd, script, env = {}) {
  // Without the Deno that runs these tests, as on a machine that has only Node.
  const PATH = Deno.env.get("PATH").split(":").filter((folder) =>
    !folder.includes("node_modules") && folder !== dirname(Deno.execPath())
  ).join(":");
  const options = {
    args: ["-eo", "pipefail", "-c", script],
    cwd,
    env: { PATH, DENO: Deno.execPath(), ROOT, ...env },
  };
  const { success, stdout, stderr } = await new Deno.Command("bash", options).output();
  assert.ok(
    success,
    `${script}\n${new TextDecoder().decode(stdout)}${new TextDecoder().decode(stderr)}`,
  );
  return new TextDecoder().decode(stdout);
}

/** A test in an empty folder, beside which `clone` holds a copy of the tracked files. */
export const withClone = (use) => () =>
  inFolder(async (folder) => {
    await shell(
      folder,
      `mkdir clone user; git -C "$ROOT" ls-files -z | tar -C "$ROOT" --null -T - -c | tar -C clone -x; cd clone
      git init -q; git add -A; git -c user.name=test -c user.email=test@example.invalid commit -qm copy`,
    );
    await use(join(folder, "user"));
  });
