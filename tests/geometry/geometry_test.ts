import * as fc from "fast-check";
import assert from "node:assert/strict";
import { BoxStore } from "../../src/geometry/box_store.ts";
import { firstBoxes } from "../../src/geometry/first_boxes.ts";
import { previousDouble } from "../../src/geometry/floats.ts";
import { sortWithOrder } from "../../src/geometry/sorted_order.ts";
import { survey } from "../../src/geometry/survey.ts";
import { unionVolume } from "../../src/mod.ts";
import { coordinateIn } from "../../src/sampling/coordinate.ts";
import { NO_BOX } from "../../src/threads/search_task.ts";
import { cube, FAMILIES, family, flat, holds, list, randomOf } from "../support/boxes.ts";
import { assertChiSquare } from "../support/statistics.ts";

function assertFirstBoxes(boxes, points) {
  const all = { coords: flat(boxes), count: boxes.length, dimensions: points[0].length };
  const expected = points.map((point) => boxes.findIndex((box) => holds(box, point))).map((box) =>
    box < 0 ? NO_BOX : box
  );
  assert.deepEqual(
    Array.from(firstBoxes(all, Float64Array.from(points.flat()), points.length)),
    expected,
  );
}

for (const name of Object.keys(FAMILIES)) {
  Deno.test(`the search finds the first box of each point: ${name}`, () => {
    for (const dimensions of [1, 2, 3, 5, 9, 20]) {
      const random = randomOf(dimensions);
      const solid = ({ min, max }) => min.every((low, axis) => low < max[axis]);
      // Far-off boxes first, so that the points are still there when the large blocks come.
      const near = family(name, dimensions, 3000).filter(solid);
      const boxes = [...list(600, () => cube(dimensions, -2e30, -1e30)), ...near];
      const points = list(1500, () => {
        const pick = () => near[Math.floor(random() * near.length)];
        const home = pick();
        return home.min.map((min, axis) =>
          [
            min,
            home.max[axis],
            pick().max[axis],
            min + random() * (home.max[axis] - min),
          ][Math.floor(5 * random()) % 4]
        );
      });
      assertFirstBoxes(boxes, points);
    }
  });
}

Deno.test("the search copes with equal points, and with ranges that no double spans", () => {
  const random = randomOf(1);
  const values = [-1.7e308, -1e300, -5e-324, -0, 0, 5e-324, 1e-310, 1, 1.7e308];
  const pick = () => values[Math.floor(random() * values.length)];
  const boxes = list(
    4000,
    () =>
      [[pick(), pick()], [pick(), pick()], [pick(), pick()]].map((ends) =>
        ends.sort((a, b) => a - b)
      ),
  )
    .map((sides) => ({ min: sides.map(([min]) => min), max: sides.map(([, max]) => max) }));
  assertFirstBoxes(boxes, list(2000, () => [pick(), pick(), pick()]));
  assertFirstBoxes(boxes, list(1500, () => [1.7e308, 0, 1]));
  assertFirstBoxes(boxes, list(1500, (i) => [i % 50 ? 1.7e308 : 0, 0, 5e-324]));
});

Deno.test("sorting is stable and right for any doubles", () => {
  const doubles = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: 0, max: 9 }).map((i) => i * 5e-324),
  );
  fc.assert(
    fc.property(fc.array(doubles, { maxLength: 400, size: "max" }), (numbers) => {
      const expected = [...numbers.keys()].sort((a, b) =>
        numbers[a] < numbers[b] ? -1 : +(numbers[a] > numbers[b])
      );
      const values = Float64Array.from(numbers);
      assert.deepEqual(Array.from(sortWithOrder(values)), expected);
      assert.deepEqual(Array.from(values), expected.map((i) => numbers[i]));
    }),
    { seed: 1 },
  );
});

Deno.test("a class's type is exact next to powers of two, for subnormal sides, and for sides beyond a double", async () => {
  const sides = [
    [0, 8],
    [0, previousDouble(8)],
    [0, 2 ** 60 - 128],
    [0, 5e-324],
    [0, 2 ** -1023],
    [-1.7e308, 1.7e308],
    [1, 16],
  ];
  const { perClass } = await unionVolume(sides.map(([min, max]) => ({ min: [min], max: [max] })), {
    perClass: true,
  });
  assert.deepEqual(perClass.map(({ type, boxes }) => [type[0], boxes]), [[3, 2], [2, 1], [59, 1], [
    -1074,
    1,
  ], [
    -1023,
    1,
  ], [1024, 1]]);
});

Deno.test("a coordinate weights each double by the gap above it", () => {
  const random = randomOf(2);
  const cases = [
    [-2, -1, 0, 2, 4].map((offset) => 2 ** 53 + offset),
    [-4, -2, 0, 1, 2].map((offset) => offset - 2 ** 53),
    [-2, -1, 0, 1, 2].map((steps) => steps * 5e-324),
  ];
  for (const doubles of cases) {
    const counts = [0, 0, 0, 0];
    for (let i = 0; i < 20_000; i++) {
      counts[doubles.indexOf(coordinateIn(doubles[0], doubles[4], random()))]++;
    }
    assert.equal(counts.reduce((sum, count) => sum + count), 20_000);
    assertChiSquare(
      counts,
      counts.map((_, i) => (doubles[i + 1] - doubles[i]) / (doubles[1] - doubles[0])),
    );
  }
  for (const [min, max] of [[0, 1], [0.1, 0.3], [-1.7e308, 1.7e308], [1e9, 1e9 + 1]]) {
    assert.equal(coordinateIn(min, max, 0), min);
    assert.ok(coordinateIn(min, max, 1 - 2 ** -53) < max);
  }
});

Deno.test("stores that fill by turns, with more types than the kernel remembers, keep their classes and sizes", () => {
  const random = randomOf(5);
  const typesOf = (dimensions, range) => list(dimensions, () => Math.floor(range * random()) - 20);
  const jobs = [[1, 40], [3, 40], [40, 2]].map(([dimensions, range]) => {
    const pool = list(
      30_000,
      () => typesOf(dimensions, range).map((type) => dimensions > 3 ? type + 20 : type),
    );
    return { dimensions, store: new BoxStore(dimensions, {}), types: [...pool, ...pool] };
  });
  for (const [start, end] of [[0, 1], [1, 45_000], [45_000, 45_010], [45_010, 60_000]]) {
    for (const { dimensions, store, types } of jobs) {
      const boxes = types.slice(start, end).map((type) => ({
        min: type.map(() => 0),
        max: type.map((L) => 1.5 * 2 ** L),
      }));
      store.add({ coords: flat(boxes), count: end - start, dimensions }, 0, end - start, Infinity);
    }
  }
  for (const { dimensions, store: { boxes, classes }, types } of jobs) {
    assert.equal(classes, new Set(types.map(String)).size);
    const typeOf = (shape) => boxes.types.subarray(shape * dimensions, (shape + 1) * dimensions);
    assert.ok(types.every((type, box) => String(type) === String(typeOf(boxes.classOf[box]))));
    const volumes = types.map((type) => type.reduce((volume, L) => volume * (1.5 * 2 ** L), 1));
    const { sum, largest } = survey(boxes);
    assert.deepEqual([sum, largest], [
      volumes.reduce((a, b) => a + b),
      volumes.reduce((a, b) => Math.max(a, b)),
    ]);
  }
});
