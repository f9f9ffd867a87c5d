// Writes Parquet with DuckDB, so that tests and the benchmark do not rest on the reader's own
// library. As a command: deno run -A --config scripts/tools.json scripts/parquet_writer.ts <
// statements.sql
import { DuckDBInstance } from "@duckdb/node-api";

const settings = { autoinstall_known_extensions: "false" };
const database = await DuckDBInstance.create(":memory:", settings);
const connection = await database.connect();
await connection.run(await new Response(Deno.stdin.readable).text());
connection.closeSync();
database.closeSync();
