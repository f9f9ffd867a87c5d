import { InputError } from "../../base/errors.ts";
import { isComment, type Line } from "../bytes/first_lines.ts";
import { plainName } from "../fields/names.ts";
import { shapeOf } from "../fields/record_shape.ts";
import type { Reading } from "../reading.ts";
import type { Dialect } from "./dialect.ts";
import { columnsOf } from "./table_head.ts";

const BED_COLUMNS = ["chrom", "start", "end"];
const CHROMOSOME_NAME =
  /^(chr(\d+[LRab]?|[IVX]+|[YZW]|MT?|Un)(_\w+)?|(scaffold|contig)_?\d+|N[CTWZ]_\d+(\.\d+)?)$/i;

export function isChromosomeColumn(name: string): boolean {
  return /^(chr|chrom|chromosome|seqnames?|seqid|contig)$/.test(plainName(name));
}

export function isBedPreamble(text: string): boolean {
  return /^(track|browser)(\s+\D|\s*$)/.test(text);
}

/** The three fields that count. The rest of a BED line is free text, in which a quote means nothing. */
export function bedCells(text: string, separator: string): string[] {
  const cells = separator === "\t"
    ? text.split("\t", BED_COLUMNS.length)
    : text.trim().split(/[ \t]+/, BED_COLUMNS.length);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/s, "$1"));
}

function bedSeparator({ text }: Line): string {
  return text.trim().split("\t").length >= 3 ? "\t" : " ";
}

function isBedHeader(cells: string[]): boolean {
  const [chromosome = "", start = "", end = ""] = cells.map(plainName);
  return isChromosomeColumn(chromosome) && start.endsWith("start") && /(end|stop)$/.test(end);
}

/** A label and numbers could as well be a box, so it takes a track line, BED's header or a chromosome's usual name. */
export function looksLikeBed(lines: Line[]): boolean {
  const first = lines.find((line) => !isComment(line));
  if (!first) return false;
  if (/^(track\s+\w+=|browser\s+(position|hide|full|dense|pack|squish))/.test(first.text)) {
    return true;
  }
  const cells = bedCells(first.text, bedSeparator(first));
  const isInterval = CHROMOSOME_NAME.test(cells[0]) &&
    /^\d+ \d+$/.test(`${cells[1]} ${cells[2]}`);
  return isInterval || isBedHeader(cells);
}

export function bedDialect(lines: Line[], reading: Reading): Dialect | undefined {
  const { options } = reading,
    rows = lines.filter((line) => !isComment(line) && !isBedPreamble(line.text));
  const first = rows[0] && bedCells(rows[0].text, bedSeparator(rows[0])),
    header = first && isBedHeader(first) ? first : undefined;
  const firstRow = rows[header ? 1 : 0];
  if (!firstRow) return undefined;
  const fields = columnsOf(BED_COLUMNS, []),
    [chromosome, low, high] = fields,
    { groupBy } = options;
  const isChromosome = groupBy === undefined || String(groupBy) === "1" ||
    isChromosomeColumn(String(groupBy));
  if (!isChromosome || options.columns || options.reference) {
    throw new InputError(
      "BED takes no --columns or --reference, and no --group-by but chrom; for those, give --format csv",
    );
  }
  reading.groupAs(groupBy === undefined ? "layers" : "results");
  const shape = shapeOf(
    reading.align([{ name: "start", kind: "ends", low, high }]),
    chromosome,
    options,
    true,
  );
  return {
    format: "bed",
    separator: bedSeparator(firstRow),
    mark: ".",
    shape,
    required: BED_COLUMNS.length,
    header,
    firstRow,
  };
}
