// `--method paper`, lemma by lemma and as a whole.
import assert from "node:assert/strict";
import { performNow } from "../../../src/base/work.ts";
import { volumesIn } from "../../../src/geometry/survey.ts";
import { buildAppears } from "../../../src/methods/paper/appears.ts";
import { crudeEstimate } from "../../../src/methods/paper/crude_estimate.ts";
import { gridOf } from "../../../src/methods/paper/grid.ts";
import { buildInClass } from "../../../src/methods/paper/in_class.ts";
import { runsFor } from "../../../src/methods/paper/median.ts";
import { MemoryBudget } from "../../../src/methods/paper/memory_budget.ts";
import { pSample } from "../../../src/methods/paper/p_sample.ts";
import { LimitError, unionVolume, unionVolumes } from "../../../src/mod.ts";
import { Random } from "../../../src/sampling/random.ts";
import {
  bruteForce,
  cube,
  FAMILIES,
  family,
  flat,
  holds,
  list,
  ndjson,
  randomOf,
  stored,
} from "../../support/boxes.ts";
import { assertRefusal, boxvol } from "../../support/command.ts";
import {
  assertChiSquare,
  assertClose,
  assertGuarantee,
  overSeeds,
} from "../../support/statistics.ts";

const ample = () => new MemoryBudget(2 ** 30);
const isSolid = ({ min, max }) => min.every((low, axis) => low < max[axis]);
const byPaper = (boxes, options) =>
  unionVolume(flat(boxes), { method: "paper", dimensions: boxes[0].min.length, ...options });

Deno.test("Lemmas 1 and 3: appears and inClass agree with a look at every box", () => {
  for (const name of Object.keys(FAMILIES)) {
    for (const dimensions of [1, 2, 3, 4]) {
      const boxes = family(name, dimensions, 1200).filter(isSolid);
      const ends = [0, 1, 40, 300, boxes.length];
      const classes = list(4, (t) => ({ start: ends[t], end: ends[t + 1] }));
      const appears = performNow(buildAppears(stored(boxes), ample()));
      const inClass = performNow(buildInClass({ boxes: stored(boxes), classes }, ample()));
      const random = randomOf(name);
      const anyBox = () => boxes[Math.floor(random() * boxes.length)];
      for (let query = 0; query < 150; query++) {
        // On faces, where a half-open side matters, and between them.
        const near = anyBox();
        const x = Float64Array.from(near.min, (min, axis) => {
          const max = near.max[axis];
          return [min, max, min / 2 + max / 2, anyBox().min[axis]][Math.floor(4 * random())];
        });
        const last = boxes.findLastIndex((box) => holds(box, x));
        assert.deepEqual([appears(x, Math.max(last, 0)), appears(x, last + 1)], [last >= 0, false]);
        classes.forEach(({ start, end }, t) =>
          assert.equal(inClass(x, t), boxes.slice(start, end).some((box) => holds(box, x)), name)
        );
      }
    }
  }
});

Deno.test("Lemma 2: the crude estimate is unbiased, and within a factor of 2", async () => {
  for (const name of ["duplicates", "nested", "small"]) {
    const boxes = family(name, 2, 20);
    const held = stored(boxes);
    const appears = performNow(buildAppears(held, ample()));
    const results = await overSeeds(300, (seed) => {
      const work = crudeEstimate(held, volumesIn(0, held), appears, new Random(String(seed)));
      return { volume: performNow(work) };
    });
    assertGuarantee(results, bruteForce(boxes), { epsilon: 0.5, delta: 0.1 });
  }
});

Deno.test("Lemma 4: a class's sample is uniform, with a Poisson size, from the cells that it meets", () => {
  const boxes = [{ min: [-0.5, 0], max: [1.25, 2] }, { min: [1, 1], max: [2, 4] }];
  const grid = gridOf(stored(boxes), { type: Int16Array.of(0, 1), start: 0, end: 2 });
  const corners = [...grid.cells].map((cell) => grid.corners.slice(2 * cell, 2 * cell + 2).join());
  assert.deepEqual(corners, ["-1,0", "0,0", "1,0", "1,2"]);

  const p = 5;
  const random = new Random("sample");
  const isInClass = (x) => boxes.some((box) => holds(box, x));
  const samples = list(
    4000,
    () => [...pSample(grid, 2 * p, isInClass, random)].flatMap((part) => part.points),
  );
  const meanOf = (value) => samples.reduce((sum, { length }) => sum + value(length), 0) / 4000;
  const mean = p * bruteForce(boxes);
  assertClose(meanOf((size) => size), mean, 0.015);
  assertClose(meanOf((size) => (size - mean) ** 2), mean, 0.1);
  const counts = [0, 0, 0];
  for (const x of samples.flat()) counts[holds(boxes[0], x) + 2 * holds(boxes[1], x) - 1]++;
  assertChiSquare(counts, [3.25, 2.75, 0.25]);
});

Deno.test("the median takes the fewest runs whose majority fails rarely enough", () => {
  const majorityFails = (runs, failure) => {
    let chances = [1];
    for (let run = 0; run < runs; run++) {
      chances = list(
        run + 2,
        (k) => (chances[k] ?? 0) * (1 - failure) + (chances[k - 1] ?? 0) * failure,
      );
    }
    return chances.slice((runs + 1) / 2).reduce((sum, chance) => sum + chance);
  };
  for (const failure of [0.1, 0.25]) {
    for (const risk of [0.09, 0.005, 1e-6, 1e-20]) {
      const runs = runsFor(Math.log(risk), failure);
      assert.ok(majorityFails(runs, failure) <= risk && majorityFails(runs - 2, failure) > risk);
    }
  }
});

Object.keys(FAMILIES).forEach((name, i) => {
  const dimensions = 1 + i % 3;
  Deno.test(`paper keeps its promise: ${name}, ${dimensions}-D`, async () => {
    const accuracy = { epsilon: 0.1, delta: 0.3 };
    const boxes = family(name, dimensions, 12);
    const results = await overSeeds(60, (seed) => byPaper(boxes, { ...accuracy, seed }));
    assertGuarantee(results, bruteForce(boxes), accuracy);
  });
});

Deno.test("paper keeps its promise at a small epsilon, at a small delta, and in 5-D", async () => {
  const cases = [
    [family("random", 2, 4), { epsilon: 0.01, delta: 0.3 }, 12],
    [family("small", 2, 300), { epsilon: 0.2, delta: 1e-4 }, 15],
    [family("random", 5, 6), { epsilon: 0.15, delta: 0.3 }, 30],
  ];
  for (const [boxes, accuracy, seeds] of cases) {
    const results = await overSeeds(seeds, (seed) => byPaper(boxes, { ...accuracy, seed }));
    assertGuarantee(results, bruteForce(boxes), accuracy);
  }
});

Deno.test("each class has a sample of its own, and keeps what no later class holds", async () => {
  const boxes = [{ min: [0], max: [4] }, { min: [3], max: [4] }, { min: [8], max: [12] }];
  const { perClass, samples, method } = await byPaper(boxes, {
    perClass: true,
    seed: 1,
    epsilon: 0.03,
  });
  const [long, short] = perClass;
  assert.deepEqual([method, long.type, long.boxes, short.type, short.boxes], [
    "paper",
    [2],
    2,
    [0],
    1,
  ]);
  assert.deepEqual([long.drawn + short.drawn, short.kept], [samples, short.drawn]);
  assertChiSquare([long.kept, long.drawn - long.kept, short.kept], [7, 1, 1]);
});

Deno.test("paper measures groups, chromosomes, integer points and volumes that no double holds", async () => {
  const options = { method: "paper", epsilon: 0.05, seed: 1 };
  const rows = "g,chrom,start,end\na,chr1,0,10\nb,chr1,0,3\na,chr2,0,10\na,chr1,5,30\n";
  const [a, b] = await Array.fromAsync(unionVolumes(rows, { ...options, groupBy: "g" }));
  assertClose(a.volume, 40, 0.05);
  assertClose(b.volume, 3, 0.05);
  assertClose(
    (await byPaper([cube(2, 0, 2), cube(2, 2, 3)], { ...options, discrete: true })).volume,
    12,
    0.05,
  );
  const extremes = [
    [[cube(3, 0, 1e-323), cube(3, 5e-324, 1.5e-323)], Math.log10(15) - 3 * 1074 * Math.log10(2)],
    [[cube(2, -5e-324, 1e300), cube(2, 0, 1e-300)], 600],
  ];
  for (const [boxes, log10Volume] of extremes) {
    assertClose(10 ** ((await byPaper(boxes, options)).log10Volume - log10Volume), 1, 0.05);
  }
});

Deno.test("paper refuses what it cannot hold before it samples, and names classes", async () => {
  const wide = await boxvol(["--method", "paper"], ndjson(family("random", 30, 5)));
  assertRefusal(wide, 1, /3\^30 cells a box.*--max-memory; use --method classes/);

  const phases = new Set();
  const options = { maxMemory: 2 ** 24, onProgress: ({ phase }) => phases.add(phase) };
  await assert.rejects(
    byPaper(family("nested", 3, 20_000), options),
    /indexes.*`method: "classes"`/,
  );
  assert.ok(phases.has("planning") && !phases.has("sampling"));
  await assert.rejects(byPaper([cube(1, 0, 1.7e308)]), LimitError);
  await assert.rejects(byPaper([cube(1, 0, 1)], { epsilon: 2e-5 }), /10\^11 samples.*classes/);
});
