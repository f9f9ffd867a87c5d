// Hours, days, weeks, months, quarters and years in a zone: where each begins, and its label.

import { SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import { UTC, type Zone } from "./zone.ts";

export const CALENDAR_UNITS = ["hour", "day", "week", "month", "quarter", "year"] as const;
export type CalendarUnit = typeof CALENDAR_UNITS[number];

const HOUR = 3600;
const WEEK = 7 * SECONDS_A_DAY;
/** 1970 began on a Thursday, three days after a Monday. */
const SINCE_MONDAY = 3 * SECONDS_A_DAY;
const MONTHS = { month: 1, quarter: 3, year: 12 };

/** About how long each is. */
export const USUAL_SECONDS: Record<CalendarUnit, number> = {
  hour: HOUR,
  day: SECONDS_A_DAY,
  week: WEEK,
  month: 30 * SECONDS_A_DAY,
  quarter: 91 * SECONDS_A_DAY,
  year: 365 * SECONDS_A_DAY,
};

export function isCalendarUnit(word: unknown): word is CalendarUnit {
  return CALENDAR_UNITS.includes(word as CalendarUnit);
}

/** The parts of `month(F)` and the like; nothing for any other text. */
export function calendarCall(text: string): { unit: CalendarUnit; field: string } | undefined {
  const [, unit, field] = /^(\w+)\(\s*(.+?)\s*\)$/s.exec(text) ?? [];
  return isCalendarUnit(unit) ? { unit, field } : undefined;
}

/** A cell of the calendar, as instants. */
export interface Cell {
  start: number;
  end: number;
}

export class Calendar {
  readonly unit: CalendarUnit;
  readonly #zone: Zone;

  constructor(unit: CalendarUnit, zone: Zone = UTC) {
    this.unit = unit;
    this.#zone = zone;
  }

  cellAt(instant: number): Cell {
    const zone = this.#zone;
    instant = Math.floor(instant);
    const wall = instant + zone.offsetAt(instant);
    if (this.unit === "hour") {
      // An hour that comes twice is two cells.
      const start = instant - modulo(wall, HOUR);
      return {
        start: zone.changeBetween(start, instant) ?? start,
        end: zone.changeBetween(instant, start + HOUR) ?? start + HOUR,
      };
    }
    // A clock that is put back across midnight shows the old day again, within the new one's cell.
    for (let ahead = 0;; ahead++) {
      const [start, end] = [ahead, ahead + 1].map((cells) =>
        zone.instantOf(this.#wallEdge(wall, cells))
      );
      if (!(end <= instant)) return { start, end };
    }
  }

  /** The wall time at which the cell of `wall` begins, or the one so many after it. */
  #wallEdge(wall: number, ahead: number): number {
    const { unit } = this;
    if (unit === "week") return wall - modulo(wall + SINCE_MONDAY, WEEK) + ahead * WEEK;
    if (unit === "day" || unit === "hour") {
      return wall - modulo(wall, USUAL_SECONDS[unit]) + ahead * USUAL_SECONDS[unit];
    }
    const date = new Date(1000 * (wall - modulo(wall, SECONDS_A_DAY)));
    const month = date.getUTCMonth();
    return date.setUTCMonth(month - month % MONTHS[unit] + ahead * MONTHS[unit], 1) / 1000;
  }

  /** Labels sort as their cells do. A week is of the year that has its Thursday, as in ISO 8601. */
  labelOf({ start }: Cell): string {
    const { unit } = this;
    const wall = start + this.#zone.offsetAt(start);
    const date = new Date(1000 * (unit === "week" ? this.#wallEdge(wall, 0) + SINCE_MONDAY : wall));
    const text = date.toISOString();
    const year = text.slice(0, text.indexOf("-", 1));
    if (unit === "quarter") return `${year}-Q${1 + Math.floor(date.getUTCMonth() / 3)}`;
    if (unit !== "week") {
      return text.slice(0, year.length + { year: 0, month: 3, day: 6, hour: 9 }[unit]);
    }
    const week = 1 + Math.floor((+date - new Date(date).setUTCMonth(0, 1)) / (1000 * WEEK));
    return `${year}-W${String(week).padStart(2, "0")}`;
  }
}

function modulo(value: number, divisor: number): number {
  return value - divisor * Math.floor(value / divisor);
}

/** The wall time at which the cell with this label begins. */
export function wallOfLabel(label: string): number {
  const [, year, mark, first = 1, day = 1, hour = 0] =
    /^([+-]?\d+)(?:-([WQ]?)(\d+))?(?:-(\d+))?(?:T(\d+))?$/.exec(label)!;
  const at = (month: number, day: number): number =>
    new Date(0).setUTCFullYear(+year, month, day) / 1000;
  // The first week has the fourth of January.
  if (mark === "W") return at(0, 4) - modulo(at(0, 4) + SINCE_MONDAY, WEEK) + (+first - 1) * WEEK;
  return at((+first - 1) * (mark === "Q" ? MONTHS.quarter : 1), +day) + +hour * HOUR;
}
