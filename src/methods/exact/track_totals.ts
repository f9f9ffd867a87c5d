// The answers about the intervals of one track, each by one pass over their sorted ends.

import { withCapacity } from "../../base/arrays.ts";
import { nextDouble } from "../../geometry/floats.ts";
import { RankIndex } from "../../geometry/rank_index.ts";
import { SortedIntervals } from "../../geometry/sorted_intervals.ts";
import { lostIn, type Sum } from "./sum.ts";

export function addLength({ starts, ends, count }: SortedIntervals, total: Sum): void {
  if (starts instanceof Float64Array) {
    for (let i = 0; i < count; i++) total.add(ends[i] - starts[i]);
    return;
  }
  // Whole numbers add up exactly.
  let length = 0;
  for (let i = 0; i < count; i++) length += ends[i] - starts[i];
  total.add(length);
}

/**
 * Writes the stretches between two neighbouring ends whose depth is from `least` to `greatest`.
 * They are disjoint, and those that touch are not joined.
 */
export function stretchesOfDepth(
  { starts, ends, count }: SortedIntervals,
  [least, greatest]: number[],
  into: SortedIntervals,
): SortedIntervals {
  into.reserve(2 * count, starts);
  let found = 0;
  let reached = starts[0];
  for (let opened = 0, closed = 0; closed < count;) {
    const opens = opened < count && starts[opened] < ends[closed];
    const place = opens ? starts[opened] : ends[closed];
    const depth = opened - closed;
    into.starts[found] = reached;
    into.ends[found] = place;
    found += +(depth >= least) & +(depth <= greatest) & +(place > reached);
    reached = place;
    opened += +opens;
    closed += +!opens;
  }
  into.count = found;
  return into;
}

/**
 * Visits each stretch that lies in A alone (1), in B alone (2), or in both (3). Each of the two is
 * merged.
 */
function visitOverlap(
  a: SortedIntervals,
  b: SortedIntervals,
  visit: (inside: number, start: number, end: number) => void,
): void {
  // The ends of a set are numbered in their order, so an odd count of passed ones is inside it.
  const endOf = ({ starts, ends, count }: SortedIntervals, passed: number): number =>
    passed === 2 * count ? Infinity : (passed & 1 ? ends : starts)[passed >> 1];
  let reached = 0;
  for (let ofA = 0, ofB = 0; ofA + ofB < 2 * (a.count + b.count);) {
    const nextOfA = endOf(a, ofA);
    const place = Math.min(nextOfA, endOf(b, ofB));
    const inside = (ofA & 1) + 2 * (ofB & 1);
    if (inside > 0 && place > reached) visit(inside, reached, place);
    reached = place;
    if (place === nextOfA) ofA++;
    else ofB++;
  }
}

/** Adds to the lengths in A alone, in B alone, and in both. */
export function addOverlap(a: SortedIntervals, b: SortedIntervals, totals: Sum[]): void {
  visitOverlap(a, b, (inside, start, end) => totals[inside - 1].add(end - start));
}

/** The stretches of one of those three. */
export function stretchesInside(
  a: SortedIntervals,
  b: SortedIntervals,
  wanted: number,
): SortedIntervals {
  const found = new SortedIntervals();
  found.reserve(a.count + b.count, a.starts);
  found.count = 0;
  visitOverlap(a, b, (inside, start, end) => {
    if (inside !== wanted) return;
    found.starts[found.count] = start;
    found.ends[found.count++] = end;
  });
  return found;
}

/** Running sums are kept for blocks of 2^this stretches, and so take little memory. */
const BLOCK_BITS = 3;

/** Tells how much of any window is covered, and by how many intervals, in three searches. */
export class CoverageIndex {
  #track = new SortedIntervals();
  readonly #starts = new RankIndex();
  readonly #ends = new RankIndex();
  /**
   * The i-th stretch ends at the i-th end, and begins at the i-th start or at the end before. They
   * are disjoint, and make up the union. Per block of stretches: the length of those before it, and
   * what rounding took from that, so that a short window far along loses no digits.
   */
  #before = new Float64Array(0);
  /** The intervals that overlap the window that was measured last. */
  overlapping = 0;

  load(track: SortedIntervals): void {
    const { starts, ends, count } = this.#track = track;
    this.#starts.load(starts, count);
    this.#ends.load(ends, count);
    const blocks = count >> BLOCK_BITS;
    const before = this.#before = withCapacity(this.#before, 2 * blocks + 2);
    for (let block = 0; block < blocks; block++) {
      const length = this.#lengthOf(block << BLOCK_BITS, block + 1 << BLOCK_BITS);
      before[2 * block + 2] = before[2 * block] + length;
      before[2 * block + 3] = before[2 * block + 1] + lostIn(before[2 * block], length);
    }
  }

  lengthWithin(low: number, high: number): number {
    const first = this.#ends.countBelow(nextDouble(low));
    const last = this.#starts.countBelow(high);
    this.overlapping = low < high ? last - first : 0;
    if (this.overlapping === 0) return 0;
    // The stretches after the first lie wholly inside, up to the one that reaches the window's end.
    const partial = Math.max(first, this.#ends.countBelow(high));
    const outer = this.#partWithin(first, low, high);
    if (partial <= first) return outer;
    return outer + this.#innerLength(first + 1, partial) +
      (partial < last ? this.#partWithin(partial, low, high) : 0);
  }

  /** Of the stretches from `start` up to `end`. */
  #innerLength(start: number, end: number): number {
    const first = (start - 1 >> BLOCK_BITS) + 1;
    const last = end >> BLOCK_BITS;
    if (last <= first) return this.#lengthOf(start, end);
    const before = this.#before;
    return before[2 * last] - before[2 * first] + (before[2 * last + 1] - before[2 * first + 1]) +
      this.#lengthOf(start, first << BLOCK_BITS) + this.#lengthOf(last << BLOCK_BITS, end);
  }

  #lengthOf(start: number, end: number): number {
    const { starts, ends } = this.#track;
    let length = 0;
    for (let i = start; i < end; i++) {
      length += ends[i] - (i > 0 ? Math.max(starts[i], ends[i - 1]) : starts[i]);
    }
    return length;
  }

  #partWithin(stretch: number, low: number, high: number): number {
    const { starts, ends } = this.#track;
    const start = Math.max(low, starts[stretch], stretch > 0 ? ends[stretch - 1] : low);
    return Math.max(0, Math.min(high, ends[stretch]) - start);
  }
}
