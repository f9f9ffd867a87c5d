// Finds a table in its first lines: the separator, the titles above it, and its header if it has
// one.
import { InputError } from "../../base/errors.ts";
import { isPointComment } from "../meaning/fronts.ts";
import { isCoordinate, isValue, rateNames } from "../meaning/headers.ts";
import { doubt, type Note } from "../meaning/note.ts";
import { isGeometry } from "../meaning/points.ts";
import { labelFields, type ReadSettings } from "../meaning/options.ts";
import { type Splitting, unquoted } from "./cells.ts";

/** A line of text, or a row that a program has split already. */
export interface HeadLine {
  text: string;
  /** Counted from 1. */
  number: number;
  /** The fields of the record that begins here, and the number of that record's last line. */
  split(splitting: Splitting): { cells: string[]; lastLine: number };
}

export interface Header {
  line: HeadLine;
  names: string[];
}

export interface TableHead {
  separator: string;
  header?: Header;
  /** The first line that is surely a record. */
  firstRow?: HeadLine;
  /** Lines above the table that are neither comments nor its header. */
  titles: HeadLine[];
  /** The number of the last line that is a title or the header, or declares the separator. */
  lastLine: number;
  note?: Note;
}

const SEPARATORS = ["\t", ";", "|", ",", " "];
const MOST_TITLES = 30;

export function isCommentLine(text: string, { reference }: ReadSettings): boolean {
  return /^\s*#/.test(text) || (reference !== undefined && isPointComment(text));
}

/** A line's cells without the empty ones at its end. */
export function cellsIn(line: HeadLine, separator: string): string[] {
  const { cells } = line.split({ separator, style: "quoted" });
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

/** The names in a comment, without its mark. */
export function withoutMark([first = "", ...others]: string[], separator: string): string[] {
  const name = unquoted(first.replace(/^\s*(#+|\/\/|%)/, ""));
  return name === "" && separator === " " ? others : [name, ...others];
}

export function findTable(
  lines: HeadLine[],
  settings: ReadSettings,
  separator?: string,
): TableHead {
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0]?.text ?? "")?.[1];
  if (declared && declared > "~") {
    throw new InputError("the separator after sep= must be an ASCII character", { line: 1 });
  }
  const fixed = separator ?? declared;
  const search = new TableSearch(
    lines.slice(declared ? 1 : 0),
    fixed ? [fixed] : SEPARATORS,
    settings,
  );
  const head = search.find();
  return { ...head, lastLine: Math.max(head.lastLine, declared ? lines[0].number : 0) };
}

/** Whether the options let a table without a header have a column that is no coordinate. */
export function namesLabels(settings: ReadSettings): boolean {
  return settings.columns !== undefined || labelFields(settings).length > 0;
}

/** Whether a line has nothing but separators and quotes. */
export function isEmptyRow({ text }: HeadLine): boolean {
  return /^[\s,;|"]*$/.test(text);
}

/** Whether a line is a rule of dashes, as programs print one under a header. */
export function isRule(text: string): boolean {
  return /^[-=+|:,;\s]+$/.test(text) && /---|===|--[\s|+,;]+--/.test(text);
}

/** Whether a line may be a record whose label begins with #. */
function isMarkedRecord(line: HeadLine, separator: string): boolean {
  return /^#[^\s#]/.test(line.text) && cellsIn(line, separator).some(isCoordinate);
}

class TableSearch {
  readonly #lines: HeadLine[];
  /** The lines that are no comments. */
  readonly #rows: HeadLine[];
  readonly #separators: string[];
  readonly #settings: ReadSettings;

  constructor(lines: HeadLine[], separators: string[], settings: ReadSettings) {
    this.#lines = lines.filter((line) => !isEmptyRow(line));
    this.#rows = this.#lines.filter(({ text }) => !isCommentLine(text, settings));
    this.#separators = separators;
    this.#settings = settings;
    // If the options say which fields are labels, all of those may begin with #.
    if (this.#rows.length === 0 && namesLabels(settings)) {
      this.#rows = this.#lines.filter((line) => isMarkedRecord(line, this.#bestSeparator(line)));
    }
  }

  find(): TableHead {
    const { header } = this.#settings;
    const [first] = this.#rows;
    if (!first) return this.#tableAt(undefined, this.#separators[0]);
    if (header === false) return this.#tableAt(first, this.#bestSeparator(first));
    const found = this.#byKnownNames() ?? this.#byFirstNumbers();
    if (found?.header || (found && !header)) return found;
    // A header because the options say so, or a header alone.
    const line = found?.firstRow ?? first;
    const separator = found?.separator ??
      maxBy(this.#separators, (one) => cellsIn(line, one).length);
    return this.#under({ line, names: cellsIn(line, separator) }, separator);
  }

  #tableAt(firstRow: HeadLine | undefined, separator: string): TableHead {
    const titles = this.#rows.filter(({ number }) => number < (firstRow?.number ?? Infinity));
    return { separator, firstRow, titles, lastLine: titles.at(-1)?.number ?? 0 };
  }

  #under(header: Header, separator: string): TableHead {
    const { line } = header;
    const isComment = !this.#rows.includes(line);
    const lastLine = isComment ? line.number : line.split({ separator, style: "quoted" }).lastLine;
    const firstRow = this.#rows.find(({ number }) => number > lastLine);
    return { ...this.#tableAt(line, separator), header, firstRow, lastLine };
  }

  /**
   * A header with known names, best above a row that fits it. No line above it may be all numbers.
   */
  #byKnownNames(): TableHead | undefined {
    let confirmed: TableHead | undefined;
    let unconfirmed: TableHead | undefined;
    for (const line of this.#rows.slice(0, MOST_TITLES)) {
      const splits = this.#separators.map((separator) => cellsIn(line, separator));
      if (splits.some((cells) => cells.length > 1 && numericShare(cells) === 1)) break;
      for (const [i, separator] of this.#separators.entries()) {
        const names = splits[i];
        const rating = rateNames(names, this.#settings);
        if (!rating) continue;
        const table = this.#under({ line, names }, separator);
        const next = table.firstRow ? cellsIn(table.firstRow, separator) : [];
        const fits = next.length > 1 && numericShare(next) > 0 &&
          (separator !== " " || next.length >= names.length);
        if (fits && rating === "whole" && (!confirmed || numericShare(names) === 0)) return table;
        if (fits) confirmed ??= table;
        else if (separator !== " " || !table.firstRow) unconfirmed ??= table;
      }
    }
    return confirmed ?? unconfirmed;
  }

  /** The table begins at the first line of numbers, and the line above it may be its header. */
  #byFirstNumbers(): TableHead | undefined {
    for (const [row, line] of this.#rows.slice(0, MOST_TITLES).entries()) {
      const separator = this.#bestSeparator(line);
      const cells = cellsIn(line, separator);
      const others = this.#rows.slice(row + 1, row + 4).map((other) => this.#bestSeparator(other));
      const isTitle = numericShare(cells) < 1 && others.length > 0 && !others.includes(separator);
      if (isTitle || !this.#isRow(cells)) continue;
      const header = this.#headerAbove(line, cells.length, separator);
      return header ? this.#under(header, separator) : this.#numberedOrNot(line, cells, separator);
    }
    return undefined;
  }

  #headerAbove(row: HeadLine, width: number, separator: string): Header | undefined {
    const above = this.#lines.filter(({ number }) => number < row.number);
    // Between a header and the first sure row there may be rows whose labels begin with #.
    const isMarkedRow = (line: HeadLine): boolean =>
      isMarkedRecord(line, separator) && !rateNames(cellsIn(line, separator), this.#settings);
    const line = above.findLast((line) => !isMarkedRow(line));
    if (!line) return undefined;
    const isComment = !this.#rows.includes(line);
    const cells = cellsIn(line, separator);
    const names = isComment ? withoutMark(cells, separator) : cells;
    const isLikely = isComment ? rateNames(names, this.#settings) : names.length > 1 || width === 1;
    const fits = names.length >= width - 1 && (separator !== " " || names.length <= width);
    return isLikely && fits ? { line, names } : undefined;
  }

  /** pandas numbers the columns of a frame without names, and leaves its index without one. */
  #numberedOrNot(line: HeadLine, cells: string[], separator: string): TableHead {
    const hasIndex = cells[0] === "";
    const names = cells.slice(+hasIndex);
    const asRecord = this.#tableAt(line, separator);
    if (names.length < 2 || names.some((name, i) => name !== String(i))) return asRecord;
    const asHeader = this.#under({ line, names: cells }, separator);
    if (hasIndex || this.#settings.header) return asHeader;
    const hasDecimals = this.#rows.some((row) =>
      row.number > line.number && cellsIn(row, separator).some((cell) => /\d[.,]\d/.test(cell))
    );
    if (names.length > 2 && hasDecimals) {
      const text = "took this line for pandas' header; else give --header no";
      return { ...asHeader, note: headerDoubt(text, "yes", "no") };
    }
    if (names.length === 2 && !hasDecimals && !this.#settings.reference) return asRecord;
    const text = "took this line for a record; if pandas wrote it as a header, give --header yes";
    return { ...asRecord, note: headerDoubt(text, "no", "yes") };
  }

  /** A row with some bad values is still a row, so that it is refused and not taken for a title. */
  #isRow(cells: string[]): boolean {
    const { columns, reference } = this.#settings;
    const positions = positionsIn(columns ?? []);
    if (positions.length > 0) {
      return positions.some((position) => isValue(cells[position - 1] ?? ""));
    }
    if (cells.some(isGeometry)) return true;
    const mayBeOneNumber = reference === "auto" || reference?.length === 1;
    const isFailedRun = reference !== undefined &&
      cells.every((cell) => /^(-?nan|n\/?a)$/i.test(cell));
    return (cells.some(isCoordinate) || isFailedRun) && (cells.length > 1 || mayBeOneNumber);
  }

  #bestSeparator(line: HeadLine): string {
    return maxBy(this.#separators, (separator) => separatorScore(line, separator));
  }
}

/** A field in quotes that has a space in it, beside another separator. */
const SPACE_IN_QUOTES = /[,;|]"[^" ]* [^"]*"|^"[^" ]* [^"]*"[,;|]/;

/** Mostly the share of the cells that are numbers. */
function separatorScore(line: HeadLine, separator: string): number {
  const cells = cellsIn(line, separator);
  // The numbers in a geometry's text, or in a quoted list, must not be taken for cells.
  if (cells.some(isWholeGeometry)) return 2 - 1 / cells.length;
  if (cells.length < 2) return Number.MIN_VALUE;
  if (separator === " " && SPACE_IN_QUOTES.test(line.text.slice(0, JUDGED_CELLS))) return 0;
  return numericShare(cells) || (cells.slice(0, JUDGED_CELLS).some(isValue) ? Number.EPSILON : 0);
}

function isWholeGeometry(cell: string): boolean {
  return cell.endsWith(")") && isGeometry(cell) &&
    cell.split("(").length === cell.split(")").length;
}

function headerDoubt(text: string, taken: "yes" | "no", other: "yes" | "no"): Note {
  return doubt("header", text, { answer: { header: taken }, others: [{ header: other }] });
}

/** The 1-based positions among fields as options name them, such as `3`, `1+2` or `4.0`. */
export function positionsIn(fields: (string | number)[]): number[] {
  const parts = fields.flatMap((field) => String(field).split(/[+,]/));
  return parts.filter((part) => /^\s*\d+($|[ .(])/.test(part)).map((part) => parseInt(part));
}

/** The first cells tell, and a line may have millions. */
const JUDGED_CELLS = 1 << 12;

export function numericShare(allCells: string[]): number {
  const cells = allCells.slice(0, JUDGED_CELLS);
  return cells.filter(isCoordinate).length / Math.max(1, cells.filter(Boolean).length);
}

/** The first item with the highest score. */
function maxBy<T>(items: T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}
