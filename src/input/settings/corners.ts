// The corners that `--within` gives.
import { demand, quote } from "../../base/errors.ts";
import { type Mark, numberIn } from "../values/numbers.ts";
import {
  KIND_NAMES,
  kindOf,
  type Time,
  timeFault,
  timeIn,
  type ValueKind,
} from "../values/times.ts";

export interface Corner extends Time {
  kind: ValueKind;
}

/** All mins, then all maxes. */
export type Corners = Corner[];

const USAGE = "--within needs all mins and then all maxes, such as 0,0,10,10";

export function cornersOf(
  within: (number | string | Date)[],
  { discrete = false, globe }: { discrete?: boolean; globe?: boolean },
  dateOrder: number,
): Corners {
  demand(Array.isArray(within) && within.length > 0 && within.length % 2 === 0, USAGE);
  const corners = within.map((value) => cornerOf(value, dateOrder));
  demand(
    !discrete || corners.every(({ seconds }) => Number.isSafeInteger(seconds)),
    "with --discrete, --within must be integers",
  );
  const dimensions = corners.length / 2;
  demand(!globe || dimensions >= 2, "on the globe, --within needs west, south, east and north");
  for (const [axis, low] of corners.slice(0, dimensions).entries()) {
    const high = corners[dimensions + axis];
    // Which axis may cross the antimeridian, only the boxes tell.
    const mayCross = Boolean(globe) && low.seconds > high.seconds;
    // Whether one position is a window depends on how the boxes count their ends.
    const mayBePosition = dimensions === 1 && low.kind === "number" && low.seconds === high.seconds;
    demand(
      mayCross || mayBePosition || low.seconds < high.seconds + +discrete,
      `${USAGE}; axis ${axis + 1} is empty`,
    );
    demand(
      low.kind === high.kind,
      `--within has ${KIND_NAMES[low.kind]} and ${KIND_NAMES[high.kind]} on one axis`,
    );
  }
  return corners;
}

/** An option's number or time. It is NaN if it is neither. */
export function boundIn(
  value: number | string | Date,
  dateOrder: number,
  mark: Mark = ".",
): Corner {
  const time = timeIn(value, dateOrder);
  const kind = time && kindOf(time);
  if (kind) return { seconds: time.seconds, spelling: time.spelling, kind };
  const seconds = typeof value === "string" ? numberIn(value, mark) : Number(value);
  return { seconds, spelling: 0, kind: "number" };
}

/** What is wrong with such a value, for the end of a message. */
export function boundFault(text: string, dateOrder: number): string {
  const fault = timeFault(text, dateOrder);
  return `not ${quote(text)}${fault ? `, which ${fault}` : ""}`;
}

function cornerOf(value: number | string | Date, dateOrder: number): Corner {
  const corner = boundIn(value, dateOrder);
  demand(
    Number.isFinite(corner.seconds),
    `--within needs numbers or times, ${boundFault(String(value), dateOrder)}`,
  );
  return corner;
}
