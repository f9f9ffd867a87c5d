// Needs Python, which can make a descriptor non-blocking.
import assert from "node:assert/strict";
import { family, ndjson } from "../support/boxes.ts";
import { boxvol, ROOT } from "../support/command.ts";
import { bytesOf } from "../support/reading.ts";

const RUNS = [
  { args: ["generate", "uniform", "3", "5000", "--seed", "1"], input: "" },
  // Lines longer than a pipe takes at once, and binary data.
  { args: ["generate", "uniform", "400", "60", "--seed", "1"], input: "" },
  {
    args: ["shard", "sample", "--run=a", "--shard=1", "--of=1", "--epsilon=0.025"],
    input: ndjson(family("small", 2, 3000)),
  },
];

for (const kind of ["pipe", "socket", "terminal"]) {
  Deno.test(`a non-blocking input, and such a ${kind} as output, lose and repeat nothing`, async () => {
    await Promise.all(RUNS.map(async ({ args, input }) => {
      const child = new Deno.Command("/usr/bin/python3", {
        args: ["tests/system/slow_ends.py", kind, Deno.execPath(), "run", "-q", "main.ts", ...args],
        cwd: ROOT,
        stdin: "piped",
        stdout: "piped",
      }).spawn();
      await ReadableStream.from([bytesOf(input)]).pipeTo(child.stdin);
      const { code, stdout } = await child.output();
      const { bytes } = await boxvol(args, input);
      assert.ok(bytes.length > 300_000);
      assert.deepEqual([code, stdout.length], [0, bytes.length]);
      assert.ok(stdout.every((byte, at) => byte === bytes[at]));
    }));
  });
}
