import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { contributions, unionVolume, unionVolumes } from "../../../src/mod.ts";
import { list } from "../../support/boxes.ts";
import { measured, testCases } from "../../support/cases.ts";
import { assertRefusal, boxvol, inFolder } from "../../support/command.ts";
import { wkbOf } from "../../support/geometries.ts";
import { parquetOf } from "../../support/parquet.ts";
import { inChunks } from "../../support/reading.ts";
import { shardedVolume } from "../../support/shards.ts";
import { assertClose } from "../../support/statistics.ts";

const SQUARES = "FROM (VALUES (0, 0, 2, 2, 'a'), (1, 1, 3, 3, 'b')) t(a, b, c, d, tile)";
const typed = (type) =>
  `SELECT a::${type} xmin, b::${type} ymin, c::${type} xmax, d::${type} ymax ${SQUARES}`;
const span = (type, start, end) => `SELECT '${start}'::${type} "start", '${end}'::${type} "end"`;
const steps = (rows) => `SELECT i::DOUBLE lo, i + 0.5::DOUBLE hi FROM range(${rows}) t(i)`;
const SMALL_GROUPS = "ROW_GROUP_SIZE 2048";

Deno.test("every type, nesting and codec gives the volume of its values", async () => {
  const cases = [
    ...["DOUBLE", "FLOAT", "TINYINT", "BIGINT", "UBIGINT", "DECIMAL(9,3)", "DECIMAL(30,9)", "TEXT"]
      .map((type) => [typed(type), 7]),
    ...["uncompressed", "gzip", "zstd", "brotli", "lz4_raw"]
      .map((codec) => [[typed("DOUBLE"), `COMPRESSION ${codec}`], 7]),
    [[steps(5000), "PARQUET_VERSION v2", SMALL_GROUPS], 2500],
    [`SELECT [a, b] "min", [c, d] "max" ${SQUARES}`, 7],
    [
      `SELECT {xmin: a, ymin: b, xmax: c, ymax: d} bbox, 'POINT(1 1)'::GEOMETRY geometry ${SQUARES}`,
      7,
    ],
    [`SELECT INTERVAL 1 DAY wait, a xmin, c xmax ${SQUARES}`, 3],
    [
      `SELECT list_transform(range(400), k -> 0) "min", list_transform(range(400), k -> 1) "max"
      FROM range(3000)`,
      1,
    ],
    [span("DATE", "1969-12-31", "1970-01-02"), 172_800],
    [span("TIME", "09:59:59.5", "10:00:01"), 1.5],
    [span("TIMESTAMP", "1969-12-31 23:59:59.75", "1970-01-01 00:00:00.000001"), 0.250001],
    [span("TIMESTAMP_NS", "1970-01-01 00:00:00", "1970-01-01 00:00:00.000000007"), 7e-9],
    [span("TIMESTAMP_MS", "2024-03-01 10:00:00", "2024-03-01 10:00:01.5"), 1.5],
    [span("TIMESTAMPTZ", "2024-03-01 10:00:00+01", "2024-03-01 10:00:00+00"), 3600],
    [`SELECT * FROM (${steps(3)}) WHERE false`, 0],
  ];
  const files = await parquetOf(cases.map(([query]) => query));
  for (const [i, bytes] of files.entries()) {
    for (const source of [inChunks(bytes, [3, 700]), new Blob([bytes]), gzipSync(bytes)]) {
      assertClose((await unionVolume(source)).volume, cases[i][1], 1e-9);
    }
  }
});

Deno.test("labels keep their values, and later rows may have another form", async () => {
  const [labelled, blocks, late] = await parquetOf([
    `SELECT a lo, c hi, DATE '2024-03-01' + a AS day, 9007199254740993 + 2 * a id ${SQUARES}`,
    [
      `SELECT 'chr1' chrom, 10 * i chromStart, 10 * i + 9 chromEnd, 2 blockCount,
      [1, 1 + i // 4000] blockSizes, [0, 5] blockStarts FROM range(5000) t(i)`,
      SMALL_GROUPS,
    ],
    [
      `SELECT CASE WHEN i <> 4500 THEN [i] END "min", [i + 1] "max", i % 7 other FROM range(5000) t(i)`,
      SMALL_GROUPS,
    ],
  ]);
  const days = await Array.fromAsync(unionVolumes(labelled, { groupBy: "day" }));
  assert.deepEqual(days.map(({ group }) => group), ["2024-03-01", "2024-03-02"]);
  assert.equal((await unionVolume(labelled, { where: "day>2024-03-01" })).boxes, 1);
  const labels = (await contributions(labelled, { label: "id" })).map(({ label }) => label);
  assert.deepEqual(labels, ["9007199254740993", "9007199254740995"]);
  assert.equal((await unionVolume(blocks, { blocks: true })).volume, 11_000);
  await assert.rejects(unionVolume(late), (error) => error.place.line === 4501);
  const { volume, skipped } = await unionVolume(late, { onError: "skip" });
  assert.deepEqual([volume, skipped], [4999, 1]);
});

Deno.test("only the columns of the plan are read, and a file larger than memory streams", async () => {
  const [bytes] = await parquetOf([[
    `SELECT *, repeat(md5(lo::TEXT), 4) || md5(hi::TEXT) essay, random() other FROM (${
      steps(300_000)
    })`,
    "ROW_GROUP_SIZE 10000",
    "COMPRESSION uncompressed",
  ]]);
  const blob = new Blob([bytes]);
  const slice = blob.slice.bind(blob);
  let fetched = 0;
  blob.slice = (start, end) => (fetched += end - start, slice(start, end));
  const options = { maxMemory: 1 << 20, epsilon: 0.05, seed: 1 };
  const result = await unionVolume(blob, options);
  assert.deepEqual([result.method, result.boxes], ["stream", 300_000]);
  assertClose(result.volume, 150_000, 0.05);
  assert.ok(fetched > 16 * 300_000 && fetched < bytes.length / 5, `${fetched} of ${bytes.length}`);
  assertClose((await shardedVolume([blob, blob], options)).volume, 150_000, 0.05);
  await inFolder(async (folder) => {
    const path = `${folder}/no extension`;
    const args = ["--max-memory", "1M", "--quiet"];
    await Deno.writeFile(path, bytes);
    assert.equal(
      (await boxvol([...args, path], "", { permissions: ["-R"] })).records[0].boxes,
      300_000,
    );
    assertRefusal(await boxvol(args, bytes), 1, /from a pipe.*give the plain file's name/);
  });
});

Deno.test("what cannot be read is refused with its cause", async () => {
  const [plain, hole, large, repeated, wait, total] = await parquetOf([
    [steps(5000), SMALL_GROUPS],
    [`SELECT lo, nullif(hi, 3000.5) hi FROM (${steps(5000)})`, SMALL_GROUPS],
    [steps(3_000_000), "ROW_GROUP_SIZE 3000000"],
    "SELECT 0 lo, 1 hi, list_transform(range(400000), k -> 0) words",
    `SELECT TIMESTAMP '2024-03-01' "start", INTERVAL 1 MONTH duration`,
    "FROM (VALUES ('a', 1, 2), ('b', 2, 4), ('c', 3, 5), ('Total', 6, 11)) t(name, lo, hi)",
  ]);
  // In the footer, each column's name is followed by its codec: 2 is Snappy, and 6 is LZO.
  const text = Buffer.from(plain).toString("latin1");
  const lzo = Buffer.from(text.replaceAll("\x02hi\x15\x02", "\x02hi\x15\x06"), "latin1");
  const refusals = [
    [plain.subarray(0, plain.length - 1), /cut off or damaged/],
    [new File([], "a.parquet"), /cut off or damaged/],
    [new File(["lo,hi\n0,1\n"], "a.parquet"), /cut off or damaged/],
    [plain.slice().fill(255, 4, 60), /cut off or damaged/],
    [lzo, /field "hi": it is compressed with LZO/],
    [hole, /line 3001, field "hi": null is not a number/],
    [new Blob([large]), /a page or a row of Parquet needs \d+M.*smaller pages/],
    [repeated, /a row of Parquet needs at least \d+M/],
    [wait, /field "duration".*month/],
    [total, /is the total of those above it/],
  ];
  for (const [source, message] of refusals) {
    await assert.rejects(unionVolume(source, { maxMemory: 1 << 20 }), { message }, `${message}`);
  }
  assert.equal((await unionVolume("PAR1_min,PAR1_max\n0,2\n")).volume, 2);
});

const ring = (a, b, c, d) => [[a, b], [c, b], [c, d], [a, d], [a, b]];
const polygon = (...corners) => wkbOf({ type: "Polygon", coordinates: [ring(...corners)] });
const geo = (column) => [{
  key: "geo",
  value: JSON.stringify({
    primary_column: "shape",
    columns: { shape: { encoding: "WKB", ...column } },
  }),
}];
const geoParquet = (shapes, column = {}) =>
  parquetWriteBuffer({
    columnData: [
      { name: "start_date", data: shapes.map(() => new Date(0)) },
      { name: "end_date", data: shapes.map(() => new Date(864e5)) },
      { name: "shape", data: shapes, type: "BYTE_ARRAY" },
    ],
    kvMetadata: geo(column),
  });
const COVERING = Object.fromEntries(
  ["xmin", "ymin", "xmax", "ymax"].map((name) => [name, ["extent", name]]),
);
const [twoBoxes, words, covered, floats, decimals, blobs, indexed, essays] = await parquetOf([
  "SELECT [[0, 0, 2, 2], [1, 1, 3, 3]] boxes",
  `SELECT 'p' || i % 2 page, [{x0: i, y0: 0, x1: i + 1, y1: 1}] words,
   [{x0: 0, y0: 0, x1: 9, y1: 9}] lines FROM range(3000) t(i)`,
  [
    `SELECT 0 lo, 50 hi, 'x'::BLOB shape, {xmin: a, ymin: b, xmax: c, ymax: d} extent ${SQUARES}`,
    `KV_METADATA {geo: '${geo({ covering: { bbox: COVERING } })[0].value}'}`,
  ],
  "SELECT i lo, i + 1 hi, ((i % 10) / 10)::FLOAT score FROM range(3000) t(i)",
  `SELECT 0.1::DECIMAL(30,20) lo, 0.3::DECIMAL(30,20) hi,
   (123456789012345678901 + i)::DECIMAL(30,0) id FROM range(2) t(i)`,
  "SELECT 0 lo, 1 hi, unhex(id) id FROM (VALUES ('ff'), ('fe'), ('5c786666')) t(id)",
  "SELECT 1 f1, 2 f2, 7 __index_level_0__",
  `SELECT i lo, i + 1 hi, repeat('x', 5000) || i % 2 || repeat(md5(i::TEXT), 0) || i essay
   FROM range(1000) t(i)`,
]);

testCases("Parquet:", {
  "a row with two boxes is two boxes": [twoBoxes, 7, { layout: "corners" }, /took the records/],
  "--records picks a list, and groups go by its row": [words, [1500, 1500], {
    records: "words",
    groupBy: "page",
  }],
  "the covering wins over stray fields": [covered, 7],
  "so does the geometry, and a null one adds nothing": [
    geoParquet([...list(3000, () => polygon(0, 0, 3, 2)), null, polygon(5, 5, 6, 6)]),
    7,
  ],
  "a FLOAT is compared as a float": [floats, 900, { where: "score>=0.7" }],
  "also for equality": [floats, 300, { where: "score=0.1" }],
  "a DECIMAL keeps every digit as a label": [decimals, [0.3 - 0.1, 0.3 - 0.1], { groupBy: "id" }],
  "binary labels stay distinct": [blobs, [1, 1, 1], { groupBy: "id" }],
  "pandas' index is no objective": [indexed, 2, { reference: [3, 3] }],
  "a long text is read where it is named": [essays, list(1000, () => 1), { groupBy: "essay" }],
});

Deno.test("a late triangle among rectangles of WKB is noticed", async () => {
  const triangle = wkbOf({ type: "Polygon", coordinates: [[[5, 5], [7, 5], [5, 7], [5, 5]]] }, 1);
  const found = await measured(geoParquet([...list(3000, () => polygon(0, 0, 3, 2)), triangle]));
  assert.deepEqual(found.volumes, [10]);
  assert.match(found.notes.join(), /^[^;]*counts as its bounding box/);
});

Deno.test("a folder stands for its files, whose paths give fields", () =>
  inFolder(async (folder) => {
    const [part] = await parquetOf([
      `SELECT 10 * i "start", 10 * i + 5 "end" FROM range(2000) t(i)`,
    ]);
    for (const place of ["chrom=chr2/year=2024", "chrom=chr1/year=2024", "chrom=chr1/year=2025"]) {
      await Deno.mkdir(`${folder}/${place}`, { recursive: true });
      await Deno.writeFile(`${folder}/${place}/part-0.parquet`, part);
      await Deno.writeTextFile(`${folder}/${place}/_SUCCESS`, "");
    }
    const volumesOf = async (...args) =>
      (await boxvol([folder, ...args], "", { permissions: ["-R"] })).records
        .map(({ group, volume }) => [group, volume]);
    assert.deepEqual(await volumesOf(), [[undefined, 20_000]]);
    assert.deepEqual(await volumesOf("--group-by", "year"), [[2024, 20_000], [2025, 10_000]]);
    assert.deepEqual(await volumesOf("--where", "year>2024"), [[undefined, 10_000]]);
  }));
