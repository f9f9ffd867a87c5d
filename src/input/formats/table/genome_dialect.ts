// The dialects of BED and GFF, which fix their own delimiters and columns.
import {
  BED_FIELDS,
  formatOfRow,
  formatOfRows,
  GFF_COLUMNS,
  isBedHeader,
  isTrackLine,
} from "../../records/fixed_columns.ts";
import type { ReadSettings } from "../../settings/options.ts";
import type { Splitting } from "./cells.ts";
import { sniffTable } from "./delimiter.ts";
import type { Dialect } from "./dialect.ts";
import type { Header } from "./header.ts";
import type { TableHints } from "./hints.ts";
import { isCommentLine, type SampleLine, withoutMark } from "./sample_line.ts";

const BED: Splitting = { delimiter: "\t", style: "bed" };

const TABS: Splitting = { delimiter: "\t", style: "plain" };

/** Nothing if the lines are neither. */
export function genomeDialect(
  lines: SampleLine[],
  hints: TableHints,
): Dialect | undefined {
  const { settings, delimiter = "\t" } = hints;
  const format = settings.format ?? hints.format;
  if (delimiter !== "\t" && delimiter !== " ") return undefined;
  const rows = lines.filter(({ text }) => !isCommentLine(text, settings) && !isTrackLine(text));
  const mayTell = !settings.format && !settings.reference;
  const first = rows[0]?.split(TABS).cells ?? [];
  const isGff = mayTell && (/^##gff-version/.test(lines[0]?.text) || formatOfRow(first) === "gff");
  if (isGff || format === "gff") {
    return {
      ...rowsUnder(rows, TABS),
      format: "gff",
      minFields: GFF_COLUMNS.length - 1,
      maxFields: Infinity,
    };
  }
  if (format !== "bed" && !mayTell) return undefined;

  // Under a header between tabs, an empty field is a field.
  const hasTabs = rows.slice(0, 2).every((row) => row.split(TABS).cells.length >= BED_FIELDS);
  const header = bedHeader(lines, rows[0], hasTabs ? TABS : BED, settings);
  const dialect = rowsUnder(rows, header && hasTabs ? TABS : BED, header);
  const hasTrackLine = lines.some(({ text }) =>
    /^(track\s+\w+=|browser\s+(position|hide|full|dense|pack|squish))/.test(text)
  );
  if (!settings.format && !hasTrackLine) {
    // Quotes, or a header in another order, call for the rules of a table, whatever the file's
    // name.
    if (header && format !== "bed" && rows.some(({ text }) => text.includes('"'))) return undefined;
    const isLikely = isBedHeader(header?.names ?? []) ||
      formatOfRows(dialect.rows, settings.columns !== undefined) === "bed";
    if (!isLikely && (format !== "bed" || sniffTable(lines, hints).known?.isComplete)) {
      return undefined;
    }
  }
  return { ...dialect, format: "bed", minFields: BED_FIELDS, maxFields: Infinity };
}

function bedHeader(
  lines: SampleLine[],
  first: SampleLine | undefined,
  splitting: Splitting,
  settings: ReadSettings,
): Header | undefined {
  if (!first || settings.header === false) return undefined;
  const names = first.split(splitting).cells;
  if (isBedHeader(names) || settings.header) return { line: first, names };
  const line = lines[lines.indexOf(first) - 1];
  const unmarked = line?.text.replace(/^\s*#+\s*/, "").split(
    line.text.includes("\t") ? "\t" : / +/,
  );
  return line && isBedHeader(unmarked) ? { line, names: withoutMark(unmarked, " ") } : undefined;
}

function rowsUnder(
  lines: SampleLine[],
  splitting: Splitting,
  header?: Header,
): Omit<Dialect, "format" | "minFields" | "maxFields"> {
  const lastLine = header?.line.number ?? 0;
  const below = lines.filter(({ number }) => number > lastLine);
  const rows = below.map((line) => line.split(splitting).cells);
  const names = header?.names ?? [];
  return { ...splitting, header, names, lastLine, rows, firstLine: below[0]?.number, notes: [] };
}
