// What the methods for a series take and give.

import { type ClassifiedBoxes, sliceBoxes } from "../../geometry/boxes.ts";
import type { Measurement } from "../measurement.ts";

/** The solid boxes of one union, in the order of their periods. */
export interface Periods {
  boxes: ClassifiedBoxes;
  /** Per period, where its boxes end. A period may have none. */
  ends: number[];
  /** Per period, the first one that its result covers. They never fall. */
  firsts: number[];
  /** The results that are wanted are those from this period on. */
  firstDue: number;
}

export function startOf({ ends }: Pick<Periods, "ends">, period: number): number {
  return period > 0 ? ends[period - 1] : 0;
}

/** The boxes of the periods from `first` to `last`. */
export function boxesOfPeriods(periods: Periods, first: number, last: number): ClassifiedBoxes {
  return sliceBoxes(periods.boxes, startOf(periods, first), periods.ends[last]);
}

export interface PeriodResult extends Measurement {
  /** Where the method finds it directly, and not as a difference. */
  added?: number;
}
