// The labels of `month(F)` and the like.

import { InputError, quote } from "../../base/errors.ts";
import type { CalendarRule, FieldRef } from "../records/field.ts";
import { Calendar } from "../values/calendar.ts";
import { kindOf, timeFault, timeIn } from "../values/times.ts";
import { asText, type Label } from "../values/values.ts";
import { UTC } from "../values/zone.ts";

/** A time without a zone is on the zone's own clock already. */
export function calendarFor({ unit, zone }: CalendarRule, isZoned: boolean): Calendar {
  return new Calendar(unit, isZoned ? zone : UTC);
}

export function calendarLabel(value: Label, { name, calendar }: FieldRef): string {
  const { dateOrder, unit } = calendar!;
  const time = timeIn(value, dateOrder);
  const kind = time && Number.isFinite(time.seconds) ? kindOf(time) : undefined;
  if (kind !== "zoned" && kind !== "local") {
    const text = asText(value);
    const fault = timeFault(text, dateOrder) ?? `is no date or time, and so has no ${unit}`;
    throw new InputError(`${quote(text)} ${fault}`, { field: name });
  }
  const own = calendarFor(calendar!, kind === "zoned");
  return own.labelOf(own.cellAt(time!.seconds));
}
