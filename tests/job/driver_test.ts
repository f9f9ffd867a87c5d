// What the driver does for every question, and the rules that each question must keep.
import assert from "node:assert/strict";
import {
  compare,
  contributions,
  depth,
  gaps,
  merge,
  samplePoints,
  unionVolumes,
} from "../../src/mod.ts";
import { family, list } from "../support/boxes.ts";
import { csv, gff, tsv } from "../support/cases.ts";
import { inChunks } from "../support/reading.ts";

const all = async (answers) => Array.fromAsync(await answers);

Deno.test("a table without rows has the header that it has with rows", async () => {
  const [full, empty] = [csv("lo,hi", "0,1", "2,3"), csv("lo,hi", "0,3")];
  const headerOf = async (answers) => (await all(answers))[0];
  assert.equal(
    await headerOf(gaps(empty, { output: "csv" })),
    await headerOf(gaps(full, { output: "csv" })),
  );
  assert.equal(await headerOf(samplePoints(full, { count: 0, output: "csv" })), "point_0");
  assert.equal(await headerOf(contributions("", { output: "csv" })), "index,volume");
  assert.match(await headerOf(depth("", { groupBy: "g", output: "csv" })), /^group,depth,volume,/);
});

Deno.test("BED has the cells of one-based input half-open from 0", async () => {
  const options = { grid: 10, discrete: true, output: "bed" };
  assert.deepEqual(await all(unionVolumes(gff(["1", "exon", 3, 12, "."]), options)), [
    "1\t0\t10\t.\t8\t0.8",
    "1\t10\t20\t.\t2\t0.2",
  ]);
  const [{ min, max }] = await all(unionVolumes(gff(["1", "exon", 3, 12, "."]), { grid: 10 }));
  assert.deepEqual([min, max], [[1], [10]]);
});

Deno.test("the bounds of an estimated jaccard follow from those of its two parts", async () => {
  const [a, b] = [1, 2].map((seed) => family("random", 3, 30, seed));
  const [{ bounds }] = await compare(a, b, { method: "classes", epsilon: 0.1, seed: 1 });
  const { intersection, union, jaccard } = bounds;
  assert.ok(intersection[0] > 0);
  assert.deepEqual(jaccard, [intersection[0] / union[1], intersection[1] / union[0]]);
});

Deno.test("a comparison samples each side for a sixth of delta, since it promises six numbers", async () => {
  const [a, b] = [0, 1].map((low) => [{ min: [low, 0], max: [low + 2, 2] }]);
  const options = { method: "classes", epsilon: 0.05, seed: 1 };
  const [oneClaim] = await depth(a, { ...options, delta: 0.1, maxDepth: 1 });
  const [sixClaims] = await compare(a, b, { ...options, delta: 0.6 });
  assert.ok(sixClaims.samples >= 2 * oneClaim.samples, `${sixClaims.samples} ${oneClaim.samples}`);
});

Deno.test("a running estimate is not taken for the final result, which may be exact", async () => {
  const boxes = family("random", 6, 400);
  const [running, final] = await all(unionVolumes(boxes, { every: 400, seed: 1 }));
  assert.deepEqual([running.exact, final.exact], [false, true]);
});

Deno.test("no group is freed while its window may still lie on further chromosomes", async () => {
  const rows = [...list(300, (i) => `chr1 0 5 g${i}`), "chr2 0 5 last"];
  const options = { groupBy: "name", within: [0, 10], maxMemory: 20_000 };
  await assert.rejects(all(unionVolumes(inChunks(tsv(...rows), [100]), options)), {
    name: "LimitError",
  });
});

Deno.test("running results do not reach a function that has no use for them", async () => {
  const pieces = await all(merge([{ lo: 0, hi: 2 }, { lo: 1, hi: 3 }], { every: 1 }));
  assert.deepEqual(pieces, [{ min: [0], max: [3] }]);
});
