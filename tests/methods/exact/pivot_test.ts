// The recursion around pivots, against Chan's and against brute force.
import assert from "node:assert/strict";
import { performNow } from "../../../src/base/work.ts";
import { measureTiles, predictSteps, sumSlots, UNION } from "../../../src/methods/exact/pivot.ts";
import { oneTile, tilesOf } from "../../../src/methods/exact/tiles.ts";
import { bruteForce, FAMILIES, family, list, randomOf, stored } from "../../support/boxes.ts";
import { chansVolume } from "../../support/reference.ts";
import { assertClose } from "../../support/statistics.ts";

const memory = 2 ** 30;

function byPivots(tiling, likelySteps = 0, maxSteps = Infinity, means = { memory }) {
  const results = performNow(measureTiles(tiling, UNION, { likelySteps, maxSteps }, means));
  return results && sumSlots(results, 1)[0];
}

Deno.test("pivots agree with Chan's recursion and brute force on thousands of nasty inputs", () => {
  const random = randomOf("pivots");
  const names = Object.keys(FAMILIES);
  const pick = (items) => items[Math.floor(random() * items.length)];
  for (let seed = 0; seed < 3000; seed++) {
    const dimensions = 2 + seed % 7;
    const maximum = [150, 70, 36, 24, 18, 14, 12][seed % 7];
    const some = (name) => family(name, dimensions, 1 + Math.floor(maximum * random() / 2), seed);
    const name = pick(names);
    const boxes = [...some(name), ...some(seed % 3 ? name : pick(names))];
    const tile = oneTile(stored(boxes));
    const volume = byPivots(tile);
    assertClose(volume, chansVolume(boxes));
    // As branches, the same cells are added up in another order.
    assertClose(byPivots(tile, Infinity), volume);
    if (boxes.length ** dimensions < 20_000) assertClose(volume, bruteForce(boxes));
  }
});

Deno.test("tiles add up to the whole, however the boxes lie", () => {
  const random = randomOf("tiles");
  const sides = {
    even: () => ((min) => [min, min + 0.01 * random() + 1e-9])(random()),
    skewed: () => ((min) => [min, min * 1.2])(random() ** 20 + 1e-200),
    "on a grid": () =>
      ((min) => [min, min + 1 + Math.floor(2 * random())])(Math.floor(300 * random())),
  };
  for (const side of Object.values(sides)) {
    for (const dimensions of [2, 3]) {
      const boxes = list(40_000, () => list(dimensions, side))
        .map((all) => ({ min: all.map(([min]) => min), max: all.map(([, max]) => max) }));
      const tiling = tilesOf(stored(boxes));
      assert.equal(tiling.starts.length, 9);
      assertClose(byPivots(tiling), chansVolume(boxes));
    }
  }
});

Deno.test("the recursion keeps to its steps and its memory, and predicts its steps", () => {
  for (
    const [name, dimensions, count] of [["front", 7, 300], ["small", 4, 3000], ["jitter", 6, 400]]
  ) {
    const tile = oneTile(stored(family(name, dimensions, count)));
    const steps = performNow(predictSteps(tile, UNION, memory, Infinity));
    assert.ok(byPivots(tile, 0, 4 * steps) > 0, name);
    assert.equal(byPivots(tile, 0, steps / 4), undefined, name);
    assert.equal(byPivots(tile, steps, Infinity, { memory: 16 * dimensions * count }), undefined);
  }
});
