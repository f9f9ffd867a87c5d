// From a record's values to a box, or to the reason why it has none.
import { InputError, quote } from "../../base/errors.ts";
import { DamagedRecordError } from "../meaning/faults.ts";
import { looksNumeric, type Mark, numberIn } from "../meaning/numbers.ts";
import { type Axis, type Plan, type Ref, slotsOf } from "../meaning/plan.ts";
import { KIND_NAMES, timeAdvice, timeIn, type ValueKind } from "../meaning/times.ts";
import { asText, isMissing, isObject, valueAt } from "../meaning/values.ts";
import type { ReadSettings } from "../meaning/options.ts";
import type { BoxRules, Fault } from "../scan/box_rules.ts";

/** A plan whose axes are in the order of the job's first box. */
export interface Recipe {
  plan: Plan;
  axes: Axis[];
  /** Per axis, its place in the plan. */
  order: number[];
  slots: (Ref | undefined)[];
  rules: BoxRules;
  /** Per slot, the kind of value that the last record had there. */
  kinds: ValueKind[];
}

export function recipeOf(plan: Plan, order: number[], settings: ReadSettings): Recipe {
  const axes = order.map((place) => plan.axes[place]);
  const { discrete = false, reference } = settings;
  const { chromosome, isOneBased = false, mayBeFractional } = plan;
  const arePositions = chromosome !== undefined && !mayBeFractional;
  const rules: BoxRules = {
    // A direction belongs to the job's axis, wherever a later record has its field.
    kinds: (reference ? plan.axes : axes).map(({ kind }) => kind),
    integers: discrete || arePositions || isOneBased,
    closed: discrete && !chromosome && !isOneBased,
    nonnegative: arePositions,
    oneBased: isOneBased,
    reference: !reference ? [] : axes.map((_, axis) => {
      return reference === "auto" ? NaN : reference[axis] ?? reference[0];
    }),
  };
  const slots = slotsOf(axes);
  return { plan, axes, order, slots, rules, kinds: slots.map(() => "number") };
}

/** Writes the record's numbers, slot by slot. Returns whether any is a time. */
export function readNumbers(recipe: Recipe, record: unknown, numbers: Float64Array): boolean {
  const { slots, kinds, plan, order } = recipe;
  if (plan.locate) {
    const found = plan.locate(record);
    numbers.set([0, order.length].flatMap((half) => order.map((place) => found[half + place])));
    return false;
  }
  let hasTimes = false;
  for (let slot = 0; slot < slots.length; slot++) {
    const ref = slots[slot];
    const value = ref ? valueAt(record, ref) : 0;
    const time = typeof value === "number" ? undefined : timeIn(value);
    const number = time?.seconds ?? numberOf(value, plan.mark);
    if (Number.isNaN(number)) throw noCoordinate(value, ref!.name, plan.mark);
    numbers[slot] = number;
    kinds[slot] = time?.kind ?? "number";
    hasTimes ||= time !== undefined;
  }
  return hasTimes;
}

/** Nothing that is not a number is ever read as 0. */
function numberOf(value: unknown, mark: Mark): number {
  if (typeof value === "number") return value;
  if (typeof value === "string") return numberIn(value, mark);
  return typeof value === "bigint" ? Number(value) : NaN;
}

function noCoordinate(value: unknown, field: string, mark: Mark): InputError {
  const text = asText(value);
  const shown = typeof value === "string" ? quote(value) : String(value);
  const refusal = (reason: string): InputError => new InputError(reason, { field });
  if (isMissing(value)) {
    const absence = value === undefined ? "the value is missing" : "the value is empty";
    const finding = value === undefined || value === "" ? absence : `${shown} is not a number`;
    return new DamagedRecordError(`${finding}; correct the record`, { field });
  }
  if (timeIn(value)) return refusal(`there is no such day or time as ${shown}; correct it`);
  if (looksNumeric(text)) {
    const finding = mark
      ? `does not have the decimal mark of the first rows (${mark})`
      : "has a comma that may set decimals or thousands apart";
    return refusal(`${shown} ${finding}; correct it, or give --decimal point or --decimal comma`);
  }
  if (/^\s*-?\d+\s*\/\s*\d+\s*$/.test(text)) {
    return refusal(`${shown} is a fraction; write it as a decimal number`);
  }
  const advice = timeAdvice(text);
  if (advice) return refusal(`${shown} ${advice}`);
  if (isObject(value) && "0" in value) {
    return refusal(
      'this looks like a whole column; write records, as pandas does with orient="records"',
    );
  }
  const subject = typeof value === "object" ? "a list or object" : shown;
  return refusal(`${subject} is not a number; correct it, or pick other fields with --columns`);
}

/** Refuses times that are not of the kind that each axis began with. A size is a length of time. */
export function checkKinds({ axes, slots, kinds }: Recipe, expected: ValueKind[]): void {
  for (const [slot, ref] of slots.entries()) {
    const axis = slot % axes.length;
    const isSize = slot > axis && (axes[axis].kind === "size" || axes[axis].kind === "centre");
    const fits = isSize
      ? kinds[slot] === "number" || kinds[slot] === "clock"
      : kinds[slot] === expected[axis];
    if (fits || !ref) continue;
    const wanted = isSize ? "a duration" : KIND_NAMES[expected[axis]];
    throw new InputError(
      `this is ${KIND_NAMES[kinds[slot]]}, where the axis has ${wanted}; write all of them alike`,
      { field: ref.name },
    );
  }
}

/** The error for `numbers` that make no box. */
export function explain({ kind, slot }: Fault, recipe: Recipe, numbers: Float64Array): InputError {
  const { axes, slots, rules, plan } = recipe;
  const axis = slot % axes.length;
  const value = numbers[slot];
  const place = { field: (slots[slot] ?? axes[axis].low).name };
  if (kind === "inverted") return inversion(recipe, axis, numbers);
  if (kind === "infinite") {
    const remedy = rules.reference.length > 0
      ? "check the objective's direction"
      : "give a finite end";
    return new InputError(`the coordinate is not finite; ${remedy}`, place);
  }
  if (kind === "vanishing") {
    const reason = `the size ${value} is lost when added to ${numbers[axis]}`;
    return new InputError(`${reason}; move the origin nearer to the boxes`, place);
  }
  if (kind === "negative") {
    const first = rules.oneBased ? "1 when one-based" : "0";
    return new InputError(`${value} is no position: a chromosome begins at ${first}`, place);
  }
  const remedy = plan.chromosome || rules.oneBased
    ? "a position must be; round it"
    : "--discrete needs at both ends; round it, or drop --discrete";
  return new InputError(`${value} is not an integer within ±(2^53 - 1), which ${remedy}`, place);
}

function inversion({ axes, kinds }: Recipe, axis: number, numbers: Float64Array): InputError {
  const { low, high, kind, name, longitude } = axes[axis];
  const place = { field: high!.name };
  const second = numbers[axes.length + axis];
  if (kind !== "ends") {
    return new DamagedRecordError(`the size ${second} is negative; correct the record`, place);
  }
  const finding = kinds[axis] === "number"
    ? `the min ${numbers[axis]} (${quote(low.name)}) is above the max ${second}`
    : `the start (${quote(low.name)}) is after the end`;
  const isUnnamed = /^\d+$/.test(name) && !/min|lo/i.test(low.name);
  const causes: [isLikely: boolean, advice: string][] = [
    [longitude !== undefined, "to cross the antimeridian, give longitudes from -180 to 180"],
    [kinds[axis] === "clock", "if it runs past midnight, add the dates"],
    [isUnnamed, "if these are points, give --reference, and if they hold sizes, --layout xywh"],
  ];
  const cause = causes.find(([isLikely]) => isLikely);
  if (cause) return new InputError(`${finding}; ${cause[1]}`, place);
  return new DamagedRecordError(`${finding}; the two may be swapped; correct the record`, place);
}
