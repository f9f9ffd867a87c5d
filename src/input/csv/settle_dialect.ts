import { firstLines, type Line, SETTLING_ROWS } from "../bytes/first_lines.ts";
import type { Lookahead } from "../bytes/lookahead.ts";
import { looksNumeric } from "../fields/numbers.ts";
import type { Reading } from "../reading.ts";
import { bedDialect, looksLikeBed } from "./bed_dialect.ts";
import { loadQuoteParser } from "./cells.ts";
import type { Dialect } from "./dialect.ts";
import { tableDialect } from "./table_dialect.ts";
import { cellsIn, findTable, type TableHead } from "./table_head.ts";

const LONGEST_SETTLING_LINE = 1 << 18;

/** The dialect of a table, or nothing if it has no rows. `format` is left out if only the content can tell it. */
export async function settleDialect(
  text: Lookahead,
  reading: Reading,
  { format, separator }: { format?: Dialect["format"]; separator?: string },
): Promise<Dialect | undefined> {
  const { options } = reading;
  const lines = await shortLines(text, 2);
  if (
    format === "bed" || !format && !options.columns && !options.reference && looksLikeBed(lines)
  ) {
    return bedDialect(await shortLines(text, SETTLING_ROWS), reading);
  }
  const tableIn = async (lines: Line[]): Promise<TableHead> => {
    if (lines.some((line) => line.text.includes('"'))) await loadQuoteParser();
    return findTable(lines, options, separator);
  };
  // The usual table is clear from two lines, and a slow pipe should not have to send a thousand first.
  let table = await tableIn(lines);
  if (!isPlain(table)) table = await tableIn(await shortLines(text, SETTLING_ROWS));
  const isSets = format === "sets" ||
    !format && options.reference && options.groupBy === undefined && !table.header &&
      /[ \t]/.test(table.separator);
  try {
    return tableDialect(table, reading, isSets ? "sets" : "csv");
  } catch (error) {
    throw reading.located(error, (table.header?.line ?? table.rows[0])?.number);
  }
}

/** A dialect shows without all of a long field, such as a polygon's text, and trying separators on it would be slow. */
async function shortLines(text: Lookahead, rows: number): Promise<Line[]> {
  return (await firstLines(text, rows)).lines.map((line) => {
    if (line.text.length <= LONGEST_SETTLING_LINE) return line;
    const pieces = line.text.split('"', 1 << 14),
      short = pieces.map((piece, i) => i % 2 && piece.length > 999 ? "…" : piece).join('"');
    return {
      ...line,
      text: short.length > LONGEST_SETTLING_LINE
        ? `${short.slice(0, LONGEST_SETTLING_LINE)}…`
        : short,
    };
  });
}

/** A header above a row of plain numbers, apart by commas. */
function isPlain({ separator, header, rows: [row] }: TableHead): boolean {
  if (separator !== "," || !header || !row || row.text.includes('"')) return false;
  const cells = cellsIn(row, separator);
  return cells.length === header.names.length && cells.every(looksNumeric);
}
