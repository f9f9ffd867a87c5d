// From boxes as the caller wrote them to the first cell.
import {
  above,
  boxBytes,
  boxCount,
  boxes,
  copyVectors,
  COUNT,
  half,
  PARENT,
  REACH,
  reserve,
  setCorner,
  SHARE,
  sides,
  stack,
  terms,
  toList,
  WEIGHT,
} from "./layout.ts";

/** Where the caller writes the mins and the maxes of the window that the boxes are clipped to,
 * and where it finds each piece. */
export function window(): i32 {
  return terms;
}

/** Per axis, whether all boxes have the same min (1), else the same max (2), or neither (0). */
function findCorner(dimensions: i32): bool {
  const toMax = 8 * dimensions;
  const end = boxes + 2 * toMax * boxCount;
  for (let axis = 0; axis < toMax; axis += 8) {
    let shared = 3;
    for (let box = boxes; box < end && shared !== 0; box += 2 * toMax) {
      shared &= i32(load<f64>(box + axis) === load<f64>(boxes + axis)) +
        2 * i32(load<f64>(box + toMax + axis) === load<f64>(boxes + toMax + axis));
    }
    if (shared === 0) return false;
    store<i32>(sides + axis, shared & 1);
  }
  return true;
}

/** Rewrites the boxes in place, and makes the first cell. An axis with a shared max is mirrored. */
export function begin(dimensions: i32, mayMirror: bool): bool {
  const toMax = 8 * dimensions;
  const isShared = mayMirror && findCorner(dimensions);
  setCorner(isShared);
  const corner = terms + 2 * half;
  const spare = corner + 2 * half;
  const first = spare + 2 * half;
  memory.copy(first, boxes, 2 * toMax);
  for (let i = 0; i < boxCount; i++) {
    // Boxes grow by their padding, or shrink to a half, so none is overwritten before it is read.
    const number = isShared ? i : boxCount - 1 - i;
    copyVectors(spare, boxes + 2 * toMax * number, 2 * toMax);
    rewrite(spare, boxes + boxBytes * number, toMax, isShared, isShared);
  }
  if (!reserve(above(stack, boxCount))) return false;
  rewrite(terms, stack + REACH, toMax, isShared, false);
  if (isShared) {
    rewrite(first, corner, toMax, true, false);
    for (let face = half; face < 2 * half; face += 8) {
      const reach = min<f64>(load<f64>(stack + face, REACH), load<f64>(corner + face));
      store<f64>(stack + face, reach, REACH);
    }
  }
  store<i32>(stack, 0, PARENT);
  store<i32>(stack, boxCount, COUNT);
  store<f64>(stack, 1, SHARE);
  store<f64>(stack, 1, WEIGHT);
  for (let i = 0; i < boxCount; i++) store<i32>(stack + toList + 4 * i, boxes + boxBytes * i);
  return true;
}

function rewrite(from: i32, to: i32, toMax: i32, isShared: bool, isHalf: bool): void {
  store<f64>(to + half - 8, 1);
  if (!isHalf) store<f64>(to + 2 * half - 8, 0);
  for (let axis = 0; axis < toMax; axis += 8) {
    const negatedLow = -load<f64>(from + axis);
    const high = load<f64>(from + toMax + axis);
    const isMirrored = isShared && load<i32>(sides + axis) === 0;
    store<f64>(to + axis, select<f64>(negatedLow, high, isMirrored));
    if (!isHalf) store<f64>(to + half + axis, select<f64>(high, negatedLow, isMirrored));
  }
}
