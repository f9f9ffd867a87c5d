// The first lines of a table, from which its dialect is detected.
import type { ReadSettings } from "../../settings/options.ts";
import { isCoordinate } from "../../values/cell_values.ts";
import { type Splitting, unquoted } from "./cells.ts";

/** A line of text, or a row that a program has split already. */
export interface SampleLine {
  text: string;
  /** Counted from 1. */
  number: number;
  /** The fields of the record that begins here, and the number of that record's last line. */
  split(splitting: Splitting): { cells: string[]; lastLine: number };
}

/** The first cells are enough to judge a line by, and a line may have millions. */
export const MAX_JUDGED_CELLS = 1 << 12;

/** Comments that optimisers write into their files. */
function isPointComment(text: string): boolean {
  return /^\s*(\/\/|%)/.test(text);
}

export function isCommentLine(text: string, { reference }: ReadSettings): boolean {
  return /^\s*#/.test(text) || (reference !== undefined && isPointComment(text));
}

/** A line's cells without the empty ones at its end. */
export function cellsIn(line: SampleLine, delimiter: string): string[] {
  const { cells } = line.split({ delimiter, style: "quoted" });
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

/** The names in a comment, without its mark. */
export function withoutMark([first = "", ...others]: string[], delimiter: string): string[] {
  const name = unquoted(first.replace(/^\s*(#+|\/\/|%)/, ""));
  return name === "" && delimiter === " " ? others : [name, ...others];
}

/** Whether a line has nothing but delimiters and quotes. */
export function isEmptyRow({ text }: SampleLine): boolean {
  return /^[\s,;|"]*$/.test(text);
}

/** Whether a line is a rule of dashes, as programs print one under a header. */
export function isRule(text: string): boolean {
  return /^[-=+|:,;\s]+$/.test(text) && /---|===|--[\s|+,;]+--/.test(text);
}

/** The share of the filled cells that could be coordinates. */
export function numericShare(allCells: string[]): number {
  const cells = allCells.slice(0, MAX_JUDGED_CELLS);
  return cells.filter(isCoordinate).length / Math.max(1, cells.filter(Boolean).length);
}
