// Writes src/input/values/epsg_codes.ts from PROJ's database:
//   deno run -A scripts/epsg_codes.ts /usr/share/proj/proj.db
import { DatabaseSync } from "node:sqlite";

const LINE_WIDTH = 100;

const database = new DatabaseSync(Deno.args[0], { readOnly: true });
const rowsOf = (query: string): Record<string, number>[] =>
  database.prepare(query).all() as Record<string, number>[];

const [{ version }] = rowsOf("SELECT value AS version FROM metadata WHERE key = 'EPSG.VERSION'");

/** The geographic systems whose first axis counts in degrees. */
const systems = rowsOf(`
  SELECT crs.code FROM geodetic_crs crs
  JOIN axis ON axis.coordinate_system_auth_name = crs.coordinate_system_auth_name
    AND axis.coordinate_system_code = crs.coordinate_system_code AND coordinate_system_order = 1
  JOIN unit_of_measure unit ON unit.auth_name = axis.uom_auth_name AND unit.code = axis.uom_code
  WHERE crs.auth_name = 'EPSG' AND crs.type LIKE 'geographic%' AND unit.name LIKE '%degree%'
  ORDER BY 1`);

const compounds = rowsOf(`
  SELECT code, horiz_crs_code AS horizontal FROM compound_crs WHERE auth_name = 'EPSG'
  ORDER BY 2, 1`);

/** Each run of codes without a gap, as "first-last". A code that is not yet in use is in none. */
function ranges(codes: number[]): string[] {
  const firsts = codes.filter((code, i) => codes[i - 1] !== code - 1);
  const lasts = codes.filter((code, i) => codes[i + 1] !== code + 1);
  return firsts.map((first, i) => first === lasts[i] ? `${first}` : `${first}-${lasts[i]}`);
}

function wrapped(words: string[]): string {
  return words.join(" ").replace(new RegExp(`(.{1,${LINE_WIDTH - 4}})(?: |$)`, "g"), "\n  $1");
}

const inDegrees = ranges(systems.map(({ code }) => code));
const byHorizontal = [...Map.groupBy(compounds, ({ horizontal }) => horizontal)].map(
  ([horizontal, rows]) => `${horizontal}:${ranges(rows.map(({ code }) => code))}`,
);

Deno.writeTextFileSync(
  new URL("../src/input/values/epsg_codes.ts", import.meta.url),
  `// Written by scripts/epsg_codes.ts from PROJ's copy of the EPSG dataset, ${version}. Do not edit.

/** The ranges of codes of geographic systems in degrees. */
export const DEGREE_CODES = \`${wrapped(inDegrees)}\`;

/** Each horizontal system, and after a colon the ranges of the compound systems that it is in. */
export const COMPOUND_CODES = \`${wrapped(byHorizontal)}\`;
`,
);
