// Chan's simplify-and-cut recursion ("Klee's measure problem made easy", FOCS 2013): O(n^(d/2)) for
// d >= 3. It adds up what is covered, where Chan measures the complement: a difference would cancel
// when the union is thin.
import { withCapacity } from "../../base/arrays.ts";
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import type { Arithmetic } from "./arithmetic.ts";
import { Cell } from "./cell.ts";
import { COMPARISONS_PER_STEP, InclusionExclusion } from "./inclusion_exclusion.ts";

const STEPS_PER_PAUSE = 1 << 21;
/** So few boxes are not worth ranking. */
const FEW_IN_ALL = 12;
/**
 * For one side of a box: the bytes of its ranks and lengths in a cell, and with the scratch arrays.
 */
const SIDE_BYTES = 24;
const ROOT_BYTES = 48;
/** What visiting a cell costs besides its boxes, in boxes. */
const CELL_OVERHEAD = 4;
/** An attempt is looked at so often, and given up if it heads for so many times its budget. */
const MIN_LOOKS = 8;
const HOPELESS = 16;
/** Beyond this, the 2^n terms of inclusion and exclusion cost more than any cut. */
const MAX_UNCUT = 14;

/**
 * Adds the union's volume to the total of `arithmetic`. Gives up, returning false, rather than take
 * more than `budget` steps or `memory` bytes; a step is one box's side being looked at in one cell.
 */
export function* addUnionByCuts<T>(
  boxes: Boxes,
  arithmetic: Arithmetic<T>,
  { steps: budget, memory }: { steps: number; memory: number },
): Work<boolean> {
  const { count, dimensions } = boxes;
  // Inclusion and exclusion cannot be stopped half way, so its worst case must fit.
  const uncut = count <= FEW_IN_ALL ? count : Math.min(count, maxUncutIn(dimensions));
  if (2 ** uncut * dimensions / COMPARISONS_PER_STEP > budget) return false;
  if (count <= FEW_IN_ALL) {
    new InclusionExclusion(dimensions, arithmetic, arithmetic).addUnion(boxes.coords, count);
    return true;
  }
  // Every box is looked at on about log n levels, and most of them several times.
  const minSteps = count * dimensions * Math.log2(2 * count);
  if (2 * minSteps > budget || ROOT_BYTES * count * dimensions > memory) return false;
  const recursion = new Recursion(boxes, arithmetic, memory);
  const stepsPerLook = Math.min(STEPS_PER_PAUSE, budget / MIN_LOOKS);
  while (!recursion.advance(Math.min(budget, recursion.steps + stepsPerLook))) {
    // The share that is done is a rough guide, but it soon exposes an attempt that is hopeless.
    const isHopeless = recursion.steps > minSteps &&
      recursion.steps > HOPELESS * recursion.done * budget;
    if (recursion.steps >= budget || recursion.memoryLeft < 0 || isHopeless) return false;
    yield { phase: "exact", done: recursion.done, total: 1 };
  }
  return true;
}

/**
 * Cuts separate boxes less and less as the dimension grows, so more are left to inclusion and
 * exclusion.
 */
function maxUncutIn(dimensions: number): number {
  return Math.min(dimensions + 1, MAX_UNCUT);
}

class Recursion<T> {
  steps = 0;
  done = 0;
  memoryLeft: number;
  readonly #dimensions: number;
  readonly #arithmetic: Arithmetic<T>;
  /** Cells that wait, as a stack; those above `#top` are spare. */
  readonly #cells: Cell<T>[];
  #top = 0;
  readonly #few: InclusionExclusion<T>;
  readonly #maxUncut: number;
  /**
   * Per rank, at the places of `Cell.lengths`: slabs and other boxes that begin less those that
   * end; the new rank.
   */
  readonly #slabs: Int32Array;
  readonly #others: Int32Array;
  readonly #newRanks: Int32Array;
  /** Per rank of the axis to cut, the weight of the faces there. */
  #faces = new Float64Array(0);
  /** 2^(i/d): Chan's weight for the axis whose turn is i cuts away. */
  readonly #turnWeights: Float64Array;

  constructor(boxes: Boxes, arithmetic: Arithmetic<T>, memory: number) {
    this.memoryLeft = memory - ROOT_BYTES * boxes.count * boxes.dimensions;
    const dimensions = boxes.dimensions;
    this.#dimensions = dimensions;
    const root = Cell.around(boxes, arithmetic);
    this.#arithmetic = arithmetic;
    this.#cells = [root];
    this.#few = new InclusionExclusion(dimensions, arithmetic, {
      length: (axis, min, max) => this.#cells[this.#top].lengthBetween(axis, min, max, arithmetic),
    });
    this.#maxUncut = maxUncutIn(dimensions);
    const places = root.lengths.length;
    const scratch = new Int32Array(3 * places);
    this.#slabs = scratch.subarray(0, places);
    this.#others = scratch.subarray(places, 2 * places);
    this.#newRanks = scratch.subarray(2 * places);
    this.#turnWeights = new Float64Array(dimensions).map((_, i) => 2 ** (i / dimensions));
  }

  /** Works until `steps` reaches `limit`; true if nothing is left. */
  advance(limit: number): boolean {
    while (this.#top >= 0 && this.steps < limit && this.memoryLeft >= 0) {
      const cell = this.#cells[this.#top];
      this.steps += (cell.count + CELL_OVERHEAD) * this.#dimensions;
      if (cell.count > 0) this.#simplify(cell);
      if (cell.count > this.#maxUncut) {
        this.#cut(cell);
      } else {
        this.steps += this.#few.addUnion(cell.ranks, cell.count);
        this.done += cell.share;
        this.#top--;
      }
    }
    return this.#top < 0;
  }

  /**
   * Counts the volume under slabs (boxes that span all axes but one), then removes it and whatever
   * no box reaches.
   */
  #simplify(cell: Cell<T>): void {
    this.#takeSlabs(cell);
    const { sizes, starts, lengths } = cell;
    const arithmetic = this.#arithmetic;
    const { zero } = arithmetic;
    const slabs = this.#slabs;
    const others = this.#others;
    const newRanks = this.#newRanks;
    // Over the axes so far: the volume under some slab, and the volume under none.
    let covered = zero;
    let open = arithmetic.one;
    for (let axis = 0; axis < this.#dimensions; axis++) {
      const start = starts[axis];
      const end = start + sizes[axis];
      let under = zero;
      let free = zero;
      let slabDepth = 0;
      let otherDepth = 0;
      let size = 0;
      let extending = false;
      for (let place = start; place < end; place++) {
        const length = lengths[place];
        slabDepth += slabs[place];
        otherDepth += others[place];
        if (newRanks[place] !== 0) extending = false;
        newRanks[place] = size;
        if (slabDepth > 0) {
          under = arithmetic.plus(under, length);
          continue;
        }
        free = arithmetic.plus(free, length);
        if (otherDepth === 0) continue;
        if (extending) {
          lengths[start + size - 1] = arithmetic.plus(lengths[start + size - 1], length);
        } else lengths[start + size++] = length;
        extending = true;
      }
      newRanks[end] = size;
      sizes[axis] = size;
      covered = arithmetic.plus(
        arithmetic.times(covered, arithmetic.plus(under, free)),
        arithmetic.times(open, under),
      );
      open = arithmetic.times(open, free);
    }
    arithmetic.addToTotal(covered, 1);
    this.#renumber(cell);
  }

  /**
   * Moves slabs out of the cell into `#slabs`, notes the rest in `#others`, and flags their ends in
   * `#newRanks`.
   */
  #takeSlabs(cell: Cell<T>): void {
    const dimensions = this.#dimensions;
    const stride = 2 * dimensions;
    const { ranks, sizes, starts } = cell;
    const slabs = this.#slabs;
    const others = this.#others;
    const isEnd = this.#newRanks;
    for (let place = 0; place < starts[dimensions]; place++) {
      slabs[place] = 0;
      others[place] = 0;
      isEnd[place] = 0;
    }
    let kept = 0;
    for (let at = 0; at < cell.count * stride; at += stride) {
      let partial = 0;
      let slabAxis = 0;
      for (let axis = 0; axis < dimensions && partial < 2; axis++) {
        if (ranks[at + axis] === 0 && ranks[at + dimensions + axis] === sizes[axis]) continue;
        partial++;
        slabAxis = axis;
      }
      if (partial < 2) {
        slabs[starts[slabAxis] + ranks[at + slabAxis]]++;
        slabs[starts[slabAxis] + ranks[at + dimensions + slabAxis]]--;
        continue;
      }
      for (let axis = 0; axis < dimensions; axis++) {
        ranks[kept + axis] = ranks[at + axis];
        ranks[kept + dimensions + axis] = ranks[at + dimensions + axis];
        const min = starts[axis] + ranks[kept + axis];
        const max = starts[axis] + ranks[kept + dimensions + axis];
        others[min]++;
        others[max]--;
        isEnd[min] = 1;
        isEnd[max] = 1;
      }
      kept += stride;
    }
    cell.count = kept / stride;
  }

  /** Gives the boxes their new ranks, and drops those with nothing left. */
  #renumber(cell: Cell<T>): void {
    const dimensions = this.#dimensions;
    const stride = 2 * dimensions;
    const { ranks, starts } = cell;
    const newRanks = this.#newRanks;
    let kept = 0;
    for (let at = 0; at < cell.count * stride; at += stride) {
      let axis = 0;
      for (; axis < dimensions; axis++) {
        const min = newRanks[starts[axis] + ranks[at + axis]];
        const max = newRanks[starts[axis] + ranks[at + dimensions + axis]];
        ranks[kept + axis] = min;
        ranks[kept + dimensions + axis] = max;
        if (min === max) break;
      }
      if (axis === dimensions) kept += stride;
    }
    cell.count = kept / stride;
  }

  /**
   * Replaces the cell by its halves. If no axis has a face, all its boxes are slabs and the next
   * visit ends it.
   */
  #cut(cell: Cell<T>): void {
    const dimensions = this.#dimensions;
    for (let tried = 0; tried < dimensions; tried++) {
      const axis = (cell.turn + tried) % dimensions;
      const rank = this.#medianFace(cell, axis);
      if (rank === 0) continue;
      this.#top++;
      this.#cells[this.#top] ??= new Cell(dimensions);
      const lower = this.#cells[this.#top];
      this.memoryLeft -= SIDE_BYTES * dimensions * Math.max(0, cell.count - lower.maxBoxes);
      lower.maxBoxes = Math.max(lower.maxBoxes, cell.count);
      lower.clip(cell, axis, 0, rank);
      cell.clip(cell, axis, rank, cell.sizes[axis]);
      cell.turn = (axis + 1) % dimensions;
      cell.share /= 2;
      lower.turn = cell.turn;
      lower.share = cell.share;
      return;
    }
  }

  /**
   * The weighted median of the (d-2)-faces inside the cell that are orthogonal to `axis`, or 0 if
   * there are none.
   */
  #medianFace({ ranks, sizes, count }: Cell<T>, axis: number): number {
    const dimensions = this.#dimensions;
    const size = sizes[axis];
    const faces = withCapacity(this.#faces, size + 1);
    this.#faces = faces;
    for (let rank = 0; rank <= size; rank++) faces[rank] = 0;
    let total = 0;
    for (let at = 0; at < 2 * dimensions * count; at += 2 * dimensions) {
      const min = ranks[at + axis];
      const max = ranks[at + dimensions + axis];
      const inside = +(min > 0) + +(max < size);
      if (inside === 0) continue;
      let weight = 0;
      for (let turn = 1, other = axis; turn < dimensions; turn++) {
        other = other + 1 === dimensions ? 0 : other + 1;
        weight += this.#turnWeights[turn] *
          (+(ranks[at + other] > 0) + +(ranks[at + dimensions + other] < sizes[other]));
      }
      faces[min] += weight;
      faces[max] += weight;
      total += inside * weight;
    }
    if (total === 0) return 0;
    let rank = 1;
    for (let passed = faces[1]; 2 * passed < total && rank < size - 1; passed += faces[rank]) {
      rank++;
    }
    return rank;
  }
}
