// Streams whose boxes go into the sample one by one, through the grid of its points.
import assert from "node:assert/strict";
import { perform } from "../../src/base/work.ts";
import { BoxStore } from "../../src/geometry/box_store.ts";
import { sliceBoxes } from "../../src/geometry/boxes.ts";
import { volumeAtDensity } from "../../src/methods/stream.ts";
import { unionVolume } from "../../src/mod.ts";
import { PointGrid, RUN } from "../../src/sampling/point_grid.ts";
import { Random } from "../../src/sampling/random.ts";
import { Sketch } from "../../src/sampling/sketch.ts";
import { sketchCapacity } from "../../src/sampling/tails.ts";
import { list, randomOf } from "../support/boxes.ts";
import { assertGuarantee, overSeeds } from "../support/statistics.ts";

const PLACES = {
  even: (random) => random(),
  skewed: (random) => random() ** 1.5,
  "deeply overlapping": (random) => Math.floor(4 * random()) / 4 + 0.03 * random(),
  drifting: (random, share) => share + 0.05 * random(),
};

function boxesAt(place, count, dimensions, side, random) {
  return list(count, (i) => {
    const min = list(dimensions, () => place(random, i / count));
    return { min, max: min.map((x) => x + side * (0.2 + random())) };
  });
}

const flat = (boxes) => Float64Array.from(boxes.flatMap(({ min, max }) => [...min, ...max]));

Deno.test("the grid strikes exactly the earlier points that a box holds", () => {
  const random = randomOf("grid");
  const grid = new PointGrid();
  for (const place of Object.values(PLACES)) {
    for (const dimensions of [2, 3, 5]) {
      const boxes = boxesAt(place, RUN, dimensions, 0.04 * dimensions, random);
      // Some points lie on the boxes' very corners.
      const points = [
        ...list(3000, () => list(dimensions, () => place(random, random()))),
        ...boxes.flatMap(({ min, max }) => [min, max]),
      ].reverse();
      const limits = Int32Array.from(boxes, () => Math.floor(points.length * random()));
      const marks = new Float64Array(points.length);
      grid.fit(Float64Array.from(points.flat()), points.length, {
        coords: flat(boxes),
        count: RUN,
        dimensions,
      });
      grid.fill(points.length);
      grid.strike(flat(boxes), limits, marks);
      const expected = points.map((point, i) =>
        boxes.some(({ min, max }, box) =>
          i < limits[box] && point.every((x, k) => x >= min[k] && x < max[k])
        )
      );
      assert.ok(expected.includes(true) && expected.includes(false));
      assert.deepEqual(Array.from(marks, (mark) => mark === Infinity), expected);
    }
  }
});

for (const [name, place] of Object.entries(PLACES)) {
  Deno.test(`boxes that go in one by one keep the promise: ${name}`, async () => {
    const accuracy = { epsilon: 0.1, delta: 0.2 };
    const [count, block] = [15_000, 5000];
    const boxes = boxesAt(place, count, 2, 0.002, randomOf(name));
    const { volume: truth } = await unionVolume(boxes, { method: "exact" });
    const store = new BoxStore(2, {});
    store.add({ coords: flat(boxes), count, dimensions: 2 }, 0, count, Infinity);
    let oneByOne = 0;
    const results = await overSeeds(100, async (seed) => {
      const sketch = new Sketch(sketchCapacity(accuracy), 2, new Random(String(seed)));
      for (let start = 0; start < count; start += block) {
        await perform(sketch.absorb(sliceBoxes(store.boxes, start, start + block)), {});
        oneByOne += +sketch.takesSmallBlocks;
      }
      sketch.settle();
      const { value, exponent } = volumeAtDensity(sketch);
      const volume = value * 2 ** exponent;
      return { volume, lower: volume / 1.1, upper: volume / 0.9, exact: false };
    });
    assert.ok(oneByOne >= 100, `only ${oneByOne} blocks went in one by one`);
    assertGuarantee(results, truth, accuracy);
  });
}
