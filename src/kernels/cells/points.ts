// Draws points from a leaf, 128 at a time. Each axis has a table of the points below each bucket,
// so a look-up for each face leaves the few points that a box may hold, and only those are compared
// with it.
//
// A point is a corner of the reach that it was drawn from, and the way from there, each laid out as
// a reach. They are never added, so a side that is a few doubles wide is drawn from as finely as
// any.
import {
  bounds,
  boxBytes,
  BUCKETS,
  copyVectors,
  COUNT,
  half,
  hasCorner,
  REACH,
  sides,
  stack,
  STATE,
  TABLE_BYTES,
  tables,
  terms,
  toCuts,
} from "./layout.ts";
import { volumeWithin } from "./measures.ts";
import { uniform } from "./random.ts";

/** A bit of one vector for each. */
const POINTS: i32 = 128;
/** Per point, the entry of the box that it was drawn from; then two masks. */
const SOURCES: i32 = 256;
const FREE: i32 = SOURCES + 4 * POINTS;
const CANDIDATES: i32 = FREE + 16;
/** Adding 2^52 rounds to an integer, and leaves that in the low bits. */
const ROUNDER: f64 = 4503599627370496;
/** Boxes are widened by this share of a bucket, so that no rounding hides a point from them. */
const SLACK: f64 = 1e-9;
/** Whether any point is left is tested after this many bytes of faces, as a branch costs more. */
const RUN_BYTES: i32 = 64;

/**
 * Draws points from a leaf, and returns how many are kept. The stack is idle, and is used for sums.
 */
export function keptOf(leaf: i32, points: i32): i32 {
  const list = leaf + toCuts;
  const count = load<i32>(leaf, COUNT);
  const reach = leaf + REACH;
  const isFromBoxes = load<i32>(leaf, STATE) !== 0;
  let sum: f64 = 0;
  for (let i = 0; isFromBoxes && i < count; i++) {
    sum += volumeWithin(load<i32>(list + 4 * i), reach);
    store<f64>(stack + 8 * i, sum);
  }
  for (let face = 0; face < half; face += 8) {
    const side = load<f64>(reach + face) + load<f64>(reach + half + face);
    store<f64>(bounds + face, min<f64>(f64(BUCKETS - 1) / side, 1e300));
  }
  copyVectors(sides, reach, 2 * half);
  let kept = 0;
  for (let left = points; left > 0; left -= POINTS) {
    const batch = min<i32>(left, POINTS);
    memory.fill(tables, 0, TABLE_BYTES * (half >> 3));
    for (let point = 0; point < batch; point++) {
      const source = isFromBoxes ? list + 4 * firstAbove(sum * uniform(), count) : list + 4 * count;
      store<i32>(4 * point, source, SOURCES);
      if (isFromBoxes) clipTo(load<i32>(source), reach);
      draw(point, reach);
    }
    finishTables();
    // From boxes, a point is kept unless an earlier one holds it. From the leaf, if any does.
    const covered = coveredOf(batch, list, list + 4 * count, reach);
    kept += isFromBoxes ? batch - covered : covered;
  }
  return kept;
}

/** The first of the ascending sums that is above the target, or the last. */
function firstAbove(target: f64, count: i32): i32 {
  let low = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    const step = left >> 1;
    low += step & -i32(load<f64>(stack + 8 * (low + step - 1)) <= target);
  }
  return low;
}

function clipTo(box: i32, reach: i32): void {
  for (let face = 0; face < boxBytes; face += 16) {
    store<v128>(sides + face, f64x2.pmin(load<v128>(box + face), load<v128>(reach + face)));
  }
}

/** Draws from the reach at `sides`, and enters the point in the tables of the leaf's `reach`. */
function draw(point: i32, reach: i32): void {
  const toMins = half;
  const origin = terms + 4 * toMins * point;
  const offset = origin + 2 * toMins;
  let table = tables + 16 + (point >> 3);
  for (let face = 0; face < toMins; face += 8, table += TABLE_BYTES) {
    const negatedLow = load<f64>(sides + toMins + face);
    const way = uniform() * (load<f64>(sides + face) + negatedLow);
    store<f64>(origin + face, -negatedLow);
    store<f64>(origin + toMins + face, negatedLow);
    store<f64>(offset + face, way);
    store<f64>(offset + toMins + face, -way);
    const place = (load<f64>(reach + toMins + face) - negatedLow + way) * load<f64>(bounds + face);
    const byte = table + 16 * i32(reinterpret<i64>(place + ROUNDER));
    store<u8>(byte, i32(load<u8>(byte)) | (1 << (point & 7)));
  }
}

/** Makes entry b of each table the points in the buckets below b. */
function finishTables(): void {
  for (let table = tables; table < tables + TABLE_BYTES * (half >> 3); table += TABLE_BYTES) {
    let below = i64x2.splat(0);
    for (let mask = table; mask < table + TABLE_BYTES; mask += 16) {
      below = v128.or(below, load<v128>(mask));
      store<v128>(mask, below);
    }
  }
  store<v128>(FREE, load<v128>(tables + 16 * BUCKETS));
}

/** How many of the points lie in a box that comes before their source. */
function coveredOf(points: i32, list: i32, end: i32, reach: i32): i32 {
  const toMins = half;
  const scales = bounds;
  const rounder = f64x2.splat(ROUNDER);
  const slack = f64x2.splat(SLACK);
  let covered = 0;
  let free = points;
  for (let entry = list; entry < end && free > 0; entry += 4) {
    const box = load<i32>(entry);
    let mask = load<v128>(FREE);
    let table = tables;
    let face = 0;
    do {
      const scale = load<v128>(scales + face);
      const negatedLow = load<v128>(reach + toMins + face);
      const high = f64x2.add(
        f64x2.pmin(load<v128>(box + face), load<v128>(reach + face)),
        negatedLow,
      );
      const highs = f64x2.add(f64x2.add(f64x2.mul(high, scale), slack), rounder);
      mask = v128.and(mask, load<v128>(table + 16 * i32x4.extract_lane(highs, 0), 16));
      mask = v128.and(
        mask,
        load<v128>(table + 16 * i32x4.extract_lane(highs, 2), TABLE_BYTES + 16),
      );
      if (!hasCorner) {
        const low = f64x2.sub(negatedLow, f64x2.pmin(load<v128>(box + toMins + face), negatedLow));
        const lows = f64x2.add(f64x2.pmax(f64x2.sub(f64x2.mul(low, scale), slack), slack), rounder);
        mask = v128.andnot(mask, load<v128>(table + 16 * i32x4.extract_lane(lows, 0)));
        mask = v128.andnot(mask, load<v128>(table + 16 * i32x4.extract_lane(lows, 2), TABLE_BYTES));
      }
      table += 2 * TABLE_BYTES;
      face += 16;
    } while (face < toMins && ((face & (RUN_BYTES - 1)) !== 0 || v128.any_true(mask)));
    if (!v128.any_true(mask)) continue;
    store<v128>(CANDIDATES, mask);
    for (let word = 0; word < 16; word += 8) {
      for (let bits = load<u64>(word, CANDIDATES); bits !== 0; bits &= bits - 1) {
        const point = 8 * word + i32(ctz<u64>(bits));
        if (!holds(box, point)) continue;
        store<u64>(word, load<u64>(word, FREE) ^ (bits & (0 - bits)), FREE);
        covered += i32(entry < load<i32>(4 * point, SOURCES));
        free--;
      }
    }
  }
  return covered;
}

function holds(box: i32, point: i32): bool {
  const origin = terms + 4 * half * point;
  const offset = origin + 2 * half;
  let misses = i64x2.splat(0);
  for (let face = 0; face < boxBytes; face += 16) {
    const way = f64x2.sub(load<v128>(box + face), load<v128>(origin + face));
    misses = v128.or(misses, f64x2.lt(way, load<v128>(offset + face)));
  }
  return !v128.any_true(misses);
}
