import type { Work } from "../base/work.ts";
import { type Boxes, type ClassifiedBoxes, type Points, sliceBoxes } from "../geometry/boxes.ts";
import { firstBoxes } from "../geometry/first_boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import { survey } from "../geometry/survey.ts";
import { NO_BOX } from "../threads/search_task.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { coordinateIn } from "./coordinate.ts";
import { PointGrid, RUN } from "./point_grid.ts";
import type { Random } from "./random.ts";
import { UnionSampler } from "./union_sampler.ts";

/**
 * Arrays have this much slack beyond the capacity, for points that arrive before the density is
 * lowered.
 */
const HEADROOM = 1.5;

/** Filling a grid pays if there is a box for so many points. Clearing it costs as much as these. */
const POINTS_PER_BOX = 4;
const MIN_GRID_POINTS = 1 << 14;
/** The search of a whole block costs about this much for each box, in the units of `PointGrid`. */
const MAX_GRID_COST = 96;
/** The first boxes may cost this much more for each point, since a few say little about all. */
const GRID_ALLOWANCE = 4;
/** The cost of a block is judged by so many of its boxes. */
const TRIED_BOXES = 256;
/** With volumes and densities within this, a product that underflows is too small to matter. */
const PLAIN_RANGE = 2 ** 250;

/** A grid that no sketch uses serves the next, until the collector wants it. */
let spareGrid: WeakRef<PointGrid> | undefined;

/** The bytes of a sketch's arrays. */
export function sketchBytes(capacity: number, dimensions: number): number {
  return Math.ceil(HEADROOM * capacity) * (dimensions + 1) * 8;
}

/** Some points of a sketch, up to `end`. Only those with marks below the density count. */
export interface PointRun {
  end: number;
  logDensity: number;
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
  points: Points;
  logMarks: Float64Array;
  /**
   * If the boxes come in periods: those before the present one, whose points stand first, in this
   * order. Their owner may lower their densities. `logDensity` and the capacity are the present one's.
   */
  earlier: PointRun[] = [];
  readonly #capacity: number;
  readonly #dimensions: number;
  readonly #random: Random;
  /** While there is one, struck points stay in the arrays, with infinite marks. */
  #grid?: PointGrid;

  constructor(capacity: number, dimensions: number, random: Random) {
    this.#capacity = capacity;
    this.#dimensions = dimensions;
    this.#random = random;
    this.logMarks = new Float64Array(Math.ceil(HEADROOM * capacity));
    this.points = new Float64Array(this.logMarks.length * dimensions);
  }

  /** The points that no later box has struck. */
  get liveCount(): number {
    return this.count - (this.#grid?.struck ?? 0);
  }

  /** Takes over the points of a sketch that was settled. */
  restore(points: Points, logMarks: Float64Array): void {
    this.count = 0;
    this.#reserve(logMarks.length);
    this.points.set(points);
    this.logMarks.set(logMarks);
    this.count = logMarks.length;
  }

  /** Whether boxes are taken one by one, so that a small block costs no more for each than a large. */
  get takesSmallBlocks(): boolean {
    return this.#grid !== undefined;
  }

  /**
   * The paper's join: earlier points inside the block go, and a p-sample of the block comes in. The
   * sketch must be `settle`d before its points are read. `isOneOfMany` says that more small blocks
   * will come, whatever the sketch would prefer.
   */
  *absorb(block: ClassifiedBoxes, workers?: WorkerPool, isOneOfMany: boolean = false): Work<void> {
    const done = this.#mayGoOneByOne(block, isOneOfMany) ? this.#absorbOneByOne(block) : 0;
    if (done === block.count) return yield { phase: "sampling", done: this.drawn };
    this.settle();
    yield* this.#absorbAtOnce(sliceBoxes(block, done, block.count), workers);
  }

  /** Drops the points that are struck or too many, and gives up the grid. */
  settle(): void {
    if (this.#grid || this.earlier.length > 0) this.#thin();
    if (!this.#grid) return;
    spareGrid = new WeakRef(this.#grid);
    this.#grid = undefined;
  }

  /** Makes a grid of the points, if the block is likely to go quickly through it. */
  #mayGoOneByOne(block: Boxes, isOneOfMany: boolean): boolean {
    const { coords, count, dimensions } = block;
    const isLong = count * POINTS_PER_BOX >= Math.max(this.count, MIN_GRID_POINTS);
    if (dimensions === 1 || !(this.#grid || isLong || isOneOfMany)) return false;
    const { unit, sum, bounds } = survey(block);
    const isPlain = unit === 0 && Math.abs(this.logDensity) < Math.log2(PLAIN_RANGE) &&
      bounds.every((end) => Math.abs(end) < PLAIN_RANGE ** (1 / dimensions));
    // The other way costs a pass over the sample, which a large block repays.
    const maxDrawn = isOneOfMany ? Math.max(count, 2 * this.#capacity) : count;
    if (!isPlain || sum * 2 ** this.logDensity > maxDrawn) return false;
    if (this.#grid) return true;
    const grid = spareGrid?.deref() ?? new PointGrid();
    spareGrid = new WeakRef(grid);
    grid.fit(this.points, this.count, block);
    let cost = 0;
    for (let i = 0; i < TRIED_BOXES; i++) {
      cost += grid.costOf(coords, 2 * dimensions * Math.floor(i * count / TRIED_BOXES), this.count);
    }
    if (cost > MAX_GRID_COST * TRIED_BOXES) return false;
    grid.fill(this.count);
    [this.#grid, spareGrid] = [grid, undefined];
    return true;
  }

  /**
   * Each box is a block of its own, so its new points need no search. That is quickest where most
   * boxes hold no point. Returns how many boxes it has taken before it stopped being quick.
   */
  #absorbOneByOne(block: Boxes): number {
    const { coords, count, dimensions } = block;
    const { logDensity } = this;
    const grid = this.#grid!;
    const allowance = grid.cost + GRID_ALLOWANCE * this.count;
    const density = 2 ** logDensity;
    const limits = new Int32Array(RUN);
    let box = 0;
    /** The boxes from here on have their new points, but have not yet struck the earlier ones. */
    let start = 0;
    const strikeUpTo = (end: number): void => {
      grid.addUpTo(this.count);
      grid.strike(
        coords.subarray(2 * dimensions * start),
        limits.subarray(0, end - start),
        this.logMarks,
      );
      start = end;
    };
    // The points are one Poisson process along all boxes, and this is the way to its next arrival.
    let gap = this.#random.exponential();
    for (; box < count && grid.cost < allowance + MAX_GRID_COST * box; box++) {
      if (box - start === RUN) strikeUpTo(box);
      limits[box - start] = this.count;
      const at = 2 * dimensions * box;
      let expected = density;
      for (let k = at; k < at + dimensions; k++) expected *= coords[k + dimensions] - coords[k];
      for (gap -= expected; gap < 0; gap += this.#random.exponential()) {
        if (this.count === this.logMarks.length) {
          strikeUpTo(box + 1);
          this.#thin();
          grid.fit(this.points, this.count, block);
          grid.fill(this.count);
        }
        this.#drawFrom(coords, at, logDensity + Math.log2(1 - this.#random.next()));
      }
    }
    strikeUpTo(box);
    return box;
  }

  /** Adds a point of the box at `coords[at]`, if its mark is below p. */
  #drawFrom(coords: Float64Array, at: number, logMark: number): void {
    const dimensions = this.#dimensions;
    this.drawn++;
    if (logMark >= this.logDensity) return;
    for (let axis = 0; axis < dimensions; axis++) {
      this.points[dimensions * this.count + axis] = coordinateIn(
        coords[at + axis],
        coords[at + dimensions + axis],
        this.#random.next(),
      );
    }
    this.logMarks[this.count++] = logMark;
  }

  *#absorbAtOnce(block: ClassifiedBoxes, workers?: WorkerPool): Work<void> {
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
      if (this.count - this.#first > this.#capacity) this.#thin();
      drawn += count;
      kept += draw.kept;
      this.drawn += count;
      yield { phase: "sampling", done: this.drawn };
    }
  }

  #strike(block: Boxes, workers?: WorkerPool): void {
    const owners = firstBoxes(block, this.points, this.count, workers);
    for (let i = 0; i < this.count; i++) if (owners[i] !== NO_BOX) this.logMarks[i] = Infinity;
    this.#thin();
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

  /** Where the points of the present period begin. */
  get #first(): number {
    return this.earlier.at(-1)?.end ?? 0;
  }

  /** Drops the struck points, whose marks are infinite. If too many others remain, p falls. */
  #thin(): void {
    if (this.count - this.#first > this.#capacity) {
      const bound = nthLeast(this.logMarks.slice(this.#first, this.count), this.#capacity);
      this.logDensity = Math.min(this.logDensity, bound);
    }
    let start = 0;
    let kept = 0;
    for (const run of this.earlier) {
      kept = this.#keepBelow(run, start, kept);
      start = run.end;
      run.end = kept;
    }
    this.count = this.#keepBelow({ end: this.count, logDensity: this.logDensity }, start, kept);
    this.#reserve(this.count);
  }

  /** Moves the points of a run that count to `kept`, and returns where they end. */
  #keepBelow({ end, logDensity }: PointRun, start: number, kept: number): number {
    const { points, logMarks } = this;
    const dimensions = this.#dimensions;
    // No branch: which points stay cannot be predicted.
    for (let i = start; i < end; i++) {
      const logMark = logMarks[kept] = logMarks[i];
      for (let axis = 0; axis < dimensions; axis++) {
        points[kept * dimensions + axis] = points[i * dimensions + axis];
      }
      kept += +(logMark < logDensity);
    }
    return kept;
  }

  /** Makes room for so many points, and the usual headroom. Only periods ever need more. */
  #reserve(count: number): void {
    if (count + Math.floor((HEADROOM - 1) * this.#capacity) <= this.logMarks.length) return;
    const { points, logMarks } = this;
    this.logMarks = new Float64Array(
      Math.ceil(count + Math.max(count / 4, this.#capacity * HEADROOM / 2)),
    );
    this.points = new Float64Array(this.logMarks.length * this.#dimensions);
    this.logMarks.set(logMarks.subarray(0, this.count));
    this.points.set(points.subarray(0, this.count * this.#dimensions));
  }
}

/** The value that would stand at index `rank` if `values` were sorted. Reorders them. */
export function nthLeast(values: Float64Array, rank: number): number {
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
