// What kind of table the first lines show, and how its records are written.
import { quote } from "../../base/errors.ts";
import { SETTLING_ROWS } from "../bytes/first_lines.ts";
import { checkDimensions } from "../meaning/form.ts";
import {
  BED_FIELDS,
  formatOfRow,
  GFF_COLUMNS,
  isBedHeader,
  isTrackLine,
} from "../meaning/genomes.ts";
import { isCoordinate, rateNames } from "../meaning/headers.ts";
import { doubt, information, type Note } from "../meaning/note.ts";
import { YOLO_COLUMNS } from "../meaning/pictures.ts";
import { type Format, labelFields, type ReadSettings } from "../meaning/options.ts";
import type { Splitting } from "./cells.ts";
import {
  cellsIn,
  findTable,
  type Header,
  type HeadLine,
  isCommentLine,
  isEmptyRow,
  isRule,
  namesLabels,
  numericShare,
  positionsIn,
  type TableHead,
  withoutMark,
} from "./head.ts";

/** It is settled once, from the first lines. */
export interface Dialect extends Splitting {
  format: Format;
  header?: Header;
  /** Of the columns: their names, or their positions. */
  names: (string | number)[];
  /** The fields that a record must have, and may have. */
  least: number;
  most: number;
  /** Where rows may differ in width: the fewest fields that a first row has. */
  fewest?: number;
  /** Whether a rule of dashes stands above the first record. Then no such line is a record. */
  hasRule?: boolean;
  /** Records begin after this line. */
  lastLine: number;
  /** The first records, and the line of the first. */
  rows: string[][];
  firstLine?: number;
  notes: { note: Note; line: number }[];
}

/** What is known without the content: a format by option or by file name, and a separator. */
export interface Hints {
  named?: Format;
  separator?: string;
}

const BED: Splitting = { separator: "\t", style: "bed" };
const TABS: Splitting = { separator: "\t", style: "plain" };
const TITLES_SHOWN = 3;

export function dialectOf(lines: HeadLine[], settings: ReadSettings, hints: Hints): Dialect {
  const others = lines.filter(({ text }) => !isRule(text));
  const rule = lines.find(({ text }) => isRule(text));
  const ruled = rule && plainDialectOf(others, settings, hints);
  const isAboveRecords = ruled?.header && rule!.number < (ruled.firstLine ?? Infinity);
  return isAboveRecords ? { ...ruled, hasRule: true } : plainDialectOf(lines, settings, hints);
}

function plainDialectOf(lines: HeadLine[], settings: ReadSettings, hints: Hints): Dialect {
  const format = settings.format ?? hints.named;
  const genome = genomeDialect(lines, settings, format);
  if (genome) return genome;
  const isYolo = format === "yolo";
  const head = findTable(lines, {
    ...settings,
    header: settings.header ?? (isYolo ? false : undefined),
  }, hints.separator);
  const table = tableDialect(lines, head, settings);
  if (isYolo) {
    return {
      ...table,
      format,
      header: undefined,
      least: YOLO_COLUMNS.length - 1,
      most: YOLO_COLUMNS.length,
    };
  }
  if (!settings.reference) {
    const told = formatOfRow(table.rows[0] ?? [], settings.columns !== undefined);
    return { ...table, format: (table.header ? undefined : told) ?? "csv" };
  }
  const looksLikeSets = !table.header && /[ \t]/.test(table.separator) && !settings.format;
  const isSets = (format === "sets" || looksLikeSets) && settings.groupBy.length === 0;
  return isSets ? { ...table, format: "sets" } : table;
}

/**
 * A header above a row of plain numbers, apart by commas: nothing below it can change the dialect.
 */
export function isPlain(
  { format, separator, header, rows: [row] }: Dialect,
  lines: HeadLine[],
): boolean {
  if (format !== "csv" || separator !== "," || !header || row?.length !== header.names.length) {
    return false;
  }
  const hasQuotes = lines.some(({ text, number }) =>
    number > header.line.number && text.includes('"')
  );
  return !hasQuotes && row.every(isCoordinate) && numericShare(header.names) === 0;
}

function genomeDialect(
  lines: HeadLine[],
  settings: ReadSettings,
  format?: Format,
): Dialect | undefined {
  const rows = lines.filter(({ text }) => !isCommentLine(text, settings) && !isTrackLine(text));
  const mayTell = !settings.format && !settings.reference;
  const first = rows[0]?.split(TABS).cells ?? [];
  const isGff = mayTell && (/^##gff-version/.test(lines[0]?.text) || formatOfRow(first) === "gff");
  if (isGff || format === "gff") {
    return {
      ...rowsUnder(rows, TABS),
      format: "gff",
      least: GFF_COLUMNS.length - 1,
      most: Infinity,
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
      formatOfRow(dialect.rows[0] ?? [], settings.columns !== undefined) === "bed";
    if (!isLikely && (format !== "bed" || hasOtherHeader(lines, settings))) return undefined;
  }
  return { ...dialect, format: "bed", least: BED_FIELDS, most: Infinity };
}

function bedHeader(
  lines: HeadLine[],
  first: HeadLine | undefined,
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

function hasOtherHeader(lines: HeadLine[], settings: ReadSettings): boolean {
  const { header } = findTable(lines, settings);
  return header !== undefined && rateNames(header.names, settings) === "whole";
}

function rowsUnder(
  lines: HeadLine[],
  splitting: Splitting,
  header?: Header,
): Omit<Dialect, "format" | "least" | "most"> {
  const lastLine = header?.line.number ?? 0;
  const below = lines.filter(({ number }) => number > lastLine);
  const rows = below.map((line) => line.split(splitting).cells);
  const names = header?.names ?? [];
  return { ...splitting, header, names, lastLine, rows, firstLine: below[0]?.number, notes: [] };
}

function tableDialect(lines: HeadLine[], head: TableHead, settings: ReadSettings): Dialect {
  const { separator, header, titles, lastLine, firstRow } = head;
  const { rows, firstLine } = firstRows(lines, head, settings);
  let names = header?.names;
  // R's write.table gives the quoted row names no column name.
  const areQuoted = header?.line.text[0] === '"' && firstRow?.text[0] === '"';
  if (names && areQuoted && rows[0]?.length === names.length + 1) names = ["", ...names];
  const lengths = rows.map(({ length }) => length);
  const ragged = names ? undefined : raggedWidths(lengths, settings);
  const width = names?.length ?? Math.max(commonest(lengths), ragged?.least ?? 0);
  if (!names && !settings.columns) checkDimensions((width - settings.groupBy.length) / 2 - 1);

  const notes = titles.slice(0, TITLES_SHOWN).map((line) => {
    const text = `took ${quote(line.text)} for a title`;
    // It may be the header, and the line that was taken for that a bad first record.
    const mayBeHeader = width > 1 && cellsIn(line, separator).length === width &&
      !rateNames(names ?? [], settings);
    return { note: mayBeHeader ? doubt("header", text) : information(text), line: line.number };
  });
  if (head.note) notes.push({ note: head.note, line: (header?.line ?? firstRow!).number });
  return {
    format: "csv",
    separator,
    style: "quoted",
    width,
    header,
    // pandas reads its own index column back under this name.
    names: names?.map((name) => name.replace(/^Unnamed: \d+$/, "")) ??
      Array.from({ length: width }, (_, column) => column + 1),
    least: width,
    most: width,
    ...ragged,
    lastLine,
    rows: rows.map((cells) => cells.concat(Array(Math.max(0, width - cells.length)).fill(""))),
    firstLine,
    notes,
  };
}

/** Where the options pick all fields by position, rows may differ in those after the last. */
function raggedWidths(
  lengths: number[],
  settings: ReadSettings,
): Pick<Dialect, "least" | "most" | "fewest"> | undefined {
  const { columns, conditions } = settings;
  if (!columns) return undefined;
  const used = positionsIn([
    ...columns,
    ...labelFields(settings),
    ...conditions.map(({ field }) => field),
  ]);
  // A position that no first row has is for the meaning step to refuse.
  const least = Math.min(Math.max(1, ...used), Math.max(...lengths, 1));
  const whole = lengths.slice(0, -1).filter((length) => length >= least);
  return { least, most: Infinity, fewest: whole.length > 0 ? Math.min(...whole) : 0 };
}

/**
 * With those that begin with a comment's mark, if they are as wide as the table and hold numbers.
 */
function firstRows(
  lines: HeadLine[],
  { separator, header, firstRow, lastLine }: TableHead,
  settings: ReadSettings,
): Pick<Dialect, "rows" | "firstLine"> {
  const width = header?.names.length ?? (firstRow && cellsIn(firstRow, separator).length);
  const rows: string[][] = [];
  let firstLine: number | undefined;
  let passed = lastLine;
  for (const line of lines) {
    if (line.number <= passed || rows.length === SETTLING_ROWS || isEmptyRow(line)) continue;
    const cells = cellsIn(line, separator);
    if (isCommentLine(line.text, settings)) {
      const mayBeLabel = header || namesLabels(settings);
      if (
        !mayBeLabel || cells.length !== width || !cells.some(isCoordinate) ||
        /^\s*# /.test(line.text)
      ) continue;
    } else {
      passed = line.split({ separator, style: "quoted" }).lastLine;
    }
    rows.push(cells);
    firstLine ??= line.number;
  }
  return { rows, firstLine };
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => entry[1] > best[1] ? entry : best, [0, 0])[0];
}
