import assert from "node:assert/strict";
import { depth, gaps, merge, unionVolume, unionVolumes } from "../../../src/mod.ts";
import { bruteForce, list, ndjson, randomOf } from "../../support/boxes.ts";
import { csv, tsv } from "../../support/cases.ts";
import { trueOverlap } from "../../support/questions.ts";
import { assertClose, assertGuarantee, overSeeds } from "../../support/statistics.ts";

const all = async (results) => Array.fromAsync(await results);
const sumOf = (records, field = "volume") =>
  records.reduce((sum, record) => sum + record[field], 0);

/** Whole corners, so that many boxes touch a window or hold it. One in ten is large. */
function boxesOf(count, dimensions, random, least = 0) {
  return list(count, () => {
    const min = list(dimensions, () => Math.floor(20 * random()) - 5);
    const longest = random() < 0.1 ? 20 : 6;
    return { min, max: min.map((low) => low + least + Math.floor(longest * random())) };
  });
}

const onGlobe = ({ min, max }) => {
  const longitude = (x) => (172 + x + 180) % 360 - 180;
  return { west: longitude(min[0]), south: min[1], east: longitude(max[0]), north: max[1] };
};
const onClock = ({ min, max }) => ({
  start: new Date(1.7e12 + 6e4 * min[0]),
  end: new Date(1.7e12 + 6e4 * max[0]),
});

/** The dimensions, the options, and how a box is written. */
const SPACES = {
  line: [1],
  plane: [2],
  "4-D": [4],
  discrete: [2, { discrete: true }],
  "one-based": [1, { oneBased: true }],
  groups: [2, { groupBy: "g" }],
  "sorted groups": [1, { groupBy: "g", sorted: true }],
  globe: [2, { globe: true }, onGlobe],
  times: [1, {}, onClock],
};

for (const [name, [dimensions, options = {}, written = (box) => box]] of Object.entries(SPACES)) {
  const random = randomOf(name);
  const source = boxesOf(60, dimensions, random).map((box, i) => ({ ...written(box), g: i >> 4 }));

  Deno.test(`each window has the answers that within gives on it: ${name}`, async () => {
    const windows = boxesOf(15, dimensions, random, 1).map(written);
    const results = await all(unionVolumes(source, { ...options, windows }));
    for (const [i, window] of windows.entries()) {
      const within = Object.values(window).flat();
      const expected = await all(unionVolumes(source, { ...options, within }));
      assert.equal(results.length, expected.length * windows.length);
      for (const [group, alone] of expected.entries()) {
        const found = results[group * windows.length + i];
        assert.deepEqual([found.group, found.count, found.unit], [
          alone.group,
          alone.count,
          alone.unit,
        ]);
        for (const field of ["volume", "window", "fraction"]) {
          assertClose(found[field], alone[field], 1e-9);
        }
      }
      const one = { ...options, windows: [window] };
      const depths = (records) =>
        records.filter(({ volume }) => volume > 0).map((
          { depth, volume },
        ) => [depth, volume.toPrecision(8)]);
      assert.deepEqual(
        depths(await depth(source, one)),
        depths(await depth(source, { ...options, within })),
      );
      for (
        const [pieces, volume] of [[merge, sumOf(expected)], [
          gaps,
          sumOf(expected, "window") - sumOf(expected),
        ]]
      ) {
        const found = await all(pieces(source, one));
        const measured = await all(
          unionVolumes(found, {
            ...options,
            groupBy: found.length && options.groupBy ? "group" : undefined,
          }),
        );
        assert.ok(Math.abs(sumOf(measured) - volume) <= 1e-9 * sumOf(expected, "window"));
      }
    }
  });

  Deno.test(`a grid's cells sum to the total: ${name}`, async () => {
    const total = sumOf(await all(unionVolumes(source, options)));
    const sizes = name === "times"
      ? ["7m", "1h"]
      : [7, list(dimensions, (axis) => 3 + 4 * axis), 1000];
    for (const grid of sizes) {
      assertClose(sumOf(await all(unionVolumes(source, { ...options, grid }))), total, 1e-9);
    }
  });
}

Deno.test("a window's volume and its count of boxes are those of brute force, under any budget", async () => {
  for (const dimensions of [1, 2, 3]) {
    const random = randomOf(dimensions);
    const boxes = boxesOf(150, dimensions, random);
    for (
      const options of [{ windows: boxesOf(40, dimensions, random, 1) }, { grid: 6 }, {
        grid: 4,
        within: [...list(dimensions, () => 1), ...list(dimensions, () => 11)],
      }]
    ) {
      for (
        const { min, max, volume, boxes: count } of await all(
          unionVolumes(boxes, { ...options, maxMemory: 20_000 }),
        )
      ) {
        const clipped = boxes
          .map((box) => ({
            min: box.min.map((x, axis) => Math.max(x, min[axis])),
            max: box.max.map((x, axis) => Math.min(x, max[axis])),
          }))
          .filter((box) => box.min.every((low, axis) => low < box.max[axis]));
        assert.deepEqual([volume, count], [bruteForce(clipped), clipped.length]);
      }
    }
  }
});

Deno.test("merge and gaps in windows are the intersection and the difference", async () => {
  const random = randomOf("sets");
  const [windows, boxes] = [boxesOf(12, 2, random, 1), boxesOf(25, 2, random, 1)];
  const { intersection, onlyA } = trueOverlap(windows, boxes);
  assert.equal(bruteForce(await all(merge(boxes, { windows }))), intersection);
  assert.equal(bruteForce(await all(gaps(boxes, { windows }))), onlyA);
});

Deno.test("windows on chromosomes keep their order and names, covered or not", async () => {
  const windows = tsv("chr2 0 10 second", "chr9 0 4 absent", "chr1 5 5 flat", "chr1 0 10 first");
  const results = await all(unionVolumes(tsv("chr1 2 6", "chr2 8 30", "chr1 4 7"), { windows }));
  assert.deepEqual(
    results.map(({ chrom, name, fraction, boxes }) => [chrom, name, fraction, boxes]),
    [["chr2", "second", 0.2, 1], ["chr9", "absent", 0, 0], ["chr1", "flat", null, 0], [
      "chr1",
      "first",
      0.5,
      2,
    ]],
  );
});

Deno.test("an estimate for a window keeps the promise", async () => {
  const boxes = boxesOf(40, 3, randomOf("estimates"), 1);
  const windows = [{ min: [0, 0, 0], max: [12, 12, 12] }];
  const [{ volume }] = await all(unionVolumes(boxes, { windows }));
  const accuracy = { epsilon: 0.1, delta: 0.2 };
  const results = await overSeeds(
    150,
    async (seed) =>
      (await all(unionVolumes(boxes, { ...accuracy, windows, seed, method: "karp-luby" })))[0],
  );
  assertGuarantee(results, volume, accuracy);
});

Deno.test("bad windows and grids are refused before the input is read to its end", async () => {
  function* endless() {
    for (let i = 0; i < 1e6; i++) yield ndjson([{ min: [i, 0], max: [i + 1, 1] }]);
    assert.fail("the input was read to its end");
  }
  const refusals = [
    [
      { windows: [new File([csv("x0,y0,x1,y1", "0,0,1,1", "0,0,1,NA")], "w.csv")] },
      /w\.csv, line 3/,
    ],
    [{ windows: csv("lo,hi", "0,1") }, /1 dimension and the boxes 2/],
    [{ windows: csv("xmin,xmax,start,end", "0,1,2025-01-01,2025-01-02") }, /windows have/],
    [{ grid: 0 }, /positive/],
    [{ grid: [1, -1] }, /positive/],
    [{ grid: [1, 1, 1] }, /3 sizes/],
    [{ grid: "1d" }, /duration/],
    [{ grid: 1e-5 }, /100 million cells/],
  ];
  for (const [options, message] of refusals) {
    await assert.rejects(all(unionVolumes(endless(), options)), message);
  }
  await assert.rejects(unionVolume([], { grid: 1 }), /unionVolumes/);
});

Deno.test("a window that is too thin for the globe's map has no volume", async () => {
  const boxes = [{ min: [0, 0], max: [2, 2] }];
  const windows = [{ min: [0, 0], max: [1, 5e-324] }];
  for (const options of [{ windows }, { within: [0, 0, 1, 5e-324] }]) {
    const [{ volume, window, fraction }] = await all(
      unionVolumes(boxes, { globe: true, ...options }),
    );
    assert.deepEqual([volume, window, fraction], [0, 0, null]);
  }
});

Deno.test("the outermost cells of a grid end with the range of doubles", async () => {
  const cells = await all(unionVolumes([{ min: [1e308], max: [1.5e308] }], { grid: 1e308 }));
  assert.deepEqual(cells.map(({ max, volume }) => [max, volume]), [[
    [Number.MAX_VALUE],
    1.5e308 - 1e308,
  ]]);
});
