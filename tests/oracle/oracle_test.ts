import * as fc from "fast-check";
import assert from "node:assert/strict";
import { InputError, unionVolume } from "../../src/mod.ts";
import { estimateUnion, GapHamming } from "../../src/oracle/mod.ts";
import { list, randomOf } from "../support/boxes.ts";
import { boxvol } from "../support/command.ts";
import { assertChiSquare, assertClose, assertGuarantee, overSeeds } from "../support/statistics.ts";

const sign = fc.constantFrom(1, -1);
const instances = fc.tuple(
  fc.array(fc.tuple(sign, sign), { minLength: 1, maxLength: 6 }),
  fc.integer({ min: 1, max: 5 }),
  fc.nat(),
)
  .map(([pairs, n, seed]) => ({ x: pairs.map(([x]) => x), y: pairs.map(([, y]) => y), n, seed }));
const pointsOf = (boxes) =>
  boxes.flatMap(({ min, max }) => list(max[0] - min[0] + 1, (i) => `${min[0] + i},${min[1]}`));

Deno.test("the reduction's union has 5nl/2 - n<x,y>/2 points", () =>
  fc.assert(
    fc.asyncProperty(instances, async ({ x, y, n, seed }) => {
      const instance = new GapHamming(x, y, { n, seed });
      const boxes = list(2 * n, (i) => instance.boxesOf(i)).flat();
      const expected = 5 * n * x.length / 2 -
        n * x.reduce((sum, bit, j) => sum + bit * y[j], 0) / 2;
      const { volume } = await unionVolume(boxes, { discrete: true, method: "exact" });
      assert.deepEqual([new Set(pointsOf(boxes)).size, instance.unionSize, volume], [
        expected,
        expected,
        expected,
      ]);
    }),
    { seed: 1 },
  ));

Deno.test("the reduction's three queries agree with its objects written out in full", () =>
  fc.assert(
    fc.property(instances, ({ x, y, n, seed }) => {
      const instance = new GapHamming(x, y, { n, seed });
      const random = randomOf(seed);
      instance.objects.forEach((object, i) => {
        const points = pointsOf(instance.boxesOf(i));
        const counts = points.map(() => 0);
        assert.equal(object.volume(), points.length);
        for (let column = -2; column <= n * (x.length + 2); column++) {
          for (let row = -2; row <= 2; row++) {
            assert.equal(object.contains([column, row]), points.includes(`${column},${row}`));
          }
        }
        for (let draw = 0; draw < 1000; draw++) {
          counts[points.indexOf(String(object.sample(random)))]++;
        }
        assert.equal(counts.reduce((sum, count) => sum + count), 1000);
        assertChiSquare(counts, points.map(() => 1));
      });
    }),
    { seed: 2, numRuns: 40 },
  ));

Deno.test("a query touches a bit only where the paper's does", () => {
  const instance = new GapHamming([1, -1], [1, 1], { n: 4, seed: 1 });
  const [object] = instance.objects;
  const [, { min: [column] }] = instance.boxesOf(0);
  object.volume();
  for (let other = 5; other <= 8; other++) object.contains([other, other === column ? 0 : 1]);
  assert.deepEqual([instance.queries, instance.bitsTouched], [5, 0]);
  object.contains([column, -1]);
  assert.deepEqual([instance.queries, instance.bitsTouched], [6, 1]);
});

Deno.test("estimateUnion keeps its promise, in O(n / epsilon^2) queries", async () => {
  const accuracy = { epsilon: 0.1, delta: 0.05 };
  const signs = list(20, (i) => i % 3 ? 1 : -1);
  const instance = new GapHamming(signs, signs.toReversed(), { n: 5, seed: 1 });
  const results = await overSeeds(
    300,
    (seed) => estimateUnion(instance.objects, { ...accuracy, seed }),
  );
  assertGuarantee(results, instance.unionSize, accuracy);
  assert.equal(results.reduce((sum, { queries }) => sum + queries, 0), instance.queries);
  for (const { queries } of results) {
    assert.ok(queries <= 2 * 5 * Math.log(2 / 0.05) * 10 / 0.1 ** 2);
  }
});

Deno.test("empty objects are never sampled, and impossible volumes are refused", async () => {
  const object = (volume) => ({
    volume: () => volume,
    sample: () => assert.ok(volume > 0),
    contains: () => volume > 0,
  });
  assert.equal((await estimateUnion([])).volume, 0);
  assert.equal((await estimateUnion([object(0), object(3)], { epsilon: 0.2 })).volume, 3);
  for (const volume of [-1, NaN, Infinity, 1e308]) {
    await assert.rejects(estimateUnion([object(volume), object(1e308)]), InputError);
  }
});

Deno.test("generate gap-hamming writes boxes with the union that it announces", async () => {
  for (const format of ["ndjson", "csv"]) {
    const { out, err } = await boxvol([
      "generate",
      "gap-hamming",
      "4",
      "30",
      "--seed",
      "1",
      "--format",
      format,
    ]);
    assert.equal(
      (await unionVolume(out, { discrete: true })).count,
      /has (\d+) points/.exec(err)[1],
    );
  }
});

Deno.test("the examples give the answers that are known in closed form", async () => {
  const volumeOf = async (script) => (await boxvol([], "", { script })).records[0].volume;
  // Two neighbouring balls share a lens of 5 pi / 12.
  assertClose(
    await volumeOf("examples/balls.ts"),
    5 * 4 / 3 * Math.PI - 4 * 5 / 12 * Math.PI,
    0.01,
  );
  assertClose(await volumeOf("examples/dnf.ts"), 2 ** 60 * (1 - (7 / 8) ** 20), 0.02);
});
