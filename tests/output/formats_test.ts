import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import {
  compare,
  contributions,
  depth,
  gaps,
  merge,
  samplePoints,
  unionVolume,
  unionVolumes,
} from "../../src/mod.ts";
import { family, list } from "../support/boxes.ts";
import { csv, gff, tsv } from "../support/cases.ts";
import { assertClose } from "../support/statistics.ts";

const all = async (results) => Array.fromAsync(await results);
const textOf = async (lines) => csv(...await all(lines));

Deno.test("pieces as CSV and as GeoJSON read back to the same volume", async () => {
  const cases = [
    ...["random", "touching", "2^80 apart", "plates"].flatMap((name) =>
      [1, 2, 3].map((d) => [family(name, d, 30), {}])
    ),
    [family("touching", 2, 9), { discrete: true }],
    [csv("west,south,east,north", "170,-4,-175,5", "178,0,-160,9"), { globe: true }],
    [csv("lat_min,lon_min,lat_max,lon_max", "50,0,60,30"), { globe: true }],
    [csv("start,end", "2025-01-01T08:00:00.25Z,2025-01-01T09:00:00Z"), {}],
    [tsv("chr1 0 9", "chr2 4 8"), {}],
  ];
  for (const [source, options] of cases) {
    const { volume, dimensions } = await unionVolume(source, options);
    for (const output of dimensions === 2 ? ["csv", "geojson"] : ["csv"]) {
      const text = await textOf(merge(source, { ...options, output }));
      assertClose((await unionVolume(text, options)).volume, volume);
    }
  }
});

Deno.test("CSV has the cells of the NDJSON records, for every question", async () => {
  const boxes = family("random", 2, 12).map((box, i) => ({ ...box, g: `g${i % 3}` }));
  const questions = [
    unionVolumes,
    merge,
    gaps,
    depth,
    contributions,
    samplePoints,
    (source, options) => compare(source, boxes, options),
  ];
  const cellsOf = (value, name) =>
    typeof value === "object" && value !== null
      ? Object.entries(value).flatMap(([key, inner]) =>
        cellsOf(inner, name ? `${name}_${key}` : key)
      )
      : [[name, String(value ?? "")]];
  for (const question of questions) {
    const options = { groupBy: "g", seed: 1, count: 2 };
    const rows = parse(await textOf(question(boxes, { ...options, output: "csv" })), {
      columns: true,
    });
    assert.deepEqual(
      rows.map(({ orMore: _, ...cells }) => cells),
      (await all(question(boxes, options))).map((record) => Object.fromEntries(cellsOf(record))),
    );
    assert.equal(Object.keys(rows[0])[0], "group");
  }
});

Deno.test("labels stay text in CSV, GeoJSON and BED", async () => {
  const labels = ["=1+1", "@x", "+a", "-a", 'a,"b"', "a\nb", "a\tb c", "\x1b[31m", "</x>"];
  const windows = labels.map((name) => ({ name, min: [0, 0], max: [1, 1] }));
  const run = (output) => textOf(unionVolumes([windows[0]], { windows, output }));

  assert.deepEqual(
    parse(await run("csv"), { columns: true }).map(({ name }) => name),
    ["'=1+1", "'@x", "'+a", "'-a", 'a,"b"', "a\nb", "a\tb c", "\\u001b[31m", "</x>"],
  );
  assert.deepEqual(
    JSON.parse(await run("geojson")).features.map(({ properties }) => properties.name),
    labels,
  );

  const targets = labels.map((name) => ({ name, chrom: "chr1", start: 0, end: 4 }));
  const lines = await all(unionVolumes(tsv("chr1 1 2"), { windows: targets, output: "bed" }));
  assert.deepEqual(
    lines.map((line) => line.split("\t").map(decodeURIComponent)),
    list(labels.length, (i) => ["chr1", "0", "4", labels[i], "1", "0.25"]),
  );
});

Deno.test("GeoJSON is a whole document without any piece, and is refused outside the plane", async () => {
  const square = [{ min: [0, 0], max: [1, 1] }];
  assert.deepEqual(JSON.parse(await textOf(gaps(square, { output: "geojson" }))).features, []);
  await assert.rejects(all(merge([{ lo: 0, hi: 1 }], { output: "geojson" })), /in the plane/);
  await assert.rejects(all(unionVolumes(square, { output: "geojson" })), /merge and gaps/);
});

Deno.test("BED has the numbers and labels of each window's result", async () => {
  const genes = gff(["1", "exon", 3, 9, "g=a"], ["1", "exon", 7, 30, "g=b"], [
    "2",
    "exon",
    5,
    5,
    "g=a",
  ]);
  for (
    const windows of [
      tsv("chrom start end name", "1 0 7 x", "2 4 7 y"),
      tsv("chrom start end", "1 2 13"),
    ]
  ) {
    for (const groupBy of [undefined, "g"]) {
      const results = await all(unionVolumes(genes, { windows, groupBy }));
      const lines = await all(unionVolumes(genes, { windows, groupBy, output: "bed" }));
      const expected = results.map(({ chrom, max: [end], window, group, name, volume, fraction }) =>
        [chrom, end - window, end, [group, name].filter(Boolean).join() || ".", volume, fraction]
          .join("\t")
      );
      assert.ok(results.some(({ volume }) => volume > 0));
      assert.deepEqual(lines, expected);
    }
  }
});
