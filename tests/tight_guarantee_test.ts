// At a small epsilon and a large delta, the bounds are nearly tight, so a slight flaw shows.
import assert from "node:assert/strict";
import { performNow } from "../src/base/work.ts";
import { survey } from "../src/geometry/survey.ts";
import { planSettling } from "../src/methods/settling.ts";
import { unionVolume } from "../src/mod.ts";
import { Pilot } from "../src/sampling/pilot.ts";
import { Random } from "../src/sampling/random.ts";
import { SettledCells } from "../src/sampling/settled_cells.ts";
import { shownVolume } from "../src/job/result.ts";
import { FAMILIES, family, flat, list, stored } from "./support/boxes.ts";
import { chansVolume } from "./support/reference.ts";
import { shardedVolume } from "./support/shards.ts";
import { assertGuarantee, overSeeds } from "./support/statistics.ts";

const accuracy = { epsilon: 0.01, delta: 0.3 };
const SEEDS = 300;
const by = (options) => (boxes, seed) =>
  unionVolume(flat(boxes), { ...accuracy, ...options, dimensions: boxes[0].min.length, seed });

function bySettling(boxes, seed) {
  const held = stored(boxes);
  const pilot = new Pilot(survey(held).largest, accuracy);
  const job = { ...accuracy, pilot, random: new Random(String(seed)), memory: 2 ** 30 };
  const estimate = performNow(planSettling(held, job, Infinity));
  const measurement = performNow(estimate.measure());
  return { ...shownVolume(measurement, accuracy.epsilon), samples: measurement.samples };
}

const scattered = list(30, (pile) =>
  family("random", 2, 12, pile).map(({ min, max }) => ({
    min: min.map((x, axis) => x + 50 * (pile * (7 + 4 * axis) % 31)),
    max: max.map((x, axis) => x + 50 * (pile * (7 + 4 * axis) % 31)),
  }))).flat();

const WAYS = {
  "one region": [family("random", 3, 40), by({ method: "classes" })],
  "each box a region": [family("front", 4, 6), by({ method: "classes" })],
  "regions of a grid": [scattered, by({ method: "classes" })],
  "near-duplicates": [family("jitter", 4, 700), by({ method: "classes" })],
  "wildcards": [family("wildcards", 14, 14), by({ method: "classes" })],
  "a settled front": [family("front", 6, 120), by({ method: "classes" })],
  "settled boxes": [family("random", 6, 60), bySettling],
  "settled boxes that seldom meet": [family("rods", 5, 150), bySettling],
  "karp-luby": [family("random", 2, 4), by({ method: "karp-luby" })],
  "stream": [family("random", 2, 6), by({ method: "stream", maxMemory: 3 * 36 })],
  "shards": [
    family("random", 2, 6),
    (boxes, seed) => shardedVolume([boxes.slice(0, 4), boxes.slice(2)], { ...accuracy, seed }),
  ],
};

for (const [way, [boxes, measure]] of Object.entries(WAYS)) {
  Deno.test(`the promise holds where it is tight: ${way}`, async () => {
    const results = await overSeeds(
      way === "shards" ? SEEDS / 3 : SEEDS,
      (seed) => measure(boxes, seed),
    );
    assert.ok(results.every(({ samples }) => samples > 0));
    assertGuarantee(results, chansVolume(boxes), accuracy);
  });
}

Deno.test("leaves keep the share of points that their boxes cover, on nasty inputs too", () => {
  const points = 40_000;
  for (const [i, name] of Object.keys(FAMILIES).entries()) {
    for (const rounds of [0, 2]) {
      const boxes = family(name, 2 + i % 4, 40);
      const cells = SettledCells.of(stored(boxes), new Random(name), 2 ** 30);
      for (let round = 0; round < rounds; round++) {
        performNow(cells.refine(cells.weight / 4, Infinity));
      }
      const truth = chansVolume(boxes);
      const { settled, weight } = cells;
      const rate = weight && performNow(cells.keptOf(points, "sampling")) / points;
      const deviation = weight * Math.sqrt((rate * (1 - rate) + 1 / points) / points);
      assert.ok(Math.abs(settled + weight * rate - truth) <= 4 * deviation + 1e-12 * truth, name);
    }
  }
});
