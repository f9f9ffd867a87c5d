import { gatherRows } from "../base/arrays.ts";
import type { PlainSurvey } from "./plain_survey.ts";

/**
 * Half-open boxes in one flat array. Box i starts at `2 * dimensions * i`, with all its mins and
 * then all its maxes. `coords` may be longer than the boxes need.
 */
export interface Boxes {
  coords: Float64Array;
  count: number;
  dimensions: number;
  /** Their survey, if it was made while they were in the processor's cache. */
  plainSurvey?: PlainSurvey;
}

/** Solid boxes (no side of length 0), each with the number of its shape class. */
export interface ClassifiedBoxes extends Boxes {
  classOf: Int32Array;
  /** The type of class c starts at `dimensions * c`: per axis the L with 2^L <= side < 2^(L+1). */
  types: Int16Array;
}

/** Points in one flat array: point i starts at `dimensions * i`. */
export type Points = Float64Array;

/** A box that holds nothing, for `enclose` to grow. */
export function emptyBounds(dimensions: number): Float64Array {
  return new Float64Array(2 * dimensions).fill(Infinity, 0, dimensions).fill(-Infinity, dimensions);
}

/** Grows the box at `bounds[to]` until it holds the box at `coords[from]`. */
export function enclose(
  bounds: Float64Array,
  to: number,
  coords: Float64Array,
  from: number,
  dimensions: number,
): void {
  for (let axis = 0; axis < dimensions; axis++) {
    const min = coords[from + axis];
    const max = coords[from + dimensions + axis];
    if (min < bounds[to + axis]) bounds[to + axis] = min;
    if (max > bounds[to + dimensions + axis]) bounds[to + dimensions + axis] = max;
  }
}

/** A copy of the boxes with the given numbers, in that order. */
export function selectBoxes(boxes: ClassifiedBoxes, numbers: Int32Array): ClassifiedBoxes {
  const { dimensions, types } = boxes;
  const coords = new Float64Array(2 * dimensions * numbers.length);
  gatherRows(boxes.coords, 2 * dimensions, numbers, coords);
  const classOf = numbers.map((box) => boxes.classOf[box]);
  return { coords, count: numbers.length, dimensions, classOf, types };
}

/** The boxes from `start` up to `end`, not copied. */
export function sliceBoxes(boxes: ClassifiedBoxes, start: number, end: number): ClassifiedBoxes {
  if (end - start === boxes.count) return boxes;
  const coords = boxes.coords.subarray(2 * boxes.dimensions * start);
  return {
    ...boxes,
    coords,
    classOf: boxes.classOf.subarray(start),
    count: end - start,
    plainSurvey: undefined,
  };
}

/** Whether on each axis all boxes have the same min or all the same max, as those of a front do. */
export function sharesCorner({ coords, count, dimensions }: Boxes): boolean {
  const stride = 2 * dimensions;
  const isCommon = (slot: number): boolean => {
    for (let at = slot; at < count * stride; at += stride) {
      if (coords[at] !== coords[slot]) return false;
    }
    return true;
  };
  for (let axis = 0; axis < dimensions; axis++) {
    if (!isCommon(axis) && !isCommon(dimensions + axis)) return false;
  }
  return true;
}

export function isSolid(coords: Float64Array, at: number, dimensions: number): boolean {
  for (let k = at; k < at + dimensions; k++) {
    if (!(coords[k] < coords[k + dimensions])) return false;
  }
  return true;
}

/** Without the flat ones. The others move up in place. */
export function solidBoxes({ coords, count, dimensions }: Boxes): Boxes {
  const stride = 2 * dimensions;
  let kept = 0;
  for (let at = 0; at < stride * count; at += stride) {
    if (isSolid(coords, at, dimensions)) coords.copyWithin(stride * kept++, at, at + stride);
  }
  return { coords, count: kept, dimensions };
}
