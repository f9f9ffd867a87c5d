// Runs statements in DuckDB, and prints the first value that the last one gives. It writes Parquet,
// so that tests and the benchmark do not rest on the reader's own library.
// As a command: deno run -A --config scripts/tools.json scripts/run_sql.ts < statements.sql
import { DuckDBInstance } from "@duckdb/node-api";

const settings = { autoinstall_known_extensions: "false" };
const database = await DuckDBInstance.create(":memory:", settings);
const connection = await database.connect();
const result = await connection.runAndReadAll(await new Response(Deno.stdin.readable).text());
console.log(String(result.getRows()[0]?.[0]));
connection.closeSync();
database.closeSync();
