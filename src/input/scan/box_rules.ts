// The parsers make their boxes with the scanner's own code, `kernels/scan/box_rules.ts`.
import { AXIS_KINDS, type AxisKind } from "../meaning/plan.ts";
import { desk } from "./desk.ts";

/** How a record's numbers make a box. */
export interface BoxRules {
  kinds: AxisKind[];
  /**
   * Coordinates must be integers; `closed` adds 1 to each max; `oneBased` takes 1 from each min.
   */
  integers?: boolean;
  closed?: boolean;
  nonnegative?: boolean;
  oneBased?: boolean;
  unordered?: boolean;
  /** Ends may be infinite, because a window will clip them. */
  open?: boolean;
  /** The first two axes are a longitude and a latitude. */
  globe?: boolean;
  /** The corner that each point spans a box to; NaN while it is not known. */
  reference: number[];
}

const FAULTS = ["infinite", "inverted", "inexact", "vanishing", "negative", "astray"] as const;

export interface Fault {
  kind: typeof FAULTS[number];
  /**
   * Which of the record's numbers: the axis for a min, or the dimensions more for a max or size.
   */
  slot: number;
}

/** Doubles as the words that the kernel reads. */
export function doubleWords(...doubles: number[]): number[] {
  return Array.from(new Int32Array(Float64Array.from(doubles).buffer));
}

export function rulesWords(rules: BoxRules): number[] {
  const { kinds, integers, closed, nonnegative, oneBased, unordered, open, reference } = rules;
  const { globe } = rules;
  const converts = integers || unordered || open || globe || kinds.some((kind) => kind !== "ends");
  const flags = [converts, integers, closed, nonnegative, oneBased, unordered, open, globe]
    .reduce((sum, isSet, bit) => isSet ? sum + (1 << bit) : sum, 0);
  const kindNumbers = kinds.map((kind) => AXIS_KINDS.indexOf(kind));
  return [kinds.length, flags, ...kindNumbers, ...doubleWords(...reference)];
}

/** Those that the desk follows. */
let rulesInUse: BoxRules | undefined;

/** Writes the mins and maxes that `numbers` stand for to `box`, or says what is wrong. */
export function completeBox(
  rules: BoxRules,
  numbers: Float64Array,
  box: Float64Array,
): Fault | undefined {
  const { chunk, programAddress, coordsAddress } = desk();
  if (rulesInUse !== rules) chunk.following(Int32Array.from(rulesWords(rules)));
  rulesInUse = rules;
  const { coords } = chunk;
  const slots = 2 * rules.kinds.length;
  for (let slot = 0; slot < slots; slot++) coords[slot] = numbers[slot];
  const fault = chunk.kernel.completeBox(programAddress, coordsAddress);
  if (fault !== 0) return { kind: FAULTS[(fault & 7) - 1], slot: fault >> 3 };
  for (let slot = 0; slot < slots; slot++) box[slot] = coords[slot];
  return undefined;
}
