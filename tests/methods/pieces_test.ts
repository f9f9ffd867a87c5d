// `merge` and `gaps`.
import assert from "node:assert/strict";
import { TextBytes, writeNumber } from "../../src/base/text_bytes.ts";
import { RankSet } from "../../src/base/rank_set.ts";
import { compare, depth, gaps, merge, unionVolume, unionVolumes } from "../../src/mod.ts";
import { bruteForce, cube, FAMILIES, family, list, ndjson, randomOf } from "../support/boxes.ts";
import { csv, gff, tsv } from "../support/cases.ts";
import { assertRefusal, boxvol, start } from "../support/command.ts";

const all = Array.fromAsync.bind(Array);
const isSolid = ({ min, max }) => min.every((low, axis) => low < max[axis]);
const sizeOf = (boxes) =>
  boxes.reduce((sum, { min, max }) => sum + min.reduce((size, x, k) => size * (max[k] - x), 1), 0);
const clipped = (box, { min, max }) => ({
  min: box.min.map((x, k) => Math.max(x, min[k])),
  max: box.max.map((x, k) => Math.min(x, max[k])),
});
const overlap = (a, b) => a.min.every((x, k) => x < b.max[k] && b.min[k] < a.max[k]);
const hullOf = (boxes) => ({
  min: boxes[0].min.map((_, k) => Math.min(...boxes.map(({ min }) => min[k]))),
  max: boxes[0].min.map((_, k) => Math.max(...boxes.map(({ max }) => max[k]))),
});

/** No two share a whole side. For intervals, that is to touch. */
function assertJoined(pieces) {
  for (const axis of pieces[0]?.min.keys() ?? []) {
    const sideOf = ({ min, max }, end) => String([min.with(axis, end[axis]), max.with(axis, 0)]);
    const starts = new Set(pieces.map((piece) => sideOf(piece, piece.min)));
    assert.ok(!pieces.some((piece) => starts.has(sideOf(piece, piece.max))));
  }
}

/** In ranks, volumes are whole numbers. A coordinate that the input lacks has none. */
function assertTiling(input, window, covered, uncovered) {
  const region = window ?? hullOf(input.filter(isSolid));
  const boxes = input.map((box) => clipped(box, region)).filter(isSolid);
  const ends = region.min.map((_, k) =>
    [...new Set([region, ...boxes].flatMap(({ min, max }) => [min[k], max[k]]))].sort((a, b) =>
      a - b
    )
  );
  const ranks = (corner) => corner.map((x, k) => ends[k].includes(x) ? ends[k].indexOf(x) : NaN);
  const inRanks = (some) => some.map(({ min, max }) => ({ min: ranks(min), max: ranks(max) }));
  const pieces = [...covered, ...uncovered];
  assert.ok(pieces.every(isSolid));
  assert.ok(pieces.every((a, i) => pieces.every((b, k) => k >= i || !overlap(a, b))));
  assert.ok(uncovered.every((gap) => !boxes.some((box) => overlap(gap, box))));
  assert.equal(sizeOf(inRanks(covered)), bruteForce(inRanks(boxes)));
  assert.equal(sizeOf(inRanks(pieces)), sizeOf(inRanks([region])));
  if (region.min.length <= 2) [covered, uncovered].forEach(assertJoined);
  if (region.min.length > 1) return;
  for (const some of [covered, uncovered]) {
    assert.deepEqual(some, some.toSorted((a, b) => a.min[0] - b.min[0]));
  }
}

Deno.test("pieces are disjoint, have the input's own coordinates, and tile the window", async () => {
  for (const name of Object.keys(FAMILIES)) {
    for (const [dimensions, count] of [[1, 40], [2, 70], [3, 40], [4, 9], [5, 6]]) {
      const boxes = family(name, dimensions, count);
      const hull = hullOf(boxes);
      const partly = {
        min: hullOf(boxes.slice(0, 1)).min,
        max: hull.max.map((x) => x + Math.abs(x) + 1),
      };
      for (const window of [undefined, partly]) {
        const options = { within: window && [...window.min, ...window.max] };
        assertTiling(
          boxes,
          window,
          await all(merge(boxes, options)),
          await all(gaps(boxes, options)),
        );
      }
    }
  }
});

Deno.test("so are those of each group and chromosome, and of integer points", async () => {
  const random = randomOf("groups");
  const below = (limit) => Math.floor(limit * random());
  for (const dimensions of [1, 1, 2, 3, 4, 5]) {
    for (const discrete of [false, true]) {
      const records = list(60, () => {
        const min = list(dimensions, () => below(40 / dimensions));
        const chrom = dimensions === 1 ? { chrom: `chr${below(3)}` } : {};
        return { g: below(4), ...chrom, min, max: min.map((x) => x + 1 + below(3)) };
      });
      const options = { groupBy: "g", discrete };
      const added = +(discrete && dimensions > 1);
      const found = [await all(merge(records, options)), await all(gaps(records, options))];
      const keyOf = ({ g, group, chrom }) => `${g ?? group} ${chrom}`;
      for (const key of new Set(records.map(keyOf))) {
        const [boxes, ...pieces] = [records, ...found].map((some) =>
          some.filter((box) => keyOf(box) === key)
            .map(({ min, max }) => ({ min, max: max.map((x) => x + added) }))
        );
        assertTiling(boxes, undefined, ...pieces);
      }
      const volumesOf = async (source, groupBy) =>
        (await all(unionVolumes(source, { groupBy, discrete }))).map(({ volume }) => volume);
      assert.deepEqual(await volumesOf(ndjson(found[0]), "group"), await volumesOf(records, "g"));
    }
  }
});

Deno.test("many boxes, in strips and tiles, have pieces with the same union", async () => {
  const random = randomOf("many");
  const whole = (dimensions, extent, longest) => () => {
    const min = list(dimensions, () => Math.floor(extent * random()));
    return { min, max: min.map((x) => x + 1 + Math.floor(longest * random() ** 4)) };
  };
  const inputs = [
    list(20_000, whole(2, 400, 9)),
    list(20_000, whole(2, 3000, 200)),
    list(9000, (i) => ({ min: [i, i % 2], max: [i + 1, 2] })),
    list(30_000, whole(3, 90, 4)),
  ];
  for (const boxes of inputs) {
    const [covered, uncovered] = [await all(merge(boxes)), await all(gaps(boxes))];
    const [{ onlyA, onlyB, union }] = await compare(boxes, covered, { method: "exact" });
    assert.deepEqual([onlyA, onlyB, union], [0, 0, sizeOf(covered)]);
    const depths = await depth([...covered, ...uncovered], { method: "exact" });
    assert.deepEqual(depths.map(({ volume }) => volume), [sizeOf([hullOf(boxes)])]);
    if (boxes[0].min.length === 2) [covered, uncovered].forEach(assertJoined);
  }
});

Deno.test("pieces are in the input's own terms, and read back to the same volume", async () => {
  const spans = (...rows) => csv("start,end", ...rows);
  const cases = [
    [
      spans(
        "2024-03-01T10:00:00.25+01:00,2024-03-01T10:00:00Z",
        "2024-03-01T12:00:00Z,2024-03-01T13:00:00Z",
      ),
      {},
      { min: ["2024-03-01T10:00:00Z"], max: ["2024-03-01T12:00:00Z"] },
    ],
    [
      spans("2024/03/01 10:00,2024/03/01 11:00", "2024/03/02 10:00,2024/03/02 11:00"),
      {},
      { min: ["2024-03-01T11:00:00"], max: ["2024-03-02T10:00:00"] },
    ],
    [spans("9:00:00,9:30:00.5", "10:00:00,11:00:00"), {}, {
      min: ["09:30:00.5"],
      max: ["10:00:00"],
    }],
    [
      spans("2024-03-01,2024-03-02", "2024-03-03,2024-03-03", "2024-03-05,2024-03-09"),
      { discrete: true },
      { min: ["2024-03-04"], max: ["2024-03-04"] },
    ],
    [
      gff(["2", "exon", 1, 10, ""], ["2", "exon", 11, 12, ""], ["2", "exon", 20, 20, ""], [
        "1",
        "exon",
        1,
        5,
        "",
      ]),
      {},
      { chrom: "2", min: [13], max: [19], oneBased: true },
    ],
    [tsv("chr1 1 10", "chr1 12 12"), { oneBased: true }, { chrom: "chr1", min: [11], max: [11] }],
  ];
  for (const [text, options, gap] of cases) {
    assert.deepEqual(await all(gaps(text, options)), [gap]);
    const again = await unionVolume(ndjson(await all(merge(text, options))), {
      ...options,
      strict: true,
    });
    assert.equal(again.volume, (await unionVolume(text, options)).volume);
  }
});

Deno.test("a window that nothing covers is one gap", async () => {
  assert.deepEqual(await all(gaps("", { within: [0, 0, 0, 1, 1, 1] })), [cube(3, 0, 1)]);
  assert.deepEqual(await all(gaps("")), []);
  assert.deepEqual(await all(merge("", { within: [0, 1] })), []);
  const lines = await all(gaps(tsv("chr2 0 5", "chr10 20 30"), { within: [0, 9], output: "bed" }));
  assert.deepEqual(lines, ["chr10\t0\t9", "chr2\t5\t9"]);
});

Deno.test("BED counts from 0, and a label stays one field", async () => {
  const exons = gff(["chr1", "exon", 1, 10, "Parent=a"], ["chr1", "exon", 5, 3e9, "Parent=a"]);
  const bed = (source, options) => all(merge(source, { ...options, output: "bed" }));
  assert.deepEqual(await bed(exons, { groupBy: "Parent" }), ["chr1\t0\t3000000000\ta"]);
  const odd = [{ chrom: "#a\tb", start: 0, end: 1000, name: "x,\ny%", kind: "" }];
  assert.deepEqual(await bed(odd, { groupBy: ["name", "chrom", "kind"] }), [
    "%23a%09b\t0\t1000\tx%2C%0Ay%25,.",
  ]);
  assertRefusal(await boxvol(["merge", "--output", "bed"], "lo,hi\n0,1\n"), 2, /no chromosome/);
  assertRefusal(
    await boxvol(["gaps", "--output", "xml"], "lo,hi\n0,1\n"),
    2,
    /ndjson, csv, geojson, bed/,
  );
});

Deno.test("pieces come as they are found, and stop with their reader", async () => {
  // Each has some 10^10 gaps.
  for (const [dimensions, count] of [[2, 200_000], [6, 300]]) {
    const plates = list(count, (i) => {
      const { min, max } = cube(dimensions, 0, 2 * count);
      return { min: min.with(i % dimensions, 2 * i), max: max.with(i % dimensions, 2 * i + 1) };
    });
    const child = start(["gaps"]);
    await ReadableStream.from([new TextEncoder().encode(ndjson(plates))]).pipeTo(child.stdin);
    for await (const _ of child.stdout) break;
    assert.equal(await new Response(child.stderr).text(), "");
    assert.equal((await child.status).code, 0);
  }
});

Deno.test("plot shows the gaps on request", async () => {
  const squares = ndjson([cube(2, 0, 2), cube(2, 1, 3)]);
  const gapsIn = async (args, input) =>
    /crispEdges">(.*?)<\/g>/s.exec((await boxvol(["plot", ...args], input)).out)?.[1].split("<rect")
      .length - 1;
  assert.equal(await gapsIn([], squares), NaN);
  assert.equal(await gapsIn(["--gaps"], squares), 2);
  assert.equal(await gapsIn(["--gaps", "--within", "0,9"], tsv("chr1 0 5", "chr2 2 3")), 3);
  const map = csv("west,south,east,north", "178,-1,-178,1");
  assert.equal(await gapsIn(["--gaps", "--globe", "--within", "177,-1,-177,1"], map), 2);
});

Deno.test("a set of ranks finds the members beside any number", () => {
  const random = randomOf("ranks");
  for (const bound of [1, 31, 32, 33, 1024, 40_000]) {
    const set = new RankSet(bound);
    const members = new Set();
    for (let step = 0; step < 600; step++) {
      const rank = Math.floor(bound * random());
      const victim = members.size > step % 7 ? [...members][0] : undefined;
      for (const both of [set, members]) {
        if (victim === undefined) both.add(rank);
        else both.delete(victim);
      }
      const asked = Math.floor(bound * random());
      assert.equal(set.upTo(asked), Math.max(-1, ...[...members].filter((rank) => rank <= asked)));
      assert.equal(
        set.from(asked),
        [...members].filter((rank) => rank >= asked).sort((a, b) => a - b)[0] ?? -1,
      );
    }
  }
});

Deno.test("numbers and texts are written as bytes just as they are as strings", () => {
  const random = randomOf("bytes");
  const edges = [
    0,
    -0,
    1e-6,
    9.99e-7,
    1e6 - 1e-9,
    1 - 1e-10,
    2 ** 31 - 1,
    2 ** 31,
    1e9,
    1e21,
    5e-324,
  ];
  const numbers = [
    ...edges,
    ...list(50_000, (i) => {
      const x = (random() - 0.5) * 10 ** (i % 23 - 9);
      return i % 5 === 0 ? x : Number(x.toFixed(i % 12));
    }),
  ];
  const text = new TextBytes();
  for (const x of numbers) {
    text.reserve(32);
    text.length = writeNumber(text.view, text.length, x);
    text.addText(x > 1 ? "é😀" : ",");
  }
  const expected = numbers.map((x) => x + (x > 1 ? "é😀" : ",")).join("");
  assert.equal(new TextDecoder().decode(text.take()), expected);
});
