import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { BigIntegers, Doubles, doublesSuffice } from "./exact/arithmetic.ts";
import { addUnionByCuts } from "./exact/chan.ts";
import { unionLength } from "./exact/intervals.ts";
import { unionArea } from "./exact/sweep.ts";
import type { Measurement } from "./measurement.ts";

/** What is known about the boxes besides their coordinates. */
export interface Space {
  /** All coordinates are integers, and the volume is wanted as a count. */
  discrete: boolean;
  /** The boxes are intervals in layers (chromosomes): their second side is [layer, layer + 1). */
  layered: boolean;
}

/** What one rectangle costs the sweep, in the steps of Chan's recursion. */
const SWEEP_STEPS = 16;
/** Up to this many intervals are merged with no word of progress. */
const QUICK_INTERVALS = 1 << 12;

/** The exact volume, or undefined if that takes more than `budget` steps. Intervals are always within the budget. */
export function* measureExactly(
  boxes: Boxes,
  space: Space,
  budget: number,
): Work<Measurement | undefined> {
  const isLine = boxes.dimensions === 1 || space.layered;
  if (!isLine && boxes.count * SWEEP_STEPS > budget) return undefined;
  if (!doublesSuffice(boxes, space.discrete)) {
    // A step costs more with big integers, whose length grows with the dimension.
    const integers = new BigIntegers(boxes), stepCost = 3 + boxes.dimensions / 4;
    if (!(yield* addUnionByCuts(boxes, integers, isLine ? Infinity : budget / stepCost))) {
      return undefined;
    }
    return {
      method: "exact",
      volume: integers.volume,
      samples: 0,
      count: space.discrete ? integers.total : undefined,
    };
  }
  let value: number;
  if (isLine) {
    if (boxes.count > QUICK_INTERVALS) yield { phase: "exact", done: 0, total: 1 };
    value = unionLength(boxes);
  } else if (boxes.dimensions === 2) {
    value = yield* unionArea(boxes);
  } else {
    const doubles = new Doubles();
    if (!(yield* addUnionByCuts(boxes, doubles, budget))) return undefined;
    value = doubles.total.value;
  }
  const count = space.discrete ? BigInt(value) : undefined;
  return { method: "exact", volume: { value, exponent: 0 }, samples: 0, count };
}

/** Whether `measureExactly` either finishes or declines at once, so that no budget is ever spent in vain. */
export function isPredictable({ dimensions }: Boxes): boolean {
  return dimensions <= 2;
}
