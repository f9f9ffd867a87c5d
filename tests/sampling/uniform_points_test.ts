import assert from "node:assert/strict";
import { InputError, OptionError, samplePoints } from "../../src/mod.ts";
import { bruteForce, cube, family, holds, list } from "../support/boxes.ts";
import { assertChiSquare, assertClose, overSeeds } from "../support/statistics.ts";

const sample = (source, options) => Array.fromAsync(samplePoints(source, { seed: 1, ...options }));

// Unit cells under up to 31 boxes, in two far-apart clumps and with several shape classes.
const boxes = [
  { min: [0, 0], max: [4, 2] },
  { min: [1, 1], max: [3, 5] },
  ...list(29, () => cube(2, 1, 3)),
  cube(2, 100, 102),
  { min: [101, 100], max: [106, 101] },
];
const cells = list(107 ** 2, (i) => [i % 107, Math.floor(i / 107)]).filter((cell) =>
  boxes.some((box) => holds(box, cell))
).map(String);

function assertUniform(points) {
  const counts = cells.map(() => 0);
  for (const { point } of points) counts[cells.indexOf(String(point.map(Math.floor)))]++;
  assert.equal(counts.reduce((sum, count) => sum + count), points.length);
  assertChiSquare(counts, cells.map(() => 1));
}

Deno.test("points are uniform across regions of different overlap depth, and so is any prefix", async () => {
  for (const options of [{ count: 300_000 }, { density: 3000 }]) {
    const points = await sample(boxes, options);
    for (const length of [400, 5000, points.length]) assertUniform(points.slice(0, length));
    assertUniform(points.slice(-400));
  }
});

Deno.test("so are the few points of each of many groups", async () => {
  const records = list(6000, (g) => boxes.toSpliced(3, 27).map((box) => ({ g, ...box }))).flat();
  assertUniform(await sample(records, { groupBy: "g", count: 2 }));
});

Deno.test("the chi-square check catches points that favour overlaps", () => {
  const points = list(5000, (i) => ({ point: boxes[i % boxes.length].min }));
  assert.throws(() => assertUniform(points), /chi-square/);
});

Deno.test("a count is met exactly", async () => {
  for (const count of [0, 1, 4097]) {
    assert.equal((await sample(family("front", 6, 50), { count })).length, count);
  }
});

Deno.test("a density gives a Poisson number of points", async () => {
  const counts = await overSeeds(
    1500,
    async (seed) => (await sample(boxes, { density: 1.5, seed })).length,
  );
  const expected = 1.5 * bruteForce(boxes);
  const mean = counts.reduce((sum, count) => sum + count) / counts.length;
  assertClose(mean, expected, 0.02);
  assertClose(
    counts.reduce((sum, count) => sum + (count - mean) ** 2, 0) / counts.length,
    expected,
    0.15,
  );
});

Deno.test("discrete points are the integer points, both ends included", async () => {
  const counts = new Map();
  for (
    const { point } of await sample([cube(1, -1, 1), cube(1, 1, 2), cube(1, 9, 9)], {
      count: 5000,
      discrete: true,
    })
  ) {
    counts.set(point[0], (counts.get(point[0]) ?? 0) + 1);
  }
  assert.deepEqual([...counts.keys()].sort((a, b) => a - b), [-1, 0, 1, 2, 9]);
  assertChiSquare([...counts.values()], [1, 1, 1, 1, 1]);
});

Deno.test("points carry their group or chromosome", async () => {
  const grouped = await sample("g,lo,hi\na,0,1\nb,5,6\n", { count: 2, groupBy: "g" });
  assert.deepEqual(grouped.map(({ group, point }) => [group, Math.floor(point[0])]), [
    ["a", 0],
    ["a", 0],
    ["b", 5],
    [
      "b",
      5,
    ],
  ]);
  const bases = await sample("chr1\t0\t1\nchr2\t0\t3\n", { count: 4000, discrete: true });
  assertChiSquare(
    ["chr1,0", "chr2,0", "chr2,1", "chr2,2"].map((base) =>
      bases.filter(({ group, point }) => `${group},${point}` === base).length
    ),
    [1, 1, 1, 1],
  );
});

Deno.test("impossible samples are refused", async () => {
  await assert.rejects(sample([cube(2, 1, 1)], { count: 1 }), InputError);
  for (
    const options of [{}, { count: 1, density: 1 }, { count: 1.5 }, { density: 0 }, {
      density: 1e15,
    }]
  ) {
    await assert.rejects(sample(boxes, options), OptionError);
  }
  assert.deepEqual(await sample([], { density: 5 }), []);
});
