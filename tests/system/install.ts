// Tries each way to install, from a copy of the tracked files in a temporary folder. Needs git,
// Node and npm.
import assert from "node:assert/strict";
import { join } from "node:path";
import { shell, withClone } from "../support/clone.ts";
import { parquetOf } from "../support/parquet.ts";

const [parquet] = await parquetOf([["SELECT 1 AS xmin, 4 AS xmax", "COMPRESSION zstd"]]);
const SAMPLE = "../clone/data/three-rectangles.ndjson";

/**
 * The command reads a pipe and a named file, and on an input that starts workers it gives the
 * checkout's bytes.
 */
async function assertCommand(user, command) {
  assert.equal(JSON.parse(await shell(user, `${command} < ${SAMPLE}`)).volume, 8);
  assert.equal(JSON.parse(await shell(user, `gzip < ${SAMPLE} > a.gz; ${command} a.gz`)).volume, 8);
  await Deno.writeFile(join(user, "a.parquet"), parquet);
  assert.equal(JSON.parse(await shell(user, `${command} a.parquet`)).volume, 3);
  assert.equal(JSON.parse(await shell(user, `${command} < a.parquet`)).volume, 3);
  await shell(user, `${command} generate piles 3 900000 --seed 1 --format csv > large.csv`);
  assert.equal(
    await shell(user, `cat large.csv | ${command} --seed 1 --threads 3`),
    await shell(user, `"$DENO" run -q "$ROOT/main.ts" --seed 1 < large.csv`),
  );
  // Workers are replaced in the middle of this run.
  const streamed = (threads) =>
    shell(user, `${command} --seed 1 --max-memory 16M --quiet --threads ${threads} < large.csv`);
  assert.equal(await streamed(3), await streamed(1));
}

const PROGRAM = `
  import { BoxvolError, type Result, unionVolume } from "boxvol";
  import { estimateUnion } from "boxvol/oracle";
  const result: Result = await unionVolume([{ min: [0, 0], max: [2, 3] }]);
  // @ts-expect-error: the options are typed.
  const refusal = await estimateUnion([], { epsilon: "small" }).catch((error: unknown) => error);
  console.log(result.volume + " " + (refusal instanceof BoxvolError));`;

/** `Json` is how Deno's `JsonParseStream` types its values. */
const NODE_PROGRAM = `${PROGRAM}
  import { VolumeStream } from "boxvol";
  type Json = { [key: string]: Json | undefined } | Json[] | string | number | boolean | null;
  const values = new ReadableStream<Json>({
    start(controller) {
      controller.enqueue({ min: [0], max: [5] });
      controller.close();
    },
  });
  console.log((await values.pipeThrough(new VolumeStream()).getReader().read()).value?.volume);`;

/** Prints how many workers the library starts, and the volume, without and with `threads`. */
const THREADED_PROGRAM = `
  import { createReadStream } from "node:fs";
  import { unionVolume } from "boxvol";
  let started = 0;
  process.on("worker", () => started++);
  for (const threads of [undefined, 2]) {
    const { volume } = await unionVolume(createReadStream("large.csv"), { threads, seed: 1 });
    console.log(JSON.stringify({ started, volume }));
  }`;

for (
  const [route, install] of [["git", 'npm install "git+file://$PWD/../clone"'], [
    "a tarball",
    "(cd ../clone && npm pack); npm install ../clone/*.tgz",
  ]]
) {
  Deno.test(
    `npm installs the command and a typed library from ${route}`,
    withClone(async (user) => {
      await shell(
        user,
        `npm init -y; ${install}; npm install typescript@5.9.3 @types/node@20.19.43`,
      );
      await assertCommand(user, "npx boxvol");
      await Deno.writeTextFile(join(user, "program.mts"), NODE_PROGRAM);
      for (const libraries of ["--lib es2022 --types node", "--lib es2022,dom"]) {
        const compile = `npx tsc --strict --module nodenext ${libraries} program.mts`;
        assert.equal(await shell(user, `${compile}; node program.mjs`), "6 true\n5\n");
      }

      await Deno.writeTextFile(join(user, "threaded.mjs"), THREADED_PROGRAM);
      const [alone, helped] = (await shell(user, "node threaded.mjs")).trim().split("\n").map((
        line,
      ) => JSON.parse(line));
      assert.deepEqual([alone.started, helped.started, helped.volume], [0, 1, alone.volume]);
    }),
  );
}

Deno.test(
  "Deno installs the command and imports the source, and a fresh clone runs with an empty cache",
  withClone(async (user) => {
    await shell(
      user,
      `"$DENO" install -g -RW --root . --name boxvol --config ../clone/deno.json ../clone/main.ts; ln -s "$DENO" bin/deno`,
    );
    await assertCommand(user, 'PATH="$PWD/bin:$PATH" boxvol');
    await Deno.writeTextFile(join(user, "deno.json"), '{ "links": ["../clone"] }');
    await Deno.writeTextFile(
      join(user, "program.ts"),
      PROGRAM.replaceAll('"boxvol', '"@boxvol/boxvol'),
    );
    assert.equal(await shell(user, '"$DENO" run --check program.ts'), "6 true\n");
    const fresh = await shell(
      user,
      `cd ../clone; "$DENO" run main.ts < ${SAMPLE}; git status --short`,
      {
        DENO_DIR: join(user, "cache"),
      },
    );
    assert.equal(JSON.parse(fresh).volume, 8);
  }),
);
