// Cells that are left unsettled, and the points that are drawn from them.
//
// A leaf is laid out as a cell without its cuts. Its weight is the less of its volume and the sum of
// its boxes' volumes, and its state says which: points are drawn from it, or from its boxes.
import {
  boxBytes,
  copyVectors,
  COUNT,
  half,
  hasCorner,
  REACH,
  reserve,
  sides,
  STATE,
  terms,
  toCuts,
  toList,
  WEIGHT,
} from "./layout.ts";
import { volumeWithin } from "./measures.ts";
import { uniform } from "./random.ts";

/** The leaves lie between these. One that was split again has a weight of 0. */
export let firstLeaf: i32 = 0;
export let leavesEnd: i32 = 0;

export function clearLeaves(start: i32): void {
  firstLeaf = start;
  leavesEnd = start;
}

export function dropLeavesFrom(leaf: i32): void {
  leavesEnd = leaf;
}

export function leafAfter(leaf: i32): i32 {
  return (leaf + toCuts + 4 * load<i32>(leaf, COUNT) + 15) & ~15;
}

export function addLeaf(cell: i32, volume: f64, boxVolumes: f64): bool {
  const leaf = leavesEnd;
  const count = load<i32>(cell, COUNT);
  if (!reserve(leaf + toCuts + 4 * count + 16)) return false;
  copyVectors(leaf, cell, toCuts);
  memory.copy(leaf + toCuts, cell + toList, 4 * count);
  store<f64>(leaf, min<f64>(volume, boxVolumes), WEIGHT);
  store<i32>(leaf, i32(boxVolumes < volume), STATE);
  leavesEnd = leafAfter(leaf);
  return true;
}

export function restoreLeaf(leaf: i32, cell: i32): void {
  copyVectors(cell, leaf, toCuts);
  memory.copy(cell + toList, leaf + toCuts, 4 * load<i32>(leaf, COUNT));
  store<i32>(cell, 0, STATE);
}

/** Set by `keptIn`: the boxes that it compared points with. */
export let boxesTried: f64 = 0;

/** Draws points, and returns how many are kept. `spare` has room for a double for each box. */
export function keptIn(leaf: i32, points: i32, spare: i32): i32 {
  const list = leaf + toCuts;
  const end = list + 4 * load<i32>(leaf, COUNT);
  const reach = leaf + REACH;
  let kept = 0;
  if (load<i32>(leaf, STATE) === 0) {
    for (let point = 0; point < points; point++) {
      draw(reach);
      kept += i32(isCovered(list, end));
    }
    return kept;
  }
  let sum: f64 = 0;
  for (let entry = list; entry < end; entry += 4) {
    sum += volumeWithin(load<i32>(entry), reach);
    store<f64>(spare + 2 * (entry - list), sum);
  }
  copyVectors(sides, reach, 2 * half);
  for (let point = 0; point < points; point++) {
    const entry = list + 4 * firstAbove(sum * uniform(), spare, (end - list) >> 2);
    const box = load<i32>(entry);
    for (let face = 0; face < boxBytes; face += 16) {
      store<v128>(sides + face, f64x2.pmin(load<v128>(box + face), load<v128>(reach + face)));
    }
    draw(sides);
    // A point belongs to the first box that holds it.
    kept += i32(!isCovered(list, entry));
  }
  return kept;
}

/** The first of `count` ascending doubles that is above the target, or the last. */
function firstAbove(target: f64, sums: i32, count: i32): i32 {
  let low = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    const step = left >> 1;
    low += step & -i32(load<f64>(sums + 8 * (low + step - 1)) <= target);
  }
  return low;
}

/**
 * A point is two vectors at `terms`: a corner of the reach that it was drawn from, and the way from
 * there. They are never added, so a side that is a few doubles wide is drawn from as finely as any.
 */
function draw(reach: i32): void {
  const toMins = half;
  const origin = terms;
  const offset = terms + 2 * toMins;
  for (let face = 0; face < toMins; face += 8) {
    const negatedLow = load<f64>(reach + toMins + face);
    const way = uniform() * (load<f64>(reach + face) + negatedLow);
    store<f64>(origin + face, -negatedLow);
    store<f64>(origin + toMins + face, negatedLow);
    store<f64>(offset + face, way);
    store<f64>(offset + toMins + face, -way);
  }
}

/** Faces are compared without a branch in runs of this many bytes. */
const RUN_BYTES: i32 = 128;

function isCovered(list: i32, end: i32): bool {
  const origin = terms;
  const offset = terms + 2 * half;
  const faces = hasCorner ? half : 2 * half;
  for (let entry = list; entry < end; entry += 4) {
    const box = load<i32>(entry);
    let misses = i64x2.splat(0);
    let face = 0;
    do {
      const reach = f64x2.sub(load<v128>(box + face), load<v128>(origin + face));
      misses = v128.or(misses, f64x2.lt(reach, load<v128>(offset + face)));
      face += 16;
    } while (face < faces && ((face & (RUN_BYTES - 1)) !== 0 || !v128.any_true(misses)));
    if (v128.any_true(misses)) continue;
    boxesTried += f64((entry - list) >> 2);
    return true;
  }
  boxesTried += f64((end - list) >> 2);
  return false;
}
