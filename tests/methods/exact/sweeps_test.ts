// The exact routes beside the recursion around pivots, and the inputs that need them.
import assert from "node:assert/strict";
import { performNow } from "../../../src/base/work.ts";
import { contributionsByCuts } from "../../../src/methods/exact/box_by_box.ts";
import { frontVolume } from "../../../src/methods/exact/front.ts";
import { sweepContributions } from "../../../src/methods/exact/sole_sweep.ts";
import { sweepStates } from "../../../src/methods/exact/state_sweep.ts";
import {
  compare,
  contributions,
  depth,
  samplePoints,
  unionVolume,
  unionVolumes,
} from "../../../src/mod.ts";
import { bruteForce, cube, FAMILIES, family, list, randomOf, stored } from "../../support/boxes.ts";
import {
  assertVolumes,
  trueContributions,
  trueDepths,
  trueOverlap,
} from "../../support/questions.ts";
import { chansVolume } from "../../support/reference.ts";
import { assertClose } from "../../support/statistics.ts";

const solid = (boxes) => boxes.filter(({ min, max }) => min.every((low, k) => low < max[k]));
const volumesOf = (records) => records.map(({ volume }) => volume);

function assertAllClose(found, expected) {
  found.forEach((volume, i) => assertClose(volume, expected[i] ?? 0));
  assert.ok(found.length >= expected.length);
}

Deno.test("the sweeps of rectangles agree with brute force on nasty inputs", () => {
  for (const name of Object.keys(FAMILIES)) {
    for (const count of [1, 2, 9, 70]) {
      const boxes = solid(family(name, 2, count));
      const held = stored(boxes);
      assertAllClose(performNow(sweepContributions(held)), trueContributions(boxes));
      const bound = boxes.length >> 1;
      const { onlyA, onlyB, intersection } = trueOverlap(boxes.slice(0, bound), boxes.slice(bound));
      assertAllClose(performNow(sweepStates(held, { kind: "comparison", bound }, 4)), [
        onlyA,
        onlyB,
        intersection,
      ]);
      for (const bound of [1, 3, 80]) {
        assertAllClose(
          performNow(sweepStates(held, { kind: "depth", bound }, bound + 1)),
          trueDepths(boxes, bound),
        );
      }
      const tooFew = performNow(sweepStates(held, { kind: "depth", bound: 80 }, 4));
      assert.equal(tooFew === undefined, trueDepths(boxes).length >= 3);
    }
  }
});

Deno.test("contributions box by box agree with brute force, slivers too", () => {
  for (const name of Object.keys(FAMILIES)) {
    for (const [dimensions, count] of [[3, 1], [3, 24], [4, 9]]) {
      const boxes = solid(family(name, dimensions, count));
      assertAllClose(
        performNow(contributionsByCuts(stored(boxes), Infinity, 2 ** 30)),
        trueContributions(boxes),
      );
    }
  }
});

Deno.test("the sweeps of fronts agree with brute force, with ties and in any direction", async () => {
  const random = randomOf("fronts");
  for (let round = 0; round < 400; round++) {
    const dimensions = 2 + round % 2;
    const isMaximised = list(dimensions, () => random() < 0.5);
    const grain = [3, 20, 2 ** 40][round % 3];
    const boxes = list(1 + Math.floor(40 * random()), () => {
      const point = list(dimensions, () => random() + 0.01);
      const scale = grain / (round % 5 === 0 ? 1 : Math.hypot(...point));
      const sides = point.map((x, k) =>
        isMaximised[k] ? [7, 7 + Math.ceil(scale * x)] : [-Math.ceil(scale * x), 0]
      );
      return { min: sides.map(([min]) => min), max: sides.map(([, max]) => max) };
    });
    assertClose(frontVolume(stored(boxes)), bruteForce(boxes));
  }
  for (const dimensions of [2, 3]) {
    const boxes = family("front", dimensions, 3000);
    const result = await unionVolume(boxes, { seed: 1 });
    assertClose(result.volume, chansVolume(boxes));
    assert.deepEqual(await unionVolume(boxes, { seed: 1, threads: 3 }), result);
  }
});

/** So many on each axis, 1 thick and 1 apart. */
const plates = (dimensions, each) =>
  list(dimensions * each, (i) => {
    const { min, max } = cube(dimensions, 0, 2 * each);
    const place = 2 * Math.floor(i / dimensions);
    return { min: min.with(i % dimensions, place), max: max.with(i % dimensions, place + 1) };
  });

Deno.test("crossing wires and plates, which have countless cells, are answered", async () => {
  const each = 30_000;
  const wires = plates(2, each);
  const options = { method: "exact", seed: 1 };
  for (const threads of [1, 3]) {
    assert.deepEqual(volumesOf(await contributions(wires, { threads })), wires.map(() => each));
  }
  assert.deepEqual(volumesOf(await depth(wires, options)), [2 * each ** 2, each ** 2]);
  const [{ onlyA, intersection }] = await compare(
    ...[0, 1].map((axis) => wires.filter((_, i) => i % 2 === axis)),
    options,
  );
  assert.deepEqual([onlyA, intersection], [each ** 2, each ** 2]);
  const fivefold = list(5, () => plates(2, 1000)).flat();
  assert.deepEqual(volumesOf(await depth(fivefold, options)), [0, 0, 0, 0, 2e6, 0, 0, 0, 0, 1e6]);
  assert.deepEqual(volumesOf(await contributions(plates(4, 60))), list(240, () => 60 ** 3));
});

Deno.test("deep intervals have every depth, and a large group widens no other", async () => {
  const nested = list(50_000, (i) => ({ g: 0, min: [-i - 1], max: [i + 1] }));
  assert.deepEqual(volumesOf(await depth(nested, { maxDepth: 1e6 })), nested.map(() => 2));
  const squares = list(40_000, (i) => ({ g: Math.max(i, 299), ...cube(2, 0, 1 + i) }));
  const records = await depth(squares, { groupBy: "g", maxDepth: 1e6, maxMemory: 20 << 20 });
  assert.deepEqual(
    volumesOf(records),
    list(40_000, (i) => i < 300 ? 2 * (300 - i) - 1 : (1 + i) ** 2),
  );
});

Deno.test("every command counts its groups against the budget", async () => {
  const records = [0, 1, ...list(5000, (g) => g)].map((g) => ({ g, ...cube(2, 0, 1) }));
  const options = { groupBy: "g", maxMemory: 1 << 20 };
  const jobs = [
    () => Array.fromAsync(unionVolumes(records, { ...options, method: "exact" })),
    () => Array.fromAsync(samplePoints(records, { ...options, count: 1 })),
    () => compare(records, [], options),
    () => depth(records, options),
    () => contributions(records, options),
  ];
  for (const job of jobs) await assert.rejects(job(), /fill `maxMemory`/);
});

Deno.test("rectangles are exact at any size", async () => {
  const [each, step] = [3000, 2 ** 41];
  const origin = -each * step;
  const wires = plates(2, each).map(({ min, max }) => ({
    min: min.map((x) => origin + step * x),
    max: max.map((x) => origin + step * x - 1),
  }));
  const counted = await unionVolume(wires, { discrete: true });
  assert.equal(counted.count, String(3n * (BigInt(each) * BigInt(step)) ** 2n));
  for (const scale of [2 ** -700, 2 ** 1011]) {
    const scaled = (corner) => corner.map((x) => (x - each) * scale);
    const result = await unionVolume(
      plates(2, each).map(({ min, max }) => ({ min: scaled(min), max: scaled(max) })),
    );
    assert.ok(result.exact);
    assertClose(result.log10Volume, Math.log10(3 * each ** 2) + 2 * Math.log10(scale));
  }
});

Deno.test("the questions hold wherever a double holds their answers", async () => {
  const needle = { min: [0, 2, 0], max: [1e-170, 1e100, 1e-170] };
  const unit = cube(3, 0, 1);
  assertVolumes(await contributions([needle, unit]), [1e-240, 1]);
  const grouped = list(9, (g) => [{ g, ...needle }, { g: g + g % 2 * 9, ...unit }]).flat();
  assertVolumes(
    await contributions(grouped, { groupBy: "g" }),
    list(18, (i) => i % 2 ? 1 : 1e-240),
  );
  for (const method of ["exact", "classes"]) {
    assertClose((await compare([needle], [unit], { method, seed: 1 }))[0].onlyA, 1e-240, 0.01);
    assertClose((await depth([cube(2, 0, 1e-80)], { method }))[0].volume, 1e-160, 0.01);
    assertClose((await depth([cube(100, 0, 0.02)], { method }))[0].volume, 0.02 ** 100, 0.01);
  }
  const random = randomOf("range");
  for (const name of Object.keys(FAMILIES).filter((name) => !/apart|ulps|nested/.test(name))) {
    const boxes = family(name, 4, 8);
    const powers = [-600, 800, -600, 100].sort(() => random() - 0.5).map((exponent) =>
      2 ** exponent
    );
    const scaled = (corner) => corner.map((x, k) => x * powers[k]);
    const far = boxes.map(({ min, max }) => ({ min: scaled(min), max: scaled(max) }));
    const shrunk = (volumes) => volumes.map((volume) => volume * 2 ** -300);
    assertVolumes(await contributions(far), shrunk(trueContributions(boxes)));
    assertVolumes(await depth(far, { method: "exact" }), shrunk(trueDepths(boxes)));
  }
  await assert.rejects(depth([cube(3, 0, 1e-110)]), /leave the range of doubles/);
});

Deno.test("a dominated point lessens the contribution of another, and a note says so", async () => {
  const notes = [];
  const options = { reference: 3, onNote: (note) => notes.push(note) };
  assert.deepEqual(volumesOf(await contributions([[1, 2], [2, 1]], options)), [1, 1]);
  assert.deepEqual(notes, []);
  assert.deepEqual(volumesOf(await contributions([[1, 1], [2, 2]], options)), [3, 0]);
  assert.match(notes.join(), /^1 point is dominated.*hv -c/);
});
