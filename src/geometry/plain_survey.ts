import { type BoxSummary, summarizeBlock } from "./box_summary.ts";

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
  /** Per coordinate, its sum over all boxes. */
  readonly totals: Float64Array;

  constructor(dimensions: number) {
    this.bounds = new Float64Array(2 * dimensions);
    this.totals = new Float64Array(2 * dimensions);
    this.clear();
  }

  clear(): this {
    const { bounds } = this;
    for (let k = 0; k < bounds.length; k++) {
      bounds[k] = 2 * k < bounds.length ? Infinity : -Infinity;
      this.totals[k] = 0;
    }
    this.largest = 0;
    this.sum = 0;
    this.shortest = Infinity;
    return this;
  }

  /** Takes in the boxes from `start` up to `end`. */
  add(coords: Float64Array, start: number, end: number): this {
    const boxes = { coords, dimensions: this.bounds.length >> 1 };
    while (start < end) {
      const summary = summarizeBlock(boxes, start, end, false);
      this.absorb(summary);
      start += summary.count;
    }
    return this;
  }

  /** Takes in boxes that are summarized already. */
  absorb(summary: BoxSummary): this {
    const { bounds, totals } = this;
    this.largest = Math.max(this.largest, summary.largest);
    this.shortest = Math.min(this.shortest, summary.shortest);
    this.sum = summary.addVolumesTo(this.sum);
    for (let k = 0; k < bounds.length; k++) {
      const end = summary.bounds[k];
      if (2 * k < bounds.length ? end < bounds[k] : end > bounds[k]) bounds[k] = end;
      totals[k] += summary.totals[k];
    }
    return this;
  }
}
