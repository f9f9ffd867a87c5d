import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { bruteForce, cube, family, list, ndjson } from "../support/boxes.ts";
import { assertRefusal, boxvol, inFolder } from "../support/command.ts";
import { merge, sampleAll, shardedVolume, strike, strikeAll } from "../support/shards.ts";
import { assertClose } from "../support/statistics.ts";

const options = { seed: 1, epsilon: 0.05, delta: 1e-4 };
const boxes = family("small", 2, 90);
const shards = [boxes.slice(0, 50), boxes.slice(30), boxes.slice(10, 70)];
const samples = await sampleAll(shards, options);
const strikes = await strikeAll(shards, samples, options);
const refuses = (promise, message) => assert.rejects(promise, { name: "InputError", message });

Deno.test("steps are deterministic, and shard files may come in any order or joined", async () => {
  assert.deepEqual(await sampleAll(shards, options), samples);
  assert.deepEqual(
    await strike(ndjson(shards[1]), [Buffer.concat(samples.toReversed())], 2, { maxMemory: 100 }),
    strikes[1],
  );
  const result = await merge(strikes);
  assertClose(result.volume, bruteForce(boxes), 0.05);
  assert.deepEqual([result.boxes, result.dimensions, result.method], [170, 2, "stream"]);
  assert.deepEqual(await merge([Buffer.concat([...strikes.toReversed(), ...samples])]), result);
});

Deno.test("empty, flat and equal shards change nothing", async () => {
  const empty = new Float64Array(0);
  const withEmpty = [empty, boxes, empty, "", [cube(2, 1, 1)], boxes, "xmin,ymin,xmax,ymax\n"];
  assertClose(
    (await shardedVolume(withEmpty, { ...options, dimensions: 2 })).volume,
    bruteForce(boxes),
    0.05,
  );
  assert.equal((await shardedVolume(["", ""], options)).volume, 0);
});

Deno.test("chromosomes are matched by name across shards", async () => {
  const beds = ["chr1\t0\t100\nchr2\t0\t50\n", "chr3\t0\t100\nchr2\t25\t100\n", "chr2\t0\t10\n"];
  assertClose((await shardedVolume(beds, options)).volume, 300, 0.05);
});

Deno.test("a missing or repeated shard file is refused", async () => {
  await refuses(merge([]), /no strike/);
  await refuses(merge(samples), /no strike/);
  await refuses(merge(strikes.slice(0, 2)), /shard 3 of 3 is missing/);
  await refuses(merge([strikes[0], ...strikes]), /shard 1 is given twice/);
  await refuses(merge([...strikes, strikes[2]]), /shard 3 is given twice/);
  await refuses(strike(shards[0], [samples[0], samples[2]], 1), /shard 2 of 3 is missing/);
});

Deno.test("a shard file that is cut off or changed anywhere is refused", async () => {
  const shardFile = strikes[2];
  for (
    const at of [
      ...list(60, (i) => Math.floor(i / 60 * shardFile.length) + 1),
      shardFile.length - 1,
    ]
  ) {
    await refuses(merge([strikes[0], strikes[1], shardFile.subarray(0, at)]), /cut off/);
    await refuses(
      merge([strikes[0], strikes[1], shardFile.with(at, shardFile[at] ^ 1)]),
      /shard file|not what/,
    );
  }
  await refuses(merge([ndjson(boxes)]), /not what a step/);
  await refuses(
    merge([Buffer.from(shardFile).toString("latin1").replace('"version":1', '"version":2')]),
    /format version "2"/,
  );
});

Deno.test("foreign shard files and changed boxes are refused", async () => {
  await refuses(
    strike(shards[0], samples.with(1, (await sampleAll(shards, options, "other"))[1]), 1),
    /differ in name/,
  );
  await refuses(
    strike(
      shards[0],
      samples.with(1, (await sampleAll(shards, { ...options, epsilon: 0.1 }))[1]),
      1,
    ),
    /differ in epsilon/,
  );
  const changed = shards.with(2, shards[2].with(5, cube(2, 0, 1)));
  const later = await sampleAll(changed, options);
  await refuses(strike(changed[2], samples, 3), /not the boxes that shard 3/);
  await refuses(strike(shards[0], samples, 2), /not the boxes that shard 2/);
  await refuses(strike([cube(3, 0, 1)], samples, 2), /not the boxes that shard 2/);
  await refuses(merge(strikes.with(2, await strike(changed[2], later, 3))), /same samples/);
  await refuses(merge([...strikes, ...later]), /same samples/);
  await refuses(shardedVolume([boxes, [cube(3, 0, 1)]], options), /dimensions/);
  await refuses(
    shardedVolume(["a_lo,a_hi,b_lo,b_hi\n0,1,0,2", "b_lo,b_hi,a_lo,a_hi\n0,2,0,1"], options),
    /same axes/,
  );
});

Deno.test("shard files of format version 1 still give their result", async () => {
  const stored = (name) => Deno.readFile(new URL(`../fixtures/${name}`, import.meta.url));
  const inputs = [[cube(2, 0, 2)], [cube(2, 1, 3)]];
  const oldSamples = await stored("version-1.samples");
  const result = await merge([await stored("version-1.strikes"), oldSamples]);
  assertClose(result.volume, 7, 0.3);
  assert.deepEqual(await merge(await strikeAll(inputs, [oldSamples])), result);

  const maps = ["0,0,2,2", "1,1,3,3"].map((row) => `west,south,east,north\n${row}\n`);
  const windowed = await stored("version-1-window.samples");
  const share = await merge([await stored("version-1-window.strikes"), windowed]);
  assertClose(share.fraction, 7 / 16, 0.3);
  assert.deepEqual(await merge(await strikeAll(maps, [windowed], { within: [0, 0, 4, 4] })), share);
});

Deno.test("the command line runs the three steps over files and pipes", () =>
  inFolder(async (folder) => {
    const reading = { permissions: ["-R"] };
    const inputs = ["lo,hi\n0,9\n", "lo,hi\n5,19\nNA,1\n"];
    const skip = ["--on-error", "skip"];
    const shardFiles = [];
    for (const [i, input] of inputs.entries()) {
      const { bytes } = await boxvol([
        "shard",
        "sample",
        "--run",
        "r",
        "--shard",
        `${i + 1}`,
        "--of",
        "2",
        "--discrete",
        ...skip,
      ], input);
      await Deno.writeFile(`${folder}/${i}`, bytes);
    }
    const given = ["--samples", `${folder}/0`, "--samples", `${folder}/1`, ...skip];
    for (const [i, input] of inputs.entries()) {
      shardFiles.push(
        (await boxvol(["shard", "strike", ...given, "--shard", `${i + 1}`], input, reading)).bytes,
      );
    }
    const [{ volume, seed, skipped }] =
      (await boxvol(["shard", "merge"], Buffer.concat(shardFiles))).records;
    assertClose(volume, 20, 0.01);
    assert.deepEqual([seed, skipped], ["r", 1]);
    assertRefusal(await boxvol(["shard", "merge"], shardFiles[0]), 1, /missing/);
    assertRefusal(
      await boxvol(["shard", "sample", "--run", "r", "--shard", "3", "--of", "2"]),
      2,
      /--shard/,
    );
    assertRefusal(
      await boxvol(["shard", "strike", "--samples", "-", "--shard", "1"]),
      2,
      /standard input/,
    );
  }));
