// Intervals on chromosomes: BED, GFF, and any table or JSON with such fields.
import { InputError, quote } from "../../base/errors.ts";
import type { Format } from "./options.ts";
import { type Context, firstNumbers, isGenomeFormat } from "./evidence.ts";
import type { Field, Form } from "./form.ts";
import { isPlanar, namingOf } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import type { Axis, Finding, Ref, Watch } from "./plan.ts";
import { asText, isVector, valueAt } from "./values.ts";
import { plainName } from "./words.ts";

export const BED_COLUMNS = [
  ...["chrom", "start", "end", "name", "score", "strand", "thickStart", "thickEnd", "itemRgb"],
  ...["blockCount", "blockSizes", "blockStarts"],
];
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
export function formatOfRow(row: ArrayLike<unknown>): Format | undefined {
  const isPosition = (column: number): boolean => /^-?\d[\d.e+]*$/.test(asText(row[column]));
  const hasStrand = /^[-+.?]$/.test(asText(row[6])) && /^[012.]$/.test(asText(row[7]));
  if (row.length === 9 && !isPosition(2) && isPosition(3) && isPosition(4) && hasStrand) {
    return "gff";
  }
  const isBed = CHROMOSOME_VALUE.test(asText(row[0])) && isPosition(1) && isPosition(2);
  return isBed ? "bed" : undefined;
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
  if (isGenomeFormat(context)) return bed ?? { axes: interval(fields[3], fields[4]) };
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
  const note = `took ${quote(fields[low].name)}/${quote(fields[high].name)} for the interval, ` +
    "of several pairs; else give --columns";
  return {
    axes: [{ name: "start", kind, low: fields[low], high: fields[high] }],
    notes: own || pairs.length === 1 ? [] : [note],
  };
}

/**
 * What makes the one axis in `axes` a genome interval, or the doubt about leaving it a plain one.
 */
export function genomeRules(
  form: Form,
  axes: Axis[],
  groups: Ref[],
  context: Context,
): Partial<Finding> {
  const { settings: { oneBased, blocks, discrete, columns }, format } = context;
  const chromosome = chromosomeOf(form, context);
  const isGrouped = (field: Ref): boolean =>
    groups.some(({ path }) => `${path}` === `${field.path}`);
  if (axes.length > 1 && (oneBased || blocks)) {
    throw new InputError(`--one-based and --blocks are for intervals, not ${axes.length} axes`);
  }
  if (!chromosome || axes.length > 1 || !(columns || axes[0].name === "start")) {
    if (blocks) throw new InputError("--blocks needs BED12 records; drop it, or give --format bed");
    const ignored = chromosome ?? likelyChromosome(form, axes);
    const note = ignored && !isGrouped(ignored) &&
      `${quote(ignored.name)} is ignored, so all intervals lie on one line; ` +
        "--group-by keeps them apart";
    return { isOneBased: oneBased, notes: note ? [note] : [] };
  }

  const isOneBased = oneBased || format === "gff";
  const notes = isOneBased ? [] : oneBasedNotes(form, axes[0], context);
  if (format === "bed" && !context.hasHeader && !columns) {
    notes.push(...secondIntervalNotes(form));
    if (!isOneBased) notes.push(...intervalListNotes(form, context));
  }
  if (discrete && !isOneBased && !isGenomeFormat(context)) {
    notes.push("genome intervals stay half-open under --discrete; --one-based includes both ends");
  }
  // A genetic map, in centimorgans, is measured chromosome by chromosome.
  const mayBeFractional = isGrouped(chromosome) && !isGenomeFormat(context);
  return { chromosome, isOneBased, mayBeFractional, notes, ...blockRules(form, blocks) };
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

function oneBasedNotes(form: Form, { kind, low, high }: Axis, context: Context): string[] {
  const length = form.called(LENGTH_FIELD);
  if (!length || kind !== "ends") return [];
  const rows = firstNumbers([low, high!, length], context).filter((row) =>
    row.every(Number.isFinite)
  );
  if (rows.length === 0 || rows.some(([start, end, size]) => size !== end - start + 1)) return [];
  return [
    `${quote(length.name)} shows that intervals include both ends, but they are read as ` +
    "half-open; give --one-based",
  ];
}

/** BEDPE, and what `bedtools intersect -wa -wb` writes, begin as BED does. */
function secondIntervalNotes({ fields }: Form): string[] {
  const texts = fields.map(({ value }) => asText(value));
  const isPosition = (column: number): boolean => /^\d+$/.test(texts[column] ?? "");
  const at = texts.findIndex((text, column) =>
    column >= BED_FIELDS && CHROMOSOME_VALUE.test(text) &&
    isPosition(column + 1) && isPosition(column + 2)
  );
  if (at < 0) return [];
  return [
    `fields ${at + 1} to ${at + 3} hold a second interval, which is not measured; ` +
    "give it a line of its own to count it",
  ];
}

/** Picard's lists have a strand where BED has a name, and a name where BED has a score. */
function intervalListNotes({ fields }: Form, context: Context): string[] {
  const fits = (values: unknown[]): boolean => {
    const [, start, , strand, name = ""] = values.map(asText);
    return +start > 0 && /^[+-]$/.test(strand) && name !== "" && !looksNumeric(name);
  };
  const valuesOf = (record: unknown): unknown[] => fields.map((field) => valueAt(record, field));
  if (!fits(fields.map(({ value }) => value))) return [];
  if (!context.firstRecords().map(valuesOf).every(fits)) return [];
  return [
    "this looks like a Picard interval list, which includes both ends, but is read as " +
    "half-open; give --one-based",
  ];
}

/** Refuses a table whose header is the first line of a SAM header. */
export function refuseSamHeader({ fields }: Form): void {
  if (!/^@(HD|SQ)$/.test(fields[0].name)) return;
  throw new InputError(
    "a SAM header is not read; for a Picard interval list, drop the lines that begin with @ " +
      "and give --format bed --one-based",
  );
}

/** The numbers of a list such as "10,20,". */
function numbersIn(value: unknown): number[] {
  if (isVector(value)) return Array.from(value, Number);
  const text = asText(value);
  return /^\d+(,\d+)*,?$/.test(text) ? text.split(",").filter(Boolean).map(Number) : [];
}

function blockRules(form: Form, isWanted: boolean | undefined): Partial<Finding> {
  const [count, sizes, starts] = [/^blockcount$/, /^blocksizes$/, /^(block|chrom)starts$/]
    .map((name) => form.called(name));
  const missing = "--blocks finds no blocks in some records, and measures their span";
  if (!sizes || !starts) {
    const ref = form.fields[0];
    return isWanted ? { watches: [{ ref, note: missing, judge: () => "doubt" }] } : {};
  }
  const blocksOf = (record: unknown): [number, number][] | undefined => {
    const lengths = numbersIn(valueAt(record, sizes));
    const offsets = numbersIn(valueAt(record, starts));
    const isValid = lengths.length > 0 && lengths.length === offsets.length &&
      (!count || Number(valueAt(record, count)) === lengths.length);
    return isValid ? offsets.map((offset, i) => [offset, offset + lengths[i]]) : undefined;
  };
  const watch = (note: string, judge: Watch["judge"]): Watch[] => [{ ref: starts, note, judge }];
  const alsoReads = count ? [count, sizes] : [sizes];
  if (!isWanted) {
    const note = "BED12 records count with their whole span; --blocks measures only their blocks";
    return {
      alsoReads,
      watches: watch(note, (value, _, record) => {
        if (value === undefined) return "fine";
        return blocksOf(record) ? "doubt" : "moot";
      }),
    };
  }
  return {
    alsoReads,
    watches: watch(missing, (value) => value === undefined ? "doubt" : "fine"),
    split(record, [start, end]) {
      if (valueAt(record, starts) === undefined) return [[start, end]];
      const blocks = blocksOf(record)?.sort(([first], [second]) => first - second);
      const isOrderly = blocks?.every(([from, to], i) =>
        from >= (blocks[i - 1]?.[1] ?? 0) && from <= to && to <= end - start
      );
      if (blocks && isOrderly) return blocks.map(([from, to]) => [start + from, start + to]);
      throw new InputError(
        "the blocks do not match their count, overlap, or leave the record's span; correct them",
        { field: starts.name },
      );
    },
  };
}
