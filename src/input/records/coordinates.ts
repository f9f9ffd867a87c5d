// From a record's values to the numbers of its box.
import { InputError } from "../../base/errors.ts";
import { CLOCK_SPELLINGS, DAY_SPELLINGS } from "../meaning/clocks.ts";
import { type Mark, numberIn } from "../meaning/numbers.ts";
import type { Ref } from "../meaning/plan.ts";
import { boundsOf } from "../meaning/points.ts";
import {
  DateOrder,
  KIND_NAMES,
  kindOf,
  SECONDS_A_DAY,
  spelledTime,
  Spelling,
  type Time,
  timeIn,
  type ValueKind,
} from "../meaning/times.ts";
import { asText, isOpenEnd, valueAt } from "../meaning/values.ts";
import { noCoordinate, noDay, noWindow } from "./explanations.ts";
import { factorAt, isSizeSlot, type Recipe, unitOfShortClock } from "./recipe.ts";
import { fieldAt, type Whereabouts } from "./record.ts";

/** Writes the numbers of an outline's box. Returns whether that is larger than the outline. */
export function readOutline(
  { plan, order }: Recipe,
  record: unknown,
  numbers: Float64Array,
): boolean {
  const dimensions = order.length;
  const bounds = boundsOf(record, plan.outline!, { dimensions, mark: plan.mark });
  const { box } = bounds;
  for (const [axis, place] of order.entries()) {
    numbers[axis] = box[place];
    numbers[dimensions + axis] = box[dimensions + place];
  }
  return !bounds.isFlat && !bounds.isRectangle;
}

/** Writes the record's numbers, slot by slot. Returns whether any is a time. */
export function readNumbers(
  recipe: Recipe,
  record: unknown,
  numbers: Float64Array,
  whereabouts?: Whereabouts,
): boolean {
  const { slots, kinds, spellings, plan, axes } = recipe;
  let hasTimes = false;
  for (let slot = 0; slot < slots.length; slot++) {
    const ref = slots[slot];
    const value = ref ? valueAt(record, ref) : 0;
    let number = numberOf(value, plan.mark);
    kinds[slot] = Math.abs(number) === Infinity ? undefined : "number";
    spellings[slot] = Spelling.number;
    const isDigitsDate = plan.dateOrder & DateOrder.ymd && timeIn(value, plan.dateOrder);
    if (Number.isNaN(number) || (ref?.date && kinds[slot]) || isDigitsDate) {
      const date = ref!.date && fieldAt(record, ref!.date, whereabouts);
      number = readTime(recipe, slot, value, date);
      hasTimes = true;
    }
    const { sizeUnit, isInDays } = axes[slot % axes.length];
    if (sizeUnit || isInDays || spellings[slot] === Spelling.shortClock) {
      const [times, over] = factorAt(recipe, slot);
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
function readTime(recipe: Recipe, slot: number, value: unknown, date: unknown): number {
  const { slots, kinds, spellings, plan, axes } = recipe;
  const ref = slots[slot]!;
  const time = timeIn(value, plan.dateOrder);
  if (!time && isOpen(recipe, slot, value, date)) {
    if (!recipe.rules.open) throw noWindow(value, ref.name);
    kinds[slot] = undefined;
    return Infinity;
  }
  const kind = time && kindAt(recipe, slot, time);
  if (!kind || Number.isNaN(time.seconds)) throw noCoordinate(value, ref, plan);
  const isDay = axes[slot % axes.length].isInDays && time.spelling === Spelling.date;
  kinds[slot] = isDay ? "day" : kind;
  spellings[slot] = time.spelling;
  return ref.date ? dayOf(date, ref.date, plan.dateOrder) + time.seconds : time.seconds;
}

/** Whether this is the end of a span of time, and says that there is none yet. */
function isOpen(recipe: Recipe, slot: number, value: unknown, date: unknown): boolean {
  const { axes, kinds } = recipe;
  const axis = slot - axes.length;
  if (axis < 0 || kinds[axis] === "number" || isSizeSlot(recipe, slot)) return false;
  // An end with a date of its own is open only if that is.
  return isOpenEnd(value) && (!hasOwnDate(recipe, slot) || isOpenEnd(date));
}

export function hasOwnDate({ slots, axes }: Recipe, slot: number): boolean {
  const date = slots[slot]?.date;
  return date !== undefined && date.name !== slots[slot % axes.length]!.date?.name;
}

function kindAt(recipe: Recipe, slot: number, time: Time): ValueKind | undefined {
  if (recipe.slots[slot]!.date) {
    if (!(time.spelling & CLOCK_SPELLINGS)) return undefined;
    return time.spelling === Spelling.zonedClock ? "zoned" : "local";
  }
  if (time.spelling !== Spelling.shortClock) return kindOf(time);
  return unitOfShortClock(recipe, slot) && "clock";
}

/** The seconds up to the midnight that begins a day. */
function dayOf(value: unknown, ref: Ref, order: number): number {
  const day = timeIn(value, order) ?? spelledTime(asText(value), order);
  if (day && day.spelling & DAY_SPELLINGS && day.seconds % SECONDS_A_DAY === 0) return day.seconds;
  throw noDay(value, ref, order);
}

/**
 * Per axis, the kind of its values in the last record; `otherwise` if both its ends are infinite.
 */
export function kindsOfAxes(recipe: Recipe, otherwise: ValueKind[] = []): ValueKind[] {
  const { axes, kinds } = recipe;
  return axes.map((_, axis) => {
    const end = axes.length + axis;
    return kinds[axis] ?? (isSizeSlot(recipe, end) ? undefined : kinds[end]) ?? otherwise[axis] ??
      "number";
  });
}

/** Refuses times that are not of the kind that each axis began with. A size is a length of time. */
export function checkKinds(recipe: Recipe, expected: ValueKind[]): void {
  const { axes, slots, kinds } = recipe;
  for (const [slot, ref] of slots.entries()) {
    const kind = kinds[slot];
    const isSize = isSizeSlot(recipe, slot);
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
