// `--sum-over F` must be the sum of `--group-by F`, whatever is asked.
import assert from "node:assert/strict";
import {
  compare,
  contributions,
  depth,
  gaps,
  merge,
  samplePoints,
  unionVolume,
  unionVolumes,
} from "../../src/mod.ts";
import { list, ndjson, randomOf } from "../support/boxes.ts";
import { inProcess } from "../support/in_process.ts";
import { assertClose, assertGuarantee, overSeeds } from "../support/statistics.ts";

const all = (records) => Array.fromAsync(records);
const total = (records, field) => records.reduce((sum, record) => sum + (record[field] ?? 0), 0);
const sizeOf = ({ min, max }) => min.reduce((size, low, axis) => size * (max[axis] - low), 1);

function recordsOf(random, count, dimensions, values = 4) {
  const below = (limit) => Math.floor(limit * random());
  return list(count, (i) => {
    const min = list(dimensions, () => below(12));
    return {
      g: `g${i % 2}`,
      f: i < 2 * values ? i >> 1 : below(values),
      min,
      max: min.map((x) => x + 1 + below(6)),
    };
  });
}

const CASES = [1, 2, 3, 4].flatMap((dimensions) =>
  [12, 400].map((count) => ({ dimensions, count }))
);
const SUM = { sumOver: "f", groupBy: "g" };
const EACH = { groupBy: "g,f" };

/** The sums of a field by the text of `keyOf`, without those that are 0. */
function sums(records, keyOf, valueOf) {
  const groups = Map.groupBy(
    records,
    (record) => JSON.stringify([[record.group].flat()[0], keyOf(record)]),
  );
  return [...groups].map((
    [key, own],
  ) => [key, own.reduce((sum, record) => sum + valueOf(record), 0)])
    .filter(([, sum]) => sum > 0).sort();
}

Deno.test("every question's sum over a field is the sum of its groups", async () => {
  for (const [seed, { dimensions, count }] of CASES.entries()) {
    const random = randomOf(seed);
    const [a, b] = [0, 1].map(() => recordsOf(random, count, dimensions));
    const within = [...list(dimensions, () => 2), ...list(dimensions, () => 14)];
    const windows = recordsOf(random, 5, dimensions).map(({ min, max }) => ({ min, max }));
    for (const further of [{}, { discrete: true }, { within }, { windows }, { within, grid: 6 }]) {
      const same = async (ask, keyOf, valueOf) => {
        const [summed, apart] = [
          await ask({ ...further, ...SUM }),
          await ask({ ...further, ...EACH }),
        ];
        assert.deepEqual(
          sums(summed, keyOf, valueOf),
          sums(apart, keyOf, valueOf),
          JSON.stringify([dimensions, count, Object.keys(further), String(ask)]),
        );
      };
      const place = ({ min, max }) => [min, max];
      for (const source of [a, ndjson(a)]) {
        for (const field of ["volume", "boxes", "window"]) {
          await same(
            (options) => all(unionVolumes(source, options)),
            place,
            (record) => record[field] ?? 0,
          );
        }
      }
      await same(
        (options) => depth(a, options),
        (record) => [place(record), record.depth],
        ({ volume }) => volume,
      );
      for (const field of ["onlyA", "onlyB", "intersection"]) {
        await same((options) => compare(a, b, options), place, (record) => record[field]);
      }
      const value = (record) => record.f ?? record.group[1];
      const size = (piece) =>
        further.discrete
          ? sizeOf({ min: piece.min, max: piece.max.map((x) => x + 1) })
          : sizeOf(piece);
      for (const pieces of [merge, gaps]) {
        await same((options) => all(pieces(a, options)), value, size);
      }
      if (further.windows || further.grid) continue;
      await same(
        (options) => contributions(a, options),
        ({ index }) => index,
        ({ volume }) => volume,
      );
    }
  }
});

Deno.test("a window that has the field lies only on its value", async () => {
  for (const [seed, { dimensions, count }] of CASES.entries()) {
    const random = randomOf(seed);
    const boxes = recordsOf(random, count, dimensions);
    const windows = recordsOf(random, 12, dimensions, 5);
    for (const method of ["auto", "classes"]) {
      const found = await all(
        unionVolumes(boxes, { sumOver: "f", windows, method, epsilon: 0.05, delta: 1e-6 }),
      );
      for (const [i, { f, min, max }] of windows.entries()) {
        const { volume } = await unionVolume(boxes.filter((box) => box.f === f), {
          within: [...min, ...max],
        });
        assertClose(found[i].volume, volume, found[i].exact ? 1e-9 : 0.05);
        assert.equal(found[i].window, sizeOf({ min, max }));
      }
    }
  }
});

Deno.test("strands of chromosomes are kept apart, in windows with a strand and without", async () => {
  const reads = "chr1\t0\t6\tr\t0\t+\nchr1\t2\t9\tr\t0\t-\nchr2\t0\t3\tr\t0\t+\n";
  const files = { "t.bed": "chr1\t0\t10\nchr2\t0\t10\n" };
  for (const method of ["auto", "paper"]) {
    const { records } = await inProcess(
      [
        "--sum-over",
        "strand",
        "--windows",
        "t.bed",
        "--method",
        method,
        "--epsilon",
        "0.1",
        "--seed",
        "1",
      ],
      reads,
      files,
    );
    assert.deepEqual(records.map(({ volume, window }) => [Math.round(volume / 3), window]), [[
      4,
      20,
    ], [1, 20]]);
  }
  const { out } = await inProcess([
    "gaps",
    "--sum-over",
    "strand",
    "--within",
    "0,9",
    "--output",
    "bed",
  ], reads);
  assert.equal(out, "chr1\t6\t9\t+\nchr1\t0\t2\t-\nchr2\t3\t9\t+\nchr2\t0\t9\t-\n");
});

Deno.test("every method's sum keeps its promise", async () => {
  const boxes = recordsOf(randomOf("promise"), 60, 3);
  const truth = total(await all(unionVolumes(boxes, { groupBy: "f" })), "volume");
  const accuracy = { epsilon: 0.1, delta: 0.2 };
  for (const method of ["classes", "stream", "karp-luby"]) {
    const results = await overSeeds(
      60,
      (seed) => unionVolume(boxes, { ...accuracy, sumOver: "f", method, seed }),
    );
    assertGuarantee(results, truth, accuracy);
  }
});

Deno.test("points lie in a box of their own value, also on the globe", async () => {
  const boxes = recordsOf(randomOf("points"), 12, 2).map(({ f, min, max }) => ({
    f,
    min: min.map((x) => x - 6),
    max: max.map((x) => x - 6),
  }));
  for (const globe of [false, true]) {
    for await (
      const { point, f } of samplePoints(boxes, { sumOver: "f", count: 200, globe, seed: 1 })
    ) {
      assert.ok(
        boxes.some((box) =>
          box.f === f && point.every((x, k) => x >= box.min[k] - 1e-9 && x <= box.max[k] + 1e-9)
        ),
      );
    }
    assertClose(
      (await unionVolume(boxes, { sumOver: "f", globe })).volume,
      total(await all(unionVolumes(boxes, { groupBy: "f", globe })), "volume"),
    );
  }
});

Deno.test("shards keep the values apart, whatever order each meets them in", async () => {
  const boxes = recordsOf(randomOf("shards"), 40, 2);
  const files = { 1: ndjson(boxes.slice(0, 25)), 2: ndjson(boxes.slice(15).reverse()) };
  const step = async (args, input) => (await inProcess(["shard", ...args], input, files)).bytes;
  const each = async (args, input) =>
    Buffer.concat(
      await Promise.all(
        ["1", "2"].map((i) => step([...args, "--sum-over", "f", "--shard", i, i], input)),
      ),
    );
  const strikes = await each(
    ["strike", "--samples", "-"],
    await each(["sample", "--run", "r", "--of", "2"]),
  );
  assertClose(
    JSON.parse(await step(["merge"], strikes)).volume,
    (await unionVolume(boxes, { sumOver: "f" })).volume,
    0.01,
  );
  const dealt = await each(["split", "--group-by", "g", "--of", "2"]);
  const lines = `${await step(["groups", "--shard", "1"], dealt)}${await step([
    "groups",
    "--shard",
    "2",
  ], dealt)}`;
  const volumes = lines.trim().split("\n").map((line) => JSON.parse(line.split("\t")[2]));
  assert.equal(total(volumes, "volume"), total(await all(unionVolumes(boxes, SUM)), "volume"));
});
