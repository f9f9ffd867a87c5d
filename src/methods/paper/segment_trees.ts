// The range-search index of Lemmas 1 and 3: a multi-level segment tree. For n boxes it takes
// O(n log^d n) memory, and O(log^d n) time a query.
//
// Level k holds lists of boxes. A list has a segment tree over its boxes' ends on axis k, which
// puts each box into the O(log n) nodes that make up its side. Each node is a list of level k + 1.
import type { Buckets } from "../../base/arrays.ts";
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import type { MemoryBudget } from "./memory_budget.ts";

/** A list of up to this many boxes is scanned, which is no slower than a tree over it. */
const SHORT_LIST = 64;
const LISTS_PER_PAUSE = 1 << 14;
const PURPOSE = "its range-search indexes";

/** The trees of one level. Between each two ends of a tree lies a slab, which is a leaf. */
interface Trees {
  /**
   * List j's distinct ends ascend from `firstEnd[j]` up to `firstEnd[j + 1]`. A short one has none.
   */
  ends: Float64Array;
  /**
   * Its nodes count from 1 as in a heap; node v is list `2 * firstEnd[j] + v` of the next level.
   */
  firstEnd: Int32Array;
}

export class SegmentTrees {
  readonly #boxes: Boxes;
  /** By level. The boxes of each list ascend. */
  readonly #lists: Buckets[];
  readonly #trees: Trees[] = [];

  /** An index for each list of `roots`. */
  static *of(boxes: Boxes, roots: Buckets, budget: MemoryBudget): Work<SegmentTrees> {
    const index = new SegmentTrees(boxes, roots);
    for (let axis = 0; axis < boxes.dimensions; axis++) {
      index.#trees.push(yield* index.#sortEnds(axis, budget));
      index.#lists.push(yield* index.#fillNodes(axis, budget));
    }
    return index;
  }

  private constructor(boxes: Boxes, roots: Buckets) {
    this.#boxes = boxes;
    this.#lists = [roots];
  }

  /** Whether `point` is in a box of the list, among those numbered `from` or more. */
  holds(point: Float64Array, list: number, from: number, axis: number = 0): boolean {
    const { order, starts } = this.#lists[axis];
    const first = starts[list];
    const last = starts[list + 1] - 1;
    if (last < first || order[last] < from) return false;
    if (axis === point.length) return true;
    if (last - first < SHORT_LIST) {
      for (let i = last; i >= first && order[i] >= from; i--) {
        if (this.#boxHolds(order[i], point, axis)) return true;
      }
      return false;
    }
    const trees = this.#trees[axis];
    const slabs = slabsOf(trees, list);
    const slab = slabAt(point[axis], trees, list);
    if (slab < 0 || slab === slabs) return false;
    for (let node = slabs + slab; node >= 1; node >>= 1) {
      if (this.holds(point, 2 * trees.firstEnd[list] + node, from, axis + 1)) return true;
    }
    return false;
  }

  /** The levels above have settled the axes before `firstAxis`. */
  #boxHolds(box: number, point: Float64Array, firstAxis: number): boolean {
    const { coords, dimensions } = this.#boxes;
    const at = 2 * dimensions * box;
    let isInside = 1;
    for (let axis = firstAxis; axis < dimensions; axis++) {
      isInside &= +(point[axis] >= coords[at + axis]) &
        +(point[axis] < coords[at + dimensions + axis]);
    }
    return isInside === 1;
  }

  #min(box: number, axis: number): number {
    return this.#boxes.coords[2 * this.#boxes.dimensions * box + axis];
  }

  #max(box: number, axis: number): number {
    return this.#min(box, this.#boxes.dimensions + axis);
  }

  *#sortEnds(axis: number, budget: MemoryBudget): Work<Trees> {
    const { order, starts } = this.#lists[axis];
    const lists = starts.length - 1;
    const sizeOf = (list: number): number => starts[list + 1] - starts[list];
    let maxEnds = 0;
    for (let list = 0; list < lists; list++) {
      if (sizeOf(list) > SHORT_LIST) maxEnds += 2 * sizeOf(list);
    }
    // An end is a double, and starts two lists of the next level.
    budget.spend(16 * maxEnds + starts.byteLength, PURPOSE);
    const ends = new Float64Array(maxEnds);
    const firstEnd = new Int32Array(lists + 1);
    for (let list = 0; list < lists; list++) {
      if (list % LISTS_PER_PAUSE === 0) yield { phase: "planning", done: 0 };
      firstEnd[list + 1] = firstEnd[list];
      if (sizeOf(list) <= SHORT_LIST) continue;
      const own = ends.subarray(firstEnd[list], firstEnd[list] + 2 * sizeOf(list));
      for (let i = 0; i < sizeOf(list); i++) {
        own[2 * i] = this.#min(order[starts[list] + i], axis);
        own[2 * i + 1] = this.#max(order[starts[list] + i], axis);
      }
      firstEnd[list + 1] += dropRepeats(own.sort());
    }
    return { ends, firstEnd };
  }

  /** A counting sort: sizes first, and then each list from its end to its start. */
  *#fillNodes(axis: number, budget: MemoryBudget): Work<Buckets> {
    const starts = new Int32Array(2 * this.#trees[axis].firstEnd.at(-1)! + 1);
    yield* this.#visitNodes(axis, (node) => {
      budget.spend(Int32Array.BYTES_PER_ELEMENT, PURPOSE);
      starts[node]++;
    });
    for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
    const order = new Int32Array(starts.at(-1)!);
    yield* this.#visitNodes(axis, (node, box) => order[--starts[node]] = box);
    return { order, starts };
  }

  /** Visits the nodes that make up each box's side, from the last box of a list to its first. */
  *#visitNodes(axis: number, visit: (node: number, box: number) => void): Work<void> {
    const { order, starts } = this.#lists[axis];
    const trees = this.#trees[axis];
    for (let list = 0; list + 1 < starts.length; list++) {
      if (list % LISTS_PER_PAUSE === 0) yield { phase: "planning", done: 0 };
      const slabs = slabsOf(trees, list);
      const nodes = 2 * trees.firstEnd[list];
      for (let i = starts[list + 1] - 1; slabs > 0 && i >= starts[list]; i--) {
        const box = order[i];
        let low = slabs + slabAt(this.#min(box, axis), trees, list);
        let high = slabs + slabAt(this.#max(box, axis), trees, list);
        for (; low < high; low >>= 1, high >>= 1) {
          if (low & 1) visit(nodes + low++, box);
          if (high & 1) visit(nodes + --high, box);
        }
      }
    }
  }
}

function slabsOf({ firstEnd }: Trees, list: number): number {
  return firstEnd[list + 1] - firstEnd[list] - 1;
}

/** The place of the list's last end that is at most x, or -1. */
function slabAt(x: number, { ends, firstEnd }: Trees, list: number): number {
  let low = firstEnd[list];
  let high = firstEnd[list + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ends[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low - 1 - firstEnd[list];
}

/** Moves the distinct values to the front, and returns their number. */
function dropRepeats(sorted: Float64Array): number {
  let distinct = 1;
  for (const value of sorted) {
    if (value !== sorted[distinct - 1]) sorted[distinct++] = value;
  }
  return distinct;
}
