// The conditions of `--where`.
import { demand, InputError, quote } from "../../base/errors.ts";
import { type Mark, numberIn } from "./numbers.ts";
import { timeIn, type ValueKind } from "./times.ts";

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

export function conditionOf(text: string): Condition {
  const [, field, operator, value] = /^\s*(.+?)\s*(!=|[<>=]=?)\s*(.*?)\s*$/s.exec(text) ?? [];
  demand(
    field !== undefined && !/^[<>=]/.test(value),
    `--where needs a condition such as type=exon or score>=0.5, not ${quote(String(text))}`,
  );
  const orders = ORDERS[operator];
  if (!orders) {
    const given = [value, ...value.split(",").map((part) => part.trim())];
    const texts = given.flatMap((text) => SPELLINGS.find((set) => set.includes(text)) ?? text);
    return { field, texts: [...new Set(texts)], isNegated: operator === "!=" };
  }
  const time = timeIn(value);
  const bound = time?.seconds ?? (value.includes(",") ? NaN : numberIn(value, "."));
  demand(
    Number.isFinite(bound),
    `--where ${operator} needs a number or a time, not ${quote(value)}`,
  );
  return { field, bound, kind: time?.kind ?? "number", orders };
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
export function meets(condition: Condition, text: string, mark: Mark): boolean | undefined {
  if ("texts" in condition) {
    const found = isAmong(text, condition.texts) ||
      (mark === "," && /^-?\d+,\d+$/.test(text) &&
        isAmong(text.replace(",", "."), condition.texts));
    return found !== condition.isNegated;
  }
  const { field, bound, kind, orders } = condition;
  const time = timeIn(text);
  const value = time?.seconds ?? numberIn(text, mark);
  if (Number.isNaN(value)) return undefined;
  if ((time?.kind ?? "number") !== kind) {
    throw new InputError(
      `${quote(text)} cannot be compared with the bound of --where; write both as numbers, ` +
        "or as times that both have a zone or both have none",
      { field },
    );
  }
  return (orders & 1 << (+(value >= bound) + +(value > bound))) !== 0;
}
