// `compare` and `depth` of rectangles, by a sweep with a segment tree: O(n log n) for each state.
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { survey } from "../../geometry/survey.ts";
import type { RecursionQuestion } from "../../threads/cell_kernel.ts";
import { StripSides } from "./strip_sides.ts";
import { SIDES_PER_PAUSE, stripsOf } from "./strips.ts";
import { Sums } from "./sum.ts";

/** At most: a rectangle has two ends, which make up to eight nodes. */
export function stateTreeBytes({ count }: Boxes, states: number): number {
  return 8 * count * 8 * (states + 1);
}

/**
 * The area in each of the `states` but 0. A depth that reaches the last state below the question's
 * bound needs more of them, and gives nothing.
 */
export function* sweepStates(
  boxes: Boxes,
  question: RecursionQuestion,
  states: number,
): Work<Float64Array | undefined> {
  const isDepth = question.kind === "depth";
  const mayOverflow = isDepth && states - 1 < question.bound!;
  const totals = new Sums(states - 1);
  const sides = new StripSides();
  for (const strip of stripsOf(boxes, survey(boxes).bounds)) {
    const { xs, ys, order, ranks, count } = sides.load(boxes.coords, strip);
    const tree = new StateTree(ys, sides.rank(), states, isDepth);
    for (let i = 0; i + 1 < 2 * count; i++) {
      if (i % SIDES_PER_PAUSE === 0) {
        yield { phase: "exact", done: strip.done + strip.share * i / 2 / count, total: 1 };
      }
      const own = order[i] < count ? order[i] : order[i] - count;
      const set = +(!isDepth && (strip.members?.[own] ?? own) >= question.bound!);
      tree.change(ranks[own], ranks[count + own], set, order[i] < count ? 1 : -1);
      const width = xs[i + 1] - xs[i];
      if (mayOverflow && width > 0 && tree.lengthIn(states - 1) > 0) return undefined;
      for (let state = 1; state < states; state++) {
        totals.add(state - 1, width * tree.lengthIn(state));
      }
    }
  }
  return totals.values;
}

/** A state is a depth, of which the last stands for more; or a bit for each of two sets. */
class StateTree {
  readonly #leaves: number;
  readonly #states: number;
  readonly #isDepth: boolean;
  readonly #borders: Float64Array;
  readonly #cells: number;
  /** Per node and set, the intervals stored there. Node i has the children 2i and 2i + 1. */
  readonly #intervals: Int32Array;
  /** Per node and state, the length that its own intervals and those below put into that state. */
  readonly #lengths: Float64Array;

  /** An empty leaf stands at each end. */
  constructor(borders: Float64Array, cells: number, states: number, isDepth: boolean) {
    this.#leaves = 1 << 32 - Math.clz32(cells + 1);
    this.#states = states;
    this.#isDepth = isDepth;
    this.#borders = borders;
    this.#cells = cells;
    this.#intervals = new Int32Array(4 * this.#leaves);
    this.#lengths = new Float64Array(2 * this.#leaves * states);
    for (let node = 2 * this.#leaves - 1; node > 0; node--) this.#refresh(node);
  }

  lengthIn(state: number): number {
    return this.#lengths[this.#states + state];
  }

  /** Adds (+1) or removes (-1) an interval. Two paths climb from the leaves beside it. */
  change(start: number, end: number, set: number, step: number): void {
    let left = start + this.#leaves;
    let right = end + this.#leaves + 1;
    for (; left >> 1 !== right >> 1; left >>= 1, right >>= 1) {
      if ((left & 1) === 0) this.#store(left + 1, set, step);
      if ((right & 1) === 1) this.#store(right - 1, set, step);
      this.#refresh(left >> 1);
      this.#refresh(right >> 1);
    }
    for (left >>= 1; left > 0; left >>= 1) this.#refresh(left);
  }

  #store(node: number, set: number, step: number): void {
    this.#intervals[2 * node + set] += step;
    this.#refresh(node);
  }

  #refresh(node: number): void {
    const states = this.#states;
    const lengths = this.#lengths;
    const first = this.#intervals[2 * node];
    const own = this.#isDepth ? first : +(first > 0) + 2 * +(this.#intervals[2 * node + 1] > 0);
    const at = states * node;
    for (let state = 0; state < states; state++) lengths[at + state] = 0;
    if (node >= this.#leaves) {
      const cell = node - this.#leaves - 1;
      if (cell < 0 || cell >= this.#cells) return;
      lengths[at + Math.min(own, states - 1)] = this.#borders[cell + 1] - this.#borders[cell];
      return;
    }
    for (let below = 0; below < states; below++) {
      const state = this.#isDepth ? Math.min(below + own, states - 1) : below | own;
      lengths[at + state] += lengths[2 * at + below] + lengths[2 * at + states + below];
    }
  }
}
