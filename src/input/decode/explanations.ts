// Why a record is no box, and what may be done about it.
import { InputError, quote } from "../../base/errors.ts";
import { Spelling } from "../../kernels/scan/opcodes.ts";
import { isSized, type Mapping } from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";
import { DamagedRecordError, FileError } from "../settings/faults.ts";
import { MAX_DEGREES } from "../values/degrees.ts";
import { looksNumeric, type Notation } from "../values/numbers.ts";
import { timeText } from "../values/time_text.ts";
import { timeFault, timeIn, type ValueKind } from "../values/times.ts";
import { asText, isMissing, isObject } from "../values/values.ts";
import type { Fault } from "./complete_box.ts";

/** What a record has in each slot of its box. An infinite or open end is of no kind. */
export interface SlotValues {
  numbers: Float64Array;
  kinds: (ValueKind | undefined)[];
  spellings: number[];
}

function shown(value: unknown): string {
  return typeof value === "string" || value instanceof Date ? quote(asText(value)) : String(value);
}

export function noCoordinate(
  value: unknown,
  ref: FieldRef,
  { mark, dateOrder }: Notation,
): InputError {
  const text = asText(value);
  const refusal = (reason: string): InputError => new InputError(reason, { field: ref.name });
  const usual = absenceOrBadTime(value, ref, dateOrder);
  if (usual) return usual;
  if (ref.date) {
    return refusal(`${shown(value)} is no clock time to join to ${quote(ref.date.name)}`);
  }
  if (looksNumeric(text)) {
    const problem = mark
      ? `does not have the decimal mark of the first rows (${mark})`
      : "has a comma that may set decimals or thousands apart";
    return refusal(`${shown(value)} ${problem}; correct it, or state the mark with --decimal`);
  }
  if (/^\s*-?\d+\s*\/\s*\d+\s*$/.test(text)) {
    return refusal(`${shown(value)} is a fraction; write it as a decimal number`);
  }
  if (isObject(value) && "0" in value) {
    return refusal(
      'this looks like a whole column; write records, as pandas does with orient="records"',
    );
  }
  if (typeof value === "object") {
    return refusal("a list or object is not a number; pick other fields with --columns");
  }
  return refusal(
    `${shown(value)} is not a number; correct it, or pick other fields with --columns`,
  );
}

export function noDay(value: unknown, ref: FieldRef, dateOrder: number): InputError {
  return absenceOrBadTime(value, ref, dateOrder) ??
    new InputError(`${shown(value)} is no date to join a clock time to`, { field: ref.name });
}

function absenceOrBadTime(
  value: unknown,
  ref: FieldRef,
  dateOrder: number,
): InputError | undefined {
  const place = { field: ref.name };
  if (isMissing(value)) {
    const absence = value === undefined ? "the value is missing" : "the value is empty";
    const problem = value === undefined || value === ""
      ? absence
      : `${shown(value)} is not a number`;
    return new DamagedRecordError(problem, place);
  }
  const isInvalidDate = value instanceof Date && Number.isNaN(value.getTime());
  if (isInvalidDate) return new InputError("there is no such day or time; correct it", place);
  const fault = timeFault(asText(value), dateOrder);
  if (!fault) return undefined;
  const reason = `${shown(value)} ${fault}`;
  const { spelling } = timeIn(value, dateOrder) ?? {};
  if (spelling === Spelling.ambiguous) {
    return new FileError(reason, place, [{ dates: "dmy" }, { dates: "mdy" }]);
  }
  const byUnit = ", or put (h) or (min) after the field's name in --columns";
  return new InputError(spelling === Spelling.shortClock ? reason + byUnit : reason, place);
}

export function noWindow(value: unknown, field: string): InputError {
  const problem = value === undefined || value === "" ? "empty" : shown(value);
  return new InputError(`the end is ${problem}, so the span is open; --within clips it`, { field });
}

/** The error for `numbers` that make no box. */
export function explain(
  { kind, slot }: Fault,
  mapping: Mapping,
  { numbers, kinds }: SlotValues,
): InputError {
  const { axes, slots, rules } = mapping;
  const axis = slot % axes.length;
  const value = numbers[slot];
  const place = { field: (slots[slot] ?? axes[axis].low).name };
  if (kind === "inverted") return inversion(mapping, axis, numbers, kinds[axis]);
  if (kind === "infinite") {
    const otherwise = rules.open || mapping.outline
      ? "correct the record"
      : "--within clips an open end";
    const remedy = rules.reference.length > 0 ? "check the objective's direction" : otherwise;
    return new InputError(`the coordinate is not finite; ${remedy}`, place);
  }
  if (kind === "offGlobe") {
    const role = axes[axis].role as "latitude";
    const problem = isSized(axes[axis]) ? "the box reaches" : `${value} is`;
    const reason = `${problem} beyond ±${MAX_DEGREES[role]}, where no ${role} is`;
    return new InputError(`${reason}; --globe needs degrees, and inspect shows the axes`, place);
  }
  if (kind === "vanishing") {
    const reason = `the size ${value} is lost when added to ${numbers[axis]}`;
    return new InputError(`${reason}; move the origin nearer to the boxes`, place);
  }
  if (kind === "negative") {
    const first = rules.oneBased ? "1 when one-based" : "0";
    return new InputError(`${value} is no position: a chromosome begins at ${first}`, place);
  }
  const remedy = mapping.chromosome || rules.oneBased
    ? "a position must be; round it"
    : "--discrete needs at both ends; round it, or drop --discrete";
  return new InputError(`${value} is not an integer within ±(2^53 - 1), which ${remedy}`, place);
}

function inversion(
  { axes }: Mapping,
  axis: number,
  numbers: Float64Array,
  kind?: ValueKind,
): InputError {
  const { low, high, name, crossing } = axes[axis];
  const place = { field: high!.name };
  const second = numbers[axes.length + axis];

  if (isSized(axes[axis])) {
    return new DamagedRecordError(
      `the size ${second} is negative`,
      place,
    );
  }
  const shownTime = (time: number): string | number => timeText(time, kind ?? "local") ?? time;
  const problem = kind === "number"
    ? `the min ${numbers[axis]} (${quote(low.name)}) is above the max ${second}`
    : `the start ${shownTime(numbers[axis])} (${quote(low.name)}) is after the end ${
      shownTime(second)
    }`;
  const isUnnamed = /^\d+$/.test(name) && !/min|lo/i.test(low.name);
  const causes: [isLikely: boolean, advice: string][] = [
    [crossing !== undefined, "to cross the antimeridian, give longitudes from -180 to 180"],
    [kind === "clock", "if it runs past midnight, add the dates"],
    [isUnnamed, "points need --reference, and inspect shows what each layout would make of them"],
  ];
  const cause = causes.find(([isLikely]) => isLikely);
  if (cause) return new InputError(`${problem}; ${cause[1]}`, place);
  return new DamagedRecordError(problem, place);
}
