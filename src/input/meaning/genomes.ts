// Intervals on chromosomes: BED, GFF, and any table or JSON with such fields.
import { InputError, quote } from "../../base/errors.ts";
import type { Format } from "./options.ts";
import { blockRules } from "./blocks.ts";
import { type Context, firstNumbers, isGenomeFormat } from "./evidence.ts";
import type { Field, Form } from "./form.ts";
import { isPlanar, namingOf } from "./names.ts";
import { doubt, type Note } from "./note.ts";
import { looksNumeric } from "./numbers.ts";
import { type Axis, type Finding, isSameField, type Ref } from "./plan.ts";
import { asText, valueAt } from "./values.ts";
import { plainName } from "./words.ts";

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

const CHROMOSOME_FIELD =
  /^((chr|chrom|chromosome|contig|scaffold|chromosome\/scaffold)(name|id)?|seqnames?|seqid|genoname|seqregionname)$/;
const CHROMOSOME_VALUE =
  /^(chr(\d+[LRab]?|[IVX]+|[YZW]|MT?|Un)(_\w+)?|(scaffold|contig)_?\d+|N[CTWZ]_\d+(\.\d+)?)$/i;
const LENGTH_FIELD = /^(length|len|width|size)$/;
/** The pairs that are a record's own interval, the likeliest first. */
const OWN_INTERVALS = ["start", "chrom", "chr", "geno", "tx", "seqregion", "position", "pos", "bp"];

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

export function chromosomeOf(form: Form, { format }: Context): Field | undefined {
  return format === "bed" || format === "gff" ? form.fields[0] : form.called(CHROMOSOME_FIELD);
}

/**
 * The interval of a record that has a chromosome, a start and an end. Further pairs are no axes.
 */
export function genomeAxis(form: Form, context: Context): Finding | undefined {
  const { fields } = form;
  const interval = (low: Ref, high: Ref): Axis[] => [{ name: "start", kind: "ends", low, high }];
  const bed = context.format === "bed" ? { axes: interval(fields[1], fields[2]) } : undefined;
  if (isGenomeFormat(context)) {
    return { ...bed ?? { axes: interval(fields[3], fields[4]) }, statement: {} };
  }
  if (!chromosomeOf(form, context)) return undefined;
  const { axes } = namingOf(fields.map(({ name }) => name));
  // Beside a box in the plane, "chr" is a character.
  if (axes.filter(({ name }) => /^[xy]$/.test(name)).length > 1) return bed;
  const pairs = axes.filter(({ low }) => /start|begin/i.test(fields[low].name));
  if (bed && !pairs.some(({ low }) => low === 1)) return bed;
  if (pairs.length === 0) {
    const start = form.called(/^(chrom)?start$/);
    const size = form.called(LENGTH_FIELD);
    return start && size && { axes: [{ name: "start", kind: "size", low: start, high: size }] };
  }
  const own = OWN_INTERVALS.map((name) => pairs.find((pair) => pair.name === name)).find(Boolean);
  const { kind, low, high } = own ?? pairs[0];
  const text = `took ${quote(fields[low].name)}/${quote(fields[high].name)} for the interval, ` +
    "of several pairs; else give --columns";
  return {
    axes: [{ name: "start", kind, low: fields[low], high: fields[high] }],
    notes: own || pairs.length === 1 ? [] : [doubt("columns", text)],
  };
}

/**
 * What makes the one axis in `axes` a genome interval, or the doubt about leaving it a plain one.
 */
export function genomeRules(
  form: Form,
  { axes, chromosome: chosen }: Finding,
  groups: Ref[],
  context: Context,
): Partial<Finding> {
  const { settings: { oneBased, blocks, discrete, columns }, format } = context;
  const chromosome = chosen ?? ownChromosome(form, axes[0], context) ?? chromosomeOf(form, context);
  const isGrouped = (field: Ref): boolean => groups.some((group) => isSameField(group, field));
  if (axes.length > 1 && (oneBased || blocks)) {
    throw new InputError(`--one-based and --blocks are for intervals, not ${axes.length} axes`);
  }
  if (chromosome?.name === "chrom" && isPiece(axes)) {
    const mark = form.fields.find(({ name }) => name === "oneBased");
    const isOneBased = oneBased || (mark !== undefined && form.isAmong(mark, ["true"]));
    return { chromosome, isOneBased, mayBeFractional: true };
  }
  if (!chromosome || axes.length > 1 || !(columns || axes[0].name === "start")) {
    if (blocks) {
      throw new InputError("--blocks needs the blocks of BED12, which these records lack");
    }
    const ignored = chromosome ?? likelyChromosome(form, axes);
    if (!ignored || isGrouped(ignored)) return { isOneBased: oneBased };
    const text = `${quote(ignored.name)} is ignored, so all intervals lie on one line; ` +
      "--group-by keeps them apart";
    const note = doubt("pooled", text, { others: [{ groupBy: ignored.name }] });
    return { isOneBased: oneBased, notes: [note] };
  }

  const isOneBased = oneBased || format === "gff";
  const sign = isOneBased ? undefined : signOfOneBased(form, axes[0], context) ??
    (discrete && !isGenomeFormat(context) ? "--discrete is given" : undefined);
  const notes = format === "bed" && !context.hasHeader ? secondIntervalNotes(form) : [];
  if (sign) {
    const text = `${sign}, but the intervals are read as half-open; --one-based includes both ends`;
    notes.push(doubt("one-based", text, { others: [{ oneBased: true }] }));
  }
  // A genetic map, in centimorgans, is measured chromosome by chromosome.
  const mayBeFractional = isGrouped(chromosome) && !isGenomeFormat(context);
  return { chromosome, isOneBased, mayBeFractional, notes, ...blockRules(form, blocks) };
}

/** As `merge` and `gaps` write an interval. */
function isPiece([{ low, high }, other]: Axis[]): boolean {
  return !other && String(low.path) === "min,0" && String(high?.path) === "max,0";
}

/** In a row of BED that holds two intervals, each stands after its own chromosome. */
function ownChromosome({ fields }: Form, { low }: Axis, context: Context): Field | undefined {
  const before = context.format === "bed" ? fields[Number(low.path[0]) - 1] : undefined;
  return before && CHROMOSOME_VALUE.test(asText(before.value)) ? before : undefined;
}

/** A field under an unknown name that holds what looks like a chromosome. */
function likelyChromosome({ fields }: Form, axes: Axis[]): Field | undefined {
  if (axes.some((axis) => /^[xy]$/.test(axis.name)) || (axes.length > 2 && axes.every(isPlanar))) {
    return undefined;
  }
  return fields.find(({ name, value }) =>
    (typeof value === "string" && CHROMOSOME_VALUE.test(value)) ||
    isChromosomeField(name.replace(/[12AB]$/, ""))
  );
}

/** Plain names that together are the header of a one-based export: SAF, BioMart and GRanges. */
const ONE_BASED_HEADERS = [
  ["geneid", "chr", "start", "end", "strand"],
  ["chromosome/scaffoldname"],
  ["chromosomename"],
  ["seqnames", "strand"],
];

/** What shows that the intervals include both ends, if anything does. */
function signOfOneBased(
  form: Form,
  { kind, low, high }: Axis,
  context: Context,
): string | undefined {
  const length = kind === "ends" ? form.called(LENGTH_FIELD) : undefined;
  const rows = (length ? firstNumbers([low, high!, length], context) : [])
    .filter((row) => row.every(Number.isFinite));
  if (rows.length > 0 && rows.every(([start, end, size]) => size === end - start + 1)) {
    return `${quote(length!.name)} counts both ends`;
  }
  const names = new Set(form.fields.map(({ name }) => plainName(name)));
  if (ONE_BASED_HEADERS.some((header) => header.every((name) => names.has(name)))) {
    return "the header is that of a one-based export";
  }
  // Picard's lists have a strand where BED has a name, and a name where BED has a score.
  const isListed = (record: unknown): boolean => {
    const [, start, , strand, name = ""] = form.fields.map((field) =>
      asText(valueAt(record, field))
    );
    return +start > 0 && /^[+-]$/.test(strand) && name !== "" && !looksNumeric(name);
  };
  const isList = isGenomeFormat(context) && isListed(context.record) &&
    context.firstRecords().every(isListed);
  return isList ? "this looks like a Picard interval list" : undefined;
}

/** BEDPE, and what `bedtools intersect -wa -wb` writes, begin as BED does. */
function secondIntervalNotes({ fields }: Form): Note[] {
  const texts = fields.map(({ value }) => asText(value));
  const isPosition = (column: number): boolean => /^\d+$/.test(texts[column] ?? "");
  const at = texts.findIndex((text, column) =>
    column >= BED_FIELDS && CHROMOSOME_VALUE.test(text) &&
    isPosition(column + 1) && isPosition(column + 2)
  );
  if (at < 0) return [];
  const text = `fields ${at + 1} to ${at + 3} hold a second interval, which is not measured; ` +
    "--columns picks either";
  return [doubt("columns", text, { others: [{ columns: [at + 1, at + 2, at + 3] }] })];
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
