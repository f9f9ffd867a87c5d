// Numbers that stand in the input as text.
import { InputError, quote } from "../../base/errors.ts";

/** The decimal mark; undefined while nothing has shown it. */
export type Mark = "." | "," | undefined;

const WITH_POINT = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;
const WITH_COMMA = /^[+-]?(\d+(,\d*)?|,\d+)([eE][+-]?\d+)?$/;
/** Thousands set apart by a mark, with decimals after another. */
const GROUPED = /^([+-]?[1-9]\d{0,2}([.,'’\p{Zs}])\d{3}(?:\2\d{3}){0,100})(?:(?!\2)([.,])(\d*))?$/u;

function tidy(text: string): string {
  return text.trim().replaceAll("\u2212", "-");
}

/** The number that `text` spells with this decimal mark, or NaN. "1,234" spells none while the mark is unknown. */
export function numberIn(text: string, mark: Mark): number {
  text = tidy(text);
  if (mark !== "," && WITH_POINT.test(text)) return Number(text);
  if (mark === undefined && doubtfulMark(text)) return NaN;
  if (mark !== "." && WITH_COMMA.test(text)) return Number(text.replace(",", "."));
  const [, whole, apart, decimal, fraction] = GROUPED.exec(text) ?? [];
  if (!whole || apart === mark || mark && decimal && decimal !== mark) return NaN;
  return Number(`${whole.replaceAll(apart, "")}.${fraction ?? ""}`);
}

/** The mark in "1,234" or "1.234", which may as well set thousands apart. */
export function doubtfulMark(text: string): Mark {
  return /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/.exec(tidy(text))?.[1] as Mark;
}

/** The mark that this text can be read with while it cannot with the other. */
export function evidentMark(text: string): Mark {
  const withPoint = !Number.isNaN(numberIn(text, ".")),
    withComma = !Number.isNaN(numberIn(text, ","));
  return withPoint === withComma ? undefined : withPoint ? "." : ",";
}

export function looksNumeric(text: string): boolean {
  return !Number.isNaN(numberIn(text, ".")) || !Number.isNaN(numberIn(text, ","));
}

/** A coordinate's value. Nothing that is not a number is ever read as 0. */
export function coordinateOf(value: unknown, field: string, mark: Mark): number {
  const number = typeof value === "string"
    ? numberIn(value, mark)
    : typeof value === "bigint"
    ? Number(value)
    : value;
  if (typeof number === "number" && !Number.isNaN(number)) return number;
  const remedy =
    "correct the record, pick other fields with --columns, or pass over such records with --on-error skip";
  if (typeof value === "string" && looksNumeric(value)) {
    const finding = mark
      ? `does not have the decimal mark of the first rows (${mark})`
      : "has a comma that may set decimals or thousands apart";
    throw new InputError(
      `${quote(value)} ${finding}; correct it, or give --decimal point or --decimal comma`,
      {
        field,
      },
    );
  }
  if (value === undefined || value === "") {
    throw new InputError(`the value is ${value === "" ? "empty" : "missing"}; ${remedy}`, {
      field,
    });
  }
  const shown = typeof value === "string"
    ? quote(value)
    : value && typeof value === "object"
    ? "a list or object"
    : String(value);
  throw new InputError(`${shown} is not a number; ${remedy}`, { field });
}
