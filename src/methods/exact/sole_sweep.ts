// What each rectangle alone covers, with no subtraction: a sweep with a segment tree, O(n log n).
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { survey } from "../../geometry/survey.ts";
import { StripSides } from "./strip_sides.ts";
import { SIDES_PER_PAUSE, stripsOf } from "./strips.ts";

export function* sweepContributions(boxes: Boxes): Work<Float64Array> {
  const areas = new Float64Array(boxes.count);
  const sides = new StripSides();
  for (const strip of stripsOf(boxes, survey(boxes).bounds)) {
    const { xs, ys, order, ranks, count } = sides.load(boxes.coords, strip);
    const tree = new SoleTree(ys, sides.rank(), areas);
    for (let i = 0; i < 2 * count; i++) {
      if (i % SIDES_PER_PAUSE === 0) {
        yield { phase: "exact", done: strip.done + strip.share * i / 2 / count, total: 1 };
      }
      const own = order[i] < count ? order[i] : order[i] - count;
      if (i > 0) tree.advance(xs[i] - xs[i - 1]);
      tree.change(
        ranks[own],
        ranks[count + own],
        strip.members?.[own] ?? own,
        order[i] < count ? 1 : -1,
      );
    }
  }
  return areas;
}

/**
 * A node with one interval, and none above it, earns for that interval what is uncovered below it.
 * The way that the line has gone is handed down only when something below is about to change.
 */
class SoleTree {
  readonly #leaves: number;
  readonly #areas: Float64Array;
  /** Per node, the intervals stored there, and the XOR of their numbers. */
  readonly #intervals: Int32Array;
  readonly #owners: Int32Array;
  /** Per node: the length that no interval below it covers, and the way that is not handed down. */
  readonly #uncovered: Float64Array;
  readonly #ways: Float64Array;

  /** Node i has the children 2i and 2i + 1. An empty leaf stands at each end. */
  constructor(borders: Float64Array, cells: number, areas: Float64Array) {
    const leaves = 1 << 32 - Math.clz32(cells + 1);
    this.#leaves = leaves;
    this.#areas = areas;
    this.#intervals = new Int32Array(2 * leaves);
    this.#owners = new Int32Array(2 * leaves);
    this.#uncovered = new Float64Array(2 * leaves);
    this.#ways = new Float64Array(2 * leaves);
    for (let i = 0; i < cells; i++) this.#uncovered[leaves + 1 + i] = borders[i + 1] - borders[i];
    for (let node = leaves - 1; node > 0; node--) this.#refresh(node);
  }

  advance(way: number): void {
    this.#ways[1] += way;
  }

  /** Adds (+1) or removes (-1) an interval. Two paths climb from the leaves beside it. */
  change(start: number, end: number, owner: number, step: number): void {
    let left = start + this.#leaves;
    let right = end + this.#leaves + 1;
    for (let height = 31 - Math.clz32(this.#leaves); height > 0; height--) {
      this.#handDown(left >> height);
      this.#handDown(right >> height);
    }
    for (; left >> 1 !== right >> 1; left >>= 1, right >>= 1) {
      if ((left & 1) === 0) this.#store(left + 1, owner, step);
      if ((right & 1) === 1) this.#store(right - 1, owner, step);
      this.#refresh(left >> 1);
      this.#refresh(right >> 1);
    }
    for (left >>= 1; left > 0; left >>= 1) this.#refresh(left);
  }

  #store(node: number, owner: number, step: number): void {
    this.#handDown(node);
    this.#intervals[node] += step;
    this.#owners[node] ^= owner;
  }

  #handDown(node: number): void {
    const ways = this.#ways;
    const way = ways[node];
    if (way === 0) return;
    ways[node] = 0;
    if (this.#intervals[node] === 1) this.#areas[this.#owners[node]] += way * this.#uncovered[node];
    if (this.#intervals[node] > 0 || node >= this.#leaves) return;
    ways[2 * node] += way;
    ways[2 * node + 1] += way;
  }

  #refresh(node: number): void {
    const intervals = this.#intervals;
    const uncovered = this.#uncovered;
    uncovered[node] = +(intervals[2 * node] === 0) * uncovered[2 * node] +
      +(intervals[2 * node + 1] === 0) * uncovered[2 * node + 1];
  }
}
