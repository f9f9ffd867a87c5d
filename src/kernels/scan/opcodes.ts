// The numbers in a scanner's program. The kernel that runs programs and the code that writes them
// (`input/scan`) both import this file, so it must be valid AssemblyScript and plain TypeScript.

/** The flags of a program. */
export enum ProgramFlag {
  /** Its patterns are those of a table, not of JSON. */
  table = 1,
  /** A blank line has a meaning, and is left to the parser. */
  stopsAtBlank = 2,
  /** Each scan ends with a summary of its boxes; see `kernels/shapes/summary.ts`. */
  summarizes = 4,
}

/** The flags of a table's pattern. */
export enum TableStyle {
  plain = 0,
  /** Quotes enclose fields. */
  quoted = 1,
  /** A line that mixes spaces and tabs as delimiters is left to the parser. */
  bed = 2,
}

/**
 * A pattern gives each value a role. From 0 up, that is the slot of the box that its number fills.
 * This role skips the value. One below it marks the value for the steps, as span `IGNORED - role`.
 */
export const IGNORED = -1;
/** A span's role is less by this much if its value may be a list or an object. */
export const NESTED = 1 << 16;
/** The span of a field that the record lacks. */
export const EMPTY_SPAN = 0;

/** In the place of a decimal mark: JSON's stricter grammar of numbers. */
export const JSON_GRAMMAR = 0;
/**
 * A decimal mark that equals no byte. Outside quotes, a comma cannot be both delimiter and mark.
 */
export const NO_MARK = 256;

/** What is done with a span. The function that `steps.ts` calls for each states its arguments. */
export enum Step {
  coordinate,
  date,
  compare,
  list,
  label,
  timeLabel,
  among,
  anyAmong,
  attribute,
  beginOutline,
  numbers,
  points,
  positions,
  geometry,
  endOutline,
  giveUp,
}

/** After a step: go on with the record, filter it out, or leave it to the parser. */
export enum Outcome {
  kept,
  dropped,
  unsure,
}

/** Which outlines the scanner takes without the parser, besides those whose box is flat. */
export enum Admitted {
  none,
  rectangles,
  all,
}

/** The flags of `BoxRules`, which describes them. */
export enum RuleFlag {
  /** Without this one, all axes are plain ends, and no other flag is set. */
  converts = 1,
  integers = 2,
  closed = 4,
  nonnegative = 8,
  oneBased = 16,
  unordered = 32,
  open = 64,
  globe = 128,
}

/** What the two numbers of an axis are. */
export enum AxisCode {
  /** The min and the max. */
  ends,
  /** The min and the size. */
  size,
  /** The centre and the size. */
  centre,
  /** Both ends, in any order. */
  either,
  /** Two times. An end before the start is on the next day. */
  overnight,
  /** A point has one number, which lies below the reference, or above it. */
  minimised,
  maximised,
}

/** Why numbers make no box. The kernel adds `FAULT_SLOT` times the slot of the number at fault. */
export enum FaultCode {
  infinite = 1,
  inverted,
  inexact,
  vanishing,
  negative,
  offGlobe,
}
export const FAULT_SLOT = 8;

/** On the globe. A longitude may lie up to one turn beyond the antimeridian. */
export const MAX_LONGITUDE = 540;
export const MAX_LATITUDE = 90;

/** Each way to write a time is a bit, so that a sum stands for several. */
export enum Spelling {
  number = 0,
  /** 9:00:00, 9:00 AM, or a period such as PT9H. */
  clock = 1,
  /** 9:00, which may be hours or minutes. */
  shortClock = 2,
  zonedClock = 4,
  date = 8,
  /** 20240301, which may be a number. */
  digitsDate = 16,
  local = 32,
  zoned = 64,
  /** 03/04/2024, or a year of two digits. */
  ambiguous = 128,
}

/** The order of 03/04/2024, as flags. Only one that is `stated` admits years of two digits. */
export enum DateOrder {
  unknown = 0,
  dmy = 1,
  mdy = 2,
  stated = 4,
  ymd = 8,
}

export const SECONDS_A_DAY = 86400;

/** An outline that reaches this longitude on both sides may be cut at the antimeridian. */
export const NEAR_ANTIMERIDIAN = 150;

/** Sets the label of a time without a zone apart from that of any instant. */
export const LOCAL_TIME_SHIFT = 1099511627776;
