// The paper's grid (Lemma 4) with one cell a box instead of up to 3^d: the cell of its lower
// corner.
import { PairNumbers } from "../base/pair_numbers.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";

export interface Cells {
  cellOf: Int32Array;
  /** Per cell, its number of boxes. */
  sizes: Int32Array;
}

/** So many boxes show the commonest classes, and so few leaders are compared quickly. */
const PROBES = 64;
const MAX_LEADERS = 6;
/** Classes whose leaders are remembered: a power of two, and more than most inputs have. */
const RECENT_CLASSES = 256;
/** After so many cells, and each time that they double, their final number is foreseen. */
const TELLING_CELLS = 1 << 13;
/** The boxes of one call, so that the engine can swap in optimised code early. */
const RUN = 1024;

/**
 * The occupied cells, or nothing as soon as there are likely to be more than `maximum`. A class
 * uses the grid of a common class next to it, if there is one, so that similar boxes meet. Cells
 * are told apart by a 64-bit hash; should two ever share one, they only form a poor group.
 */
export function occupiedCells(boxes: ClassifiedBoxes, maximum: number): Cells | undefined {
  if (maximum === 0) return undefined;
  const { count } = boxes;
  const table = new CellTable(boxes);
  let telling = maximum >= count ? Infinity : TELLING_CELLS;
  for (let box = 0; box < count; box += RUN) {
    const end = Math.min(count, box + RUN);
    table.add(box, end);
    if (table.cells > maximum) return undefined;
    if (table.cells < telling) continue;
    if (likelyCells(table.sizesAmong(end), count / end, telling === TELLING_CELLS) > maximum) {
      return undefined;
    }
    telling *= 2;
  }
  return { cellOf: table.cellOf, sizes: table.sizesAmong(count) };
}

/**
 * Among so many `times` the boxes. In random order, the cells seen once and twice tell of those not
 * seen (Chao, 1984). In the order of space, each stretch of boxes has cells of its own: that shows
 * in cells that are full while it `isEarly`.
 */
function likelyCells(sizes: Int32Array, times: number, isEarly: boolean): number {
  let once = 0;
  let twice = 0;
  for (let cell = 0; cell < sizes.length; cell++) {
    once += +(sizes[cell] === 1);
    twice += +(sizes[cell] === 2);
  }
  const isInOrder = isEarly && once < sizes.length / 2;
  const unseen = isInOrder ? Infinity : once * once / (2 * twice + 1);
  return Math.min(times * sizes.length, sizes.length + unseen);
}

class CellTable {
  readonly cellOf: Int32Array;
  readonly #boxes: ClassifiedBoxes;
  readonly #leaders: number[];
  /** By a class's low bits: the class, its leader, and per axis the inverse of a cell's width. */
  readonly #recent = new Int32Array(2 * RECENT_CLASSES).fill(-1);
  readonly #inverses: Float64Array;
  /** Numbers the cells by the two words of their hash. */
  readonly #numbers = new PairNumbers();
  /** Per box of a run, its hash. */
  readonly #hashes: Int32Array;

  constructor(boxes: ClassifiedBoxes) {
    this.#boxes = boxes;
    this.#leaders = leadingClasses(boxes);
    this.cellOf = new Int32Array(boxes.count);
    this.#inverses = new Float64Array(RECENT_CLASSES * boxes.dimensions);
    this.#hashes = new Int32Array(2 * Math.min(RUN, boxes.count));
  }

  get cells(): number {
    return this.#numbers.count;
  }

  /** Per cell, how many of the first `count` boxes it has. */
  sizesAmong(count: number): Int32Array {
    const { cellOf } = this;
    const sizes = new Int32Array(this.cells);
    for (let box = 0; box < count; box++) sizes[cellOf[box]]++;
    return sizes;
  }

  /** All hashes come first, so that the processor can wait for many slots at once. */
  add(start: number, end: number): void {
    this.#hash(start, end);
    const hashes = this.#hashes;
    for (let box = start, at = 0; box < end; box++, at += 2) {
      this.cellOf[box] = this.#numbers.numberOf(hashes[at], hashes[at + 1]);
    }
  }

  #hash(start: number, end: number): void {
    const { coords, dimensions, classOf } = this.#boxes;
    const recent = this.#recent;
    const inverses = this.#inverses;
    for (let box = start; box < end; box++) {
      const place = classOf[box] & RECENT_CLASSES - 1;
      if (recent[2 * place] !== classOf[box]) this.#remember(classOf[box], place);
      let first = Math.imul(recent[2 * place + 1], 0x27d4eb2f);
      let second = Math.imul(recent[2 * place + 1], 0x165667b1);
      for (let axis = 0; axis < dimensions; axis++) {
        const index =
          Math.floor(coords[2 * dimensions * box + axis] * inverses[dimensions * place + axis]) | 0;
        first = Math.imul((first << 13 | first >>> 19) ^ index, 0x9e3779b1);
        second = Math.imul((second << 17 | second >>> 15) + index | 0, 0x85ebca6b) + first | 0;
      }
      this.#hashes[2 * (box - start)] = first;
      this.#hashes[2 * (box - start) + 1] = second;
    }
  }

  #remember(shape: number, place: number): void {
    const { dimensions, types } = this.#boxes;
    const leader = leaderOf(shape, this.#leaders, this.#boxes);
    this.#recent[2 * place] = shape;
    this.#recent[2 * place + 1] = leader;
    for (let axis = 0; axis < dimensions; axis++) {
      this.#inverses[dimensions * place + axis] = timesPowerOfTwo(
        1,
        -types[dimensions * leader + axis],
      );
    }
  }
}

/** The commonest classes among some evenly spaced boxes, none of them next to another. */
function leadingClasses(boxes: ClassifiedBoxes): number[] {
  const counts = new Map<number, number>();
  const leaders: number[] = [];
  for (let box = 0; box < boxes.count; box += Math.ceil(boxes.count / PROBES)) {
    counts.set(boxes.classOf[box], (counts.get(boxes.classOf[box]) ?? 0) + 1);
  }
  for (const [shape] of [...counts].sort((first, second) => second[1] - first[1])) {
    if (leaders.length < MAX_LEADERS && leaderOf(shape, leaders, boxes) === shape) {
      leaders.push(shape);
    }
  }
  return leaders;
}

/** The first leader whose type is within 1 of the class's on every axis; else the class itself. */
function leaderOf(
  shape: number,
  leaders: number[],
  { types, dimensions }: ClassifiedBoxes,
): number {
  for (const leader of leaders) {
    let axis = 0;
    while (
      axis < dimensions &&
      Math.abs(types[shape * dimensions + axis] - types[leader * dimensions + axis]) <= 1
    ) {
      axis++;
    }
    if (axis === dimensions) return leader;
  }
  return shape;
}
