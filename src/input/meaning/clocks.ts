// Clock times, and the dates that stand beside them.
import { quote } from "../../base/errors.ts";
import { type Context, firstValue } from "./evidence.ts";
import type { Field } from "./form.ts";
import { namingOf } from "./names.ts";
import { doubt } from "./note.ts";
import { type Axis, coordinateRefs, type Finding, isSameField, isSized, type Ref } from "./plan.ts";
import { isSpelled, SECONDS_A_DAY, spelledTime, Spelling, statedOrder } from "./times.ts";
import { plainName, wordsOf } from "./words.ts";

export const CLOCK_SPELLINGS = Spelling.clock + Spelling.shortClock + Spelling.zonedClock;
/** A timestamp is a day if it is a midnight, as spreadsheets write their dates. */
export const DAY_SPELLINGS = Spelling.date + Spelling.digitsDate + Spelling.local + Spelling.zoned;
export const DAY_NAME = /date|day|datum/;

const START_WORD = /^(start(ed)?|begin|from|in)(date|day)?$/;
const END_WORD = /^(end(ed)?|stop|finish(ed)?|to|until|out)(date|day)?$/;
/** A window of plain numbers that are less than this cannot count the seconds since 1970. */
const LEAST_EPOCH_SECONDS = 1e8;

export function isClock(ref: Ref, context: Context): boolean {
  return isSpelled(firstValue(ref, context), CLOCK_SPELLINGS);
}

function isDay(field: Field, context: Context): boolean {
  const value = firstValue(field, context);
  const times = (["dmy", "mdy"] as const).map((dates) =>
    spelledTime(typeof value === "number" ? String(value) : value, statedOrder(dates))
  );
  if (times[0]?.spelling === Spelling.date) return true;
  return DAY_NAME.test(plainName(field.name)) &&
    times.some((time) =>
      time && time.spelling & DAY_SPELLINGS && time.seconds % SECONDS_A_DAY === 0
    );
}

/** A window in clock times asks about the hours of any day. */
export function keepsClocksApart({ settings: { corners } }: Context): boolean {
  if (!corners) return false;
  return corners.some(({ kind }) => kind === "clock") ||
    corners.every(({ kind, seconds }) => kind === "number" && seconds < LEAST_EPOCH_SECONDS);
}

/** Without dates such as "Start date", if the others have clock times that those belong to. */
export function withoutDatesOfClocks(fields: Field[], context: Context): Field[] {
  const others = fields.filter((field) =>
    !(DAY_NAME.test(plainName(field.name)) && isDay(field, context))
  );
  if (others.length === fields.length || keepsClocksApart(context)) return fields;
  const { axes } = namingOf(others.map(({ name }) => name));
  return axes.filter(({ low }) => isClock(others[low], context)).length === 1 ? others : fields;
}

/** Gives the one axis of clock times the dates among `fields`. */
export function withDates(
  finding: Finding,
  fields: Field[],
  context: Context,
): Pick<Finding, "axes" | "notes"> {
  const clocks = finding.axes.filter(({ low }) => !low.date && isClock(low, context));
  const axes = finding.axes.map((axis) => overnight(axis, context));
  if (clocks.length !== 1 || keepsClocksApart(context)) return { axes };
  const used = coordinateRefs(finding);
  const isFree = (field: Field): boolean =>
    field.isOuter === true || !used.some((ref) => isSameField(ref, field));
  const own = fields.filter((field) => isFree(field) && isDay(field, context));
  const around = (): Field[] =>
    context.around?.fields.filter((field) => isDay(field, context)) ?? [];
  const days = own.length > 0 ? own : around();
  if (days.length === 0) return { axes };

  const called = (word: RegExp): Field[] =>
    days.filter(({ name }) => wordsOf(name).some((part) => word.test(part)));
  const likely = [
    called(START_WORD),
    days.filter(({ name }) => /^(date|day)$/.test(plainName(name))),
  ];
  const [start] = [days, ...likely].find(({ length }) => length === 1) ?? [];
  if (!start) {
    const text = `both ${quote(days[0].name)} and ${quote(days[1].name)} are dates, so the clock ` +
      "times stand alone; --columns joins one to them, as in date+start,date+end";
    return { axes, notes: [doubt("dates", text)] };
  }
  const [end = start] = called(END_WORD);
  const [clock] = clocks;
  const high = isSized(clock) ? clock.high : { ...clock.high!, date: end };
  const joined = overnight({ ...clock, low: { ...clock.low, date: start }, high }, context);
  return { axes: finding.axes.map((axis, i) => axis === clock ? joined : axes[i]) };
}

/** With one date for both ends, an end before its start is on the next day. */
function overnight(axis: Axis, { settings }: Context): Axis {
  const { low, high, kind } = axis;
  const hasOneDate = low.date && high?.date && low.date.name === high.date.name;
  return hasOneDate && kind === "ends" && !settings.unordered
    ? { ...axis, kind: "overnight" }
    : axis;
}
