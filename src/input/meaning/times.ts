// Times count in seconds: since 1970 for dates and timestamps, since midnight for H:MM:SS.
import { quote } from "../../base/errors.ts";
import type { Axis } from "./plan.ts";
import { unitOf, wordsOf } from "./words.ts";

/** The values of one axis must all be of one kind. A "local" time is a date, or has no zone. */
export const VALUE_KINDS = ["number", "clock", "local", "zoned"] as const;
export type ValueKind = typeof VALUE_KINDS[number];

export const KIND_NAMES: Record<ValueKind, string> = {
  number: "a plain number",
  clock: "a time without a date",
  local: "a time without a zone",
  zoned: "a time with a zone",
};

/** `seconds` is NaN for a day or an hour that does not exist. */
export interface Time {
  seconds: number;
  kind: ValueKind;
}

/** A time from a typed file. Unlike a `Date`, it may have no zone, and parts of a millisecond. */
export class Timestamp extends Date implements Time {
  readonly seconds: number;
  readonly kind: ValueKind;
  readonly #fraction: number;
  readonly #isDate: boolean;

  constructor(whole: number, fraction: number, kind: "date" | "local" | "zoned") {
    super(1000 * whole);
    this.seconds = whole + fraction;
    this.kind = kind === "date" ? "local" : kind;
    this.#fraction = fraction;
    this.#isDate = kind === "date";
  }

  /** Such as ".25"; nothing for 0. */
  static decimalsOf(fraction: number): string {
    return fraction.toFixed(9).slice(1).replace(/\.?0*$/, "");
  }

  override toJSON(): string {
    const [day, clock = ""] = (super.toJSON() ?? "").split(/[T.]/);
    if (this.#isDate || !day) return day;
    const zone = this.kind === "zoned" ? "Z" : "";
    return `${day}T${clock}${Timestamp.decimalsOf(this.#fraction)}${zone}`;
  }
}

const CLOCK = /^(\d{1,9}):(\d\d):(\d\d)(?:[.,](\d+))?$/;
const TIMESTAMP = new RegExp(
  String.raw`^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?` +
    String.raw`(?: ?(Z|UTC|GMT|([+-])(\d\d)(?::?(\d\d))?))?)?$`,
  "i",
);

/** The time that a value stands for, if it is written as one. */
export function timeIn(value: unknown): Time | undefined {
  // Some writers mark "infinity" with a count that no calendar holds.
  if (value instanceof Timestamp && !Number.isNaN(value.getTime())) return value;
  if (value instanceof Date) {
    const whole = Math.floor(+value / 1000);
    return { seconds: whole + (+value - 1000 * whole) / 1000, kind: "zoned" };
  }
  if (typeof value !== "string" || !/^\s*\d+[-:]/.test(value)) return undefined;
  const clock = CLOCK.exec(value.trim());
  if (!clock) return timestampIn(value.trim());
  const [, hours, minutes, seconds, fraction = "0"] = clock;
  const whole = +minutes < 60 && +seconds < 60 ? 3600 * +hours + 60 * +minutes + +seconds : NaN;
  return { seconds: whole + Number(`0.${fraction}`), kind: "clock" };
}

function timestampIn(text: string): Time | undefined {
  const parts = TIMESTAMP.exec(text);
  if (!parts) return undefined;
  const [year, month, day, hours, minutes, seconds] = parts.slice(1, 7).map((part) => +(part ?? 0));
  const [fraction = "0", zone, sign, zoneHours = "0", zoneMinutes = "0"] = parts.slice(7);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const sinceMidnight = 3600 * hours + 60 * minutes + seconds;
  const offset = (sign === "-" ? -60 : 60) * (60 * +zoneHours + +zoneMinutes);
  // 24:00:00 ends a day, and a leap second is the first of the next minute.
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day &&
    minutes < 60 && seconds <= 60 && sinceMidnight <= 86400 && +zoneHours < 24 && +zoneMinutes < 60;
  const whole = exists ? +date / 1000 + sinceMidnight - offset : NaN;
  return { seconds: whole + Number(`0.${fraction}`), kind: zone ? "zoned" : "local" };
}

/** Why text that looks like a time is not read as one. */
export function timeAdvice(text: string): string | undefined {
  if (/^\d\d?([/.-])\d\d?\1\d{2,4}\b/.test(text)) {
    return "may have the day or the month first; write it as YYYY-MM-DD (ISO 8601)";
  }
  if (/^\d+:\d\d([.,]\d+)?$/.test(text)) return "may be hours or minutes; write it as H:MM:SS";
  if (/^PT?\d/.test(text)) return "is a period, which is not read; write it as seconds or H:MM:SS";
  const isTime = /^\d{4}[-/]\d\d?([-/]|$)|\d:\d\d|^\d{8}T\d|\b(19|20)\d\d$/.test(text);
  return isTime ? "is not written as ISO 8601 has it, such as 2024-03-01T10:00:00Z" : undefined;
}

const DATE_AS_NUMBER = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?$/;

/** The doubts about an axis whose two fields hold these values. */
export function timeNotes({ kind, low, high }: Axis, first: unknown, second: unknown): string[] {
  if (!high) return [];
  const notes: string[] = [];
  const isDateField = wordsOf(low.name).some((word) => /date|^(day|dt|ymd)$/.test(word));
  if (DATE_AS_NUMBER.test(String(first)) && (isDateField || DATE_AS_NUMBER.test(String(second)))) {
    notes.push(`${quote(low.name)} is read as a plain number; if it is a date, write YYYY-MM-DD`);
  }
  const unit = timeIn(first) ? "s" : unitOf(low.name);
  const otherUnit = unitOf(high.name)?.replace(/^sec(ond)?s?$/, "s");
  if (kind === "size" && timeIn(first) && !timeIn(second) && otherUnit !== "s") {
    notes.push(`${quote(high.name)} is read as seconds; for another unit, give the end instead`);
  } else if (unit && otherUnit && unit !== otherUnit && !timeIn(first)) {
    notes.push(`${quote(low.name)} and ${quote(high.name)} are read as of one unit; convert one`);
  }
  return notes;
}
