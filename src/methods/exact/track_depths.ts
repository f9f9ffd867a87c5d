// The depth along one track as a step function, and the lengths at each depth in any window on it.

import { withCapacity } from "../../base/arrays.ts";
import { RankIndex } from "../../geometry/rank_index.ts";
import type { SortedIntervals } from "../../geometry/sorted_intervals.ts";
import { lostIn, Sum } from "./sum.ts";

/** Which of a union's numbers the length at each depth adds to. */
export interface DepthBins {
  /** From 0 up; it never falls as the depth rises. It is asked for depths from 1 on. */
  binOf(depth: number): number;
  /** The first number is then the sum of length times depth, and the bins come after it. */
  hasMass?: boolean;
}

/** Step i runs from `places[i]` to `places[i + 1]`. Neighbours differ in depth, which may be 0. */
export class DepthSteps {
  count = 0;
  places: Float64Array = new Float64Array(1);
  depths: Int32Array = new Int32Array(1);
  deepest = 0;

  load({ starts, ends, count }: SortedIntervals): this {
    const places = this.places = withCapacity(this.places, 2 * count + 2);
    const depths = this.depths = withCapacity(this.depths, 2 * count + 2);
    let found = 0;
    let deepest = 0;
    for (let opened = 0, closed = 0, depth = 0; closed < count;) {
      const place = opened < count ? Math.min(starts[opened], ends[closed]) : ends[closed];
      while (opened < count && starts[opened] === place) opened++;
      while (closed < count && ends[closed] === place) closed++;
      if (opened - closed === depth) continue;
      places[found] = place;
      depths[found++] = depth = opened - closed;
      if (depth > deepest) deepest = depth;
    }
    this.count = Math.max(0, found - 1);
    this.deepest = deepest;
    return this;
  }
}

/** Adds a whole track's lengths to a union's numbers. */
export function addDepths(
  { starts, ends, count }: SortedIntervals,
  bins: DepthBins,
  totals: Sum[],
): void {
  const first = +(bins.hasMass ?? false);
  let reached = starts[0];
  for (let opened = 0, closed = 0; closed < count;) {
    const opens = opened < count && starts[opened] < ends[closed];
    const place = opens ? starts[opened] : ends[closed];
    const depth = opened - closed;
    if (depth > 0) {
      const slot = first + bins.binOf(depth);
      while (totals.length <= slot) totals.push(new Sum());
      totals[slot].add(place - reached);
      if (first > 0) totals[0].add(depth * (place - reached));
    }
    reached = place;
    if (opens) opened++;
    else closed++;
  }
}

/** A block has at least so many steps. Running sums are kept where each block begins. */
const MIN_BLOCK = 64;
/** And this many for each number, so that the sums take less memory than the steps. */
const STEPS_PER_NUMBER = 2;

/** A window costs its numbers and the steps of two blocks, however many intervals it holds. */
export class DepthIndex {
  readonly #bins: DepthBins;
  readonly #steps = new DepthSteps();
  readonly #places = new RankIndex();
  /** Per depth from 1 on, the place of its number. */
  #slotOf = new Int32Array(0);
  #slots = 0;
  #blockSize = 0;
  /** Per block and number: its sum over all earlier blocks, and what rounding took from that. */
  #before?: Float64Array;
  #numbers = new Float64Array(0);

  constructor(bins: DepthBins) {
    this.#bins = bins;
  }

  load(track: SortedIntervals): this {
    const { count, places, deepest } = this.#steps.load(track);
    const first = +(this.#bins.hasMass ?? false);
    const slotOf = this.#slotOf = withCapacity(this.#slotOf, deepest + 1);
    for (let depth = 1; depth <= deepest; depth++) slotOf[depth] = first + this.#bins.binOf(depth);
    this.#slots = deepest > 0 ? slotOf[deepest] + 1 : 0;
    this.#numbers = withCapacity(this.#numbers, this.#slots + 1).fill(0, 0, this.#slots + 1);
    this.#blockSize = Math.max(MIN_BLOCK, STEPS_PER_NUMBER * this.#slots);
    this.#places.load(places, count);
    this.#before = undefined;
    return this;
  }

  /** Sets a union's numbers to those of the window from `low` to `high`. */
  measure(
    low: number,
    high: number,
    totals: { reserve(union: number, length: number): number; values: Float64Array },
    union: number,
  ): void {
    const first = Math.max(0, this.#places.countBelow(low) - 1);
    const last = low < high ? this.#places.countBelow(high) : first;
    const size = this.#blockSize;
    // The steps at both ends may be cut, and so are never in a whole block.
    const firstBlock = Math.ceil((first + 1) / size);
    const lastBlock = Math.floor((last - 1) / size);
    let length: number;
    if (lastBlock > firstBlock) {
      this.#addBlocks(firstBlock, lastBlock);
      this.#addSteps(first, firstBlock * size, low, high);
      this.#addSteps(lastBlock * size, last, low, high);
      length = this.#slots;
    } else {
      length = this.#addSteps(first, last, low, high);
    }
    const numbers = this.#numbers;
    const at = totals.reserve(union, length);
    for (let slot = 0; slot < length; slot++) {
      totals.values[at + slot] = numbers[slot];
      numbers[slot] = 0;
    }
  }

  /** Returns how many of the numbers may have changed. */
  #addSteps(first: number, last: number, low: number, high: number): number {
    const { places, depths } = this.#steps;
    const numbers = this.#numbers;
    const slotOf = this.#slotOf;
    let mass = 0;
    let deepest = 0;
    for (let step = first; step < last; step++) {
      const length = Math.min(high, places[step + 1]) - Math.max(low, places[step]);
      const depth = depths[step];
      if (!(length > 0) || depth === 0) continue;
      numbers[slotOf[depth]] += length;
      mass += depth * length;
      if (depth > deepest) deepest = depth;
    }
    if (this.#bins.hasMass) numbers[0] += mass;
    return deepest > 0 ? slotOf[deepest] + 1 : 0;
  }

  #addBlocks(first: number, last: number): void {
    const before = this.#before ??= this.#sumsOfBlocks();
    const slots = this.#slots;
    for (let slot = 0; slot < slots; slot++) {
      const [from, to] = [2 * (slots * first + slot), 2 * (slots * last + slot)];
      this.#numbers[slot] = before[to] - before[from] + (before[to + 1] - before[from + 1]);
    }
  }

  /** They are made when the first window needs them. */
  #sumsOfBlocks(): Float64Array {
    const size = this.#blockSize;
    const slots = this.#slots;
    const numbers = this.#numbers;
    const blocks = Math.floor(this.#steps.count / size);
    const before = new Float64Array(2 * slots * (blocks + 1));
    for (let block = 0, at = 0; block < blocks; block++) {
      this.#addSteps(block * size, (block + 1) * size, -Infinity, Infinity);
      for (let slot = 0; slot < slots; slot++, at += 2) {
        before[at + 2 * slots] = before[at] + numbers[slot];
        before[at + 2 * slots + 1] = before[at + 1] + lostIn(before[at], numbers[slot]);
        numbers[slot] = 0;
      }
    }
    return before;
  }
}
