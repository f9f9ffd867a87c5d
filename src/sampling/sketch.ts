import type { Work } from "../base/work.ts";
import type { Boxes, ClassifiedBoxes, Points } from "../geometry/boxes.ts";
import { firstBoxes } from "../geometry/first_boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import { NO_BOX } from "../threads/search_task.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import type { Random } from "./random.ts";
import { UnionSampler } from "./union_sampler.ts";

/**
 * Arrays have this much slack beyond the capacity, for points that arrive before the density is
 * lowered.
 */
const HEADROOM = 1.5;

/** The bytes of a sketch's arrays. */
export function sketchBytes(capacity: number, dimensions: number): number {
  return Math.ceil(HEADROOM * capacity) * (dimensions + 1) * 8;
}

/**
 * A p-sample of the union of all boxes so far, in bounded memory. Each point has a mark, the least
 * density at which it is part of the sample; when more than `capacity` points are held, p falls to
 * the mark of the first one too many. docs/methods.md has the argument.
 */
export class Sketch {
  count = 0;
  /** log2 p. Densities and marks are logarithms, because volumes can leave the range of doubles. */
  logDensity = Infinity;
  /** All points drawn so far, kept or not. */
  drawn = 0;
  readonly points: Points;
  readonly logMarks: Float64Array;
  readonly #capacity: number;
  readonly #dimensions: number;
  readonly #random: Random;

  constructor(capacity: number, dimensions: number, random: Random) {
    this.#capacity = capacity;
    this.#dimensions = dimensions;
    this.#random = random;
    this.logMarks = new Float64Array(Math.ceil(HEADROOM * capacity));
    this.points = new Float64Array(this.logMarks.length * dimensions);
  }

  /** The paper's join: earlier points inside the block go, and a p-sample of the block comes in. */
  *absorb(block: ClassifiedBoxes, workers?: WorkerPool): Work<void> {
    this.#strike(block, workers);
    const sampler = new UnionSampler(block, this.#random, { workers });
    const { unit } = sampler;
    const marks = new Float64Array(Math.min(sampler.batchSize, 2 * this.#capacity));
    // Points arrive in the order of their marks, here in the block's unit, until the marks pass p.
    for (let mark = 0, drawn = 0, kept = 0, passed = false; !passed;) {
      const whole = Math.floor(this.logDensity);
      const limit = whole === Infinity
        ? whole
        : timesPowerOfTwo(2 ** (this.logDensity - whole), whole + unit);
      const rate = (kept + 1) / (drawn + 1);
      sampler.prepareFor(Math.min((limit - mark) * sampler.weight, this.#capacity / rate), rate);
      let count = 0;
      while (count < marks.length && !passed) {
        mark += this.#random.exponential() / sampler.weight;
        if (mark < limit) marks[count++] = mark;
        else passed = true;
      }
      if (count === 0) break;
      const draw = sampler.draw(count);
      for (let i = 0; i < count; i++) {
        if (draw.isKept[i]) this.#add(draw.points, i, Math.log2(marks[i]) - unit);
      }
      this.#thin();
      drawn += count;
      kept += draw.kept;
      this.drawn += count;
      yield { phase: "sampling", done: this.drawn };
    }
  }

  #strike(block: Boxes, workers?: WorkerPool): void {
    const owners = firstBoxes(block, this.points, this.count, workers);
    const count = this.count;
    this.count = 0;
    for (let i = 0; i < count; i++) {
      if (owners[i] === NO_BOX) this.#add(this.points, i, this.logMarks[i]);
    }
  }

  /** Takes point i of `points` if its mark is below p. */
  #add(points: Points, i: number, logMark: number): void {
    if (this.count === this.logMarks.length) this.#thin();
    if (logMark >= this.logDensity) return;
    const dimensions = this.#dimensions;
    const to = this.count * dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      this.points[to + axis] = points[i * dimensions + axis];
    }
    this.logMarks[this.count++] = logMark;
  }

  #thin(): void {
    const count = this.count;
    if (count <= this.#capacity) return;
    this.logDensity = nthLeast(this.logMarks.slice(0, count), this.#capacity);
    this.count = 0;
    for (let i = 0; i < count; i++) this.#add(this.points, i, this.logMarks[i]);
  }
}

/** The value that would stand at index `rank` if `values` were sorted. Reorders them. */
function nthLeast(values: Float64Array, rank: number): number {
  for (let start = 0, end = values.length - 1; start < end;) {
    const pivot = values[(start + end) >> 1];
    let low = start;
    let high = end;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const value = values[low];
      values[low++] = values[high];
      values[high--] = value;
    }
    if (rank <= high) end = high;
    else if (rank >= low) start = low;
    else break;
  }
  return values[rank];
}
