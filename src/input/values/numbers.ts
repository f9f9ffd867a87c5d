// Numbers that stand in the input as text.

/** The decimal mark; undefined while nothing has shown it. */
export type Mark = "." | "," | undefined;

/** How a file writes its numbers and dates. The order is one of `DateOrder`. */
export interface Notation {
  mark: Mark;
  dateOrder: number;
}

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
