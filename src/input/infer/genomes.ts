// Intervals on chromosomes: BED, GFF, and any table or JSON with such fields.
import { InputError, quote } from "../../base/errors.ts";
import type { Axis, Check } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isSameField } from "../records/field.ts";
import {
  BED_FIELDS,
  CHROMOSOME_FIELD,
  CHROMOSOME_VALUE,
  isChromosomeField,
} from "../records/fixed_columns.ts";
import type { RecordView } from "../records/record_view.ts";
import { isGenomeFormat } from "../records/schema.ts";
import { doubt, information, type Note } from "../settings/note.ts";
import { looksNumeric } from "../values/numbers.ts";
import { isGeometry } from "../values/points.ts";
import { regionIn } from "../values/regions.ts";
import { asText, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstNumbers } from "./evidence.ts";
import { hasOwnBox, nestedBoxes } from "./named.ts";
import { isPlanar, namingOf } from "./names.ts";

const LENGTH_FIELD = /^(length|len|width|size)$/;
/** The pairs that are a record's own interval, the likeliest first. */
const OWN_INTERVALS = ["start", "chrom", "chr", "geno", "tx", "seqregion", "position", "pos", "bp"];

export function chromosomeOf(view: RecordView, { format }: Evidence): Field | undefined {
  return format === "bed" || format === "gff" ? view.fields[0] : view.called(CHROMOSOME_FIELD);
}

/**
 * The interval of a record that has a chromosome, a start and an end. Further pairs are no axes.
 */
export function genomeAxis(view: RecordView, evidence: Evidence): Draft | undefined {
  const { fields } = view;
  const interval = (
    low: FieldRef,
    high: FieldRef,
  ): Axis[] => [{ name: "start", kind: "ends", low, high }];
  const bed = evidence.format === "bed" ? { axes: interval(fields[1], fields[2]) } : undefined;
  if (isGenomeFormat(evidence)) {
    return { ...bed ?? { axes: interval(fields[3], fields[4]) }, explicitOptions: {} };
  }
  if (!chromosomeOf(view, evidence)) return undefined;
  const { axes } = namingOf(fields.map(({ name }) => name));
  // Beside a box in the plane, "chr" is a character.
  if (axes.filter(({ name }) => /^[xy]$/.test(name)).length > 1) return bed;
  const pairs = axes.filter(({ low }) => /start|begin/i.test(fields[low].name));
  if (bed && !pairs.some(({ low }) => low === 1)) return bed;
  if (pairs.length === 0) {
    const start = view.called(/^(chrom)?start$/);
    const size = view.called(LENGTH_FIELD);
    return start && size && { axes: [{ name: "start", kind: "size", low: start, high: size }] };
  }
  const own = OWN_INTERVALS.map((name) => pairs.find((pair) => pair.name === name)).find(Boolean);
  const { kind, low, high } = own ?? pairs[0];
  const text = `took ${quote(fields[low].name)}/${quote(fields[high].name)} for the interval, ` +
    "of several pairs";
  return {
    axes: [{ name: "start", kind, low: fields[low], high: fields[high] }],
    notes: own || pairs.length === 1 ? [] : [doubt("columns", text)],
  };
}

/**
 * What makes the one axis in `axes` a genome interval, or the doubt about leaving it a plain one.
 */
export function genomeRules(
  view: RecordView,
  evidence: Evidence,
  { axes, chromosome: chosen, groups = [] }: Draft,
): Partial<Draft> {
  const { settings: { oneBased, blocks, discrete, columns }, format } = evidence;
  const chromosome = chosen ?? ownChromosome(view, axes[0], evidence) ??
    chromosomeOf(view, evidence);
  const isGrouped = (field: FieldRef): boolean => groups.some((group) => isSameField(group, field));
  if (axes.length > 1 && (oneBased || blocks)) {
    throw new InputError(`--one-based and --blocks are for intervals, not ${axes.length} axes`);
  }
  if (chromosome?.name === "chrom" && isPiece(axes)) {
    const mark = view.fields.find(({ name }) => name === "oneBased");
    const isOneBased = oneBased || (mark !== undefined && view.isAmong(mark, ["true"]));
    return { chromosome, isOneBased, mayBeFractional: true };
  }
  if (!chromosome || axes.length > 1 || !(columns || axes[0].name === "start")) {
    if (blocks) {
      throw new InputError("--blocks needs the blocks of BED12, which these records lack");
    }
    const ignored = chromosome ?? likelyChromosome(view, axes);
    if (!ignored || isGrouped(ignored)) return { isOneBased: oneBased };
    const text = `${quote(ignored.name)} is ignored, so all intervals lie on one line; ` +
      "--group-by keeps them apart";
    const note = doubt("pooled", text, { others: [{ groupBy: ignored.name }] });
    return { isOneBased: oneBased, notes: [note] };
  }

  const isOneBased = oneBased || format === "gff" || chromosome.isInRegion;
  const sign = isOneBased ? undefined : signOfOneBased(view, axes[0], evidence) ??
    (discrete && !isGenomeFormat(evidence) ? "--discrete is given" : undefined);
  const notes = format === "bed" && !evidence.hasHeader ? secondIntervalNotes(view) : [];
  if (sign) {
    const text = `${sign}, but the intervals are read as half-open; --one-based includes both ends`;
    notes.push(doubt("one-based", text, { others: [{ oneBased: true }] }));
  }
  // A genetic map, in centimorgans, is measured chromosome by chromosome.
  const mayBeFractional = isGrouped(chromosome) && !isGenomeFormat(evidence);
  const ofBlocks = blockRules(view, blocks);
  return {
    chromosome,
    isOneBased,
    mayBeFractional,
    ...ofBlocks,
    notes: [...notes, ...ofBlocks.notes ?? []],
  };
}

/** As `merge` and `gaps` write an interval, in NDJSON or CSV. */
function isPiece([{ low, high }, other]: Axis[]): boolean {
  return !other && /^min(\[0\]|_0)$/.test(low.name) && /^max(\[0\]|_0)$/.test(high?.name ?? "");
}

/** In a row of BED that holds two intervals, each stands after its own chromosome. */
function ownChromosome(
  { fields }: RecordView,
  { low }: Axis,
  evidence: Evidence,
): Field | undefined {
  const before = evidence.format === "bed" ? fields[Number(low.path[0]) - 1] : undefined;
  return before && CHROMOSOME_VALUE.test(asText(before.value)) ? before : undefined;
}

/** A field under an unknown name that holds what looks like a chromosome. */
function likelyChromosome({ fields }: RecordView, axes: Axis[]): Field | undefined {
  if (axes.some((axis) => /^[xy]$/.test(axis.name)) || (axes.length > 2 && axes.every(isPlanar))) {
    return undefined;
  }
  return fields.find(({ name, value }) =>
    (typeof value === "string" && CHROMOSOME_VALUE.test(value)) ||
    isChromosomeField(name.replace(/[12AB]$/, ""))
  );
}

/** Plain names that together are the header of a one-based export: SAF, BioMart, GRanges and SEG. */
const ONE_BASED_HEADERS = [
  ["geneid", "chr", "start", "end", "strand"],
  ["chromosome/scaffoldname"],
  ["chromosomename"],
  ["seqnames", "strand"],
  ["segmentmean"],
  ["segmean"],
];

/** What shows that the intervals include both ends, if anything does. */
function signOfOneBased(
  view: RecordView,
  { kind, low, high }: Axis,
  evidence: Evidence,
): string | undefined {
  const length = kind === "ends" ? view.called(LENGTH_FIELD) : undefined;
  const rows = (length ? firstNumbers([low, high!, length], evidence) : [])
    .filter((row) => row.every(Number.isFinite));
  if (rows.length > 0 && rows.every(([start, end, size]) => size === end - start + 1)) {
    return `${quote(length!.name)} counts both ends`;
  }
  const names = new Set(view.fields.map(({ name }) => plainName(name)));
  if (ONE_BASED_HEADERS.some((header) => header.every((name) => names.has(name)))) {
    return "the header is that of a one-based export";
  }
  // Picard's lists have a strand where BED has a name, and a name where BED has a score.
  const isListed = (record: unknown): boolean => {
    const [, start, , strand, name = ""] = view.fields.map((field) =>
      asText(valueAt(record, field))
    );
    return +start > 0 && /^[+-]$/.test(strand) && name !== "" && !looksNumeric(name);
  };
  const isList = isGenomeFormat(evidence) && isListed(evidence.record) &&
    evidence.firstRecords().every(isListed);
  return isList ? "this looks like a Picard interval list" : undefined;
}

/** BEDPE, and what `bedtools intersect -wa -wb` writes, begin as BED does. */
function secondIntervalNotes({ fields }: RecordView): Note[] {
  const texts = fields.map(({ value }) => asText(value));
  const isPosition = (column: number): boolean => /^\d+$/.test(texts[column] ?? "");
  const at = texts.findIndex((text, column) =>
    column >= BED_FIELDS && CHROMOSOME_VALUE.test(text) &&
    isPosition(column + 1) && isPosition(column + 2)
  );
  if (at < 0) return [];
  const text = `fields ${at + 1} to ${at + 3} hold a second interval, which is not measured`;
  return [doubt("columns", text)];
}

function blockRules(view: RecordView, areMeasured: boolean = false): Partial<Draft> {
  const [count, sizes, starts] = [/^blockcount$/, /^blocksizes$/, /^(block|chrom)starts$/]
    .map((name) => view.called(name));
  const missing = information("--blocks finds no blocks in some records, and measures their span");
  if (!sizes || !starts) return { notes: areMeasured ? [missing] : [] };
  const text = "BED12 records count with their whole span; --blocks measures only their blocks";
  const check: Check = areMeasured ? { kind: "hasBlocks", ref: starts, note: missing } : {
    kind: "hasNoBlocks",
    ref: starts,
    note: doubt("blocks", text, { others: [{ blocks: true }] }),
  };
  return { blocks: { count, sizes, starts, areMeasured }, checks: [check] };
}

/** A field such as chr1:101-200, where nothing else gives a box. */
export function regionAxis(_: RecordView, evidence: Evidence, fields: Field[]): Draft | undefined {
  const regions = fields.filter(({ value }) => regionIn(value));
  if (regions.length === 0 || evidence.settings.layout || hasOwnBox(fields)) return undefined;
  if (fields.some(({ value }) => isGeometry(value)) || nestedBoxes(fields).length > 0) {
    return undefined;
  }
  const draft = regionDraft(regions[0]);
  const text = `took ${quote(regions[0].name)} for the interval, of several regions`;
  return { ...draft, notes: regions.length > 1 ? [doubt("columns", text)] : [] };
}

export function regionDraft(field: Field): Draft {
  const [chromosome, low, high] = ["chrom", "start", "end"].map((part) =>
    partOfRegion(field, part)
  );
  return {
    axes: [{ name: "start", kind: "ends", low, high }],
    chromosome,
    isOneBased: true,
    explicitOptions: {
      columns: [field.isNamed ? field.path.join(".").replace(/^\d+$/, field.name) : field.name],
    },
  };
}

function partOfRegion({ path, name, value }: Field, part: string): Field {
  const whole = { path: [part] };
  return {
    path: [...path, part],
    name,
    value: valueAt(value, whole),
    isNamed: true,
    isInRegion: true,
  };
}

export function regionChromosome({ fields }: RecordView): Field | undefined {
  const field = fields.find(({ value }) => regionIn(value));
  return field && partOfRegion(field, "chrom");
}
