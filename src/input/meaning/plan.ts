// What records of one form mean. `interpret.ts` makes a plan; the parser and the scanner follow it.
import type { Note } from "./note.ts";
import type { Notation } from "./numbers.ts";
import type { InputOptions } from "./options.ts";

/** The order of unnamed numbers. */
export type Layout = "corners" | "intervals" | "xywh" | "cxcywh";

/** A factor as a multiplier and a divisor, because a thousandth is no double. */
export type Ratio = [times: number, over: number];

/** The way to a value inside a record, and its name for messages. */
export interface Ref {
  path: (string | number)[];
  name: string;
  /** It is no field of the record, but of the objects around it, where it is found by its name. */
  isOuter?: boolean;
  /** It is this key among the GFF attributes at the path's end. */
  attribute?: string;
  /** It is a column of GFF, unless the record has an attribute with this key. */
  attributeIfAny?: string;
  /** It is a clock time on the day that this field gives. */
  date?: Ref;
  /** As the options state it. */
  unit?: string;
}

/**
 * What an axis's two numbers are: min and max; min and size; centre and size; both ends in any
 * order; two times of which an earlier end is on the next day. A point has one number, and lies
 * below or above the reference.
 */
export const AXIS_KINDS = [
  "ends",
  "size",
  "centre",
  "either",
  "overnight",
  "minimised",
  "maximised",
] as const;
export type AxisKind = typeof AXIS_KINDS[number];

export interface Axis {
  name: string;
  kind: AxisKind;
  low: Ref;
  /** Left out for a point's coordinate. */
  high?: Ref;
  /** What it is on the Earth, where names or the format tell. */
  role?: "longitude" | "latitude" | "height";
  /** A low end beyond the high one crosses the antimeridian. If that may be a slip, the note. */
  crossing?: { note?: Note };
  /** From a size that is a plain number to the unit of the low end. */
  sizeUnit?: Ratio;
  /** Its dates count in whole days. */
  isInDays?: boolean;
}

/** A value that may cast doubt on the reading in any record, however late. */
export interface Watch {
  ref: Ref;
  note: Note;
  /** `first` is the value of the first record. "moot" ends the watch without a note. */
  judge(value: unknown, first: unknown, record: unknown): "fine" | "doubt" | "moot";
}

/** Points whose bounding box a record counts as. */
export interface Outline {
  /**
   * What the sources are: x and y by turns; lists of pairs or of objects; GeoJSON's coordinates; or
   * a whole geometry as WKT, WKB or GeoJSON, which may be null.
   */
  kind: "numbers" | "points" | "positions" | "geometry";
  sources: Ref[];
  /** Its points enclose nothing, even if they are the corners of a rectangle. */
  isOpen?: boolean;
  /** For one that is no upright rectangle. */
  note: Note;
}

export type Unit = "s" | "day" | "bp" | "deg2" | "km2";

export interface Plan extends Notation {
  axes: Axis[];
  /** If there is one, it gives the numbers of the axes. */
  outline?: Outline;
  /**
   * For genome intervals, which are half-open whole numbers from 0 up unless these say otherwise.
   */
  chromosome?: Ref;
  isOneBased?: boolean;
  mayBeFractional?: boolean;
  groups: Ref[];
  /** The fields of the group's window. If the record has none, that is what to say of it. */
  frame: Ref[];
  lackOfFrame?: string;
  label?: Ref;
  /** The disjoint boxes that a record stands for, given the one that spans them. */
  split?(record: unknown, span: number[]): number[][];
  watches: Watch[];
  /** The further fields that `split` or a watch looks at. */
  alsoReads?: Ref[];
  notes: Note[];
  /** The options that say where the coordinates are; none where the format says it. */
  statement: InputOptions;
  /** What unnamed numbers were found to be. */
  guessedLayout?: Layout | "outline";
}

/** What one field's conventions make of a record. */
export type Finding = Pick<Plan, "axes"> & Partial<Plan>;

/** Per slot of a box (all mins, then all maxes), the value that fills it. */
export function slotsOf(axes: Axis[]): (Ref | undefined)[] {
  return [...axes.map(({ low }) => low), ...axes.map(({ high }) => high)];
}

export function refsOf(axes: Axis[]): Ref[] {
  return slotsOf(axes).filter((ref) => ref !== undefined);
}

/** All the fields that the coordinates come from. */
export function coordinateRefs({ axes, outline }: Finding): Ref[] {
  return outline?.sources ?? refsOf(axes).flatMap((ref) => ref.date ? [ref, ref.date] : [ref]);
}

export function isSized({ kind }: Axis): boolean {
  return kind === "size" || kind === "centre";
}

export function isSameField(first: Ref, second: Ref): boolean {
  return first.attribute === second.attribute && first.path.length === second.path.length &&
    first.path.every((step, i) => step === second.path[i]);
}
