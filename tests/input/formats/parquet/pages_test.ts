// The pages of Parquet: against hyparquet's reading of them, and with bytes changed.
import assert from "node:assert/strict";
import { brotliCompressSync, crc32 as zlibCrc32, gzipSync, zstdCompressSync } from "node:zlib";
import { parquetReadObjects } from "hyparquet";
import { compressors as decompressors } from "hyparquet-compressors";
import { parquetWriteBuffer } from "hyparquet-writer";
import { crc32 } from "../../../../src/input/formats/parquet/pages/checksum.ts";
import { BoxvolError, unionVolume } from "../../../../src/mod.ts";
import { list, randomOf } from "../../../support/boxes.ts";
import { measured } from "../../../support/cases.ts";
import { parquetOf } from "../../../support/parquet.ts";

const COMPRESSORS = { GZIP: gzipSync, ZSTD: zstdCompressSync, BROTLI: brotliCompressSync };
const CODECS = ["UNCOMPRESSED", "SNAPPY", ...Object.keys(COMPRESSORS)];
const FIXED = ["PLAIN", "RLE_DICTIONARY", "BYTE_STREAM_SPLIT"];
const WHOLE = [...FIXED, "DELTA_BINARY_PACKED"];
const TEXTS = ["PLAIN", "RLE_DICTIONARY", "DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"];
const decimal = (type, more) => ({
  type,
  converted_type: "DECIMAL",
  scale: 0,
  precision: 9,
  ...more,
});
const TEXT = { type: "BYTE_ARRAY", converted_type: "UTF8" };

/** Per type: its schema, its encodings, and its value for a number between -1 and 1. */
const TYPES = [
  [{ type: "DOUBLE" }, FIXED, (x) => 1e3 * x],
  [{ type: "FLOAT" }, FIXED, Math.fround],
  [{ type: "INT32" }, WHOLE, (x) => Math.floor(2 ** 31 * x)],
  [{ type: "INT32", converted_type: "INT_8" }, WHOLE, (x) => Math.floor(128 * x)],
  [{ type: "INT32", converted_type: "UINT_32" }, WHOLE, (x) => Math.floor(2 ** 31 * (x + 1))],
  [{ type: "INT64" }, WHOLE, (x) => BigInt(Math.floor(2 ** 50 * x))],
  [{ type: "INT64", converted_type: "TIMESTAMP_MILLIS" }, WHOLE, (x) => new Date(2e12 * x)],
  [{ type: "INT32", converted_type: "DATE" }, WHOLE, (x) => new Date(864e5 * Math.floor(9e3 * x))],
  [decimal("INT64"), WHOLE, (x) => Math.floor(1e8 * x)],
  [decimal("FIXED_LEN_BYTE_ARRAY", { type_length: 5 }), FIXED, (x) => Math.floor(1e8 * x)],
  [
    { type: "FIXED_LEN_BYTE_ARRAY", type_length: 2, logical_type: { type: "FLOAT16" } },
    ["PLAIN", "BYTE_STREAM_SPLIT"],
    (x) => Math.round(1024 * x) / 64,
  ],
  [TEXT, TEXTS, (x) => (x / 7).toFixed(9)],
];

/** Whether a row's end is null. The first rows decide the mapping, so they are whole. */
const NULLS = {
  required: () => false,
  none: () => false,
  scattered: (row, random) => row > 2 && random() < 0.05,
  "whole pages": (row) => row % 400 > 220,
};

function schemaOf(element, repetition_type, isList) {
  const leaf = (name) => [{ name, ...element, repetition_type }];
  const vector = (name) => [
    { name, converted_type: "LIST", repetition_type, num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...leaf("element"),
  ];
  return [
    { name: "root", num_children: 4 },
    ...["min", "max"].flatMap(isList ? vector : leaf),
    { name: "tag", ...TEXT, repetition_type: "OPTIONAL" },
    { name: "kept", type: "BOOLEAN", repetition_type: "REQUIRED" },
  ];
}

function written(number, [element, , valueOf], encoding, nulls, count) {
  const random = randomOf(`pages ${number}`);
  const isList = number % 3 === 0;
  const rows = list(count, (row) => {
    const sides = list(2, () => [2 * random() - 1, 2 * random() - 1].sort((a, b) => a - b));
    const [min, max] = [0, 1].map((end) => sides.map((side) => valueOf(side[end])));
    const isNull = NULLS[nulls](row, random);
    const tag = row % 11 === 10 ? null : `é ${Math.floor(row / 3)}`;
    const kept = row === 0 || random() < 0.9;
    if (!isList) return { min: min[0], max: isNull ? null : max[0], tag, kept };
    return { min, max: isNull ? [null, [], [max[0], null]][row % 3] : max, tag, kept };
  });
  const encodings = { tag: TEXTS[number % 4], kept: ["PLAIN", "RLE"][number % 2] };
  return parquetWriteBuffer({
    schema: schemaOf(element, nulls === "required" ? "REQUIRED" : "OPTIONAL", isList),
    columnData: Object.keys(rows[0]).map((name) => ({
      name,
      data: rows.map((row) => row[name]),
      encoding: encodings[name] ?? encoding,
    })),
    codec: CODECS[number % CODECS.length],
    compressors: COMPRESSORS,
    pageSize: [200, 1500, 1 << 20][Math.floor(3 * random())],
    rowGroupSize: Math.ceil(count * (0.3 + random())),
  });
}

async function assertReadAlike(buffer, name) {
  const records = await parquetReadObjects({ file: buffer, compressors: decompressors });
  const options = { groupBy: "tag", where: "kept=true", onError: "skip", seed: 1 };
  const [found, expected] = [await measured(buffer, options), await measured(records, options)];
  assert.ok(expected.results.length > records.length / 10, name);
  assert.deepEqual(found.results, expected.results, name);
}

Deno.test("every type, encoding, codec and pattern of nulls reads as hyparquet reads it", async () => {
  let number = 0;
  for (const type of TYPES) {
    for (const encoding of type[1]) {
      for (const nulls of Object.keys(NULLS)) {
        const name = `${JSON.stringify(type[0])} ${encoding} ${nulls} ${number}`;
        await assertReadAlike(written(number++, type, encoding, nulls, 700), name);
      }
    }
  }
});

const duckRows = (rows) =>
  `SELECT [i % 97, i % 5 / 4] "min", CASE WHEN i % 300 <> 299 THEN [100 + i, 2] END "max",
  'é ' || i // 3 tag, i % 9 < 8 kept FROM range(${rows}) t(i)`;

Deno.test("so do the pages of the first version, which DuckDB writes", async () => {
  const queries = ["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4_raw"].map((
    codec,
    i,
  ) => [
    duckRows(5000),
    `COMPRESSION ${codec}, PARQUET_VERSION v${1 + i % 2}, ROW_GROUP_SIZE 2048`,
  ]);
  for (const [i, bytes] of (await parquetOf(queries)).entries()) {
    await assertReadAlike(bytes.slice().buffer, queries[i][1]);
  }
});

Deno.test("a file with changed bytes gets an answer or a refusal", async () => {
  const random = randomOf("damage");
  const below = (limit) => Math.floor(limit * random());
  const files = [
    ...await parquetOf(["uncompressed", "snappy", "zstd", "lz4_raw"].map((codec) => [
      duckRows(60),
      `COMPRESSION ${codec}`,
    ])),
    ...await parquetOf([
      "SELECT [{x0: i, y0: 0, x1: i + 2, y1: 1}] words, 'a' tag FROM range(40) t(i)",
      "SELECT ('LINESTRING(0 0, 1 ' || i || ')')::GEOMETRY geometry, 'a' tag FROM range(40) t(i)",
    ].map((query) => [query, "COMPRESSION uncompressed"])),
    ...TYPES.flatMap((type, i) =>
      type[1].map((encoding, k) => written(5 * (i + k), type, encoding, "scattered", 40))
    ).map((buffer) => new Uint8Array(buffer)),
  ];
  let refusals = 0;
  for (let run = 0; run < 3000; run++) {
    const bytes = files[run % files.length].slice();
    for (let change = below(3); change >= 0; change--) {
      const at = 5 + below(bytes.length - 5);
      const byte = [255, 127, 0, below(256), bytes[at] ^ 1 << below(8)][below(5)];
      bytes.fill(byte, at, at + [1, 1, 1, 4][below(4)]);
    }
    const options = { where: "tag!=b", onError: "skip", maxMemory: 1 << 24, method: "exact" };
    await unionVolume(bytes, options).catch((error) => {
      assert.ok(error instanceof BoxvolError, `run ${run}: ${error.stack}`);
      refusals++;
    });
  }
  assert.ok(refusals > 700 && refusals < 2700, `${refusals} refusals`);
});

Deno.test("the checksum of pages is zlib's", () => {
  const random = randomOf("checksum");
  for (let length = 0; length < 70; length++) {
    const bytes = Uint8Array.from(list(length + 1, () => 256 * random())).subarray(1);
    assert.equal(crc32(bytes), zlibCrc32(bytes) | 0);
  }
});
