import type { Ends } from "../../geometry/sorted_intervals.ts";

/** Takes pieces as they are found. Their finder pauses soon after it is full. */
export interface Sink {
  /** Copies in a box that is laid out as in `Boxes`. The depth means something if it was asked for. */
  add(box: Float64Array, depth?: number): void;
  /** The same for many intervals, from two arrays of their ends. */
  addIntervals(starts: Ends, ends: Ends, count: number): void;
  readonly isFull: boolean;
}
