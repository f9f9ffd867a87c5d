// What work costs, in steps. A step is about a nanosecond of one core of the benchmark's machine.
// Steps are counted and never timed, so no choice depends on the clock, the machine or the threads.
import type { Boxes } from "../geometry/boxes.ts";

export type Size = Pick<Boxes, "count" | "dimensions">;

export const SECOND = 1e9;

/** Starting a process, and reading and storing one coordinate. */
const START = 0.09 * SECOND;
const COORDINATE_READ = 35;

/** What a run costs besides measuring. */
export function readingSteps({ count, dimensions }: Size): number {
  return START + 2 * dimensions * count * COORDINATE_READ;
}

/** Sizing a sample and setting up its regions, however few the boxes. */
const SAMPLER_SETUP = 3e5;
/** For one axis: drawing a point, its part in each level of the search, and a pass over a box. */
const POINT_DRAWN = 25;
const POINT_DRAWN_FROM_ONE_BOX = 3;
const POINT_SEARCHED = 2;
const BOX_SEARCHED = 25;

/** Drawing points from regions, and finding the first box of each. */
export function samplingSteps(
  { count, dimensions }: Size,
  points: number,
  isFromOneBox: boolean = false,
): number {
  const drawn = isFromOneBox ? POINT_DRAWN_FROM_ONE_BOX : POINT_DRAWN;
  const perPoint = drawn + POINT_SEARCHED * Math.log2(1 + count);
  return SAMPLER_SETUP + dimensions * (perPoint * points + BOX_SEARCHED * count);
}

/**
 * Copying a box into the recursion's memory, with the page faults that this takes, for one axis.
 */
const BOX_LOADED = 25;

export function loadingSteps({ count, dimensions }: Size): number {
  return BOX_LOADED * dimensions * count;
}

/**
 * The recursion's first split: each face may have a slab, whose boxes are looked at on each face.
 */
export function firstSplitSteps({ count }: Size, faces: number): number {
  return count * faces * faces;
}

/** Picking a leaf for a point; and for one face, drawing the point, and a look at a box. */
const LEAF_PICKED = 60;
const FACE_DRAWN = 8;
const FACE_LOOKED_UP = 1.5;
/** The points of a leaf that share each look. */
export const POINTS_AT_ONCE = 128;

export function leafSteps(faces: number, points: number, boxesMet: number): number {
  return points * (LEAF_PICKED + faces * FACE_DRAWN) + boxesMet * faces * FACE_LOOKED_UP;
}

/** Sweeping one rectangle, where many are open at once. */
const RECTANGLE_SWEPT = 700;

export function sweepSteps({ count }: Size): number {
  return RECTANGLE_SWEPT * count;
}

/** The same with a length for each of some states in each node. */
const RECTANGLE_SWEPT_A_STATE = 350;

export function stateSweepSteps({ count }: Size, states: number): number {
  return RECTANGLE_SWEPT_A_STATE * states * count;
}

/** Sorting a front's point on one axis, and its part in the sweep. */
const POINT_SWEPT = 150;

export function frontSteps({ count, dimensions }: Size): number {
  return POINT_SWEPT * (dimensions - 1) * count;
}

/** Clipping one box to another, on one axis. */
const PAIR_CLIPPED = 5;

export function pairSteps({ count, dimensions }: Size): number {
  return PAIR_CLIPPED * dimensions * count * count;
}

/**
 * The recursion around pivots is doing well while a box takes fewer steps than this on each axis.
 */
const HEALTHY = 20_000;

export function healthySteps({ count, dimensions }: Size): number {
  return HEALTHY * dimensions * count;
}

/** One step of Chan's recursion, which is written in JavaScript. */
const CHAN_STEP = 30;
/** Big integers make it this many times dearer, and each axis lengthens them. */
const BIG_INTEGERS = 3;
const BIG_INTEGERS_PER_AXIS = 1 / 4;

export function chanStep({ dimensions }: Size, hasBigIntegers: boolean): number {
  return CHAN_STEP * (hasBigIntegers ? BIG_INTEGERS + BIG_INTEGERS_PER_AXIS * dimensions : 1);
}

/** The recursion around pivots stays far below this factor, unless it has stalled. */
const STALLED = 1000;

/**
 * Chan's worst case, n^(d/2). For a few boxes in many dimensions the bound says nothing, and is
 * never reached.
 */
export function stalledSteps({ count, dimensions }: Size): number {
  return SECOND + STALLED * dimensions * count ** (dimensions / 2);
}
