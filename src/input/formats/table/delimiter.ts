// Chooses a table's delimiter. Each candidate splits all first lines, and the splits are compared
// as wholes, so neither the order of the rows nor what one cell holds decides.
import { commonest } from "../../../base/arrays.ts";
import { InputError, quote } from "../../../base/errors.ts";
import { flagsOf } from "../../../base/flags.ts";
import { doubt } from "../../settings/note.ts";
import { delimiterName, namesLabels, type ReadSettings } from "../../settings/options.ts";
import { isValue } from "../../values/cell_values.ts";
import { looksNumeric } from "../../values/numbers.ts";
import { isGeometry } from "../../values/points.ts";
import { regionIn } from "../../values/regions.ts";
import { isOpenEnd, unfolded } from "../../values/values.ts";
import { findHead, isConfirmed, type TableHead } from "./header.ts";
import { askedColumns, type TableHints } from "./hints.ts";
import { isCommentLine, isEmptyRow, MAX_JUDGED_CELLS, type SampleLine } from "./sample_line.ts";

/** In order of preference: the later a character, the more often it is part of a cell's text. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
/** Of delimiters that fit equally well, a file's extension picks these. */
const DELIMITERS_OF_EXTENSION = new Map([["tsv", ["\t"]], ["csv", [";", ","]]]);
/** Coordinates in the right columns say more than rows of one width, which lists give too. */
const WEIGHT_OF_VALUES = 2;

/** The first lines as one delimiter splits them. */
interface Candidate {
  head: TableHead;
  rows: string[][];
  /** The columns that must hold coordinates, if the header or the options tell. */
  columns: number[];
  /** Whether a known header bears it out, or else rows of one width with coordinates. */
  fits: boolean;
  /** Compared in order; more is better. */
  scores: number[];
}

/** The delimiter, and with it the titles and the header. */
export function sniffTable(allLines: SampleLine[], hints: TableHints): TableHead {
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(allLines[0]?.text ?? "")?.[1];
  if (declared && declared > "~") {
    throw new InputError("the delimiter after sep= must be an ASCII character", { line: 1 });
  }
  const lines = allLines.slice(declared ? 1 : 0);
  const stated = hints.delimiter ?? declared ?? (areRegions(lines, hints) ? "\t" : undefined);
  const head = stated ? findHead(lines, stated, hints) : chooseHead(lines, hints);
  return { ...head, lastLine: Math.max(head.lastLine, declared ? allLines[0].number : 0) };
}

function chooseHead(lines: SampleLine[], hints: TableHints): TableHead {
  const occurs = (delimiter: string): boolean => lines.some(({ text }) => text.includes(delimiter));
  // A table of one column has no delimiter. The tab stands for that.
  const delimiters = DELIMITERS.filter((delimiter) => delimiter === "\t" || occurs(delimiter));
  const all = delimiters.map((delimiter) => candidateOf(lines, delimiter, hints));
  // A space stands for tabs too, and would pass over the empty cells between them.
  const candidates = all.filter(({ head }) => head.delimiter !== " " || !all[0].fits)
    .sort((first, second) => compareScores(second, first));
  const tied = candidates.filter((candidate) => compareScores(candidate, candidates[0]) === 0);
  const named = tied.filter(({ head }) =>
    DELIMITERS_OF_EXTENSION.get(hints.extension ?? "")?.includes(head.delimiter)
  );
  return breakTie(named.length > 0 ? named : tied);
}

function candidateOf(lines: SampleLine[], delimiter: string, hints: TableHints): Candidate {
  const head = findHead(lines, delimiter, hints);
  const { known, header, titles } = head;
  const asked = askedColumns(hints.settings);
  const columns = asked.length > 0 ? asked : known?.isComplete ? known.columns : [];
  const rows = rowsBelow(lines, head, hints.settings);
  const lineCount = Math.max(1, rows.length + titles.length + (header ? 1 : 0));
  const sumOver = (score: (cells: string[]) => number): number =>
    rows.reduce((sum, cells) => sum + score(cells), 0);
  const values = sumOver((cells) => cutsQuotes(cells, delimiter) ? 0 : valueScore(cells, columns));
  const widths = [
    ...header ? [header.line.split({ delimiter, style: "quoted" }).cells] : [],
    ...rows,
  ]
    .map(({ length }) => length);
  const width = commonest(widths);
  const alike = width > 1 || values > 0 ? widths.filter((own) => own === width).length : 0;
  const headerScore = isConfirmed(head)
    ? 2 + Number(known!.isComplete)
    : Number(known !== undefined);
  const scores = [
    headerScore,
    (WEIGHT_OF_VALUES * values + alike) / lineCount,
    columns.length > 0 ? 0 : sumOver(shareScore) / lineCount,
    rows.length > 0 ? 0 : width,
  ];
  const fits = isConfirmed(head) || (values > 0 && rows.every(({ length }) => length === width));
  return { head, rows, columns, fits, scores };
}

/** The fields of each record, with the empty ones at its end. */
function rowsBelow(lines: SampleLine[], head: TableHead, settings: ReadSettings): string[][] {
  const rows: string[][] = [];
  let passed = head.lastLine;
  for (const line of lines) {
    const isMarked = isCommentLine(line.text, settings) && line !== head.firstRow;
    if (line.number <= passed || isEmptyRow(line) || isMarked) continue;
    const { cells, lastLine } = line.split({ delimiter: head.delimiter, style: "quoted" });
    rows.push(cells);
    passed = lastLine;
  }
  return rows;
}

/** Whether the split goes through a field in quotes that stands beside another delimiter. */
function cutsQuotes(cells: string[], delimiter: string): boolean {
  // Between tabs, quotes are often plain text.
  if (delimiter === "\t") return false;
  const opening = cells.findIndex((cell) => /(^|[\t;|,])"[^"]*$/.test(cell));
  const closes = (cell: string): boolean => /^[^"]*"($|[\t;|,])/.test(cell);
  return opening >= 0 && cells.slice(opening + 1).some(closes);
}

/** 1 if the cells could make a box, and a half if they could but for missing values. */
function valueScore(cells: string[], columns: number[]): number {
  if (columns.length === 0) {
    const values = cells.slice(0, MAX_JUDGED_CELLS).filter(isWholeValue);
    return Number(
      values.length > 1 ||
        values.some((cell) => isGeometry(cell) || regionIn(cell) || unfolded(cell) !== cell),
    );
  }
  const others = columns.filter((column) => !isWholeValue(cells[column] ?? ""));
  if (others.length === 0) return 1;
  const areMissing = others.every((column) => column < cells.length && isOpenEnd(cells[column]));
  return areMissing && others.length < columns.length ? 1 / 2 : 0;
}

/** The numbers in a geometry's text must not be taken for cells, so a geometry beats them all. */
function shareScore(cells: string[]): number {
  const judged = cells.slice(0, MAX_JUDGED_CELLS).filter(Boolean);
  const values = judged.filter(isWholeValue);
  return values.some(isGeometry)
    ? 2 - 1 / judged.length
    : values.length / Math.max(1, judged.length);
}

/** A wrong delimiter leaves parts of values: "1," of "1, 2", or "POLYGON((0 0" of a geometry. */
function isWholeValue(cell: string): boolean {
  if (regionIn(cell)) return !/\s/.test(cell);
  if (cell.endsWith(",") || !isValue(cell)) return false;
  return !cell.includes("(") || cell.split("(").length === cell.split(")").length;
}

function compareScores({ scores }: Candidate, other: Candidate): number {
  return scores.map((score, i) => score - other.scores[i]).find(Boolean) ?? 0;
}

/** Takes the likeliest, with a doubt if another gives other coordinates. */
function breakTie(tied: Candidate[]): TableHead {
  if (tied.length === 1) return tied[0].head;
  const [best, ...others] = tied.toSorted((first, second) =>
    mixedCells(first) - mixedCells(second)
  );
  const taken = coordinatesOf(best);
  const rival = others.find((other) => ![taken, ""].includes(coordinatesOf(other)));
  if (!rival || taken === "") return best.head;
  const [answer, other] = [best, rival].map(({ head }) => ({
    delimiter: delimiterName(head.delimiter),
  }));
  const text = `two delimiters fit these lines, and ${quote(answer.delimiter)} was taken; ` +
    `for the other, give ${flagsOf(other)}`;
  return { ...best.head, note: doubt("delimiter", text, { answer, others: [other] }) };
}

/** A list holds items of one kind. A wrong delimiter joins labels and numbers into one cell. */
function mixedCells({ rows }: Candidate): number {
  const isMixed = (cell: string): boolean => {
    const items = cell.split(/[\t;|, ]+/).filter(Boolean);
    return items.some(looksNumeric) && !items.every(looksNumeric);
  };
  return rows.flat().filter(isMixed).length;
}

/** As one text, which is empty if no row has any. */
function coordinatesOf({ rows, columns }: Candidate): string {
  const valid = rows.filter((cells) => valueScore(cells, columns) === 1);
  const picked = (cells: string[]): string[] =>
    columns.length > 0 ? columns.map((column) => cells[column]) : cells.filter(isWholeValue);
  return valid.map((cells) => picked(cells).join("\t")).join("\n");
}

/** Whether each line is a region, whose thousands marks and name are no further fields. */
export function areRegions(
  lines: SampleLine[],
  { settings }: Pick<TableHints, "settings">,
): boolean {
  const rows = lines.filter(({ text }) => !isCommentLine(text, settings)).map(({ text }) =>
    text.trim()
  );
  const hasHeader = rows.length > 1 && /^\w+$/.test(rows[0]);
  return rows.length > 0 &&
    !namesLabels({
      ...settings,
      sumOver: [],
      groupBy: [...settings.groupBy, ...settings.sumOver].filter((field) => field !== "chrom"),
    }) &&
    rows.slice(+hasHeader).every(regionIn);
}
