// What records of one form mean. `interpret.ts` makes a plan; the parser and the scanner follow it.
import type { Mark } from "./numbers.ts";

/** The order of unnamed numbers. */
export type Layout = "corners" | "intervals" | "xywh" | "cxcywh";

/** The way to a value inside a record, and its name for messages. */
export interface Ref {
  path: (string | number)[];
  name: string;
  /** It is no field of the record, but of the objects around it, where it is found by its name. */
  isOuter?: boolean;
  /** It is this key among the GFF attributes at the path's end. */
  attribute?: string;
}

/**
 * What an axis's two numbers are: min and max; min and size; centre and size; both ends in any
 * order. A point has one number, and lies below or above the reference.
 */
export const AXIS_KINDS = ["ends", "size", "centre", "either", "minimised", "maximised"] as const;
export type AxisKind = typeof AXIS_KINDS[number];

export interface Axis {
  name: string;
  kind: AxisKind;
  low: Ref;
  /** Left out for a point's coordinate. */
  high?: Ref;
  /** A low end beyond the high one crosses the antimeridian. If that may be a slip, the note. */
  longitude?: { note?: string };
}

/** A value that may cast doubt on the reading in any record, however late. */
export interface Watch {
  ref: Ref;
  note: string;
  /** `first` is the value of the first record. "moot" ends the watch without a note. */
  judge(value: unknown, first: unknown, record: unknown): "fine" | "doubt" | "moot";
}

export interface Plan {
  axes: Axis[];
  /**
   * For genome intervals, which are half-open whole numbers from 0 up unless these say otherwise.
   */
  chromosome?: Ref;
  isOneBased?: boolean;
  mayBeFractional?: boolean;
  groups: Ref[];
  label?: Ref;
  /** The decimal mark of coordinates that are given as text. */
  mark: Mark;
  /** Works out the numbers of a record that has no field for them: all lows, then all highs. */
  locate?(record: unknown): number[];
  /** The disjoint boxes that a record stands for, given the one that spans them. */
  split?(record: unknown, span: number[]): number[][];
  watches: Watch[];
  /** The further fields that `split` or a watch looks at. */
  alsoReads?: Ref[];
  notes: string[];
  /** The order that unnamed numbers were found to have. */
  guessedLayout?: Layout;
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
