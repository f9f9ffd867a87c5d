/// <reference path="../assemblyscript.d.ts" />
// Points and boxes are split together, which walks a multi-level segment tree without storing it
// (after Zomorodian and Edelsbrunner): linear memory, and O((n + m) log^O(d) m) expected time for n
// boxes and m points.
import { bestAxis, isUseless, median, nextAbove, splitPoints } from "./cuts.ts";
import { claim, claimBySides, MASK_POINTS, sizeTables } from "./masks.ts";
import { findOuterCut, outerAxis, outerCut } from "./outer_cuts.ts";
import { log2, prune, setApartLong } from "./prune.ts";
import {
  arrange,
  beginBlock,
  block,
  copyVectors,
  isOpen,
  lists,
  NO_BOX,
  numberOf,
  owners,
  pointBytes,
  points,
  reserve,
  toMax,
} from "./state.ts";
import { GOLDEN, mix, UNIT } from "./split_mix.ts";
import { listSides } from "./wildcards.ts";

export { indexed } from "./masks.ts";
export { block, countUpTo, owners, points } from "./state.ts";

/** With so few boxes, passing all of them over all points costs less than splitting the points. */
export const FEW_BOXES: i32 = 512;
/** About what a core's caches hold. */
const CACHED_BYTES: i32 = 2 << 20;

/**
 * Allocates memory. The caller then writes the points' coordinates at `points`, with nothing
 * between them.
 */
export function prepare(dimensions: i32, pointCount: i32, blockSize: i32): void {
  arrange(dimensions, pointCount, blockSize, sizeTables(dimensions));
}

/** Spreads the points out into their records. */
export function begin(pointCount: i32): void {
  for (let number = pointCount - 1; number >= 0; number--) {
    const point = points + pointBytes * number;
    for (let axis = toMax - 8; axis >= 0; axis -= 8) {
      store<f64>(point + axis, load<f64>(points + toMax * number + axis));
    }
    store<i32>(point + toMax, NO_BOX);
    store<i32>(point + toMax, number, 4);
  }
}

/**
 * As `begin`, for points that are drawn here, from the box at `block`. Each number gives one point.
 */
export function beginUniform(pointCount: i32, firstNumber: i32, seed: f64): void {
  const span = toMax;
  const box = block;
  let state = mix(reinterpret<u64>(seed)) + GOLDEN * u64(firstNumber) * u64(span >> 3);
  for (let number = 0; number < pointCount; number++) {
    const point = points + pointBytes * number;
    for (let axis = 0; axis < span; axis += 8) {
      state += GOLDEN;
      const low = load<f64>(box + axis);
      const uniform = f64(i64(mix(state) >> 11)) * UNIT;
      store<f64>(point + axis, low + uniform * (load<f64>(box + span + axis) - low));
    }
    store<i32>(point + span, NO_BOX);
    store<i32>(point + span, number, 4);
  }
}

/**
 * Offers the boxes at `block` to the `pointCount` points that have no owner yet, and returns how
 * many are left.
 */
export function searchBlock(firstBox: i32, boxCount: i32, pointCount: i32): i32 {
  const step = pointBytes;
  const last = points + step * pointCount;
  beginBlock(firstBox);
  const sidesEnd = listSides(points, last, block, boxCount, lists);
  if (sidesEnd > 0) {
    for (let first = points; first < last; first += MASK_POINTS * step) {
      claimBySides(first, min<i32>(first + MASK_POINTS * step, last), lists, sidesEnd);
    }
  } else {
    for (let box = 0; box < boxCount; box++) store<i32>(lists + 4 * box, block + 2 * toMax * box);
    search(points, last, lists, lists + 4 * boxCount, false);
  }
  let leftEnd = points;
  for (let point = points; point < last; point += step) {
    const owner = load<i32>(point + toMax);
    store<i32>(owners + 4 * load<i32>(point + toMax, 4), owner);
    copyVectors(leftEnd, point, step);
    leftEnd += step & -i32(isOpen(leftEnd));
  }
  return (leftEnd - points) / step;
}

/**
 * Copies the boxes of a list to the top of the stack, and lists the copies after them. Returns that
 * list's start.
 */
function gather(start: i32, end: i32): i32 {
  const boxBytes = 2 * toMax;
  const list = end + (boxBytes + 4) * ((end - start) >> 2);
  reserve(list + end - start);
  for (let entry = start, copy = end; entry < end; entry += 4, copy += boxBytes + 4) {
    copyVectors(copy, load<i32>(entry), boxBytes);
    store<i32>(copy + boxBytes, numberOf(load<i32>(entry)));
    store<i32>(list + entry - start, copy);
  }
  return list;
}

/**
 * The points from `first` up to `last`, against the boxes from `start` up to `end` of the lists.
 */
function search(first: i32, last: i32, start: i32, end: i32, isCrowded: bool): void {
  const pointCount = (last - first) / pointBytes;
  if (isCrowded && pointCount > MASK_POINTS && end - start > 4 * FEW_BOXES) {
    end = prune(first, last, start, end);
  }
  if (start === end) return;
  if (pointCount <= MASK_POINTS || end - start <= 4 * FEW_BOXES) {
    for (const step = MASK_POINTS * pointBytes; first < last; first += step) {
      claim(first, min<i32>(first + step, last), start, end);
    }
    return;
  }
  // Once a list is a thin part of much memory, every look at a box would miss the cache.
  const spread = load<i32>(end - 4) - load<i32>(start);
  if (spread > CACHED_BYTES && spread / (4 * toMax) > end - start) {
    const list = gather(start, end);
    end += list - start;
    start = list;
  }
  let axis = bestAxis(first, last, start, end, isCrowded);
  const long = isCrowded ? setApartLong(axis, pointCount, start, end) : end;
  if (long < end) {
    search(first, last, long, end, true);
    search(first, last, start, long, true);
    return;
  }
  const isOuter = isUseless && findOuterCut(first, last, start, end);
  if (isOuter) axis = outerAxis;
  let cut = isOuter ? outerCut : median(axis, first, last);
  let middle = splitPoints(axis, cut, first, last);
  if (middle === first) {
    // The median is the least value. After pruning, the chosen axis is sure to have a greater one.
    if (!isCrowded) {
      search(first, last, start, end, true);
      return;
    }
    cut = nextAbove(axis, cut, first, last);
    middle = splitPoints(axis, cut, first, last);
  }

  reserve(2 * end - start + 4);
  const upperAxis = axis + toMax;
  let lowerEnd = end;
  let upperEnd = start;
  for (let entry = start; entry < end; entry += 4) {
    // No branch: which side a box takes cannot be predicted.
    const box = load<i32>(entry);
    store<i32>(lowerEnd, box);
    store<i32>(upperEnd, box);
    lowerEnd += i32(load<f64>(box + axis) < cut) << 2;
    upperEnd += i32(load<f64>(box + upperAxis) > cut) << 2;
  }
  const copied = (lowerEnd - end + upperEnd - end) >> 2;
  // Pruning pays where the copies would add up over the levels, and outweigh a pass over the
  // points.
  isCrowded = copied > ((end - start) >> 2) / log2(pointCount) && 8 * copied > pointCount;
  search(first, middle, end, lowerEnd, isCrowded);
  search(middle, last, start, upperEnd, isCrowded);
}
