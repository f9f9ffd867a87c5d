// Folders of Parquet files, with and without a table's log. They need the command's file system.
import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { ndjson } from "../support/boxes.ts";
import { assertRefusal, boxvol, inFolder } from "../support/command.ts";
import { parquetOf } from "../support/parquet.ts";

const [old, current] = await parquetOf(["SELECT 0 AS lo, 4 AS hi", "SELECT 10 AS lo, 13 AS hi"]);
const BOTH = { "old.parquet": old, "new.parquet": current };
const commit = (version, ...actions) => ({
  [`_delta_log/${String(version).padStart(20, "0")}.json`]: ndjson(actions),
});
const add = (path, more) => ({ add: { path, ...more } });

const measure = (files, ...args) =>
  inFolder(async (folder) => {
    for (const [name, content] of Object.entries(files)) {
      Deno.mkdirSync(dirname(join(folder, name)), { recursive: true });
      await Deno.writeFile(join(folder, name), new Blob([content]).stream());
    }
    const inside = args.some((word) => word.startsWith("./"));
    const words = args.map((word) => word.startsWith("./") ? join(folder, word) : word);
    return boxvol(inside ? words : [...words, folder], "", { permissions: ["-R"] });
  });

Deno.test("a folder's Parquet files are read whatever their names, and hidden ones are not", async () => {
  const { records } = await measure({
    "000_0": current,
    ".tmp/a.parquet": old,
    "_SUCCESS": "",
    "notes.txt": "x",
  });
  assert.equal(records[0].volume, 3);
});

Deno.test("a Delta table is read if its log only adds its files, and refused if it removes rows", async () => {
  const first = { ...BOTH, ...commit(0, add("old.parquet")) };
  assert.equal(
    (await measure({ ...first, ...commit(1, add("new.parquet")) }, "--strict")).records[0].volume,
    7,
  );
  for (
    const removal of [
      { remove: { path: "old.parquet" } },
      add("old.parquet", { deletionVector: {} }),
    ]
  ) {
    assertRefusal(
      await measure({ ...first, ...commit(1, add("new.parquet"), removal) }),
      1,
      /Delta.*delta_scan/,
    );
  }
});

Deno.test("a table whose log does not tell which files count is in doubt", async () => {
  const logs = {
    Delta: commit(7, add("old.parquet"), add("new.parquet")),
    Iceberg: { "metadata/v2.metadata.json": "{}" },
    Hudi: { ".hoodie/hoodie.properties": "" },
  };
  for (const [name, log] of Object.entries(logs)) {
    assertRefusal(
      await measure({ ...BOTH, ...log }, "--strict"),
      1,
      new RegExp(`${name}.*--accept superseded`),
    );
  }
});

Deno.test("a Delta table's log counts for a partition or a file inside it", async () => {
  const files = {
    "g=a/old.parquet": old,
    "g=a/new.parquet": current,
    "g=b/new.parquet": current,
    ...commit(0, add("g=a/old.parquet"), add("g=b/new.parquet")),
    ...commit(1, { remove: { path: "g=a/old.parquet" } }, add("g=a/new.parquet")),
  };
  for (const path of ["./g=a", "./g=a/old.parquet"]) {
    assertRefusal(await measure(files, path), 1, /Delta table has removed rows/);
  }
  for (const path of ["./g=b", "./g=a/new.parquet"]) {
    assert.equal((await measure(files, "--strict", path)).records[0].volume, 3);
  }
});

Deno.test("Delta's empty partition values and later columns are null, and its column mapping is refused", async () => {
  const schemaString = JSON.stringify({
    fields: ["lo", "hi", "g", "later"].map((name) => ({ name })),
  });
  const table = (configuration) => ({
    "x1/new.parquet": current,
    ...commit(
      0,
      { metaData: { schemaString, configuration } },
      add("x1/new.parquet", { partitionValues: { g: "" } }),
    ),
  });
  assert.deepEqual((await measure(table({}), "--group-by", "g,later")).records[0].group, [
    null,
    null,
  ]);
  assertRefusal(await measure(table({ "delta.columnMapping.mode": "id" })), 1, /column mapping/);
});
