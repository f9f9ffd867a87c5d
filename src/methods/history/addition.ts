// What one box adds to the union of the boxes before it: a running result without measuring all.

import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import { ExactAttempts } from "../exact.ts";
import type { PlannerJob } from "../planner.ts";

/** Nothing if that is not found within `allowance` steps. It costs two passes over the earlier boxes. */
export function* additionOf(
  boxes: Boxes,
  box: number,
  job: PlannerJob,
  allowance: number,
): Work<number | undefined> {
  const { coords, dimensions } = boxes;
  const stride = 2 * dimensions;
  const rest = coords.slice(stride * box, stride * (box + 1));
  if (!shrink(rest, coords, box)) return 0;
  const others = clippedTo(rest, coords, box);
  const volume = volumeIn(0, rest, 0, dimensions);
  if (others.count === 0) return volume;
  const covered = yield* new ExactAttempts(others, job, job).attempt(allowance);
  return covered &&
    Math.max(0, volume - timesPowerOfTwo(covered.volume.value, covered.volume.exponent));
}

/**
 * Cuts off each slab of `rest` that one of the first `count` boxes covers. On a front, that leaves
 * only the point's neighbours to measure. Returns whether anything is left.
 */
function shrink(rest: Float64Array, coords: Float64Array, count: number): boolean {
  const dimensions = rest.length / 2;
  for (let at = 0; at < rest.length * count; at += rest.length) {
    // The faces at which the box falls short of `rest`.
    let faces = 0;
    let face = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const isLow = +(coords[at + axis] > rest[axis]);
      const isHigh = +(coords[at + dimensions + axis] < rest[dimensions + axis]);
      faces += isLow + isHigh;
      face += isLow * axis + isHigh * (dimensions + axis);
    }
    if (faces === 0) return false;
    if (faces > 1) continue;
    const opposite = (face + dimensions) % rest.length;
    rest[opposite] = (face < dimensions ? Math.min : Math.max)(rest[opposite], coords[at + face]);
  }
  return true;
}

/** Those of the first `count` boxes that meet the window. */
function clippedTo(window: Float64Array, coords: Float64Array, count: number): Boxes {
  const dimensions = window.length / 2;
  const clipped: number[] = [];
  for (let at = 0; at < window.length * count; at += window.length) {
    let meets = 1;
    for (let axis = 0; axis < dimensions; axis++) {
      meets &= +(coords[at + axis] < window[dimensions + axis]) &
        +(coords[at + dimensions + axis] > window[axis]);
    }
    for (let k = 0; meets && k < window.length; k++) {
      clipped.push((k < dimensions ? Math.max : Math.min)(window[k], coords[at + k]));
    }
  }
  return { coords: Float64Array.from(clipped), count: clipped.length / window.length, dimensions };
}
