import assert from "node:assert/strict";
import { join } from "node:path";
import { boxvol, inFolder, ROOT } from "./command.ts";

/** Has DuckDB write each query's rows, with the options after it. `$FOLDER` holds the `inputs`. */
export const parquetOf = (queries, inputs = {}) =>
  inFolder(async (folder) => {
    for (const [name, text] of Object.entries(inputs)) {
      Deno.writeTextFileSync(join(folder, name), text);
    }
    const paths = queries.map((_, i) => join(folder, `${i}.parquet`));
    const statements = queries.map((query, i) => {
      const [select, ...options] = [query].flat();
      return `COPY (${select}) TO '${paths[i]}' (${["FORMAT parquet", ...options]});`;
    });
    const { status, err } = await boxvol([], statements.join("\n").replaceAll("$FOLDER", folder), {
      permissions: ["-A", "--config", join(ROOT, "scripts/tools.json")],
      script: "scripts/run_sql.ts",
    });
    assert.equal(status, 0, err);
    return paths.map((path) => Deno.readFileSync(path));
  });
