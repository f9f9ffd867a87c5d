// Each box, less the union of its intersections with the later ones, of which those inside another
// are dropped (as in While, Bradstreet and Barone's WFG algorithm): O(2^n) terms at worst, so it is
// for a few boxes only.
import { withCapacity } from "../../base/arrays.ts";
import type { Arithmetic } from "./arithmetic.ts";

/** Comparing two sides is this much cheaper than a step of Chan's recursion. */
export const COMPARISONS_PER_STEP = 8;

/** Laid out as `Boxes.coords`: the boxes, and above them the intersections of each level. */
let stack = new Float64Array(1 << 10);

export class InclusionExclusion<T> {
  readonly #dimensions: number;
  readonly #arithmetic: Arithmetic<T>;
  readonly #ruler: Pick<Arithmetic<T>, "length">;
  #comparisons = 0;

  /** The `ruler` measures between two ends, which may be coordinates or ranks. */
  constructor(dimensions: number, arithmetic: Arithmetic<T>, ruler: Pick<Arithmetic<T>, "length">) {
    this.#dimensions = dimensions;
    this.#arithmetic = arithmetic;
    this.#ruler = ruler;
  }

  /** Adds the union of `count` boxes to the total, and returns the steps that it took. */
  addUnion(ends: Float64Array | Int32Array, count: number): number {
    const stride = 2 * this.#dimensions;
    stack = withCapacity(stack, stride * count * (count + 1) / 2);
    for (let k = 0; k < stride * count; k++) stack[k] = ends[k];
    this.#comparisons = 0;
    this.#addList(0, stride * count, 1);
    return this.#comparisons * this.#dimensions / COMPARISONS_PER_STEP;
  }

  #addList(start: number, end: number, sign: 1 | -1): void {
    const dimensions = this.#dimensions;
    const stride = 2 * dimensions;
    const arithmetic = this.#arithmetic;
    const ends = stack;
    for (let box = start; box < end; box += stride) {
      let volume = arithmetic.one;
      let top = end;
      for (let axis = 0; axis < dimensions; axis++) {
        volume = arithmetic.times(
          volume,
          this.#ruler.length(axis, ends[box + axis], ends[box + dimensions + axis]),
        );
      }
      arithmetic.addToTotal(volume, sign);
      for (let other = box + stride; other < end; other += stride) {
        this.#comparisons += 2 + (top - end) / stride;
        if (intersect(ends, box, other, top, dimensions)) {
          top = keepOutermost(ends, end, top, dimensions);
        }
      }
      if (top > end) this.#addList(end, top, sign > 0 ? -1 : 1);
    }
  }
}

/** Writes the intersection of two boxes to `to`, and says whether it is solid. */
function intersect(
  ends: Float64Array,
  first: number,
  second: number,
  to: number,
  dimensions: number,
): boolean {
  for (let min = 0, max = dimensions; min < dimensions; min++, max++) {
    const low = ends[first + min] > ends[second + min] ? ends[first + min] : ends[second + min];
    const high = ends[first + max] < ends[second + max] ? ends[first + max] : ends[second + max];
    if (low >= high) return false;
    ends[to + min] = low;
    ends[to + max] = high;
  }
  return true;
}

/**
 * Joins the box at `fresh` to the list before it, so that none lies inside another. Returns the
 * list's new end.
 */
function keepOutermost(
  ends: Float64Array,
  start: number,
  fresh: number,
  dimensions: number,
): number {
  const stride = 2 * dimensions;
  let kept = start;
  for (let box = start; box <= fresh; box += stride) {
    let holdsFresh = +(box < fresh);
    let isInside = holdsFresh;
    for (let min = 0, max = dimensions; min < dimensions; min++, max++) {
      holdsFresh &= +(ends[box + min] <= ends[fresh + min]) &
        +(ends[box + max] >= ends[fresh + max]);
      isInside &= +(ends[box + min] >= ends[fresh + min]) & +(ends[box + max] <= ends[fresh + max]);
    }
    // Nothing was dropped yet: it would have lain inside this box too.
    if (holdsFresh) return fresh;
    if (isInside) continue;
    for (let k = 0; kept < box && k < stride; k++) ends[kept + k] = ends[box + k];
    kept += stride;
  }
  return kept;
}
