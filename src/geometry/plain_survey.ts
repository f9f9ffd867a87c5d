import { shapesKernel } from "./shapes_kernel.ts";
import { HUGE, TINY } from "./volumes.ts";

/**
 * A `Survey` in the unit 1, which can take boxes as they come. Its sum is NaN if a volume was
 * unsafe in that unit.
 */
export class PlainSurvey {
  readonly unit = 0;
  largest = 0;
  sum = 0;
  /** Of all sides. */
  shortest = Infinity;
  readonly bounds: Float64Array;

  constructor(dimensions: number) {
    this.bounds = new Float64Array(2 * dimensions);
    this.clear();
  }

  clear(): this {
    const { bounds } = this;
    for (let k = 0; k < bounds.length; k++) {
      bounds[k] = 2 * k < bounds.length ? Infinity : -Infinity;
    }
    this.largest = 0;
    this.sum = 0;
    this.shortest = Infinity;
    return this;
  }

  /** Takes in the boxes from `start` up to `end`. */
  add(coords: Float64Array, start: number, end: number): this {
    const kernel = shapesKernel();
    const state = kernel.survey;
    const { bounds } = this;
    const dimensions = bounds.length >> 1;
    state[0] = this.largest;
    state[1] = this.sum;
    state[2] = this.shortest;
    for (let k = 0; k < bounds.length; k++) state[3 + k] = bounds[k];
    while (start < end) {
      const count = kernel.load(coords, dimensions, start, end);
      kernel.exports.survey(count, dimensions, TINY, HUGE);
      start += count;
    }
    this.largest = state[0];
    this.sum = state[1];
    this.shortest = state[2];
    for (let k = 0; k < bounds.length; k++) bounds[k] = state[3 + k];
    return this;
  }
}
