// Parquet, against the same records as CSV, and against DuckDB's scan.
import { join } from "node:path";
import { type Answer, exactAnswer, near } from "./answers.ts";
import type { Inputs } from "./inputs.ts";
import { type Contender, race, ROOT, runOnce } from "./processes.ts";
import { megabytes, seconds, type SectionOutput, type Setup, times, whole } from "./section.ts";

/** Side by side, so that the true volume is known. */
const COPIES = 30;
const DUCKDB = [
  ...[Deno.execPath(), "run", "-A", "--config", join(ROOT, "scripts/tools.json")],
  join(ROOT, "scripts/run_sql.ts"),
];

const STRUCT = "{xmin: x0, ymin: y0, zmin: z0, xmax: x1, ymax: y1, zmax: z1} AS bbox";
const SPANS = `'host ' || (1000 * y0)::INTEGER % 50 AS host,
  TIMESTAMP '2024-01-01' + to_seconds((3e7 * x0)::INTEGER) AS "start",
  "start" + to_seconds((600 * z0)::INTEGER) AS "end"`;
const POLYGON =
  "format('POLYGON (({0} {1}, {2} {1}, {2} {3}, {0} {3}, {0} {1}))', x0, y0, x1, y1)::GEOMETRY";

interface Form {
  name: string;
  /**
   * What is selected from the boxes for Parquet, and for CSV if that is not the boxes as they are.
   */
  columns: string;
  csv?: string;
  isPlane?: boolean;
  writing?: string;
  args?: string[];
}

const FORMS: Form[] = [
  { name: "Six columns", columns: "*" },
  { name: "Six columns, zstd", columns: "*", writing: ", COMPRESSION zstd" },
  { name: "Two lists", columns: "[x0, y0, z0] AS min, [x1, y1, z1] AS max" },
  { name: "A struct", columns: STRUCT },
  { name: "Timestamps, by a label", columns: SPANS, csv: SPANS, args: ["--group-by", "host"] },
  {
    name: "WKB polygons",
    columns: `${POLYGON} AS shape`,
    csv: `${POLYGON} AS shape`,
    isPlane: true,
  },
];

async function tableOf(inputs: Inputs, dimensions: number, count: number): Promise<string> {
  const names = ["x0", "y0", "z0", "x1", "y1", "z1"].filter((_, i) => i % 3 < dimensions);
  const csv = await inputs.generated("uniform", dimensions, count, "csv");
  return `read_csv('${csv}', header = true, names = ${JSON.stringify(names).replaceAll('"', "'")})`;
}

export async function parquetSection({ inputs, count, runs }: Setup): Promise<SectionOutput> {
  const [plane, space] = [await tableOf(inputs, 2, count), await tableOf(inputs, 3, count)];
  const table = [["Form", "boxvol", "Peak memory", "As CSV", "Ratio", "DuckDB's scan"]];
  for (const { name, columns, csv = "*", isPlane, writing = "", args = [] } of FORMS) {
    const from = `FROM ${isPlane ? plane : space}`;
    const file = await written(inputs, `SELECT ${columns} ${from}`, `parquet${writing}`);
    const text = await written(inputs, `SELECT ${csv} ${from}`, "csv");
    const answer = await exactAnswer(text, ...args);
    const scan = inputs.written(() => `SELECT count(*), sum(hash(t)) FROM '${file}' t`, 1);
    const [own, asText, duckdb] = await race([
      reading(file, answer, args),
      reading(text, answer, args),
      { command: DUCKDB, input: scan, check: near({ volume: count, error: 0 }, 0) },
    ], runs);
    table.push([
      name,
      seconds(own.seconds),
      megabytes(own.megabytes),
      seconds(asText.seconds),
      times(own.seconds / asText.seconds),
      seconds(duckdb.seconds),
    ]);
  }
  return { table };
}

export async function parquetMemorySection({ inputs, count }: Setup): Promise<SectionOutput> {
  const space = await tableOf(inputs, 3, count);
  const { volume, error } = await exactAnswer(await written(inputs, `FROM ${space}`, "csv"));
  const budget = ["--max-memory", "100M"];
  const jobs = [
    ["Structs in one row group", 1, STRUCT, 1, budget],
    ["Structs in one row group", 5, STRUCT, 5, budget],
    ["Six columns", COPIES, "*", undefined, ["--method", "stream"]],
  ] as const;
  const table = [["Form", "Boxes", "Options", "Time", "Peak memory"]];
  for (const [name, copies, columns, groupCopies, args] of jobs) {
    const file = await written(
      inputs,
      `SELECT ${columns} FROM (SELECT x0 + 2 * copy AS x0, y0, z0, x1 + 2 * copy AS x1, y1, z1
       FROM ${space}, range(${copies}) AS copies(copy))`,
      groupCopies ? `parquet, ROW_GROUP_SIZE ${groupCopies * count}` : "parquet",
    );
    const [timing] = await race([reading(file, { volume: copies * volume, error }, args)], 1);
    const figures = [seconds(timing.seconds), megabytes(timing.megabytes)];
    table.push([name, whole(copies * count), `\`${args.join(" ")}\``, ...figures]);
  }
  return { table };
}

function reading(file: string, answer: Answer, args: readonly string[]): Contender {
  const command = [Deno.execPath(), "run", "-R", join(ROOT, "main.ts"), file, "--seed", "bench"];
  return { command: [...command, ...args], input: "/dev/null", check: near(answer, 0.01) };
}

/** `format` may have options after it. Each file takes the place of the last in its format. */
async function written(inputs: Inputs, query: string, format: string): Promise<string> {
  const path = join(inputs.folder, `input.${format.split(",")[0]}`);
  await runOnce(DUCKDB, inputs.written(() => `COPY (${query}) TO '${path}' (FORMAT ${format})`, 1));
  return path;
}
