// From a record's values to the numbers of its box.
import { InputError } from "../../base/errors.ts";
import { DateOrder, SECONDS_A_DAY, Spelling } from "../../kernels/scan/opcodes.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { factorAt, hasOwnDate, isSizeSlot, unitOfShortClock } from "../mapping/slots.ts";
import type { FieldRef } from "../records/field.ts";
import { fieldAt, type Nesting } from "../records/nesting.ts";
import { type Mark, numberIn } from "../values/numbers.ts";
import {
  CLOCK_SPELLINGS,
  DAY_SPELLINGS,
  KIND_NAMES,
  kindOf,
  spelledTime,
  type Time,
  timeIn,
  type ValueKind,
} from "../values/times.ts";
import { asText, isOpenEnd, valueAt } from "../values/values.ts";
import { noCoordinate, noDay, noWindow, type SlotValues } from "./explanations.ts";

/** Writes the record's numbers, slot by slot. Returns whether any is a time. */
export function readNumbers(
  mapping: Mapping,
  record: unknown,
  values: SlotValues,
  nesting?: Nesting,
): boolean {
  const { slots, axes } = mapping;
  const { numbers, kinds, spellings } = values;
  let hasTimes = false;
  for (let slot = 0; slot < slots.length; slot++) {
    const ref = slots[slot];
    const value = ref ? valueAt(record, ref) : 0;
    let number = numberOf(value, mapping.mark);
    kinds[slot] = Math.abs(number) === Infinity ? undefined : "number";
    spellings[slot] = Spelling.number;
    const isDigitsDate = mapping.dateOrder & DateOrder.ymd && timeIn(value, mapping.dateOrder);
    if (Number.isNaN(number) || (ref?.date && kinds[slot]) || isDigitsDate) {
      const date = ref!.date && fieldAt(record, ref!.date, nesting);
      number = readTime(mapping, slot, { value, date }, values);
      hasTimes = true;
    }
    const { sizeUnit, isInDays } = axes[slot % axes.length];
    if (sizeUnit || isInDays || spellings[slot] !== Spelling.number) {
      const [times, over] = factorAt(mapping, slot, spellings[slot]);
      number = number * times / over;
    }
    numbers[slot] = number;
  }
  return hasTimes;
}

/** Nothing that is not a number is ever read as 0. */
export function numberOf(value: unknown, mark: Mark): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return numberIn(value, mark);
  return typeof value === "bigint" ? Number(value) : NaN;
}

/** In seconds, or infinite for an open end. */
function readTime(
  mapping: Mapping,
  slot: number,
  { value, date }: { value: unknown; date: unknown },
  { kinds, spellings }: SlotValues,
): number {
  const { slots, axes } = mapping;
  const ref = slots[slot]!;
  const time = timeIn(value, mapping.dateOrder);
  if (!time && kinds[slot - axes.length] !== "number" && isOpen(mapping, slot, value, date)) {
    if (!mapping.rules.open) throw noWindow(value, ref.name);
    kinds[slot] = undefined;
    return Infinity;
  }
  const kind = time && kindAt(mapping, slot, time);
  if (!kind || Number.isNaN(time.seconds)) throw noCoordinate(value, ref, mapping);
  const isDay = axes[slot % axes.length].isInDays && time.spelling === Spelling.date;
  kinds[slot] = isDay ? "day" : kind;
  spellings[slot] = time.spelling;
  return ref.date ? dayOf(date, ref.date, mapping.dateOrder) + time.seconds : time.seconds;
}

/** Whether this is the end of a span of time, and says that there is none yet. */
function isOpen(mapping: Mapping, slot: number, value: unknown, date: unknown): boolean {
  if (slot < mapping.axes.length || isSizeSlot(mapping, slot)) return false;
  // An end with a date of its own is open only if that is.
  return isOpenEnd(value) && (!hasOwnDate(mapping, slot) || isOpenEnd(date));
}

function kindAt(mapping: Mapping, slot: number, time: Time): ValueKind | undefined {
  if (mapping.slots[slot]!.date) {
    if (!(time.spelling & CLOCK_SPELLINGS)) return undefined;
    return time.spelling === Spelling.zonedClock ? "zoned" : "local";
  }
  if (time.spelling !== Spelling.shortClock) return kindOf(time);
  return unitOfShortClock(mapping, slot) && "clock";
}

/** The seconds up to the midnight that begins a day. */
function dayOf(value: unknown, ref: FieldRef, order: number): number {
  const day = timeIn(value, order) ?? spelledTime(asText(value), order);
  if (day && day.spelling & DAY_SPELLINGS && day.seconds % SECONDS_A_DAY === 0) return day.seconds;
  throw noDay(value, ref, order);
}

/**
 * Per axis, the kind of its values; `otherwise` if both its ends are infinite.
 */
export function kindsOfAxes(
  mapping: Mapping,
  { kinds }: SlotValues,
  otherwise: ValueKind[] = [],
): ValueKind[] {
  const { axes } = mapping;
  return axes.map((_, axis) => {
    const end = axes.length + axis;
    return kinds[axis] ?? (isSizeSlot(mapping, end) ? undefined : kinds[end]) ?? otherwise[axis] ??
      "number";
  });
}

/** Refuses times that are not of the kind that each axis began with. A size is a length of time. */
export function checkKinds(mapping: Mapping, { kinds }: SlotValues, expected: ValueKind[]): void {
  const { axes, slots } = mapping;
  for (const [slot, ref] of slots.entries()) {
    const kind = kinds[slot];
    const isSize = isSizeSlot(mapping, slot);
    const wanted = expected[slot % axes.length];
    if (!ref || !kind || (isSize ? kind === "number" || kind === "clock" : kind === wanted)) {
      continue;
    }
    throw new InputError(
      `this is ${KIND_NAMES[kind]}, where the axis has ${
        isSize ? "a duration" : KIND_NAMES[wanted]
      }; ` +
        "write all of them alike",
      { field: ref.name },
    );
  }
}
