// Records of many kinds, and every way to hand them over.
import * as fc from "fast-check";
import { gzipSync } from "node:zlib";
import { list, ndjson, randomOf } from "./boxes.ts";
import { bytesOf, inChunks } from "./reading.ts";

const LABELS = ["a", "#f00", 'say "so"', '"open', "x,y", "two\nlines", "é", "b;c", "5 dogs"];
const EPOCH = Date.UTC(2023, 11, 31, 23, 59, 50);
const iso = (seconds, zone) =>
  new Date(EPOCH + 1000 * (seconds + 3600 * zone)).toISOString().replace(
    "Z",
    zone ? `+0${zone}:00` : "Z",
  );

/** Each kind writes the box from (a, b) to (c, d), and says which axes of it count. */
export const KINDS = {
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
  shifts: {
    fields: (a, b, c) => ({
      date: `1${b % 3 + 3}/01/2024`,
      start: `${a + 15}:00`,
      end: `${(c + 15) % 24}:00`,
    }),
    box: (a, b, c) => ({ min: [3600 * (24 * (b % 3) + a)], max: [3600 * (24 * (b % 3) + c)] }),
  },
  minutes: {
    fields: (a, b, c) => ({
      recording: b === 7 ? "r2" : "r1",
      start: `2024/3/1 10:0${a}`,
      "duration (min)": c - a,
    }),
    box: (a, _, c) => ({ min: [60 * a], max: [60 * c] }),
  },
  open: {
    fields: (a, b, c) => ({
      start: iso(a, 0),
      end: b === 3 ? null : b === 4 ? "Unknown" : iso(c, 0),
    }),
    box: (a, b, c) => ({ min: [a], max: [b === 3 || b === 4 ? 12 : Math.min(c, 12)] }),
    options: { within: [iso(0, 0), iso(12, 0)] },
  },
  unordered: {
    fields: (a, b, c, d) => b % 2 ? { p: c, q: b, r: a, s: d } : { p: a, q: d, r: c, s: b },
    options: { columns: ["p", "q", "r", "s"], unordered: true },
  },
  wkt: {
    fields: (a, b, c, d) => ({
      geometry: `POLYGON ((${a} ${b}, ${c} ${b}, ${c} ${d}, ${a + +(b === 7)} ${d}, ${a} ${b}))`,
    }),
  },
  "four corners": {
    fields: (a, b, c, d) => ({ bbox: `[${[a, b, c, b, c, d, a, d].join(", ")}]` }),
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
    if (value === null) return "";
    return /^"|\n/.test(value) || value.includes(separator)
      ? `"${value.replaceAll('"', '""')}"`
      : value;
  };
  return rowsOf(records).map((row) => `${row.map(cell).join(separator)}\n`).join("");
}

const rowsOf = (records) => [Object.keys(records[0]), ...records.map(Object.values)];
const asTexts = (records) => rowsOf(records).map((row) => row.map((value) => `${value ?? ""}`));
export const file = (name, content) => [new File([content], name)];

export const ROUTES = {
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
  "NDJSON": (records, sizes) => inChunks(ndjson(records), sizes),
  "NDJSON as lines": (records) => records.map((record) => JSON.stringify(record)),
  "NDJSON as .json": (records) => file("a.json", ndjson(records)),
  "a document": (records) => file("a.ndjson", JSON.stringify(records, null, 1)),
  "a document in a buffer": (records) => bytesOf(JSON.stringify({ annotations: records })).buffer,
  "CSV": (records, sizes) => inChunks(table(records, ","), sizes),
  "CSV as .tsv.gz": (records) => file("a.tsv.gz", gzipSync(table(records, ","))),
  "TSV": (records, sizes) => inChunks(table(records, "\t"), sizes),
  "TSV as .csv": (records) => file("a.csv", table(records, "\t")),
  "TSV as .txt": (records) => file("a.txt", table(records, "\t")),
  "German CSV": (records) => table(records, ";", (x) => String(x).replace(".", ",")),
};

export function recordsOf({ kind, count, labelFirst, seed }) {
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

export async function samplesOf(numRuns, counts) {
  const cases = fc.record({
    kind: fc.constantFrom(...Object.values(KINDS)),
    count: fc.constantFrom(...counts),
    groupBy: fc.constantFrom([], ["label"], ["label", "side"]),
    where: fc.subarray(["score>=0.5", "label!=a,é", "side=up"]),
    labelFirst: fc.boolean(),
    sizes: fc.array(fc.integer({ min: 20, max: 9000 }), { minLength: 1, maxLength: 3 }),
    seed: fc.nat(),
  });
  return (await fc.sample(cases, { seed: 1, numRuns })).map((sample) => {
    return { ...sample, ...recordsOf(sample) };
  });
}
