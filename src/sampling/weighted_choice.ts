import type { Random } from "./random.ts";

/** A larger table would leave the processor's cache. */
const MAX_GUIDES = 1 << 16;
const uniforms = new Float64Array(1 << 10);

/** Picks an index with probability proportional to its weight. */
export class WeightedChoice {
  readonly total: number;
  /** The sum of the weights up to and including each index. */
  readonly #sums: Float64Array;
  /**
   * A draw in the g-th of equal slices of [0, 1) picks an index from `guides[g]` to `guides[g +
   * 1]`.
   */
  readonly #guides: Int32Array;

  constructor(weights: Float64Array) {
    const sums = new Float64Array(weights.length);
    this.#sums = sums;
    let total = 0;
    for (let i = 0; i < weights.length; i++) {
      total += weights[i];
      sums[i] = total;
    }
    this.total = total;
    // A power of two, so that a slice's borders are exact.
    const slices = Math.min(MAX_GUIDES, 2 << (32 - Math.clz32(weights.length)));
    this.#guides = new Int32Array(slices + 1);
    for (let slice = 0, i = 0; slice <= slices; slice++) {
      while (sums[i] <= slice / slices * total && sums[i] < total) i++;
      this.#guides[slice] = i;
    }
  }

  /** Picks `count` times, and counts in `picks` how often each index came. */
  tally(picks: Int32Array, count: number, random: Random): void {
    for (let left = count; left > 0; left -= uniforms.length) {
      const size = Math.min(left, uniforms.length);
      random.fill(uniforms, size);
      for (let i = 0; i < size; i++) picks[this.pick(uniforms[i])]++;
    }
  }

  pick(uniform: number): number {
    const sums = this.#sums;
    const target = uniform * this.total;
    const slice = uniform * (this.#guides.length - 1) | 0;
    let low = this.#guides[slice];
    let high = this.#guides[slice + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] > target) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
