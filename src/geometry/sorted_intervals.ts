import { insertionSort } from "../base/arrays.ts";
import type { Boxes } from "./boxes.ts";
import { nextDouble } from "./floats.ts";
import { sortWithOrder } from "./sorted_order.ts";

/** Whole numbers from 0 up to 2^32 take half the memory of doubles, and sort faster. */
export type Ends = Uint32Array | Float64Array;

/** So few are sorted faster by insertion, and up to so many by the engine's own sort. */
const MAX_INSERTED = 24;
const MAX_COMPARED = 256;
/** Three digits of this many bits make a word, and their counts stay in the nearest cache. */
const MAX_DIGIT_BITS = 11;

/** What the fast way to sort doubles takes for each. The engine's own sort is in place. */
const FAST_SORT_BYTES = 32;

const DOUBLES = new Float64Array(0);
const digitCounts = new Int32Array(3 << MAX_DIGIT_BITS);

/**
 * The intervals of one line, with their starts and their ends each in ascending order. The i-th
 * start and the i-th end may be of different intervals: the union, and the depth everywhere, are
 * the same. The arrays are used again for the next line.
 */
export class SortedIntervals {
  count = 0;
  starts: Ends = new Uint32Array(0);
  ends: Ends = new Uint32Array(0);
  #spare: Ends = new Uint32Array(0);
  #order = new Int32Array(0);
  readonly #memory: number;

  /** Sorting takes no more than this `memory` besides the intervals. */
  constructor(memory: number = Infinity) {
    this.#memory = memory;
  }

  /** Reserves space for `count` intervals in arrays of the same type as `like`. */
  reserve(count: number, like: Ends): void {
    this.count = count;
    if (count <= this.starts.length && this.starts.constructor === like.constructor) return;
    // Pages that are never written cost nothing.
    const Type = like.constructor as new (length: number) => Ends;
    [this.starts, this.ends, this.#spare] = [0, 1, 2].map(() => new Type(2 * count));
    this.#order = new Int32Array(2 * count);
  }

  /** Takes the first sides of all boxes, or of their `members`. They are still to be sorted. */
  loadBoxes({ coords, count, dimensions }: Boxes, members?: Int32Array): this {
    this.reserve(members?.length ?? count, coords);
    for (let i = 0; i < this.count; i++) {
      const at = 2 * dimensions * (members ? members[i] : i);
      this.starts[i] = coords[at];
      this.ends[i] = coords[at + dimensions];
    }
    return this;
  }

  /** Takes what lies from `low` to `high` of intervals that are sorted with their depth. */
  loadClipped({ starts, ends, count }: SortedIntervals, low: number, high: number): this {
    const first = countBelow(ends, 0, count, nextDouble(low));
    const last = countBelow(starts, 0, count, high);
    this.reserve(low < high ? last - first : 0, DOUBLES);
    for (let i = 0; i < this.count; i++) {
      this.starts[i] = Math.max(low, starts[first + i]);
      this.ends[i] = Math.min(high, ends[first + i]);
    }
    return this;
  }

  /** Unless the depth is wanted, doubles are sorted only once, which keeps just the union. */
  sort(keepsDepth: boolean): this {
    const { starts, ends, count } = this;
    if (starts instanceof Uint32Array || count <= MAX_INSERTED) {
      this.starts = this.#sorted(starts);
      this.ends = this.#sorted(ends);
      return this;
    }
    if (count * FAST_SORT_BYTES > this.#memory) {
      for (const values of [starts, ends]) values.subarray(0, count).sort();
      return this;
    }
    const order = sortWithOrder(starts, this.#order, count);
    if (keepsDepth) {
      sortWithOrder(ends as Float64Array, order, count);
      return this;
    }
    const reached = this.#spare;
    for (let i = 0, end = -Infinity; i < count; i++) {
      reached[i] = end = Math.max(end, ends[order[i]]);
    }
    [this.ends, this.#spare] = [reached, ends];
    return this;
  }

  /** The array itself, or the spare one, whose place it then takes. */
  #sorted(values: Ends): Ends {
    const { count } = this;
    if (count <= MAX_INSERTED) insertionSort(values, 0, count);
    else if (count <= MAX_COMPARED) values.subarray(0, count).sort();
    else if (!isAscending(values, count)) {
      const sorted = this.#spare;
      radixSort(values as Uint32Array, sorted as Uint32Array, count);
      this.#spare = values;
      return sorted;
    }
    return values;
  }

  /** Joins the intervals that overlap or touch. */
  merge(): this {
    const { starts, ends, count } = this;
    let last = 0;
    // No branch: whether two intervals meet cannot be predicted.
    for (let i = 1; i < count; i++) {
      const end = ends[i - 1];
      const start = starts[i];
      ends[last] = end;
      starts[last + 1] = start;
      last += +(start > end);
    }
    if (count === 0) return this;
    ends[last] = ends[count - 1];
    this.count = last + 1;
    return this;
  }

  /** One that the next line leaves alone. */
  copy(): SortedIntervals {
    const copy = new SortedIntervals();
    copy.count = this.count;
    copy.starts = this.starts.slice(0, this.count);
    copy.ends = this.ends.slice(0, this.count);
    return copy;
  }
}

/** How many of the ascending values are below `x`, given that it is from `first` to `last`. */
export function countBelow(
  values: Ends | Int32Array,
  first: number,
  last: number,
  x: number,
): number {
  let below = first;
  // No branch: which half it is cannot be predicted.
  for (let left = last - first; left > 0;) {
    const half = left >> 1;
    below += (left - half) & -(values[below + half] < x);
    left = half;
  }
  return below;
}

function isAscending(values: Ends, count: number): boolean {
  for (let i = 1; i < count; i++) if (values[i] < values[i - 1]) return false;
  return true;
}

/** By three digits, the lowest first. The result is in `to`, and `from` is spoilt. */
function radixSort(from: Uint32Array, to: Uint32Array, count: number): void {
  // As signed words, the values are small integers for the engine.
  const [words, others] = [from, to].map(({ buffer }) => new Int32Array(buffer));
  const bits = Math.ceil((32 - Math.clz32(allBitsOf(words, count))) / 3);
  countDigits(words, count, bits);
  dealByDigit(words, others, { count, bits, digit: 0 });
  dealByDigit(others, words, { count, bits, digit: 1 });
  dealByDigit(words, others, { count, bits, digit: 2 });
}

function allBitsOf(words: Int32Array, count: number): number {
  let bits = 0;
  for (let i = 0; i < count; i++) bits |= words[i];
  return bits;
}

function countDigits(words: Int32Array, count: number, bits: number): void {
  const size = 1 << bits;
  digitCounts.fill(0, 0, 3 * size);
  for (let i = 0; i < count; i++) {
    const word = words[i];
    digitCounts[word & size - 1]++;
    digitCounts[size + (word >>> bits & size - 1)]++;
    digitCounts[2 * size + (word >>> 2 * bits & size - 1)]++;
  }
}

function dealByDigit(
  from: Int32Array,
  to: Int32Array,
  { count, bits, digit }: Record<"count" | "bits" | "digit", number>,
): void {
  const mask = (1 << bits) - 1;
  const first = digit << bits;
  const shift = digit * bits;
  for (let at = first, start = 0; at <= first + mask; at++) {
    const size = digitCounts[at];
    digitCounts[at] = start;
    start += size;
  }
  for (let i = 0; i < count; i++) {
    const word = from[i];
    to[digitCounts[first + (word >>> shift & mask)]++] = word;
  }
}
