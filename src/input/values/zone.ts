// A time zone, by the runtime's own data. A "wall" time is what a clock there shows, in seconds
// since its 1970; an instant is in seconds since 1970 in UTC.

import { OptionError, quote } from "../../base/errors.ts";
import { suggestion } from "../../base/suggestion.ts";
import { SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import type { ValueKind } from "./times.ts";

/** The calendar's years 1 to 9999. Beyond them, the offset stays as it is there. */
const [MIN_INSTANT, MAX_INSTANT] = [-62_135_000_000, 253_402_000_000];

/** The offset changes at most once a day. */
interface Day {
  before: number;
  after: number;
  /** The first instant that has the offset `after`. */
  change: number;
}

export class Zone {
  readonly #format?: Intl.DateTimeFormat;
  readonly #days = new Map<number, Day>();

  /** Without a name it is UTC. */
  constructor(name?: string) {
    if (name === undefined) return;
    try {
      this.#format = new Intl.DateTimeFormat("en", { timeZone: name, timeZoneName: "longOffset" });
    } catch {
      const meant = suggestion(String(name), Intl.supportedValuesOf("timeZone"));
      throw new OptionError(
        `--zone cannot be ${quote(String(name))}; ${
          meant ?? "give a name such as Europe/Paris, America/New_York or UTC"
        }`,
      );
    }
  }

  /** In seconds ahead of UTC. */
  offsetAt(instant: number): number {
    if (!this.#format) return 0;
    const { before, after, change } = this.#dayAt(instant);
    return instant < change ? before : after;
  }

  /** The first instant with another offset than `start`, if there is one before `end`. */
  changeBetween(start: number, end: number): number | undefined {
    if (this.offsetAt(start) === this.offsetAt(end)) return undefined;
    for (let instant = start;; instant += SECONDS_A_DAY) {
      const { before, after, change } = this.#dayAt(instant);
      if (before !== after && change > start) return change;
    }
  }

  /**
   * A wall time that comes twice is the first, and one that is skipped is the moment of the skip.
   * So a later wall time is never an earlier instant, and no interval turns round.
   */
  instantOf(wall: number): number {
    if (!this.#format || !Number.isFinite(wall)) return wall;
    const before = this.offsetAt(wall - SECONDS_A_DAY);
    const after = this.offsetAt(wall + SECONDS_A_DAY);
    if (before === after) return wall - before;
    const change = this.changeBetween(wall - SECONDS_A_DAY, wall + SECONDS_A_DAY)!;
    return wall - before < change ? wall - before : Math.max(change, wall - after);
  }

  #dayAt(instant: number): Day {
    const number =
      Math.floor(Math.min(Math.max(instant, MIN_INSTANT), MAX_INSTANT) / SECONDS_A_DAY) | 0;
    let day = this.#days.get(number);
    if (day) return day;
    let [low, high] = [number * SECONDS_A_DAY, (number + 1) * SECONDS_A_DAY];
    const [before, after] = [this.#askOffset(low), this.#askOffset(high)];
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#askOffset(middle) === before) low = middle;
      else high = middle;
    }
    this.#days.set(number, day = { before, after, change: high });
    return day;
  }

  #askOffset(instant: number): number {
    const text = this.#format!.format(1000 * instant);
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+\u2212-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
    const size = 3600 * +hours + 60 * +minutes + +seconds;
    return sign === "+" ? size : 0 - size;
  }
}

export const UTC: Zone = new Zone();

/** Whether values of the two kinds lie on one axis. In a stated zone, plain times are instants too. */
export function areAlike(first: ValueKind, second: ValueKind, zone?: Zone): boolean {
  return first === second || (zone !== undefined && [first, second].every(isTimestamp));
}

export function isTimestamp(kind: ValueKind): boolean {
  return kind === "local" || kind === "zoned";
}
