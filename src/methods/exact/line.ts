// Intervals in the order of their ends (Klee 1977): O(n log n). All their questions start here.
import { type Buckets, withCapacity } from "../../base/arrays.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";

/**
 * Two-dimensional boxes stand for intervals in layers that never overlap each other: their second
 * side is [layer, layer + 1). Plain intervals are one layer.
 */
export interface Layers extends Partial<Buckets> {
  boxes: Boxes;
  count: number;
}

export function layersOf(boxes: Boxes): Layers {
  const { coords, count, dimensions } = boxes;
  if (dimensions === 1) return { boxes, count: 1 };
  let starts = new Int32Array(2);
  for (let box = 0; box < count; box++) {
    const next = coords[4 * box + 3] | 0;
    if (next >= starts.length) starts = withCapacity(starts, next + 1);
    starts[next]++;
  }
  for (let layer = 1; layer < starts.length; layer++) starts[layer] += starts[layer - 1];
  const order = new Int32Array(count);
  const ends = starts.slice();
  for (let box = 0; box < count; box++) order[ends[coords[4 * box + 1] | 0]++] = box;
  return { boxes, count: starts.length - 1, order, starts };
}

/** What lies on a stretch of the line. `sum` is that of the boxes' numbers, modulo 2^32. */
export type Visitor = (length: number, depth: number, sum: number, firsts: number) => void;

/** One layer at a time, in arrays that are used again: fresh memory costs more than the sorting. */
export class Line {
  count = 0;
  /** Sorted; after `merge`, the ends of the union's maximal intervals. */
  mins = new Float64Array(0);
  maxes = new Float64Array(0);
  /** As the boxes have them, and the place there of each sorted min. */
  #ownMaxes = new Float64Array(0);
  #order = new Int32Array(0);
  #maxOrder = new Int32Array(0);
  #members?: Int32Array;

  load({ boxes, count: layers, order, starts }: Layers, layer: number): this {
    const { coords, dimensions } = boxes;
    const members = order?.subarray(starts![layer], starts![layer + 1]);
    const count = layer < layers ? members?.length ?? boxes.count : 0;
    if (count > this.mins.length) this.#reserve(2 * count);
    const { mins } = this;
    const maxes = this.#ownMaxes;
    for (let i = 0; i < count; i++) {
      const at = 2 * dimensions * (members ? members[i] : i);
      mins[i] = coords[at];
      maxes[i] = coords[at + dimensions];
    }
    sortWithOrder(mins, this.#order, count);
    this.count = count;
    this.#members = members;
    return this;
  }

  /** Pages that are never written cost nothing. */
  #reserve(size: number): void {
    this.mins = new Float64Array(size);
    this.maxes = new Float64Array(size);
    this.#ownMaxes = new Float64Array(size);
    this.#order = new Int32Array(size);
    this.#maxOrder = new Int32Array(size);
  }

  /** Joins the intervals that overlap or touch. */
  merge(): this {
    const { mins, maxes, count } = this;
    const ownMaxes = this.#ownMaxes;
    const order = this.#order;
    let last = -1;
    let end = -Infinity;
    for (let i = 0; i < count; i++) {
      if (mins[i] > end) mins[++last] = mins[i];
      if (ownMaxes[order[i]] > end) end = ownMaxes[order[i]];
      maxes[last] = end;
    }
    this.count = last + 1;
    return this;
  }

  /** Visits each covered stretch between two ends. `firsts` counts the boxes below `bound`. */
  sweep(bound: number, visit: Visitor): void {
    const { mins, count } = this;
    const maxes = this.#ownMaxes;
    const members = this.#members;
    const minOrder = this.#order;
    const maxOrder = sortWithOrder(maxes, this.#maxOrder, count);
    let sum = 0;
    let firsts = 0;
    let reached = mins[0];
    for (let opened = 0, closed = 0; closed < count;) {
      const opens = opened < count && mins[opened] < maxes[closed];
      const end = opens ? mins[opened] : maxes[closed];
      if (opened > closed && end > reached) visit(end - reached, opened - closed, sum, firsts);
      reached = end;
      const place = opens ? minOrder[opened++] : maxOrder[closed++];
      const box = members ? members[place] : place;
      sum = sum + (opens ? box : -box) | 0;
      if (box < bound) firsts += opens ? 1 : -1;
    }
  }
}
