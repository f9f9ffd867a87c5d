// The units of an axis of time, and the doubts about them.
import { quote } from "../../base/errors.ts";
import { SECONDS_A_DAY, Spelling } from "../../kernels/scan/opcodes.ts";
import { type Axis, coordinateRefs, isSized } from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt, type Note } from "../settings/note.ts";
import { isDurationName, isSeconds, type Ratio, timeUnit } from "../values/durations.ts";
import { looksNumeric } from "../values/numbers.ts";
import { spelledTime, timeIn } from "../values/times.ts";
import { asText, isOpenEnd, valueAt } from "../values/values.ts";
import { unitOf, wordsOf } from "../values/words.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstValue, inferDateOrder } from "./evidence.ts";

const DATE_AS_NUMBER = /^(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?$/;
/** A spreadsheet counts days from 1900. These are the years from 1954 to 2091. */
const SPREADSHEET_DAYS = [20_000, 70_000];

/** As seconds since 1970 this is beyond the year 5000, and as milliseconds it is 1973. */
const MAX_EPOCH_SECONDS = 1e11;

/** Gives each axis the unit of its size, or of its dates. */
export function timeUnits(_: RecordView, evidence: Evidence, draft: Draft): Partial<Draft> {
  if (draft.chromosome || draft.outline) return {};
  const dateOrder = inferDateOrder(coordinateRefs(draft), evidence);
  const timed = draft.axes.map((axis) => withTimeUnits(axis, dateOrder, evidence));
  return { axes: timed.map(({ axis }) => axis), notes: timed.flatMap(({ notes }) => notes) };
}

function withTimeUnits(
  axis: Axis,
  dateOrder: number,
  evidence: Evidence,
): { axis: Axis; notes: Note[] } {
  const { low, high } = axis;
  const first = firstValue(low, evidence);
  const isTime = low.date !== undefined || timeIn(first, dateOrder) !== undefined;
  if (!isTime) return numbersOfTime(axis, first, evidence);
  const isInDays = evidence.settings.discrete && !low.date && areDates(axis, dateOrder, evidence);
  const notes: Note[] = [];
  if (!isSized(axis)) return { axis: { ...axis, isInDays }, notes };

  const unit = timeUnit(high!);
  if (!unit && looksNumeric(asText(firstValue(high!, evidence)))) {
    const text = `${quote(high!.name)} is read as ${isInDays ? "days" : "seconds"}; ` +
      "a unit after its name in --columns states another, such as (min)";
    notes.push(doubt("units", text));
  }
  if (isInDays) {
    const text = `under --discrete both ends count, so ${quote(high!.name)} covers one day more`;
    notes.push(doubt("dates", text));
  }
  const sizeUnit: Ratio | undefined = unit ?? (isInDays ? [SECONDS_A_DAY, 1] : undefined);
  return { axis: { ...axis, isInDays, sizeUnit }, notes };
}

/** Whether the ends of all first records are dates without a clock time. */
function areDates(axis: Axis, dateOrder: number, evidence: Evidence): boolean {
  const ends = isSized(axis) ? [axis.low] : [axis.low, axis.high!];
  const isDate = (value: unknown): boolean => timeIn(value, dateOrder)?.spelling === Spelling.date;
  if (!isDate(firstValue(axis.low, evidence))) return false;
  const values = evidence.firstRecords().flatMap((record) =>
    ends.map((ref) => valueAt(record, ref))
  );
  return values.every((value) => isDate(value) || isOpenEnd(value) || !spelledTime(value));
}

/** Plain numbers may be times too, as far as their names go. */
function numbersOfTime(
  axis: Axis,
  first: unknown,
  evidence: Evidence,
): { axis: Axis; notes: Note[] } {
  const { low, high } = axis;
  const notes = dateAsNumberNotes(low, asText(first), asText(valueAt(evidence.record, high!)));
  const startUnit = isSized(axis) ? timeUnit(low) : undefined;
  if (startUnit) axis = { ...axis, spelledSizeUnit: [startUnit[1], startUnit[0]] };
  else if (
    isSized(axis) && Number(first) > MAX_EPOCH_SECONDS && timeIn(firstValue(high!, evidence))
  ) {
    const text = `${quote(low.name)} is read as seconds, though it is too large for a date; ` +
      "a unit after its name in --columns states another, such as (ms)";
    notes.push(doubt("units", text));
  }
  const isDuration = isSized(axis) && (high!.unit !== undefined || isDurationName(high!.name));
  const [ownUnit, sizeUnit] = isDuration ? [timeUnit(low), timeUnit(high!)] : [];
  if (ownUnit && sizeUnit) {
    const ratio: Ratio = [sizeUnit[0] * ownUnit[1], sizeUnit[1] * ownUnit[0]];
    return { axis: isSeconds(ratio) ? axis : { ...axis, sizeUnit: ratio }, notes };
  }
  const units = [low, high!].map((ref) => (ref.unit ?? unitOf(ref.name))?.replace(/^sec.*/, "s"));
  const areUnlike = units[0] && units[1] && units[0] !== units[1];
  if (areUnlike || (sizeUnit && !isSeconds(sizeUnit))) {
    const remedy = isDuration ? "a unit after each name in --columns states them" : "convert one";
    const text = `${quote(low.name)} and ${quote(high!.name)} are read as of one unit; ${remedy}`;
    notes.push(doubt("units", text));
  }
  return { axis, notes };
}

function dateAsNumberNotes({ name }: FieldRef, first: string, second: string): Note[] {
  const words = wordsOf(name);
  const isDateField = words.some((word) => /date|^(day|dt|ymd)$/.test(word));
  if (DATE_AS_NUMBER.test(first) && (isDateField || DATE_AS_NUMBER.test(second))) {
    const text = `${quote(name)} is read as a plain number; if it is YYYYMMDD, give --dates ymd`;
    const others = first.length === "YYYYMMDD".length ? [{ dates: "ymd" as const }] : [];
    const longer = `${
      quote(name)
    } is read as a plain number; if it is a time, write it as ISO 8601`;
    return [doubt("dates", others.length > 0 ? text : longer, { others })];
  }
  const days = Number(first.replace(",", "."));
  const isNamed = words.some((word) => /date|^datum$/.test(word));
  if (!isNamed || !(days > SPREADSHEET_DAYS[0] && days < SPREADSHEET_DAYS[1])) return [];
  const text = `${quote(name)} is read as a plain number; if it is a spreadsheet's date, the ` +
    "answer is in days, not seconds";
  return [doubt("dates", text)];
}
