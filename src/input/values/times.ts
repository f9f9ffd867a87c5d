// Times count in seconds: since 1970 for dates and timestamps, since midnight for clock times.
// Their spellings are those of `kernels/scan/time.ts`.
import { DateOrder, SECONDS_A_DAY, Spelling } from "../../kernels/scan/opcodes.ts";
import { scratchChunk } from "../kernel/scratch_chunk.ts";

/**
 * The values of one axis must all be of one kind. A "local" time is a date, or has no zone. A "day"
 * is a date that counts in whole days.
 */
export type ValueKind = "number" | "clock" | "local" | "zoned" | "day";

export const KIND_NAMES: Record<ValueKind, string> = {
  number: "a plain number",
  clock: "a time without a date",
  local: "a time without a zone",
  zoned: "a time with a zone",
  day: "a whole day",
};

/** The spellings that need nothing beside them, by the kind of value that they give. */
export const SPELLINGS_OF: Record<ValueKind, number> = {
  number: Spelling.number,
  clock: Spelling.clock,
  local: Spelling.date + Spelling.local,
  zoned: Spelling.zoned,
  day: Spelling.date,
};

export const CLOCK_SPELLINGS = Spelling.clock + Spelling.shortClock + Spelling.zonedClock;

/** A timestamp is a day if it is a midnight, as spreadsheets write their dates. */
export const DAY_SPELLINGS = Spelling.date + Spelling.digitsDate + Spelling.local + Spelling.zoned;

/** `seconds` is NaN for a day or an hour that does not exist. */
export interface Time {
  seconds: number;
  spelling: number;
}

/** A time from a typed file. Unlike a `Date`, it may have no zone, and parts of a millisecond. */
export class Timestamp extends Date implements Time {
  readonly seconds: number;
  readonly spelling: number;
  readonly #fraction: number;

  constructor(whole: number, fraction: number, kind: "date" | "local" | "zoned") {
    super(1000 * whole);
    this.seconds = whole + fraction;
    this.spelling = Spelling[kind];
    this.#fraction = fraction;
  }

  /** Such as ".25"; nothing for 0. */
  static decimalsOf(fraction: number): string {
    return fraction.toFixed(9).slice(1).replace(/\.?0*$/, "");
  }

  override toJSON(): string {
    const [day, clock = ""] = (super.toJSON() ?? "").split(/[T.]/);
    if (this.spelling === Spelling.date || !day) return day;
    const zone = this.spelling === Spelling.zoned ? "Z" : "";
    return `${day}T${clock}${Timestamp.decimalsOf(this.#fraction)}${zone}`;
  }
}

export function statedOrder(dates: "dmy" | "mdy" | "ymd" | undefined): number {
  return dates ? DateOrder[dates] + DateOrder.stated : DateOrder.unknown;
}

/** With a weekday and the name of its zone, a timestamp is still shorter. */
const MAX_TIME_LENGTH = 120;
const SPACE = 32;
const DELETE = 127;

/** The time that a value is written as, in any spelling. */
export function spelledTime(value: unknown, order: number = DateOrder.unknown): Time | undefined {
  // Some writers mark "infinity" with a count that no calendar holds.
  if (value instanceof Timestamp && !Number.isNaN(value.getTime())) return value;
  if (value instanceof Date) {
    const whole = Math.floor(+value / 1000);
    return { seconds: whole + (+value - 1000 * whole) / 1000, spelling: Spelling.zoned };
  }
  if (typeof value === "number" && order & DateOrder.ymd) value = String(value);
  if (typeof value !== "string" || value.length > MAX_TIME_LENGTH) return undefined;
  const text = value.trim().replace(/[µμ]/, "u");
  const { chunk: { bytes, coords, kernel }, coordsAddress } = scratchChunk();
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    // Before AM and PM, newer runtimes write a narrow space.
    bytes[i] = code > DELETE && /\s/.test(text[i]) ? SPACE : Math.min(code, DELETE);
  }
  const spelling = kernel.scanTime(0, text.length, order, coordsAddress);
  return spelling === Spelling.number ? undefined : { seconds: coords[0], spelling };
}

/** As `spelledTime`, but a date that exists in only one order, or is the same in both, is read. */
export function timeIn(value: unknown, order: number = DateOrder.unknown): Time | undefined {
  const time = spelledTime(value, order);
  if (time?.spelling === Spelling.digitsDate) return undefined;
  if (time?.spelling !== Spelling.ambiguous || order !== DateOrder.unknown) return time;
  const [dayFirst, monthFirst] = bothOrders(value);
  if (Number.isNaN(dayFirst.seconds)) return monthFirst;
  const isClear = Number.isNaN(monthFirst.seconds) || dayFirst.seconds === monthFirst.seconds;
  return isClear ? dayFirst : time;
}

function bothOrders(value: unknown): Time[] {
  return [DateOrder.dmy, DateOrder.mdy].map((order) => spelledTime(value, order)!);
}

/** The only order in which this value is a date that exists. */
export function evidentOrder(value: unknown): number {
  if (!spelledTime(value)) return DateOrder.unknown;
  const [dayFirst, monthFirst] = bothOrders(value).map(({ seconds }) => !Number.isNaN(seconds));
  if (dayFirst === monthFirst) return DateOrder.unknown;
  return dayFirst ? DateOrder.dmy : DateOrder.mdy;
}

/** The kind of a time that needs nothing beside it. */
export function kindOf({ spelling }: Time): ValueKind | undefined {
  if (spelling === Spelling.clock) return "clock";
  if (spelling === Spelling.zoned) return "zoned";
  return spelling & SPELLINGS_OF.local ? "local" : undefined;
}

/** Whether the value is written as a time in one of these spellings. */
export function isSpelled(value: unknown, spellings: number): boolean {
  return ((spelledTime(value)?.spelling ?? 0) & spellings) !== 0;
}

/** Why text that looks like a time is not read as one, and the remedy. */
export function timeFault(text: string, order: number = DateOrder.unknown): string | undefined {
  const time = timeIn(text, order);
  if (time?.spelling === Spelling.ambiguous) {
    return "may have its day, month and year in more than one order; --dates states it";
  }
  if (time && Number.isNaN(time.seconds)) {
    return /^\s*P/i.test(text)
      ? "counts months or years, which have no fixed length; give the end instead"
      : "cannot be: there is no such day or time; correct it";
  }
  if (time?.spelling === Spelling.shortClock) {
    return "may be hours or minutes; write it as H:MM:SS";
  }
  if (time?.spelling === Spelling.zonedClock) return "has a zone but no date; add the date";
  const isTime = /^\d{4}[-/]\d\d?([-/]|$)|\d:\d\d|^\d{8}T\d|\b(19|20)\d\d$/.test(text);
  if (time || !isTime) return undefined;
  return "is a time in a spelling that is not read; write it as 2024-03-01T10:00:00Z (ISO 8601)";
}

/** The first and the last second that ISO 8601 writes with a year of four digits. */
export const FIRST_SECOND = -62_167_219_200;
export const LAST_SECOND = 253_402_300_799;

/**
 * The days that programs write for "no time": the calendar's first, and the epochs of Windows, SQL
 * Server, spreadsheets and Unix.
 */
const PLACEHOLDER_DAYS = [
  FIRST_SECOND + 366 * SECONDS_A_DAY,
  ...[[1601, 0], [1753, 0], [1899, 11, 30], [1900, 0], [1970, 0]].map(([year, month, day = 1]) =>
    Date.UTC(year, month, day) / 1000
  ),
];
/** The calendar's last year is one too. */
const LAST_YEAR = LAST_SECOND + 1 - 365 * SECONDS_A_DAY;

/** A zone may move such a day by less than one. */
export function isPlaceholderDay(seconds: number): boolean {
  if (seconds >= LAST_YEAR - SECONDS_A_DAY) return seconds < Infinity;
  return PLACEHOLDER_DAYS.some((day) => Math.abs(seconds - day) < SECONDS_A_DAY);
}

export function isPlaceholder(time: Time | undefined): boolean {
  if (!time || !(time.spelling & (SPELLINGS_OF.local | Spelling.zoned))) return false;
  return isPlaceholderDay(time.seconds);
}
