// The conditions of `--where`.
import { demand, InputError, quote } from "../../base/errors.ts";
import { Spelling } from "../../kernels/scan/opcodes.ts";
import { type Notation, numberIn } from "../values/numbers.ts";
import { kindOf, timeFault, timeIn, type ValueKind } from "../values/times.ts";
import { boundFault, boundIn } from "./corners.ts";

export type Condition = Equality | Comparison;

export interface Equality {
  field: string;
  texts: string[];
  isNegated: boolean;
}

export interface Comparison {
  field: string;
  bound: number;
  kind: ValueKind;
  /** The sum of the orders that pass: 1 below the bound, 2 equal to it, 4 above it. */
  orders: number;
}

const ORDERS: Record<string, number> = { "<": 1, "<=": 3, ">": 4, ">=": 6 };
/** One value as JSON, Python and R write it. */
const SPELLINGS = [["true", "True", "TRUE"], ["false", "False", "FALSE"], ["null", ""]];

export function conditionOf(text: string, dateOrder: number, flag: string = "--where"): Condition {
  const [, field, operator, value] = /^\s*(.+?)\s*(!=|[<>=]=?)\s*(.*?)\s*$/s.exec(text) ?? [];
  demand(
    field !== undefined && !/^[<>=]/.test(value),
    `${flag} needs a condition such as ${
      flag === "--where" ? "type=exon or score>=0.5" : "fraction>=0.9, with one of = != < <= > >="
    }, not ${quote(String(text))}`,
  );
  const orders = ORDERS[operator];
  if (!orders) {
    const given = [value, ...value.split(",").map((part) => part.trim())];
    const texts = given.flatMap((text) => SPELLINGS.find((set) => set.includes(text)) ?? text);
    return { field, texts: [...new Set(texts)], isNegated: operator === "!=" };
  }
  const { seconds: bound, kind } = boundIn(value, dateOrder);
  demand(
    Number.isFinite(bound) && !(kind === "number" && value.includes(",")),
    `${flag} ${operator} needs a number or a time, ${boundFault(value, dateOrder)}`,
  );
  return { field, bound, kind, orders };
}

/**
 * The same for a field with so many significant `bits`, in which 0.9 is a little less than as a
 * double.
 */
export function atPrecision(condition: Condition, bits: number): Condition {
  if ("bound" in condition) return { ...condition, bound: roundedTo(condition.bound, bits) };
  const numbers = condition.texts.map((text) => roundedTo(labelNumber(text), bits));
  return {
    ...condition,
    texts: [...condition.texts, ...numbers.filter(Number.isFinite).map(String)],
  };
}

/** Below this power of two, FLOAT16 has fewer bits. */
const MIN_HALF_EXPONENT = -14;

/** To the nearest float of 32 or 16 bits, with ties to even. Node 20 lacks `Math.f16round`. */
function roundedTo(number: number, bits: number): number {
  if (bits > 16) return Math.fround(number);
  const exponent = Math.max(MIN_HALF_EXPONENT, Math.floor(Math.log2(Math.abs(number))));
  // Doubles this large are as far apart as those floats are at the number.
  const offset = Math.sign(number) * 2 ** (exponent + 53 - bits);
  return number + offset - offset;
}

/** The number that text spells as JSON would, or NaN. So "5.0" is 5, while "007" stays a label. */
export function labelNumber(text: string): number {
  const number = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(text) ? Number(text) : NaN;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : NaN;
}

export function isAmong(text: string, texts: string[]): boolean {
  if (texts.includes(text)) return true;
  const number = labelNumber(text);
  return !Number.isNaN(number) && texts.some((other) => labelNumber(other) === number);
}

/** Whether a value, as text, meets the condition; undefined if it cannot be compared. */
export function meets(
  condition: Condition,
  text: string,
  { mark, dateOrder }: Notation,
): boolean | undefined {
  if ("texts" in condition) {
    const found = isAmong(text, condition.texts) ||
      (mark === "," && /^-?\d+,\d+$/.test(text) &&
        isAmong(text.replace(",", "."), condition.texts));
    return found !== condition.isNegated;
  }
  const { field, kind } = condition;
  const time = timeIn(text, dateOrder);
  if (time?.spelling === Spelling.ambiguous) {
    throw new InputError(`${quote(text)} ${timeFault(text, dateOrder)}`, { field });
  }
  const value = time?.seconds ?? numberIn(text, mark);
  if (Number.isNaN(value)) return undefined;
  if ((time ? kindOf(time) : "number") !== kind) {
    throw new InputError(
      `${quote(text)} cannot be compared with the bound of --where; write both as numbers, ` +
        "or as times of one kind: with a zone, without one, or as H:MM:SS",
      { field },
    );
  }
  return isInOrder(value, condition);
}

export function isInOrder(value: number, { bound, orders }: Comparison): boolean {
  return (orders & 1 << (+(value >= bound) + +(value > bound))) !== 0;
}
