// Which fields of a record give which ends of its box. A mapping is plain data that is never
// changed: `infer` makes it, `decode` follows it, and `scan` compiles it.
import type { AxisCode } from "../../kernels/scan/opcodes.ts";
import { type FieldRef, isSameField } from "../records/field.ts";
import type { Structure } from "../records/structure.ts";
import type { Condition } from "../settings/conditions.ts";
import type { Note } from "../settings/note.ts";
import type { InputOptions, Layout } from "../settings/options.ts";
import type { Crs } from "../values/crs.ts";
import type { Ratio } from "../values/durations.ts";
import type { Notation } from "../values/numbers.ts";
import type { BoxRules } from "./box_rules.ts";

/** What the two numbers of an axis are; see `AxisCode`. */
export type AxisKind = keyof typeof AxisCode;

export interface Axis {
  name: string;
  kind: AxisKind;
  low: FieldRef;
  /** Left out for a point's coordinate. */
  high?: FieldRef;
  /** What it is on the Earth, where names or the format tell. */
  role?: "longitude" | "latitude" | "height";
  /** A low end beyond the high one crosses the antimeridian. If that may be a slip, the note. */
  crossing?: { note?: Note };
  /** From a size that is a plain number to the unit of the low end. */
  sizeUnit?: Ratio;
  /** From seconds to the unit of the low end, for a size that is spelled as a time. */
  spelledSizeUnit?: Ratio;
  /** Its dates count in whole days. */
  isInDays?: boolean;
}

/** A field that may cast doubt on the mapping in any record, however late. */
export interface Watched {
  ref: FieldRef;
  /** For the first record that gives cause. */
  note: Note;
}

export interface Check extends Watched {
  /** What must hold: it keeps its first value; it is 0; the record has blocks; or it has none. */
  kind: "constant" | "zero" | "hasBlocks" | "hasNoBlocks";
}

/** The fields with the blocks of a BED12 record, such as the exons of a transcript. */
export interface Blocks {
  count?: FieldRef;
  sizes: FieldRef;
  starts: FieldRef;
  /** Whether the record stands for its blocks, and not for its span. */
  areMeasured: boolean;
}

/** Points whose bounding box a record counts as. */
export interface Outline {
  /**
   * What the sources are: x and y by turns; lists of pairs or of objects; GeoJSON's coordinates; or
   * a whole geometry as WKT, WKB or GeoJSON, which may be null.
   */
  kind: "numbers" | "points" | "positions" | "geometry";
  sources: FieldRef[];
  /** Its points enclose nothing, even if they are the corners of a rectangle. */
  isOpen?: boolean;
  /** For one that is no upright rectangle. */
  note: Note;
}

export interface LabelField extends FieldRef {
  /** As the option names it, such as `month(day)`. */
  title: string;
}

export type Unit = "s" | "day" | "bp" | "deg2" | "km2";

export interface Mapping extends Readonly<Notation> {
  /** The records that it serves. */
  readonly structure: Structure;
  readonly axes: Axis[];
  /** Per slot of a box (all mins, then all maxes), the field that fills it. */
  readonly slots: (FieldRef | undefined)[];
  readonly rules: BoxRules;
  /** If there is one, it gives the numbers of the axes. */
  readonly outline?: Outline;
  /** Per axis, its place in the record's own order. See `withAxisOrder`. */
  readonly order: number[];
  /** The reference system that such records name themselves, or that their format implies. */
  readonly crs?: Crs;
  /** Whether the second axis points down, as on a page or in an image. */
  readonly isYDown?: boolean;
  readonly chromosome?: FieldRef;
  readonly blocks?: Blocks;
  readonly groups: LabelField[];
  /** Those of `--sum-over`, or in a file of windows those that go with each. */
  readonly extras: LabelField[];
  /** The fields of the group's window. If the record has none, `lackOfFrame` is the reason. */
  readonly frame: FieldRef[];
  readonly lackOfFrame?: string;
  /** The field that `contributions` copies. */
  readonly label?: FieldRef;
  readonly checks: Check[];
  /** The fields that name a box's picture, file or container. Each union should have just one. */
  readonly sources: Watched[];
  /** Its doubts, and other remarks. They are said when it gives its first box. */
  readonly notes: Note[];
  /** The options that say where the coordinates are; none where the format says it. */
  readonly explicitOptions: InputOptions;
  /** No name, declaration or option says that these fields are the coordinates. */
  readonly isGuessed?: boolean;
  /** What unnamed numbers were found to be. */
  readonly guessedLayout?: Layout | "outline";
  /** Whether `v.2` in `--columns` is a list's second element, and not its third. */
  readonly countsFromOne?: boolean;
}

/** Where records of one structure have the fields of `--where`. */
export interface Filter {
  readonly structure: Structure;
  /** One that `isWaived` does not apply, because the file's first records lack its field. */
  readonly tests: { ref: FieldRef; condition: Condition; isWaived?: boolean }[];
  readonly dateOrder: number;
}

/** Per slot of a box (all mins, then all maxes), the value that fills it. */
export function slotsOf(axes: Axis[]): (FieldRef | undefined)[] {
  return [...axes.map(({ low }) => low), ...axes.map(({ high }) => high)];
}

export function refsOf(axes: Axis[]): FieldRef[] {
  return slotsOf(axes).filter((ref) => ref !== undefined);
}

/** All the fields that the coordinates come from. */
export function coordinateRefs({ axes, outline }: Pick<Mapping, "axes" | "outline">): FieldRef[] {
  return outline?.sources ?? refsOf(axes).flatMap((ref) => ref.date ? [ref, ref.date] : [ref]);
}

export function isSized({ kind }: Axis): boolean {
  return kind === "size" || kind === "centre";
}

/** The same mapping with its axes in the order of the job's first box. */
export function withAxisOrder(mapping: Mapping, order: number[]): Mapping {
  if (order.every((place, axis) => place === axis)) return mapping;
  const axes = order.map((place) => mapping.axes[place]);
  // A direction belongs to the job's axis, wherever a later record has its field.
  const isPoint = mapping.rules.reference.length > 0;
  const kinds = isPoint ? mapping.rules.kinds : axes.map(({ kind }) => kind);
  return { ...mapping, axes, slots: slotsOf(axes), order, rules: { ...mapping.rules, kinds } };
}

/** Those that tell a record's group, and then those of the group's frame. */
export function keyFields({ groups, frame }: Mapping): FieldRef[] {
  return frame.length > 0 ? [...groups, ...frame] : groups;
}

/** Whether chromosomes are a further axis. Those that are groups anyway need none. */
export function hasChromosomeLayers({ chromosome, groups }: Mapping): boolean {
  return chromosome !== undefined && !groups.some((group) => isSameField(group, chromosome));
}

/** The fields that a result depends on as labels: the keys, chromosome, record's own and extras. */
export function usedLabels(mapping: Mapping): FieldRef[] {
  const others = [hasChromosomeLayers(mapping) ? mapping.chromosome : undefined, mapping.label];
  return [...keyFields(mapping), ...others.filter((ref) => ref !== undefined), ...mapping.extras];
}

/** All fields whose values are numbered as labels. */
export function labelRefs(mapping: Mapping): FieldRef[] {
  return [...usedLabels(mapping), ...mapping.sources.map(({ ref }) => ref)];
}
