// The same records mean the same, whatever the format, the file's name or the kind of source.
import assert from "node:assert/strict";
import { unionVolumes } from "../src/mod.ts";
import { bruteForce, list, ndjson, randomOf } from "./support/boxes.ts";
import { parquetOf } from "./support/parquet.ts";
import { inChunks } from "./support/reading.ts";
import { file, ROUTES, samplesOf } from "./support/routes.ts";
import { assertClose } from "./support/statistics.ts";

const CODECS = ["snappy", "zstd", "gzip", "uncompressed"];

async function outcome(source, options) {
  const notes = [];
  // A question shows a value as the file has it, perhaps with a decimal comma.
  const onNote = (note) =>
    notes.push(note.replace(/^a\.[\w.]+: /, "").replace(/(=-?\d+),(\d)/g, "$1.$2"));
  const results = await Array.fromAsync(
    unionVolumes(source, { ...options, seed: 1, method: "exact", onNote }),
  );
  return { results, notes };
}

Deno.test("records give one answer and the same notes by every route", async () => {
  const samples = await samplesOf(120, [1, 2, 7, 40, 1100]);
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
      "Parquet by a pipe": () => inChunks(parquets[number], sizes),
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

/** Each puts some flat records into one row, and gives the options that read them. */
const NESTINGS = [
  [(words, page) => ({ sheet: page % 3, words })],
  [(words, page) => ({ sheet: page % 3, words }), { records: "words", groupBy: ["sheet"] }],
  [(words, page) => ({ sheet: page, words: page % 7 === 5 ? null : words }), { where: "sheet>1" }],
  [(words) => ({ found: { words } }), { records: "found.words", groupBy: ["label"] }],
  [(words) => ({ lines: [{ words: words.slice(0, 1) }, { words: words.slice(1) }] })],
  [(words, page) => ({ sheet: page, word: words[0] ?? null }), { onError: "skip" }],
];
/** The same for lists of corners. */
const LISTINGS = [
  [(boxes) => ({ boxes }), { layout: "corners" }],
  [(boxes) => ({ boxes, scores: boxes.map(([a]) => a / 8) }), {
    layout: "corners",
    where: "scores>0.3",
  }],
  [(boxes) => ({ objects: { bbox: boxes, kind: boxes.map(([, b]) => b % 3) } }), {
    layout: "xywh",
    groupBy: ["kind"],
  }],
  [(boxes) => ({ objects: boxes.map(([a, b, c, d]) => ({ min: [a, b], max: [c, d] })) })],
  [(boxes) => ({ objects: boxes.map(([a, b, c, d]) => ({ points: [[a, b], [c, b], [a, d]] })) })],
];

Deno.test("nested records give one answer and the same notes as JSON and as Parquet", async () => {
  const random = randomOf("nested");
  const forms = [...NESTINGS, ...LISTINGS];
  const samples = (await samplesOf(6 * forms.length, [9, 4000])).map((sample, i) => {
    const [rowOf, options] = forms[i % forms.length];
    const isFlat = i % forms.length < NESTINGS.length;
    const left = [...isFlat ? sample.records : sample.corners];
    const rows = [];
    while (left.length > 0) {
      rows.push(rowOf(left.splice(0, rows.length ? Math.floor(4 * random()) : 3), rows.length));
    }
    return { text: ndjson(rows), options: { ...isFlat && sample.kind.options, ...options } };
  });
  const parquets = await parquetOf(
    samples.map((_, i) => [
      `FROM read_json('$FOLDER/${i}.ndjson', timestampformat = 'none', dateformat = 'none')`,
      `COMPRESSION ${CODECS[i % 4]}, ROW_GROUP_SIZE 2048`,
    ]),
    Object.fromEntries(samples.map(({ text }, i) => [`${i}.ndjson`, text])),
  );
  let answers = 0;
  for (const [i, { text, options }] of samples.entries()) {
    const of = (source) => outcome(source, options).catch(({ message }) => ({ message }));
    const expected = await of(text);
    answers += +(expected.results?.[0].volume > 0);
    assert.deepEqual({ i, ...await of(parquets[i]) }, { i, ...expected });
  }
  assert.ok(answers > 0.8 * samples.length, `${answers} answers`);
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
