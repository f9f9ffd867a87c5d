// A state on a real disk: killed runs, a full disk, two runs at once, and the files of releases.
import assert from "node:assert/strict";
import { join } from "node:path";
import { assertRefusal, boxvol, inFolder, ROOT, start } from "../support/command.ts";
import { inProcess } from "../support/in_process.ts";
import { assertClose } from "../support/statistics.ts";

const permissions = ["-R", "-W"];
const square = (x) => `x0,y0,x1,y1\n${x},0,${x + 1},1\n`;
const night = (path, input, ...args) => boxvol(["--state", path, ...args], input, { permissions });
const exists = (path) => Deno.stat(path).then(() => true, () => false);

Deno.test("without permission, a state is refused with the command that has it", async () => {
  assertRefusal(
    await boxvol(["--state", "s"], square(0), { permissions: ["-R"] }),
    1,
    /deno run -R -W main.ts --state s/,
  );
});

Deno.test("runs that start at once all count", () =>
  inFolder(async (folder) => {
    const path = join(folder, "s");
    const runs = await Promise.all([0, 1, 2, 3].map((x) => night(path, square(x))));
    assert.deepEqual(runs.map(({ records }) => records[0].volume).sort(), [1, 2, 3, 4]);
  }));

Deno.test("a run that is killed while it writes loses nothing, and blocks no later one", () =>
  inFolder(async (folder) => {
    const path = join(folder, "s");
    // A tight epsilon makes a state of many megabytes, which takes a while to write.
    const flags = ["--method", "stream", "--epsilon", "0.004", "--seed", "1"];
    await night(path, square(0), ...flags);
    const child = start(["--state", path, ...flags], { permissions });
    const writer = child.stdin.getWriter();
    await writer.write(new TextEncoder().encode(square(1))).then(() => writer.close());
    let hasEnded = false;
    const ended = child.output().then(() => hasEnded = true);
    while (!hasEnded && !await exists(`${path}.new`));
    if (!hasEnded) child.kill("SIGKILL");
    await ended;
    const [{ volume, boxes }] = (await night(path, square(2), ...flags)).records;
    assert.ok(boxes === 2 || boxes === 3);
    assertClose(volume, boxes, 0.004);
    assert.equal(await exists(`${path}.new`), false);
  }));

Deno.test("a full disk leaves the state as it was, and says so", () =>
  inFolder(async (folder) => {
    const path = join(folder, "s");
    await night(path, square(0));
    const before = Deno.readFileSync(path);
    const input = join(folder, "large.csv");
    Deno.writeTextFileSync(
      input,
      `x0,y0,x1,y1\n${Array.from({ length: 400_000 }, (_, x) => `${x},0,${x + 1},1\n`).join("")}`,
    );
    // A limit on the size of files fails a write as a full disk does.
    const script =
      `trap '' XFSZ; ulimit -f 8192; exec "$0" run -q --no-code-cache -R -W main.ts --state "$1" "$2"`;
    const { code, stdout, stderr } = await new Deno.Command("sh", {
      args: ["-c", script, Deno.execPath(), path, input],
      cwd: ROOT,
    }).output();
    assert.deepEqual([code, stdout.length], [1, 0]);
    assert.match(new TextDecoder().decode(stderr), /cannot write the state, which stays as it was/);
    assert.deepEqual(Deno.readFileSync(path), before);
    assert.equal((await night(path, square(1))).records[0].volume, 2);
  }));

/** Each was made of the squares 0 and 1, on the days 1 and 2, with these options. */
const RELEASED = {
  "boxes": ["--group-by", "g", "--sum-over", "f"],
  "intervals": ["--columns", "x0,x1"],
  "sample": ["--method", "stream", "--epsilon", "0.2"],
  "rolling-boxes": ["--cumulative", "day", "--last", "3"],
  "rolling-sample": [
    "--cumulative",
    "day",
    "--last",
    "3",
    "--method",
    "stream",
    "--epsilon",
    "0.2",
  ],
};

Deno.test("states of format version 1 open, and go on", async () => {
  for (const [name, flags] of Object.entries(RELEASED)) {
    const s = Deno.readFileSync(join(ROOT, "tests/fixtures/states-1", `${name}.boxvol`));
    const input = "day,g,f,x0,y0,x1,y1\n3,a,b,2,0,3,1\n";
    const { records, err } = await inProcess(["--state", "s", "--seed", "1", ...flags], input, {
      s,
    });
    assert.equal(records[0]?.boxes, 3, err);
    assertClose(records[0].volume, 3, name.endsWith("sample") ? 0.2 : 0);
  }
});
