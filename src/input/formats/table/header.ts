// Finds the titles and the header above a table's records, given its delimiter.
import type { KnownHeader } from "../../records/schema.ts";
import { doubt, type Note } from "../../settings/note.ts";
import { namesLabels, positionsIn } from "../../settings/options.ts";
import { isCoordinate, isValue } from "../../values/cell_values.ts";
import { isGeometry } from "../../values/points.ts";
import { regionIn } from "../../values/regions.ts";
import { askedColumns, type TableHints } from "./hints.ts";
import {
  cellsIn,
  isCommentLine,
  isEmptyRow,
  MAX_JUDGED_CELLS,
  numericShare,
  type SampleLine,
  withoutMark,
} from "./sample_line.ts";

export interface Header {
  line: SampleLine;
  names: string[];
}

/** The top of a table. */
export interface TableHead {
  delimiter: string;
  header?: Header;
  /** Set if the header has the names of coordinates. */
  known?: KnownHeader;
  /** The first line that is surely a record. */
  firstRow?: SampleLine;
  /** Lines above the table that are neither comments nor its header. */
  titles: SampleLine[];
  /** Records begin after the line with this number. */
  lastLine: number;
  note?: Note;
}

const MAX_TITLES = 30;

export function findHead(lines: SampleLine[], delimiter: string, hints: TableHints): TableHead {
  return new HeadSearch(lines, delimiter, hints).find();
}

/** Whether the header has known names, and the row below it could be a record of theirs. */
export function isConfirmed({ delimiter, header, known, firstRow }: TableHead): boolean {
  const cells = known && firstRow ? cellsIn(firstRow, delimiter) : [];
  const isWideEnough = delimiter !== " " ||
    (firstRow?.split({ delimiter, style: "quoted" }).cells.length ?? 0) >=
      (header?.names.length ?? 0);
  return cells.length > 1 && numericShare(cells) > 0 && isWideEnough;
}

class HeadSearch {
  readonly #lines: SampleLine[];
  /** The lines that are no comments. */
  readonly #rows: SampleLine[];
  readonly #delimiter: string;
  readonly #hints: TableHints;

  constructor(lines: SampleLine[], delimiter: string, hints: TableHints) {
    this.#delimiter = delimiter;
    this.#hints = hints;
    this.#lines = lines.filter((line) => !isEmptyRow(line));
    this.#rows = this.#lines.filter(({ text }) => !isCommentLine(text, hints.settings));
    // If the options say which fields are labels, all of those may begin with #.
    if (this.#rows.length === 0 && namesLabels(hints.settings)) {
      this.#rows = this.#lines.filter((line) => this.#isMarkedRecord(line));
    }
  }

  find(): TableHead {
    const { header } = this.#hints.settings;
    const [first] = this.#rows;
    if (!first || header === false) return this.#tableAt(first);
    const found = this.#byKnownNames() ?? this.#byFirstNumbers();
    if (found?.header || (found && !header)) return found;
    // A header because the options say so, or a header without any record.
    const line = found?.firstRow ?? first;
    return this.#under({ line, names: this.#cellsIn(line) });
  }

  #cellsIn(line: SampleLine): string[] {
    return cellsIn(line, this.#delimiter);
  }

  #recognize(names: string[]): KnownHeader | undefined {
    return this.#hints.recognizeHeader(names, this.#hints.settings);
  }

  /** Whether a line may be a record whose label begins with #. */
  #isMarkedRecord(line: SampleLine): boolean {
    return /^#[^\s#]/.test(line.text) && this.#cellsIn(line).some(isCoordinate);
  }

  #tableAt(firstRow: SampleLine | undefined): TableHead {
    const titles = this.#rows.filter(({ number }) => number < (firstRow?.number ?? Infinity));
    return { delimiter: this.#delimiter, firstRow, titles, lastLine: titles.at(-1)?.number ?? 0 };
  }

  #under(header: Header): TableHead {
    const { line, names } = header;
    const splitting = { delimiter: this.#delimiter, style: "quoted" } as const;
    const lastLine = this.#rows.includes(line) ? line.split(splitting).lastLine : line.number;
    const firstRow = this.#rows.find(({ number }) => number > lastLine);
    return { ...this.#tableAt(line), header, known: this.#recognize(names), firstRow, lastLine };
  }

  /**
   * A header with known names, best above a row that fits it. No line above it may be all numbers.
   */
  #byKnownNames(): TableHead | undefined {
    const isByPosition = askedColumns(this.#hints.settings).length > 0;
    let confirmed: TableHead | undefined;
    let unconfirmed: TableHead | undefined;
    for (const line of this.#rows.slice(0, MAX_TITLES)) {
      const names = this.#cellsIn(line);
      if (names.length > 1 && numericShare(names) === 1) break;
      const known = this.#recognize(names);
      if (isByPosition && !known && this.#isRow(names)) break;
      if (!known || this.#isRecordWithWord(line, known)) continue;
      const table = this.#withRecordsAbove(this.#under({ line, names }));
      if (!isConfirmed(table)) {
        if (this.#delimiter !== " " || !table.firstRow) unconfirmed ??= table;
      } else if (known.isComplete && (!confirmed || numericShare(names) === 0)) {
        return table;
      } else {
        confirmed ??= table;
      }
    }
    return confirmed ?? unconfirmed;
  }

  /**
   * A cell such as "high" makes no header of a line that has values, or that stands under one as
   * wide. Only numbers in the columns of its names do.
   */
  #isRecordWithWord(line: SampleLine, { columns }: KnownHeader): boolean {
    const widthOf = (row: SampleLine): number =>
      row.split({ delimiter: this.#delimiter, style: "quoted" }).cells.length;
    const place = this.#rows.indexOf(line);
    const cells = this.#cellsIn(line);
    const isUnderRow = this.#rows.slice(0, place).some((row) =>
      widthOf(row) === widthOf(line) && this.#cellsIn(row).length > 1
    );
    if (!isUnderRow && !cells.slice(0, MAX_JUDGED_CELLS).some(isValue)) return false;
    const others = this.#rows.filter((row) => row !== line).map((row) => this.#cellsIn(row));
    return !others.some((row) => columns.some((column) => /\d/.test(row[column] ?? "")));
  }

  /** Sorting a file moves its header among the records. Those above it are no titles. */
  #withRecordsAbove(table: TableHead): TableHead {
    const { header, known, titles } = table;
    const record = known!.isComplete && titles.find((line) => {
      const { cells } = line.split({ delimiter: this.#delimiter, style: "quoted" });
      const coordinates = known!.columns.map((column) => cells[column]);
      return cells.length === header!.names.length && coordinates.every(isValue);
    });
    if (!record) return table;
    const text = `line ${record.number} stands above the header, but is read as a record; ` +
      "if it is a title, put # and a space before it";
    return { ...table, ...this.#tableAt(record), note: doubt("header", text) };
  }

  /** The table begins at the first line of numbers, and the line above it may be its header. */
  #byFirstNumbers(): TableHead | undefined {
    const isRow = (line: SampleLine, place: number): boolean =>
      this.#isRow(this.#cellsIn(line)) && !this.#isSentence(line, this.#rows[place + 1]);
    const row = this.#rows.slice(0, MAX_TITLES).find(isRow);
    if (!row) return undefined;
    const header = this.#headerAbove(row);
    return header ? this.#under(header) : this.#numberedOrNot(row);
  }

  /** Spaces split a title such as "Results, May 2024" too. Its punctuation tells it from a row. */
  #isSentence(line: SampleLine, next: SampleLine | undefined): boolean {
    if (this.#delimiter !== " " || this.#hints.settings.columns || !next) return false;
    const cells = this.#cellsIn(line);
    const isPunctuated = /[,;|] /.test(line.text);
    return isPunctuated && numericShare(cells) < 1 && cells.length !== this.#cellsIn(next).length;
  }

  #headerAbove(row: SampleLine): Header | undefined {
    // Between a header and the first sure row there may be rows whose labels begin with #.
    const isMarkedRow = (line: SampleLine): boolean =>
      this.#isMarkedRecord(line) && !this.#recognize(this.#cellsIn(line));
    const line = this.#lines.findLast((line) => line.number < row.number && !isMarkedRow(line));
    if (!line) return undefined;
    const isComment = !this.#rows.includes(line);
    const cells = this.#cellsIn(line);
    const names = isComment ? withoutMark(cells, this.#delimiter) : cells;
    const width = this.#cellsIn(row).length;
    const isLikely = isComment ? this.#recognize(names) : names.length > 1 || width === 1;
    const { cells: all } = row.split({ delimiter: this.#delimiter, style: "quoted" });
    const fits = names.length >= width - 1 &&
      (this.#delimiter !== " " || names.length <= all.length);
    return isLikely && fits ? { line, names } : undefined;
  }

  /** pandas numbers the columns of a frame without names, and leaves its index without one. */
  #numberedOrNot(line: SampleLine): TableHead {
    const { header, reference } = this.#hints.settings;
    const cells = this.#cellsIn(line);
    const hasIndex = cells[0] === "";
    const names = cells.slice(+hasIndex);
    const asRecord = this.#tableAt(line);
    if (names.length < 2 || names.some((name, i) => name !== String(i))) return asRecord;
    const asHeader = this.#under({ line, names: cells });
    if (hasIndex || header) return asHeader;
    const hasDecimals = this.#rows.some((row) =>
      row.number > line.number &&
      this.#cellsIn(row).some((cell) => /^[+-]?\d+[.,]\d+(e.*)?$/i.test(cell))
    );
    if (names.length > 2 && hasDecimals) {
      const text = "took this line for pandas' header; else give --header no";
      return { ...asHeader, note: headerDoubt(text, "yes", "no") };
    }
    if (names.length === 2 && !hasDecimals && !reference) return asRecord;
    const text = "took this line for a record; if pandas wrote it as a header, give --header yes";
    return { ...asRecord, note: headerDoubt(text, "no", "yes") };
  }

  /** A row with some bad values is still a row, so that it is refused and not taken for a title. */
  #isRow(cells: string[]): boolean {
    const { columns = [], reference } = this.#hints.settings;
    const isFailure = (cell: string): boolean => /^(-?nan|n\/?a|null|none)$/i.test(cell);
    const asked = positionsIn(columns).map((position) => cells[position - 1] ?? "");
    if (asked.length > 0) {
      return asked.some((cell) => isValue(cell) || isFailure(cell) || regionIn(cell));
    }
    if (cells.some((cell) => isGeometry(cell) || regionIn(cell))) return true;
    const mayBeOneNumber = reference === "auto" || reference?.length === 1;
    const hasValues = cells.some(isCoordinate) || cells.every(isFailure);
    return hasValues && (cells.length > 1 || mayBeOneNumber);
  }
}

function headerDoubt(text: string, taken: "yes" | "no", other: "yes" | "no"): Note {
  return doubt("header", text, { answer: { header: taken }, others: [{ header: other }] });
}
