// Clock times, and the dates that stand beside them.
import { quote } from "../../base/errors.ts";
import { SECONDS_A_DAY, Spelling } from "../../kernels/scan/opcodes.ts";
import { type Axis, coordinateRefs, isSized } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isSameField } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt } from "../settings/note.ts";
import {
  CLOCK_SPELLINGS,
  DAY_SPELLINGS,
  isSpelled,
  spelledTime,
  statedOrder,
} from "../values/times.ts";
import { plainName, wordsOf } from "../values/words.ts";
import { type Draft, fieldsNear } from "./draft.ts";
import { type Evidence, firstValue } from "./evidence.ts";
import { namingOf } from "./names.ts";

export const DAY_NAME = /date|day|datum/;

const START_WORD = /^(start(ed)?|begin|from|in)(date|day)?$/;
const END_WORD = /^(end(ed)?|stop|finish(ed)?|to|until|out)(date|day)?$/;
/** A window of plain numbers that are less than this cannot count the seconds since 1970. */
const MIN_EPOCH_SECONDS = 1e8;

export function isClock(ref: FieldRef, evidence: Evidence): boolean {
  return isSpelled(firstValue(ref, evidence), CLOCK_SPELLINGS);
}

function isDay(field: Field, evidence: Evidence): boolean {
  const value = firstValue(field, evidence);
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
export function keepsClocksApart({ settings: { corners } }: Evidence): boolean {
  if (!corners) return false;
  return corners.some(({ kind }) => kind === "clock") ||
    corners.every(({ kind, seconds }) => kind === "number" && seconds < MIN_EPOCH_SECONDS);
}

/** Without dates such as "Start date", if the others have clock times that those belong to. */
export function withoutDatesOfClocks(fields: Field[], evidence: Evidence): Field[] {
  const others = fields.filter((field) =>
    !(DAY_NAME.test(plainName(field.name)) && isDay(field, evidence))
  );
  if (others.length === fields.length || keepsClocksApart(evidence)) return fields;
  const { axes } = namingOf(others.map(({ name }) => name));
  return axes.filter(({ low }) => isClock(others[low], evidence)).length === 1 ? others : fields;
}

/** Joins the one axis of clock times to the dates that stand beside them. */
export function withDates(view: RecordView, evidence: Evidence, draft: Draft): Partial<Draft> {
  if (draft.chromosome || draft.outline) return {};
  const clocks = draft.axes.filter(({ low }) => !low.date && isClock(low, evidence));
  const axes = draft.axes.map((axis) => overnight(axis, evidence));
  if (clocks.length !== 1 || keepsClocksApart(evidence)) return { axes };
  const used = coordinateRefs(draft);
  const isFree = (field: Field): boolean =>
    field.isOuter === true || !used.some((ref) => isSameField(ref, field));
  const own = fieldsNear(view, draft).filter((field) => isFree(field) && isDay(field, evidence));
  const parent = (): Field[] =>
    evidence.parent?.fields.filter((field) => isDay(field, evidence)) ?? [];
  const days = own.length > 0 ? own : parent();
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
  const joined = overnight({ ...clock, low: { ...clock.low, date: start }, high }, evidence);
  return { axes: draft.axes.map((axis, i) => axis === clock ? joined : axes[i]) };
}

/** With one date for both ends, an end before its start is on the next day. */
function overnight(axis: Axis, { settings }: Evidence): Axis {
  const { low, high, kind } = axis;
  const hasOneDate = low.date && high?.date && low.date.name === high.date.name;
  return hasOneDate && kind === "ends" && !settings.unordered
    ? { ...axis, kind: "overnight" }
    : axis;
}
