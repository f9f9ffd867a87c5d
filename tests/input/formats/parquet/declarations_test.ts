// The fixture is one row from pyarrow 25: a start, 90 seconds in each of Arrow's four units of
// duration (d_a to d_d), and a score of 0.1 as FLOAT16.
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { zstdCompressSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { unionVolume } from "../../../../src/mod.ts";
import { list } from "../../../support/boxes.ts";
import { measured } from "../../../support/cases.ts";
import { ROOT } from "../../../support/command.ts";
import { parquetOf } from "../../../support/parquet.ts";

const arrow = Deno.readFileSync(join(ROOT, "tests/fixtures/arrow-types.parquet"));
const volumeBy = async (duration, more) =>
  (await unionVolume(arrow, {
    columns: ["start", duration],
    layout: "xywh",
    strict: true,
    ...more,
  })).volume;

Deno.test("a duration has the unit that Arrow's schema gives it", async () => {
  for (const duration of ["d_a", "d_b", "d_c", "d_d"]) assert.equal(await volumeBy(duration), 90);
});

Deno.test("a FLOAT16 is compared as one", async () => {
  assert.equal(await volumeBy("d_a", { where: "score>=0.1" }), 90);
  assert.equal(await volumeBy("d_a", { where: "score=0.1" }), 90);
  assert.equal(await volumeBy("d_a", { where: "score<0.1", strict: false }), 0);
});

Deno.test("a zstd page may have several frames", async () => {
  const inTwoFrames = (bytes) =>
    Buffer.concat([bytes.subarray(0, 3), bytes.subarray(3)].map((part) => zstdCompressSync(part)));
  const column = (name, offset) => ({
    name,
    type: "DOUBLE",
    data: list(50, (i) => 2 * i + offset),
  });
  const file = parquetWriteBuffer({
    columnData: [column("lo", 0), column("hi", 1)],
    codec: "ZSTD",
    compressors: { ZSTD: inTwoFrames },
  });
  assert.equal((await unionVolume(new Uint8Array(file))).volume, 50);
});

Deno.test("k=NULL in a path is null only where DuckDB wrote it so", async () => {
  const [byDuckDb] = await parquetOf(["SELECT 0 AS lo, 1 AS hi"]);
  const groupOf = async (bytes, folder, columns) =>
    (await measured([new File([bytes], `t/${folder}/a.parquet`)], { groupBy: "k", ...columns }))
      .results[0].group;
  const columns = { columns: ["start", "d_a"], layout: "xywh" };
  assert.equal(await groupOf(byDuckDb, "k=NULL"), null);
  assert.equal(await groupOf(arrow, "k=NULL", columns), "NULL");
  assert.equal(await groupOf(arrow, "k=__HIVE_DEFAULT_PARTITION__", columns), null);
});
