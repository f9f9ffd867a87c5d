import { sortWithOrder } from "../../geometry/sorted_order.ts";
import { MAX_LISTED } from "./listed_intervals.ts";
import type { Strip } from "./strips.ts";

/**
 * The sides of a strip's rectangles, in arrays that are used again. Side i begins rectangle i, and
 * side `count + i` ends it; so at one place, all begin before any ends.
 */
export class StripSides {
  count = 0;
  /** Whether `ListedIntervals` holds all that the line meets at once. */
  isShallow = true;
  /** Sorted, and which side each is. */
  xs = new Float64Array(0);
  order = new Int32Array(0);
  /** The bottoms and then the tops; after `rank`, the distinct ones in order. */
  ys = new Float64Array(0);
  /** Per bottom and top, its place among those. */
  ranks = new Int32Array(0);
  #yOrder = new Int32Array(0);

  /** Clips the strip's rectangles to it. */
  load(coords: Float64Array, { members, count, bottom, top }: Strip): this {
    if (2 * count + 2 > this.xs.length) this.#reserve(4 * count + 2);
    const { xs, ys } = this;
    for (let i = 0; i < count; i++) {
      const at = 4 * (members ? members[i] : i);
      xs[i] = coords[at];
      xs[count + i] = coords[at + 2];
      ys[i] = coords[at + 1];
      ys[count + i] = coords[at + 3];
    }
    // A loop of its own, so that no branch holds up the scattered loads above.
    for (let i = 0; i < 2 * count; i++) ys[i] = Math.min(Math.max(ys[i], bottom), top);
    ys[2 * count] = bottom;
    ys[2 * count + 1] = top;
    this.count = count;
    this.isShallow = deepestOf(sortWithOrder(xs, this.order, 2 * count), count) <= MAX_LISTED;
    return this;
  }

  /** Pages that are never written cost nothing. */
  #reserve(size: number): void {
    this.xs = new Float64Array(size);
    this.ys = new Float64Array(size);
    this.order = new Int32Array(size);
    this.ranks = new Int32Array(size);
    this.#yOrder = new Int32Array(size);
  }

  /** Cuts the strip into cells at all bottoms and tops, and returns their number. */
  rank(): number {
    const { ys, ranks } = this;
    const ends = 2 * this.count + 2;
    const order = sortWithOrder(ys, this.#yOrder, ends);
    let cells = 0;
    for (let i = 0; i < ends; i++) {
      if (ys[i] !== ys[cells]) ys[++cells] = ys[i];
      ranks[order[i]] = cells;
    }
    return cells;
  }
}

/** The most rectangles that the line meets at once. */
function deepestOf(order: Int32Array, count: number): number {
  let deepest = 0;
  for (let i = 0, depth = 0; i < 2 * count; i++) {
    depth += 2 * +(order[i] < count) - 1;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}
