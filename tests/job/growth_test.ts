// The ways in which large jobs save time and memory must not change their answers.
import assert from "node:assert/strict";
import { withMemoryExplained } from "../../src/base/errors.ts";
import { SortedIntervals } from "../../src/geometry/sorted_intervals.ts";
import { depth, LimitError, unionVolume, unionVolumes } from "../../src/mod.ts";
import { list, randomOf } from "../support/boxes.ts";
import { dnf } from "../support/formulas.ts";
import { inProcess } from "../support/in_process.ts";
import { assertClose } from "../support/statistics.ts";

Deno.test("depth and volume in long windows are those of counting each place", async () => {
  const random = randomOf("long windows");
  const LENGTH = 6000;
  const drawn = (longest) => {
    const start = Math.floor(LENGTH * random());
    return [start, Math.min(LENGTH, start + 1 + Math.floor(longest * random()))];
  };
  for (const [longest, maxDepth, unit] of [[8, 100, 1], [40, 3, 1], [300, 100, 0.125]]) {
    const intervals = list(1500, () => drawn(longest));
    const windows = list(60, (i) => drawn(i % 2 ? LENGTH : 50));
    const depths = new Int32Array(LENGTH);
    for (const [start, end] of intervals) for (let x = start; x < end; x++) depths[x]++;
    const boxesOf = (all) =>
      all.map(([start, end]) => ({ min: [unit * start], max: [unit * end] }));
    const options = { windows: boxesOf(windows) };
    const expected = windows.flatMap(([start, end]) => {
      const own = Array.from(depths.subarray(start, end), (depth) => Math.min(depth, maxDepth));
      return list(Math.max(1, ...own), (i) => unit * own.filter((depth) => depth === i + 1).length);
    });
    const rows = await depth(boxesOf(intervals), { ...options, maxDepth });
    assert.deepEqual(rows.map(({ volume }) => volume), expected);
    assert.deepEqual(
      (await Array.fromAsync(unionVolumes(boxesOf(intervals), options))).map(({ volume }) =>
        volume
      ),
      windows.map(([start, end]) => unit * depths.subarray(start, end).filter(Boolean).length),
    );
  }
});

Deno.test("doubles that are sorted in place give the same union", () => {
  const random = randomOf("in place");
  const coords = Float64Array.from(
    list(500, () => 300 * random()).flatMap((x) => [x, x + random()]),
  );
  const merged = (memory) =>
    new SortedIntervals(memory).loadBoxes({ coords, count: 500, dimensions: 1 }).sort(false).merge()
      .copy();
  const [inPlace, fast] = [merged(0), merged(Infinity)];
  assert.deepEqual([inPlace.starts, inPlace.ends], [fast.starts, fast.ends]);
});

Deno.test("finished chromosomes no longer count against the budget", async () => {
  const text = list(30_000, (i) => `contig${i}\t${i}\t${i + 7}\n`).join("");
  const { records, err } = await inProcess(["--sorted", "--max-memory", "1M"], text);
  assert.equal(records[0]?.volume, 210_000, err);
});

Deno.test("formulas of many files are one formula, within one budget", async () => {
  const files = Object.fromEntries(list(40, (i) => [`${i}.dnf`, dnf(100, [[i + 1, 50 + i]])]));
  const { records } = await inProcess(Object.keys(files), "", files);
  assertClose(records[0].volume, 1 - 0.75 ** 40);
  const large = dnf(100, list(100_000, (i) => [1 + i % 100]));
  const { status, err } = await inProcess(["--max-memory", "1M", "a", "b", "c"], "", {
    a: large,
    b: large,
    c: large,
  });
  assert.equal(status, 1);
  assert.match(err, /past --max-memory/);
});

Deno.test("the rare event that terms share is sampled first, so few samples do", async () => {
  const random = randomOf("event tree");
  const weights = Object.fromEntries(list(45, (i) => [i + 1, i < 5 ? 1e-4 : 1e-3]));
  const terms = list(3000, (i) => [1 + i % 5, ...list(15, () => -6 - Math.floor(40 * random()))]);
  const { volume, samples } = await unionVolume(dnf(45, terms, weights), {
    seed: 1,
    epsilon: 0.01,
  });
  assertClose(volume, 1 - (1 - 1e-4) ** 5, 0.01);
  assert.ok(samples < 10_000, `${samples} samples`);
});

Deno.test("a failed allocation is an error about memory", () => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  for (
    const allocate of [
      () => new Float64Array(2 ** 45),
      () => new ArrayBuffer(2 ** 52),
      () => memory.grow(1),
    ]
  ) {
    assert.throws(allocate, (error) => withMemoryExplained(error) instanceof LimitError);
  }
  assert.throws(() => (1).toFixed(200), (error) => withMemoryExplained(error) === error);
});
