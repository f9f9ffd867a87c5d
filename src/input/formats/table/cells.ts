// From a table's text to its fields.
import { InputError } from "../../../base/errors.ts";
import { afterLineBreak, LINE_FEED, lineEnd, RETURN } from "../bytes/lines.ts";
import { textOf } from "../bytes/text.ts";
import { looksNumeric } from "../../values/numbers.ts";

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;

/** How a line is cut into fields. */
export interface Splitting {
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  /** As in RFC 4180; or with no quoting; or as BED has it. */
  style: "quoted" | "plain" | "bed";
  /** The fields of a record, if known. */
  width?: number;
}

/** Text up to `end`, and whether the input ends there. */
export interface Text {
  bytes: Uint8Array;
  end: number;
  isLast: boolean;
}

export interface Split {
  cells: string[];
  /** Where the line break after the record stands. */
  end: number;
  /** A quoted field holds lines that would be records by themselves. */
  holdsRecords?: boolean;
  /** Why the quotes are wrong, though the record's end is clear. */
  fault?: InputError;
}

/** A field without its quotes or the white space around it. */
export function unquoted(field: string): string {
  const cell = field.trim();
  const isQuoted = cell.length > 1 && cell[0] === '"' && cell.at(-1) === '"';
  return isQuoted ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

export function cellAt(bytes: Uint8Array, start: number, end: number): string {
  return unquoted(textOf(bytes, start, end));
}

/** The fields of one line, whatever its quotes. */
export function plainCells(line: string, { delimiter, style }: Splitting): string[] {
  if (style === "bed") return bedFields(line).map(unquoted);
  return (delimiter === " " ? line.trim().split(/[ \t]+/) : line.split(delimiter)).map(unquoted);
}

/**
 * The first three are separated by any run of spaces and tabs. Later ones may hold spaces between
 * tabs.
 */
function bedFields(line: string): string[] {
  const [, chromosome, start, end, rest] = /^\s*(\S+)[ \t]+(\S+)[ \t]+(\S+)(.*)$/s.exec(line) ?? [];
  const byTabs = (): string[] => line.split("\t");
  if (rest === undefined) return line.trim().split(/[ \t]+/);
  if (!/^"?\d/.test(start) && byTabs().length >= 3) return byTabs();
  const others = rest.includes("\t") ? rest.replace(/^ *\t?/, "").split("\t") : rest.match(/\S+/g);
  return [chromosome, start, end, ...others ?? []];
}

/** The record at `at`; nothing if a quote is still open at the end of the text. */
export function splitRecord(text: Text, at: number, splitting: Splitting): Split | undefined {
  const end = lineEnd(text.bytes, at, text.end);
  const line = textOf(text.bytes, at, end);
  if (splitting.style !== "quoted" || !line.includes('"')) {
    return { cells: plainCells(line, splitting), end };
  }
  const split = new QuotedRecord(text, splitting, line).split(at);
  const { delimiter, width } = splitting;
  if (delimiter !== "\t" || split?.end !== end || split.cells.length === width) return split;
  // One field that begins with a quote and a later one that ends with one are still two.
  const cells = plainCells(line, splitting);
  return cells.length === width ? { cells, end } : split;
}

const OPEN = -1;
const PLAIN = -2;

class QuotedRecord {
  readonly #text: Text;
  readonly #splitting: Splitting;
  readonly #delimiter: number;
  /** Between tabs or spaces, a quote is often only a character, as in the words that OCR found. */
  readonly #isLenient: boolean;
  readonly #firstLine: string;
  #firstCells?: string[];
  #holdsRecords = false;

  constructor(text: Text, splitting: Splitting, firstLine: string) {
    this.#text = text;
    this.#splitting = splitting;
    this.#delimiter = splitting.delimiter.charCodeAt(0);
    this.#isLenient = this.#delimiter === TAB || this.#delimiter === SPACE;
    this.#firstLine = firstLine;
  }

  split(at: number): Split | undefined {
    const { bytes } = this.#text;
    const cells: string[] = [];
    let fault: InputError | undefined;
    if (this.#firstLine[0] === "\ufeff") at += 3;
    for (let start = this.#afterPadding(at);; start = this.#afterPadding(at + 1)) {
      const closed = bytes[start] === QUOTE ? this.#quoteEnd(start) : PLAIN;
      if (closed === OPEN) return undefined;
      if (closed !== PLAIN && !this.#endsField(closed)) {
        fault = new InputError(
          "a quoted field is not closed, or text follows its closing quote; " +
            'write a quote inside it as ""',
        );
      }
      at = closed === PLAIN ? start : closed;
      while (!this.#isLineEnd(at) && !this.#isDelimiter(at)) at++;
      if (at > start || this.#delimiter !== SPACE) cells.push(cellAt(bytes, start, at));
      if (this.#isLineEnd(at)) return { cells, end: at, holdsRecords: this.#holdsRecords, fault };
    }
  }

  /** Where the quoted text at `start` ends; or `OPEN`; or `PLAIN` if the quote encloses nothing. */
  #quoteEnd(start: number): number {
    const { bytes, end, isLast } = this.#text;
    let holdsRecords = false;
    for (let at = start + 1; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE && (at + 1 === end || bytes[at + 1] !== QUOTE)) {
        if (this.#isLenient && !this.#endsField(at + 1)) return PLAIN;
        this.#holdsRecords ||= holdsRecords;
        return at + 1;
      }
      if (byte === QUOTE) at++;
      if (holdsRecords || (byte !== LINE_FEED && byte !== RETURN)) continue;
      holdsRecords = this.#swallowsRecord(afterLineBreak(bytes, at));
      if (holdsRecords && this.#isLenient) return PLAIN;
    }
    return isLast && this.#isLenient ? PLAIN : OPEN;
  }

  /** A line that closes the quote is a record of its own only if the one that opened it is too. */
  #swallowsRecord(at: number): boolean {
    const { bytes, end } = this.#text;
    const last = lineEnd(bytes, at, end);
    this.#firstCells ??= plainCells(this.#firstLine, this.#splitting);
    const width = this.#splitting.width ?? this.#firstCells.length;
    // Each field takes a byte, and most lines of long quoted text can be ruled out by that.
    if (last - at < width) return false;
    const isRecord = (cells: string[]): boolean =>
      cells.length === width && cells.some(looksNumeric);
    const line = textOf(bytes, at, last);
    if (line.includes('"') && !isRecord(this.#firstCells)) return false;
    return isRecord(plainCells(line, this.#splitting));
  }

  #afterPadding(at: number): number {
    const { bytes, end } = this.#text;
    while (at < end && (bytes[at] === SPACE || (bytes[at] === TAB && this.#delimiter !== TAB))) {
      at++;
    }
    return at;
  }

  #endsField(at: number): boolean {
    const next = this.#afterPadding(at);
    return this.#isDelimiter(at) || this.#isDelimiter(next) || this.#isLineEnd(next);
  }

  #isDelimiter(at: number): boolean {
    const byte = this.#text.bytes[at];
    return byte === this.#delimiter || (byte === TAB && this.#delimiter === SPACE);
  }

  #isLineEnd(at: number): boolean {
    const { bytes, end } = this.#text;
    return at >= end || bytes[at] === LINE_FEED || bytes[at] === RETURN;
  }
}
