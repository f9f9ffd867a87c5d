// The formats whose columns have fixed names, and how to tell them by a row.

import type { Format } from "../settings/options.ts";
import { asText } from "../values/values.ts";
import { plainName } from "../values/words.ts";

export const BED_COLUMNS = [
  ...["chrom", "start", "end", "name", "score", "strand", "thickStart", "thickEnd", "itemRgb"],
  ...["blockCount", "blockSizes", "blockStarts"],
];

/** Those of narrowPeak, and but for the last those of broadPeak. BED itself never has ten. */
export const PEAK_COLUMNS = [...BED_COLUMNS.slice(0, 6), "signalValue", "pValue", "qValue", "peak"];

/** The others are optional. */
export const BED_FIELDS = 3;

export const GFF_COLUMNS = [
  ...["seqid", "source", "type", "start", "end", "score", "strand", "phase", "attributes"],
];

/** The last is optional. */
export const YOLO_COLUMNS = ["class", "cx", "cy", "w", "h", "confidence"];

export const CHROMOSOME_FIELD =
  /^((chr|chrom|chromosome|contig|scaffold|chromosome\/scaffold)(name|id)?|seqnames?|seqid|genoname|seqregionname)$/;

export const CHROMOSOME_VALUE =
  /^(chr(\d+[LRab]?|[IVX]+|[YZW]|MT?|Un)(_\w+)?|(scaffold|contig)_?\d+|N[CTWZ]_\d+(\.\d+)?)$/i;

export function isChromosomeField(name: string): boolean {
  return CHROMOSOME_FIELD.test(plainName(name));
}

export function isTrackLine(text: string): boolean {
  return /^(track|browser)(\s+\D|\s*$)/.test(text);
}

export function isBedHeader(cells: string[]): boolean {
  const [chromosome = "", start = "", end = ""] = cells.slice(0, 3).map(plainName);
  return isChromosomeField(chromosome) && start.endsWith("start") && /(end|stop)$/.test(end);
}

/**
 * A label and numbers could as well be a box, so a row is BED only with a chromosome's usual name.
 */
export function formatOfRow(
  row: ArrayLike<unknown>,
  hasColumns: boolean = false,
): Format | undefined {
  const isPosition = (column: number): boolean => /^-?\d[\d.e+]*$/.test(asText(row[column]));
  const hasStrand = /^[-+.?]$/.test(asText(row[6])) && /^[012.]$/.test(asText(row[7]));
  if (row.length === 9 && !isPosition(2) && isPosition(3) && isPosition(4) && hasStrand) {
    return "gff";
  }
  const isBed = CHROMOSOME_VALUE.test(asText(row[0])) && isPosition(1) && isPosition(2);
  // An aligner's row begins with a sequence, its length and a position.
  const isOther = hasColumns && Number(row[1]) > Number(row[2]);
  return isBed && !isOther ? "bed" : undefined;
}

/** The same for a table. One row with a usual name is enough, wherever it stands. */
export function formatOfRows(rows: string[][], hasColumns: boolean): Format | undefined {
  const first = formatOfRow(rows[0] ?? [], hasColumns);
  const hasPositions = (row: string[]): boolean => /^\d+$/.test(row[1]) && /^\d+$/.test(row[2]);
  if (first || rows.length === 0 || !hasPositions(rows[0])) return first;
  const isAscending = (row: string[]): boolean => Number(row[1]) <= Number(row[2]);
  const named = rows.filter((row) => formatOfRow(row) === "bed");
  return named.length > 0 && named.every(isAscending) ? "bed" : undefined;
}
