// Lemma 4's grid: the cells that the boxes of a class meet. A cell's side is 2^L, and a box's is
// below twice that, so a box meets at most 3^d cells.
import { identity } from "../../base/arrays.ts";
import { LimitError } from "../../base/errors.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import type { BoxClass } from "./partition.ts";

export interface Grid {
  /** Per axis, a cell's side. */
  sides: number[];
  /** Lower corners, d numbers each. A cell is there once for each box that meets it. */
  corners: Float64Array;
  /** The numbers of the distinct cells among them. */
  cells: Int32Array;
}

/**
 * What `gridOf` takes for each cell of a box, beside its corner: a number, and scratch memory to
 * sort it.
 */
const SORTING_BYTES = 24;

export function gridOf(boxes: Boxes, boxClass: BoxClass): Grid {
  const { dimensions } = boxes;
  const sides = sidesOf(boxClass);
  const meetings = countMeetings(boxes, boxClass);
  const corners = new Float64Array(meetings * dimensions);
  let at = 0;
  for (let box = boxClass.start; box < boxClass.end; box++) {
    const starts = cellStartsOf(boxes, box, sides);
    const cells = combinationsOf(starts);
    for (let cell = 0; cell < cells; cell++) {
      // The digits of `cell` pick one start on each axis.
      let digits = cell;
      for (const choices of starts) {
        corners[at++] = choices[digits % choices.length];
        digits = Math.floor(digits / choices.length);
      }
    }
  }

  function compare(first: number, second: number): number {
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = corners[first * dimensions + axis] - corners[second * dimensions + axis];
      if (gap !== 0) return gap;
    }
    return 0;
  }
  const sorted = identity(meetings).sort(compare);
  const cells = sorted.filter((cell, i) => i === 0 || compare(cell, sorted[i - 1]) !== 0);
  return { sides, corners, cells };
}

/** The memory that `gridOf` will take, found without making a cell. */
export function gridBytes(boxes: Boxes, boxClass: BoxClass): number {
  const cornerBytes = Float64Array.BYTES_PER_ELEMENT * boxes.dimensions;
  return countMeetings(boxes, boxClass) * (cornerBytes + SORTING_BYTES);
}

function sidesOf({ type }: BoxClass): number[] {
  return Array.from(type, (exponent) => timesPowerOfTwo(1, exponent));
}

function countMeetings(boxes: Boxes, boxClass: BoxClass): number {
  const sides = sidesOf(boxClass);
  let meetings = 0;
  for (let box = boxClass.start; box < boxClass.end; box++) {
    meetings += combinationsOf(cellStartsOf(boxes, box, sides));
  }
  return meetings;
}

function combinationsOf(starts: number[][]): number {
  return starts.reduce((product, choices) => product * choices.length, 1);
}

/** Per axis, where the one to three cells start that the box meets. No step here rounds. */
function cellStartsOf({ coords, dimensions }: Boxes, box: number, sides: number[]): number[][] {
  return sides.map((side, axis) => {
    const min = coords[2 * dimensions * box + axis];
    const max = coords[2 * dimensions * box + dimensions + axis];
    const towardZero = min - min % side;
    const starts = [];
    let start = towardZero > min ? towardZero - side : towardZero;
    for (; start < max && Number.isFinite(start); start += side) starts.push(start);
    if (Number.isFinite(start)) return starts;
    throw new LimitError(
      "a cell of --method paper ends past the largest double; use --method classes",
    );
  });
}
