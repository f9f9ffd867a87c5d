// The paper's grid (Lemma 4) with one cell a box instead of up to 3^d: the cell of its lower
// corner.
import { withRoom } from "../base/arrays.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";

export interface Cells {
  cellOf: Int32Array;
  /** Per cell, its number of boxes. */
  sizes: Int32Array;
}

/** So many boxes show the commonest classes, and so few leaders are compared quickly. */
const PROBES = 64;
const MOST_LEADERS = 6;
/** Classes whose leaders are remembered: a power of two, and more than most inputs have. */
const RECENT_CLASSES = 256;
/** The exponents that a side can have. */
const LEAST_EXPONENT = -1074;
const EXPONENTS = 1024 - LEAST_EXPONENT + 1;
/** Per exponent, the inverse of a cell's width; made on first use. */
let inverseWidths: Float64Array | undefined;
/** A cell's index on one axis can be any whole double, so its bits are hashed. */
const index = new Float64Array(1);
const indexWords = new Int32Array(index.buffer);

/**
 * The occupied cells, or nothing as soon as there are more than `most`. A class uses the grid of a
 * common class next to it, if there is one, so that similar boxes meet. Cells are told apart by a
 * 64-bit hash; should two ever share one, they only form a poor group.
 */
export function occupiedCells(boxes: ClassifiedBoxes, most: number): Cells | undefined {
  if (most === 0) return undefined;
  const { coords, count, dimensions, classOf, types } = boxes;
  const leaders = leadingClasses(boxes);
  inverseWidths ??= new Float64Array(EXPONENTS).map((_, i) =>
    timesPowerOfTwo(1, -LEAST_EXPONENT - i)
  );
  const inverses = inverseWidths;
  const table = new Int32Array(2 << (32 - Math.clz32(Math.min(most, count))));
  const mask = table.length - 1;
  const cellOf = new Int32Array(count);
  const recent = new Int32Array(2 * RECENT_CLASSES).fill(-1);
  let hashes = new Int32Array(256);
  let sizes = new Int32Array(128);
  let cells = 0;
  for (let box = 0; box < count; box++) {
    // Pairs of a class and its leader, by the class's low bits.
    const shape = classOf[box];
    const memo = 2 * (shape & (RECENT_CLASSES - 1));
    if (recent[memo] !== shape) {
      recent[memo] = shape;
      recent[memo + 1] = leaderOf(shape, leaders, boxes);
    }
    const leader = recent[memo + 1];
    const at = 2 * dimensions * box;
    const type = dimensions * leader;
    let first = Math.imul(leader, 0x27d4eb2f);
    let second = Math.imul(leader, 0x165667b1);
    for (let axis = 0; axis < dimensions; axis++) {
      index[0] = Math.floor(coords[at + axis] * inverses[types[type + axis] - LEAST_EXPONENT]);
      const firstTurned = first << 13 | first >>> 19;
      const secondTurned = second << 17 | second >>> 15;
      first = Math.imul(firstTurned ^ indexWords[0], 0x9e3779b1) + indexWords[1] | 0;
      second = Math.imul(secondTurned ^ indexWords[1], 0x85ebca6b) + first | 0;
    }
    let slot = Math.imul(second ^ second >>> 16, 0x2c1b3c6d) >>> Math.clz32(mask);
    let cell = table[slot] - 1;
    while (cell >= 0 && (hashes[2 * cell] !== first || hashes[2 * cell + 1] !== second)) {
      slot = (slot + 1) & mask;
      cell = table[slot] - 1;
    }
    if (cell < 0) {
      if (cells >= most) return undefined;
      cell = cells++;
      table[slot] = cells;
      hashes = withRoom(hashes, 2 * cells);
      sizes = withRoom(sizes, cells);
      hashes[2 * cell] = first;
      hashes[2 * cell + 1] = second;
    }
    cellOf[box] = cell;
    sizes[cell]++;
  }
  return { cellOf, sizes: sizes.subarray(0, cells) };
}

/** The commonest classes among some evenly spaced boxes, none of them next to another. */
function leadingClasses(boxes: ClassifiedBoxes): number[] {
  const counts = new Map<number, number>();
  const leaders: number[] = [];
  for (let box = 0; box < boxes.count; box += Math.ceil(boxes.count / PROBES)) {
    counts.set(boxes.classOf[box], (counts.get(boxes.classOf[box]) ?? 0) + 1);
  }
  for (const [shape] of [...counts].sort((first, second) => second[1] - first[1])) {
    if (leaders.length < MOST_LEADERS && leaderOf(shape, leaders, boxes) === shape) {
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
