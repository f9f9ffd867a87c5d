import { withCapacity } from "../base/arrays.ts";
import { countBelow, type Ends } from "./sorted_intervals.ts";

/** Fewer would make the index as large as the values, and more would lengthen each search. */
const VALUES_PER_BUCKET = 4;

/**
 * Tells how many of some ascending values are below a number. Buckets of equal width shorten the
 * search.
 */
export class RankIndex {
  #values: Ends = new Uint32Array(0);
  #origin = 0;
  #bucketsPerUnit = 0;
  #lastBucket = 0;
  /** Per bucket, and one more: the values in those before it. */
  #starts = new Int32Array(0);

  /** The values must stay as they are for as long as the index is used. */
  load(values: Ends, count: number): void {
    const buckets = 1 + Math.floor(count / VALUES_PER_BUCKET);
    const bucketsPerUnit = buckets / (values[count - 1] - values[0]);
    this.#values = values;
    this.#origin = count > 0 ? values[0] : 0;
    this.#bucketsPerUnit = bucketsPerUnit < Infinity && count > 0 ? bucketsPerUnit : 0;
    this.#lastBucket = buckets - 1;

    const starts = this.#starts = withCapacity(this.#starts, buckets + 1).fill(0, 0, buckets + 1);
    for (let i = 0; i < count; i++) starts[this.#bucketOf(values[i]) + 1]++;
    for (let bucket = 0; bucket < buckets; bucket++) starts[bucket + 1] += starts[bucket];
  }

  /** A larger number never has an earlier bucket, however the product is rounded. */
  #bucketOf(x: number): number {
    const place = (x - this.#origin) * this.#bucketsPerUnit;
    return place > this.#lastBucket ? this.#lastBucket : place > 0 ? place | 0 : 0;
  }

  countBelow(x: number): number {
    const bucket = this.#bucketOf(x);
    return countBelow(this.#values, this.#starts[bucket], this.#starts[bucket + 1], x);
  }
}
