import { InputError, quote } from "../../base/errors.ts";
import type { InputOptions } from "../options.ts";
import { completeBox, type Fault } from "../scan/complete_box.ts";
import type { BoxRules } from "../scan/plan.ts";
import { coordinateOf, type Mark } from "./numbers.ts";
import { type Ref, valueAt } from "./fields.ts";
import type { Axis } from "./selection.ts";

/** Where records of one form keep their coordinates and their group, and what the numbers mean. */
export interface RecordShape {
  axes: Axis[];
  /** Per slot of a box (all mins, then all maxes), the value that fills it. */
  slots: (Ref | undefined)[];
  group?: Ref;
  rules: BoxRules;
}

/** BED intervals are half-open integers already, so `discrete` adds nothing to their ends. */
export function shapeOf(
  axes: Axis[],
  group: Ref | undefined,
  options: InputOptions,
  isBed: boolean = false,
): RecordShape {
  const { discrete = false, reference = [], maximize = false } = options;
  const rules: BoxRules = {
    kinds: axes.map(({ kind }) => kind),
    integers: discrete,
    closed: discrete && !isBed,
    reference,
    maximize,
  };
  return {
    axes,
    slots: [...axes.map(({ low }) => low), ...axes.map(({ high }) => high)],
    group,
    rules,
  };
}

/** Writes the record's box to `coords[at]`, or throws the reason why it has none. */
export function readBox(
  shape: RecordShape,
  record: unknown,
  mark: Mark,
  coords: Float64Array,
  at: number,
): void {
  const numbers = shape.slots.map((ref) =>
    ref ? coordinateOf(valueAt(record, ref), ref.name, mark) : 0
  );
  coords.set(numbers, at);
  const fault = completeBox(shape.rules, coords, at);
  if (fault) throw explain(fault, shape, numbers);
}

function explain(
  { kind, slot }: Fault,
  { axes, slots }: RecordShape,
  numbers: number[],
): InputError {
  const axis = slot % axes.length, { low, kind: axisKind } = axes[axis], value = numbers[slot];
  const skip = "or pass over such records with --on-error skip";
  const reasons = {
    infinite: `the coordinate is not finite; correct the record, ${skip}`,
    inexact:
      `${value} is not an integer within ±(2^53 - 1), which --discrete needs at both ends; round it, or drop --discrete`,
    vanishing: `the size ${value} is lost when added to ${
      numbers[axis]
    }; move the origin nearer to the boxes`,
    inverted: axisKind === "size"
      ? `the size ${value} is negative; correct the record, ${skip}`
      : `the min ${numbers[axis]} (${
        quote(low.name)
      }) is above the max ${value}; correct the record, ${skip}`,
  };
  return new InputError(reasons[kind], { field: (slots[slot] ?? low).name });
}
