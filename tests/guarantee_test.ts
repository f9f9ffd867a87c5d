import assert from "node:assert/strict";
import { unionVolume } from "../src/mod.ts";
import { bruteForce, cube, FAMILIES, family, flat, list } from "./support/boxes.ts";
import { shardedVolume } from "./support/shards.ts";
import { assertGuarantee, overSeeds } from "./support/statistics.ts";

const accuracy = { epsilon: 0.1, delta: 0.05 };
const SEEDS = 200;

const METHODS = {
  classes: (boxes, options) => unionVolume(flat(boxes), { ...options, method: "classes" }),
  "karp-luby": (boxes, options) => unionVolume(flat(boxes), { ...options, method: "karp-luby" }),
  // A budget of three boxes makes each block that small.
  stream: (boxes, options) =>
    unionVolume(flat(boxes), {
      ...options,
      method: "stream",
      maxMemory: 3 * (16 * options.dimensions + 4),
    }),
  shards: (boxes, options) =>
    shardedVolume([boxes.slice(0, 5), boxes.slice(2), boxes.slice(1, 4)].map(flat), options),
};

for (const [method, measure] of Object.entries(METHODS)) {
  Object.keys(FAMILIES).forEach((name, i) => {
    // The slow two share the sampler of `classes`, and take each family in one of its dimensions.
    const turn = (i >> 2) % 2;
    const both = [1 + i % 4, 5 + i % 4];
    for (const dimensions of { stream: [both[turn]], shards: [both[1 - turn]] }[method] ?? both) {
      Deno.test(`${method} keeps its promise: ${name}, ${dimensions}-D`, async () => {
        const boxes = family(name, dimensions, dimensions > 4 ? 7 : 14);
        const results = await overSeeds(
          SEEDS,
          (seed) => measure(boxes, { ...accuracy, dimensions, seed }),
        );
        assertGuarantee(results, bruteForce(boxes), accuracy);
      });
    }
  });
}

Deno.test("classes keeps its promise where boxes share regions and points are split", async () => {
  const scattered = list(40, (pile) =>
    family("random", 2, 25, pile).map(({ min, max }) => ({
      min: min.map((x, axis) => x + 50 * (pile * (7 + 4 * axis) % 41)),
      max: max.map((x, axis) => x + 50 * (pile * (7 + 4 * axis) % 41)),
    }))).flat();
  for (
    const boxes of [
      family("piles", 2, 900),
      family("front", 3, 150),
      family("rods", 3, 150),
      scattered,
    ]
  ) {
    const tighter = { epsilon: 0.03, delta: 0.05 };
    const dimensions = boxes[0].min.length;
    assertGuarantee(
      await overSeeds(SEEDS, (seed) => METHODS.classes(boxes, { ...tighter, dimensions, seed })),
      bruteForce(boxes),
      tighter,
    );
  }
});

Deno.test("classes uses most of a large delta, and no more", async () => {
  const boxes = family("front", 4, 20);
  const loose = { epsilon: 0.02, delta: 0.3 };
  const truth = bruteForce(boxes);
  const results = await overSeeds(
    1000,
    (seed) => METHODS.classes(boxes, { ...loose, dimensions: 4, seed }),
  );
  const misses =
    results.filter(({ volume }) => Math.abs(volume / truth - 1) > loose.epsilon).length;
  assert.ok(misses > 150 && misses <= 300, `${misses} misses`);
});

Deno.test("the check catches a biased estimator, and a noisy one", async () => {
  const boxes = family("random", 3, 14);
  const truth = bruteForce(boxes);
  const results = await overSeeds(
    SEEDS,
    (seed) => METHODS.classes(boxes, { ...accuracy, dimensions: 3, seed }),
  );
  const changed = (change) =>
    results.map((result) => ({ ...result, volume: change(result.volume) }));
  assert.throws(
    () => assertGuarantee(changed((volume) => 1.02 * volume), truth, accuracy),
    /biased/,
  );
  assert.throws(
    () => assertGuarantee(changed((volume) => truth + 3 * (volume - truth)), truth, accuracy),
    /missed/,
  );
});

const growing = list(40, (i) => ({ min: [0, i], max: [1.3 ** i, i + 3] }));
const HOSTILE_ORDERS = {
  "growing boxes": growing,
  "shrinking boxes": growing.toReversed(),
  "each box covering all before it": list(40, (i) => cube(2, -i - 1, i + 1)),
  "the same block again and again": list(40, () => family("random", 2, 3)).flat(),
};
for (const [order, boxes] of Object.entries(HOSTILE_ORDERS)) {
  Deno.test(`stream keeps its promise on ${order}`, async () => {
    const results = await overSeeds(
      SEEDS,
      (seed) => METHODS.stream(boxes, { ...accuracy, dimensions: 2, seed }),
    );
    assertGuarantee(results, bruteForce(boxes), accuracy);
  });
}

Deno.test("every method measures volumes that no double holds, in up to 1,024 dimensions", async () => {
  const cases = [
    [[cube(200, 0, 0.001), cube(200, 1e-6, 0.001001)], -600 + Math.log10(2 - 0.999 ** 200)],
    [[cube(1024, 0, 1000), cube(1024, 1, 1001)], 3072 + Math.log10(2 - 0.999 ** 1024)],
    [[cube(2, -1.7e308, 1.7e308), cube(2, 0, 1e308)], 2 * (308 + Math.log10(3.4))],
    [[cube(1, -1.7e308, 1e308), cube(1, 0, 1.7e308)], 308 + Math.log10(3.4)],
    [[cube(3, 0, 1e-323), cube(3, 5e-324, 1.5e-323)], Math.log10(15) - 3 * 1074 * Math.log10(2)],
  ];
  const exact = (boxes, options) => unionVolume(boxes, { ...options, method: "exact" });
  for (const [boxes, log10Volume] of cases) {
    for (const [method, measure] of Object.entries({ ...METHODS, exact })) {
      const result = await measure(boxes, {
        epsilon: 0.1,
        delta: 0.02,
        dimensions: boxes[0].min.length,
        seed: 1,
      });
      assert.deepEqual([result.volume, result.lower, result.upper], [null, null, null]);
      const error = Math.abs(10 ** (result.log10Volume - log10Volume) - 1);
      assert.ok(
        error <= (method === "exact" ? 1e-9 : 0.1),
        `${method} is off by ${error} of 10^${log10Volume}`,
      );
    }
  }
});
