import * as fc from "fast-check";
import assert from "node:assert/strict";
import { unionVolume } from "../../src/mod.ts";
import { bruteForce, cube, FAMILIES, family, list, randomOf } from "../support/boxes.ts";
import { assertClose } from "../support/statistics.ts";

const exact = async (boxes, options) =>
  (await unionVolume(boxes, { ...options, method: "exact" })).volume;
const ends = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.double({ min: -4, max: 4, noNaN: true }).map((x) => Math.round(x * 1e6) / 1e6),
);
const inputs = fc.integer({ min: 1, max: 6 }).chain((dimensions) => {
  const box = fc.array(fc.tuple(ends, ends), { minLength: dimensions, maxLength: dimensions })
    .map((sides) => ({
      min: sides.map((side) => Math.min(...side) - 0.5),
      max: sides.map((side) => Math.max(...side)),
    }));
  return fc.array(box, {
    minLength: 1,
    maxLength: [0, 80, 80, 40, 22, 15, 12][dimensions],
    size: "max",
  });
});

Deno.test("exact equals brute force in 1 to 6 dimensions", () =>
  fc.assert(
    fc.asyncProperty(inputs, async (boxes) => assertClose(await exact(boxes), bruteForce(boxes))),
    {
      seed: 1,
      numRuns: 300,
    },
  ));

Deno.test("exact equals brute force on nasty inputs in 1 to 8 dimensions", async () => {
  for (const name of Object.keys(FAMILIES)) {
    for (
      const [dimensions, count] of [
        [1, 300],
        [2, 20],
        [2, 200],
        [3, 50],
        [4, 18],
        [5, 11],
        [6, 9],
        [7, 6],
        [8, 6],
      ]
    ) {
      const boxes = family(name, dimensions, count);
      assertClose(await exact(boxes), bruteForce(boxes));
    }
  }
});

Deno.test("exact is unchanged by permuting boxes or axes and by splitting a box", () =>
  fc.assert(
    fc.asyncProperty(inputs, fc.nat(), async (boxes, seed) => {
      const random = randomOf(seed);
      const shuffled = (items) =>
        items.map((item) => [random(), item]).sort(([a], [b]) => a - b).map(([, item]) => item);
      const [{ min, max }, ...rest] = boxes;
      const axes = shuffled([...min.keys()]);
      const cut = (min[axes[0]] + max[axes[0]]) / 2;
      const volume = await exact(boxes);
      assertClose(await exact(shuffled(boxes)), volume);
      assertClose(
        await exact(boxes.map((box) => ({
          min: axes.map((k) => box.min[k]),
          max: axes.map((k) => box.max[k]),
        }))),
        volume,
      );
      assertClose(
        await exact([{ min, max: max.with(axes[0], cut) }, ...rest, {
          min: min.with(axes[0], cut),
          max,
        }]),
        volume,
      );
    }),
    { seed: 2 },
  ));

Deno.test("all methods agree within their bounds", () =>
  fc.assert(
    fc.asyncProperty(inputs, async (boxes) => {
      const volume = await exact(boxes);
      for (const method of ["auto", "classes", "karp-luby", "stream"]) {
        assertClose(
          (await unionVolume(boxes, { method, epsilon: 0.1, delta: 1e-6, seed: 1 })).volume,
          volume,
          0.1,
        );
      }
    }),
    { seed: 3, numRuns: 60 },
  ));

Deno.test("the sweep in strips agrees with the recursion, which never overflows the stack", async () => {
  const random = randomOf(4);
  const tiles = list(
    20_000,
    () =>
      ((x, y) => ({ min: [x, y], max: [x + 3 * random(), y + 3 * random()] }))(
        200 * random(),
        Math.floor(200 * random()),
      ),
  );
  for (
    const boxes of [
      tiles,
      ...["front", "rods", "nested", "touching"].map((name) => family(name, 2, 20_000)),
    ]
  ) {
    assertClose(
      await exact(boxes.map(({ min, max }) => ({ min: [...min, 0], max: [...max, 1] }))),
      await exact(boxes),
    );
  }
});

Deno.test("a thin box keeps its precision beside large empty space", async () => {
  for (const dimensions of [1, 2, 3, 4]) {
    const boxes = [...list(40, (i) => cube(dimensions, i * 1e-30, (i + 1) * 1e-30)), {
      ...cube(dimensions, 0, 1e-200),
      min: cube(dimensions, 0, 0).min,
    }];
    if (dimensions > 1) {
      boxes.push({
        min: [-1, 0, 0, 0].slice(0, dimensions),
        max: [-0.5, 1e-150, 1, 1].slice(0, dimensions),
      });
    }
    assertClose(await exact(boxes), 40 * 1e-30 ** dimensions);
  }
});

Deno.test("a count is exact at any size", async () => {
  const count = async (boxes) =>
    (await unionVolume(boxes, { method: "exact", discrete: true })).count;
  const maximum = Number.MAX_SAFE_INTEGER;
  assert.equal(await count([]), "0");
  assert.equal(await count([cube(2, 0, 2), cube(2, 2, 3), cube(2, 9, 9)]), "13");
  assert.equal(await count([cube(1, -maximum, 5), cube(1, 0, maximum)]), String(2n ** 54n - 1n));
  assert.equal(
    await count([cube(100, -maximum, maximum), cube(100, 0, 1)]),
    String((2n ** 54n - 1n) ** 100n),
  );
  for (const dimensions of [2, 3, 4]) {
    // Stretching every unit by an odd factor multiplies the count by its power.
    const random = randomOf(dimensions);
    const stretch = 2 ** 40 + 1;
    const boxes = list(25, () => list(dimensions, () => Math.floor(8 * random()))).map((min) => ({
      min,
      max: min.map((x) => x + 1 + Math.floor(4 * random())),
    }));
    const stretched = boxes.map(({ min, max }) => ({
      min: min.map((x) => x * stretch),
      max: max.map((x) => x * stretch - 1),
    }));
    assert.equal(
      await count(stretched),
      String(BigInt(bruteForce(boxes)) * BigInt(stretch) ** BigInt(dimensions)),
    );
  }
});
