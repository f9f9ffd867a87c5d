// Finds a table in its first lines: the separator, the titles above it, and the header if it has one.
import { InputError } from "../../base/errors.ts";
import { isComment, type Line } from "../bytes/first_lines.ts";
import { axesOf, plainName } from "../fields/names.ts";
import { looksNumeric } from "../fields/numbers.ts";
import { type Field, findField } from "../fields/fields.ts";
import type { InputOptions } from "../options.ts";
import { cellsOf } from "./cells.ts";

export interface TableHead {
  separator: string;
  header?: { line: Line; names: string[] };
  /** The lines from the first row on, without comments. */
  rows: Line[];
  /** Lines above the table that are neither comments nor its header. */
  titles: Line[];
}

const SEPARATORS = ["\t", ";", "|", ",", " "];
const MOST_TITLES = 30;

/** A line's cells without the empty ones at its end; none if it cannot be parsed on its own. */
export function cellsIn({ text }: { text: string }, separator: string): string[] {
  let cells: string[] = [];
  // A quote left open belongs to a field that goes on in the next line.
  for (const closed of [text, `${text}"`]) {
    try {
      cells = cellsOf(closed, separator);
      break;
    } catch (error) {
      // The record's own turn reports bad input.
      if (!(error instanceof InputError)) throw error;
    }
  }
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

/** A cell such as "[0, 1.5]", which pandas writes for a list, as a vector of cells. */
export function valueOfCell(cell: string): string | string[] {
  return /^(\[.*\]|\([^,]*,.*\))$/s.test(cell)
    ? cell.slice(1, -1).trim().split(/\s*,\s*|\s+/)
    : cell;
}

export function columnsOf(names: string[] | undefined, cells: string[]): Field[] {
  return (names ?? cells).map((name, column) => ({
    path: [column],
    // pandas reads its own index column back under this name.
    name: names ? name.replace(/^Unnamed: \d+$/, "") : String(column + 1),
    value: valueOfCell(cells[column] ?? ""),
    isNamed: names !== undefined,
  }));
}

export function findTable(allLines: Line[], options: InputOptions, separator?: string): TableHead {
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(allLines[0]?.text ?? "")?.[1];
  if (declared && declared > "~") {
    throw new InputError("the separator after sep= must be an ASCII character", { line: 1 });
  }
  const separators = declared ?? separator ? [(declared ?? separator)!] : SEPARATORS;
  const lines = allLines.slice(declared ? 1 : 0).filter(({ text }) => !/^[\s,;|"]*$/.test(text));
  const rows = lines.filter((line) => !isComment(line)), candidates = rows.slice(0, MOST_TITLES);
  const tableAt = (row: number, separator: string, header?: TableHead["header"]): TableHead => {
    const titles = rows.slice(0, row).filter((line) => line !== header?.line);
    return { separator, header, rows: rows.slice(row), titles };
  };

  // A header with known names, best above a row that fits it. No line above it may be all numbers.
  let confirmed: TableHead | undefined, unconfirmed: TableHead | undefined;
  for (const [row, line] of candidates.entries()) {
    const splits = separators.map((separator) => cellsIn(line, separator));
    if (splits.some((cells) => cells.length > 1 && numericShare(cells) === 1)) break;
    for (const [i, separator] of separators.entries()) {
      const names = splits[i], known = knownNames(names, options);
      if (!known) continue;
      const table = tableAt(row + 1, separator, { line, names }),
        next = rows[row + 1] && cellsIn(rows[row + 1], separator);
      const fits = next?.length > 1 && numericShare(next) > 0 &&
        (separator !== " " || next.length >= names.length);
      if (fits && known === "whole" && (!confirmed || numericShare(names) === 0)) return table;
      if (fits) confirmed ??= table;
      else if (separator !== " " || !next) unconfirmed ??= table;
    }
  }
  if (confirmed ?? unconfirmed) return (confirmed ?? unconfirmed)!;

  // Otherwise the table begins at the first line of numbers, and the line above it may be its header.
  for (const [row, line] of candidates.entries()) {
    const separator = bestSeparator(line, separators), cells = cellsIn(line, separator);
    const others = rows.slice(row + 1, row + 4).map((other) => bestSeparator(other, separators));
    const isTitle = numericShare(cells) < 1 && others.length > 0 && !others.includes(separator);
    if (isTitle || !isRow(cells, options)) continue;
    // pandas numbers the columns of a frame without names, behind the empty name of the index.
    if (cells.length > 2 && cells.every((cell, i) => cell === (i === 0 ? "" : String(i - 1)))) {
      return tableAt(row + 1, separator, { line, names: cells });
    }
    const above = lines[lines.indexOf(line) - 1];
    const names = above ? cellsIn({ text: above.text.replace(/^\s*#/, "") }, separator) : [];
    const isHeader = above &&
      (isComment(above) ? knownNames(names, options) : names.length > 1 || cells.length === 1) &&
      names.length >= cells.length - 1 && (separator !== " " || names.length <= cells.length);
    return tableAt(row, separator, isHeader ? { line: above, names } : undefined);
  }

  // No numbers at all: a header alone, or no table.
  const line = rows[0],
    widest = line && maxBy(separators, (separator) => cellsIn(line, separator).length);
  return line
    ? tableAt(1, widest, { line, names: cellsIn(line, widest) })
    : tableAt(0, separators[0]);
}

/** Whether these names hold the coordinates, or try to and are at fault. A title can look like the latter. */
function knownNames(
  names: string[],
  { columns, reference }: InputOptions,
): "whole" | "faulty" | undefined {
  const byName = columns?.filter((column) => !/^\d+$/.test(String(column)));
  try {
    if (byName?.length) {
      return byName.every((column) => findField(columnsOf(names, []), column))
        ? "whole"
        : undefined;
    }
    if (columns || reference || names.length < 2 || names.length > 20_000) return undefined;
    return names.some((name) => plainName(name) === "bbox") || axesOf(names).length > 0
      ? "whole"
      : undefined;
  } catch {
    // The error comes again, with its line, when the fields are selected.
    return names.some((name) => /[,;|\t]/.test(name)) ? undefined : "faulty";
  }
}

function isNumeric(cell: string): boolean {
  return looksNumeric([valueOfCell(cell)].flat()[0]);
}

function numericShare(cells: string[]): number {
  return cells.filter(isNumeric).length / Math.max(1, cells.filter(Boolean).length);
}

/** A row with some bad values is still a row, so that it is refused and not passed over as a title. */
function isRow(cells: string[], { columns, reference }: InputOptions): boolean {
  const positions = columns?.filter((column) => /^\d+$/.test(String(column)));
  if (positions?.length) return positions.some((position) => isNumeric(cells[+position - 1] ?? ""));
  return cells.some(isNumeric) && (cells.length > 1 || reference?.length === 1);
}

function bestSeparator(line: Line, separators: string[]): string {
  return maxBy(separators, (separator) => {
    const cells = cellsIn(line, separator);
    return cells.length > 1 ? numericShare(cells) : 1e-9;
  });
}

/** The first item with the highest score. */
function maxBy<T>(items: T[], score: (item: T) => number): T {
  const scores = items.map(score);
  return items[scores.indexOf(Math.max(...scores))];
}
