// What kind of table the first lines show, and how its records are written.
import { commonest } from "../../../base/arrays.ts";
import { quote } from "../../../base/errors.ts";
import { checkDimensions } from "../../../base/limits.ts";
import { formatOfRows, YOLO_COLUMNS } from "../../records/fixed_columns.ts";
import { doubt, information } from "../../settings/note.ts";
import {
  labelFields,
  namesLabels,
  positionsIn,
  type ReadSettings,
} from "../../settings/options.ts";
import { isCoordinate } from "../../values/cell_values.ts";
import { SAMPLE_ROWS } from "../bytes/first_lines.ts";
import { areRegions, sniffTable } from "./delimiter.ts";
import type { Dialect } from "./dialect.ts";
import { genomeDialect } from "./genome_dialect.ts";
import type { TableHead } from "./header.ts";
import type { TableHints } from "./hints.ts";
import {
  cellsIn,
  isCommentLine,
  isEmptyRow,
  isRule,
  numericShare,
  type SampleLine,
} from "./sample_line.ts";

const TITLES_SHOWN = 3;

export function dialectOf(lines: SampleLine[], hints: TableHints): Dialect {
  const others = lines.filter(({ text }) => !isRule(text));
  const rule = lines.find(({ text }) => isRule(text));
  const ruled = rule && plainDialectOf(others, hints);
  const isAboveRecords = ruled?.header && rule!.number < (ruled.firstLine ?? Infinity);
  return isAboveRecords ? { ...ruled, hasRule: true } : plainDialectOf(lines, hints);
}

function plainDialectOf(lines: SampleLine[], hints: TableHints): Dialect {
  const { settings } = hints;
  const format = settings.format ?? hints.format;
  const genome = genomeDialect(lines, hints);
  if (genome) return genome;
  const isYolo = format === "yolo";
  const header = settings.header ?? (isYolo ? false : undefined);
  const head = sniffTable(lines, { ...hints, settings: { ...settings, header } });
  const table = tableDialect(lines, head, settings);
  if (isYolo) {
    return {
      ...table,
      format,
      header: undefined,
      minFields: YOLO_COLUMNS.length - 1,
      maxFields: YOLO_COLUMNS.length,
    };
  }
  if (areRegions(lines, hints)) return { ...table, minFields: 1, maxFields: Infinity };
  if (!settings.reference) {
    const told = formatOfRows(table.rows, settings.columns !== undefined);
    return { ...table, format: (table.header ? undefined : told) ?? "csv" };
  }
  const looksLikeSets = !table.header && /[ \t]/.test(table.delimiter) && !settings.format;
  const isSets = (format === "sets" || looksLikeSets) && settings.groupBy.length === 0;
  return isSets ? { ...table, format: "sets" } : table;
}

/**
 * A header above a row of plain numbers, separated by commas: nothing below it can change the
 * dialect.
 */
export function isPlain(
  { format, delimiter, header, rows: [row] }: Dialect,
  lines: SampleLine[],
): boolean {
  if (format !== "csv" || delimiter !== "," || !header || row?.length !== header.names.length) {
    return false;
  }
  const hasQuotes = lines.some(({ text, number }) =>
    number > header.line.number && text.includes('"')
  );
  return !hasQuotes && row.every(isCoordinate) && numericShare(header.names) === 0;
}

function tableDialect(lines: SampleLine[], head: TableHead, settings: ReadSettings): Dialect {
  const { delimiter, header, titles, lastLine, firstRow } = head;
  const { rows, firstLine } = firstRows(lines, head, settings);
  let names = header?.names;
  // R's write.table gives the quoted row names no column name.
  const areQuoted = header?.line.text[0] === '"' && firstRow?.text[0] === '"';
  if (names && areQuoted && rows[0]?.length === names.length + 1) names = ["", ...names];
  const lengths = rows.map(({ length }) => length);
  const ragged = names ? undefined : raggedWidths(lengths, settings);
  const width = names?.length ?? Math.max(commonest(lengths), ragged?.minFields ?? 0);
  if (!names && !settings.columns) {
    checkDimensions((width - settings.groupBy.length - settings.sumOver.length) / 2 - 1);
  }

  const notes = titles.slice(0, TITLES_SHOWN).map((line) => {
    const text = `took ${quote(line.text)} for a title`;
    // It may be the header, and the line that was taken for that a bad first record.
    const mayBeHeader = width > 1 && cellsIn(line, delimiter).length === width && !head.known;
    return { note: mayBeHeader ? doubt("header", text) : information(text), line: line.number };
  });
  if (head.note) notes.push({ note: head.note, line: (header?.line ?? firstRow!).number });
  return {
    format: "csv",
    delimiter,
    style: "quoted",
    width,
    header,
    // pandas reads its own index column back under this name.
    names: names?.map((name) => name.replace(/^Unnamed: \d+$/, "")) ??
      Array.from({ length: width }, (_, column) => column + 1),
    minFields: width,
    maxFields: width,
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
): Pick<Dialect, "minFields" | "maxFields" | "fewest"> | undefined {
  const { columns, conditions } = settings;
  if (!columns) return undefined;
  const used = positionsIn([
    ...columns,
    ...labelFields(settings),
    ...conditions.map(({ field }) => field),
  ]);
  // A position that no first row has is for inference to refuse.
  const minFields = Math.min(Math.max(1, ...used), Math.max(...lengths, 1));
  const whole = lengths.slice(0, -1).filter((length) => length >= minFields);
  return { minFields, maxFields: Infinity, fewest: whole.length > 0 ? Math.min(...whole) : 0 };
}

/**
 * With those that begin with a comment's mark, if they are as wide as the table and hold numbers.
 */
function firstRows(
  lines: SampleLine[],
  { delimiter, header, firstRow, lastLine }: TableHead,
  settings: ReadSettings,
): Pick<Dialect, "rows" | "firstLine"> {
  const width = header?.names.length ?? (firstRow && cellsIn(firstRow, delimiter).length);
  const rows: string[][] = [];
  let firstLine: number | undefined;
  let passed = lastLine;
  for (const line of lines) {
    if (
      line.number <= passed || line === header?.line || rows.length === SAMPLE_ROWS ||
      isEmptyRow(line)
    ) continue;
    const cells = cellsIn(line, delimiter);
    if (isCommentLine(line.text, settings)) {
      const mayBeLabel = header || namesLabels(settings);
      if (
        !mayBeLabel || cells.length !== width || !cells.some(isCoordinate) ||
        /^\s*# /.test(line.text)
      ) continue;
    } else {
      passed = line.split({ delimiter, style: "quoted" }).lastLine;
    }
    rows.push(cells);
    firstLine ??= line.number;
  }
  return { rows, firstLine };
}
