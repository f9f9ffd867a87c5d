// Whole numbers with more digits than a double holds.
import type { Axis } from "./plan.ts";
import { asText } from "./values.ts";

/** Counts of nanoseconds, and other 64-bit integers, lie below this. */
const INTEGER_RANGE = 2 ** 64;
/** A side that spans this many doubles keeps nine digits. */
const FINE_SIDE = 1e9;

/** The doubt about an axis with these two values, if doubles hold too few of their digits. */
export function roundingNotes({ kind }: Axis, first: unknown, second: unknown): string[] {
  const start = Number(asText(first));
  const size = Math.abs(start);
  if (!(size > Number.MAX_SAFE_INTEGER && size < INTEGER_RANGE)) return [];
  const spacing = size * Number.EPSILON;
  const other = Number(asText(second));
  const side = kind === "ends" || kind === "either" ? Math.abs(other - start) : other;
  if (!(side < FINE_SIDE * spacing)) return [];
  return ["numbers beyond 2^53 are rounded, so short sides lose digits; subtract a common origin"];
}
