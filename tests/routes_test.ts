// The same records mean the same, whatever the format, the file's name or the kind of source.
import * as fc from "fast-check";
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { unionVolumes } from "../src/mod.ts";
import { bruteForce, list, ndjson, randomOf } from "./support/boxes.ts";
import { parquetOf } from "./support/parquet.ts";
import { bytesOf, inPieces } from "./support/reading.ts";
import { assertClose } from "./support/statistics.ts";

const LABELS = ["a", "#f00", 'say "so"', '"open', "x,y", "two\nlines", "é", "b;c", "5 dogs"];
const CODECS = ["snappy", "zstd", "gzip", "uncompressed"];
const EPOCH = Date.UTC(2023, 11, 31, 23, 59, 50);
const iso = (seconds, zone) =>
  new Date(EPOCH + 1000 * (seconds + 3600 * zone)).toISOString().replace(
    "Z",
    zone ? `+0${zone}:00` : "Z",
  );

/** Each kind writes the box from (a, b) to (c, d), and says which axes of it count. */
const KINDS = {
  corners: { fields: (a, b, c, d) => ({ xmin: a, ymin: b, xmax: c, ymax: d }) },
  sizes: { fields: (a, b, c, d) => ({ Left: a, Top: b, Width: c - a, Height: d - b }) },
  centres: { fields: (a, b, c, d) => ({ cx: (a + c) / 2, cy: (b + d) / 2, w: c - a, h: d - b }) },
  rotated: { fields: (a, b, c, d) => ({ l: a, t: d, r: c, b, angle: a === 7 ? 90 : 0 }) },
  pages: { fields: (a, b, c, d) => ({ x0: a, y0: b, x1: c, y1: d, page: b === 7 ? 2 : 1 }) },
  free: { fields: (a, b, c, d) => ({ qstart: a, qend: c, sstart: b, send: d }) },
  genome: {
    fields: (a, b, c) => ({
      chrom: `chr${1 + b % 3}`,
      start: a,
      end: c,
      thickStart: 0,
      thickEnd: 0,
    }),
    box: (a, b, c) => ({ min: [a, b % 3], max: [c, b % 3 + 1] }),
  },
  times: {
    fields: (a, b, c, d) => ({ start: iso(a / 4, b % 2), end: iso(c / 4, d % 3) }),
    box: (a, _, c) => ({ min: [a / 4], max: [c / 4] }),
    // A timestamp column beside one of text.
    parquet: "* REPLACE (start::TIMESTAMPTZ AS start)",
  },
  longitudes: {
    fields: (a, b, c, d) => ({
      west: a + 170,
      south: b,
      east: c > 10 ? c - 190 : c + 170,
      north: d,
    }),
  },
  points: {
    fields: (a, b) => ({ f1: a, f2: b + 0.5 }),
    box: (a, b) => ({ min: [a, 0], max: [20, b + 0.5] }),
    options: { reference: [20, 0], directions: ["min", "max"], columns: ["f1", "f2"] },
  },
};

function table(records, separator, number = String) {
  const cell = (value) => {
    if (typeof value === "number") return number(value);
    return /^"|\n/.test(value) || value.includes(separator)
      ? `"${value.replaceAll('"', '""')}"`
      : value;
  };
  return rowsOf(records).map((row) => `${row.map(cell).join(separator)}\n`).join("");
}

const rowsOf = (records) => [Object.keys(records[0]), ...records.map(Object.values)];
const asTexts = (records) => rowsOf(records).map((row) => row.map(String));
const file = (name, content) => [new File([content], name)];

const ROUTES = {
  "objects": (records) => records,
  "one object, used again": function* (records) {
    const record = {};
    for (const next of records) yield Object.assign(record, next);
  },
  "objects of texts": (records) =>
    records.map((record) =>
      Object.fromEntries(Object.entries(record).map(([key, value]) => [key, `${value}`]))
    ),
  "rows": asTexts,
  "rows one by one": (records) => ReadableStream.from(asTexts(records)),
  "NDJSON": (records, sizes) => inPieces(ndjson(records), sizes),
  "NDJSON as lines": (records) => records.map((record) => JSON.stringify(record)),
  "NDJSON as .json": (records) => file("a.json", ndjson(records)),
  "a document": (records) => file("a.ndjson", JSON.stringify(records, null, 1)),
  "a document in a buffer": (records) => bytesOf(JSON.stringify({ annotations: records })).buffer,
  "CSV": (records, sizes) => inPieces(table(records, ","), sizes),
  "CSV as .tsv.gz": (records) => file("a.tsv.gz", gzipSync(table(records, ","))),
  "TSV": (records, sizes) => inPieces(table(records, "\t"), sizes),
  "TSV as .csv": (records) => file("a.csv", table(records, "\t")),
  "TSV as .txt": (records) => file("a.txt", table(records, "\t")),
  "German CSV": (records) => table(records, ";", (x) => String(x).replace(".", ",")),
};

async function outcome(source, options) {
  const notes = [];
  const onNote = (note) => notes.push(note.replace(/^a\.[\w.]+: /, ""));
  const results = await Array.fromAsync(
    unionVolumes(source, { ...options, seed: 1, method: "exact", onNote }),
  );
  return { results, notes };
}

function recordsOf({ kind, count, labelFirst, seed }) {
  const random = randomOf(seed);
  const below = (limit) => Math.floor(limit * random());
  const corners = list(count, () => [below(9), below(9)])
    .map(([a, b]) => [a, b, a + 1 + below(6), b + 1 + below(6)]);
  const records = corners.map((box) => {
    const labels = {
      label: LABELS[below(LABELS.length)],
      side: below(2) ? "up" : "down",
      score: below(5) / 4,
    };
    return labelFirst
      ? { ...labels, ...kind.fields(...box) }
      : { ...kind.fields(...box), ...labels };
  });
  return { corners, records };
}

Deno.test("records give one answer and the same notes by every route", async () => {
  const cases = fc.record({
    kind: fc.constantFrom(...Object.values(KINDS)),
    count: fc.constantFrom(1, 2, 7, 40, 1100),
    groupBy: fc.constantFrom([], ["label"], ["label", "side"]),
    where: fc.subarray(["score>=0.5", "label!=a,é", "side=up"]),
    labelFirst: fc.boolean(),
    sizes: fc.array(fc.integer({ min: 20, max: 9000 }), { minLength: 1, maxLength: 3 }),
    seed: fc.nat(),
  });
  const samples = (await fc.sample(cases, { seed: 1, numRuns: 250 })).map((sample) => {
    return { ...sample, ...recordsOf(sample) };
  });
  // DuckDB starts slowly, so it writes all files at once.
  const parquets = await parquetOf(
    samples.map(({ kind }, i) => [
      `SELECT ${
        kind.parquet ?? "*"
      } FROM read_json('$FOLDER/${i}.ndjson', timestampformat = 'none')`,
      `COMPRESSION ${CODECS[i % 4]}`,
    ]),
    Object.fromEntries(samples.map(({ records }, i) => [`${i}.ndjson`, ndjson(records)])),
  );
  for (const [number, { kind, groupBy, where, sizes, corners, records }] of samples.entries()) {
    const routes = {
      ...ROUTES,
      "Parquet": () => file("a.parquet", parquets[number]),
      "Parquet by a pipe": () => inPieces(parquets[number], sizes),
    };
    const options = { ...kind.options, groupBy, where };
    const expected = await outcome(records, options);

    const tests = [
      ({ score }) => score >= 0.5,
      ({ label }) => !"aé".includes(label),
      ({ side }) => side === "up",
    ];
    const isKept = (record) =>
      where.every((text) => tests[["sc", "la", "si"].indexOf(text.slice(0, 2))](record));
    const boxOf = kind.box ?? ((a, b, c, d) => ({ min: [a, b], max: [c, d] }));
    const kept = [...records.keys()].filter((i) => isKept(records[i]));
    const groups = [
      ...Map.groupBy(kept, (i) => String(groupBy.map((field) => records[i][field]))).values(),
    ];
    assert.equal(expected.results.length, Math.max(1, groups.length));
    groups.forEach((members, i) => {
      assertClose(
        expected.results[i].volume,
        bruteForce(members.map((k) => boxOf(...corners[k]))),
      );
      assert.equal(expected.results[i].boxes, members.length);
    });
    for (const [route, sourceOf] of Object.entries(routes)) {
      assert.deepEqual({ route, ...await outcome(sourceOf(records, sizes), options) }, {
        route,
        ...expected,
      });
    }
  }
});

Deno.test("unnamed numbers give one answer as tables, lists and typed arrays", async () => {
  for (const layout of ["corners", "intervals", "xywh", "cxcywh"]) {
    const random = randomOf(layout);
    const below = (limit) => Math.floor(limit * random());
    const rows = list(1500, () => [2 + below(50), 60 + below(9), 70 + below(50), 130 + below(9)]);
    const options = { layout, dimensions: 2 };
    const expected = await outcome(rows, options);
    const sources = [
      ndjson(rows),
      JSON.stringify(rows),
      rows.map((row) => row.join(" ")),
      rows.map((row) => row.map(String)),
      file("a.csv", rows.join("\n")),
      ...[Float64Array, Float32Array, Int32Array].map((Type) => Type.from(rows.flat())),
      BigInt64Array.from(rows.flat(), BigInt),
    ];
    for (const source of sources) assert.deepEqual(await outcome(source, options), expected);
  }
});

Deno.test("times are read as Date.parse reads them, by the scanner and by the parser", async () => {
  const random = randomOf("times");
  const records = list(4000, (i) => {
    const text = new Date(Math.floor(8e12 * random() - 4e12)).toISOString();
    const end = text.replace("Z", ["Z", "+05:30", "-11:00", "+00:00"][i % 4]);
    return { g: i, start: "1800-01-01T00:00:00Z", end };
  });
  const { results } = await outcome(ndjson(records), { groupBy: "g" });
  assert.deepEqual(results, (await outcome(records, { groupBy: "g" })).results);
  records.forEach(({ start, end }, i) =>
    assertClose(results[i].volume, (Date.parse(end) - Date.parse(start)) / 1000, 1e-15)
  );
});
