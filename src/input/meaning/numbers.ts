// Numbers as they stand in the input: their marks, and the digits that a double cannot hold.
import type { Axis } from "./plan.ts";
import { asText } from "./values.ts";

/** The decimal mark; undefined while nothing has shown it. */
export type Mark = "." | "," | undefined;

const WITH_POINT = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const WITH_COMMA = /^[+-]?(\d+(,\d*)?|,\d+)([eE][+-]?\d+)?$/;
const INFINITY = /^[+-]?inf(inity)?$/i;
/** Thousands set apart by a mark, with decimals after another. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\p{Zs}])\d{3}(?:\2\d{3}){0,100})(?:(?!\2)([.,])(\d*))?$/u;

function tidy(text: string): string {
  return text.trim().replaceAll("\u2212", "-");
}

/** The number that `text` spells with this mark, or NaN. "1,234" spells none without a mark. */
export function numberIn(text: string, mark: Mark): number {
  text = tidy(text);
  if (mark !== "," && WITH_POINT.test(text)) return Number(text);
  if (mark === undefined && doubtfulMark(text)) return NaN;
  if (mark !== "." && WITH_COMMA.test(text)) return Number(text.replace(",", "."));
  if (INFINITY.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  const [, whole, apart, decimal, fraction] = GROUPED.exec(text) ?? [];
  if (!whole || apart === mark || (mark && decimal && decimal !== mark)) return NaN;
  return Number(`${whole.replaceAll(apart, "")}.${fraction ?? ""}`);
}

/** The mark in "1,234" or "1.234", which may as well set thousands apart. */
export function doubtfulMark(text: string): Mark {
  return /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/.exec(tidy(text))?.[1] as Mark;
}

/** The mark that this text can be read with while it cannot with the other. */
export function evidentMark(text: string): Mark {
  const fitsPoint = !Number.isNaN(numberIn(text, "."));
  const fitsComma = !Number.isNaN(numberIn(text, ","));
  if (fitsPoint === fitsComma) return undefined;
  return fitsPoint ? "." : ",";
}

export function looksNumeric(text: string): boolean {
  return !Number.isNaN(numberIn(text, ".")) || !Number.isNaN(numberIn(text, ","));
}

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
