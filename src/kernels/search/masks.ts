// The leaf of the search: a bit-set index of a few points. Each axis of their range is cut into
// buckets. Two look-ups and an AND per axis leave the few points that a box may hold, and only
// those are compared with it.
import {
  isOpen,
  measurePoints,
  numberOf,
  offer,
  perAxis,
  pointBytes,
  tables,
  toMax,
} from "./state.ts";
import { HEAD_BYTES, SIDE_BYTES } from "./wildcards.ts";

/** Four vectors of 128 bits. */
export const MASK_POINTS: i32 = 512;
const MASK_BYTES: i32 = MASK_POINTS / 8;
/** Two masks: the points that no box has claimed yet, and those that the current box may hold. */
const FREE: i32 = 1024;
const CANDIDATES: i32 = FREE + MASK_BYTES;
/** Vectors that are loaded faster than they are made. */
const FIRST_BUCKET: i32 = 1280;
const LAST_BUCKET: i32 = FIRST_BUCKET + 16;
const ROUNDER: i32 = LAST_BUCKET + 16;

/** For one or two axes. Three have half as many, and more a quarter. */
const MAX_BUCKETS: i32 = 256;
/** The first and the last bucket take what lies outside the points' range. */
let buckets: i32 = 0;
/**
 * An axis's table holds, for each b from 0 to `buckets`, the mask of the points in the buckets
 * below b.
 */
let tableBytes: i32 = 0;

/**
 * Fewer axes need more buckets each to leave few candidates. Returns the bytes of an axis's table.
 */
export function sizeTables(dimensions: i32): i32 {
  buckets = MAX_BUCKETS >> min<i32>(max<i32>(dimensions - 2, 0), 2);
  tableBytes = MASK_BYTES * (buckets + 1);
  return tableBytes;
}

/**
 * Offers the boxes from `start` up to `end` of the lists to the points from `first` up to `last`.
 */
export function claim(first: i32, last: i32, start: i32, end: i32): void {
  index(first, last);
  const span = toMax;
  const firstTable = tables;
  const firstAxis = perAxis;
  let free = (last - first) / pointBytes;
  for (let entry = start; entry < end && free > 0; entry += 4) {
    const box = load<i32>(entry);
    let mask0 = load<v128>(FREE);
    let mask1 = load<v128>(FREE, 16);
    let mask2 = load<v128>(FREE, 32);
    let mask3 = load<v128>(FREE, 48);
    let axis = 0;
    for (let table = firstTable; axis < span; axis += 8, table += tableBytes) {
      const ends = f64x2.replace_lane(
        f64x2.splat(load<f64>(box + axis)),
        1,
        load<f64>(box + span + axis),
      );
      const pair = bucketsOf(ends, firstAxis + 4 * axis);
      const from = table + MASK_BYTES * i32x4.extract_lane(pair, 0);
      const to = table + MASK_BYTES * i32x4.extract_lane(pair, 2);
      mask0 = v128.and(mask0, v128.xor(load<v128>(from), load<v128>(to, MASK_BYTES)));
      mask1 = v128.and(mask1, v128.xor(load<v128>(from, 16), load<v128>(to, MASK_BYTES + 16)));
      mask2 = v128.and(mask2, v128.xor(load<v128>(from, 32), load<v128>(to, MASK_BYTES + 32)));
      mask3 = v128.and(mask3, v128.xor(load<v128>(from, 48), load<v128>(to, MASK_BYTES + 48)));
      // Testing after every axis would cost more in mispredicted branches than it saves.
      if (
        ((axis & 24) === 24 || axis + 8 === span) &&
        !v128.any_true(v128.or(v128.or(mask0, mask1), v128.or(mask2, mask3)))
      ) break;
    }
    if (axis < span) continue;
    store<v128>(CANDIDATES, mask0);
    store<v128>(CANDIDATES, mask1, 16);
    store<v128>(CANDIDATES, mask2, 32);
    store<v128>(CANDIDATES, mask3, 48);
    free -= confirm(box, first, 0, 0);
  }
}

/** As `claim`, for boxes as `wildcards.ts` lists them. */
export function claimBySides(first: i32, last: i32, start: i32, end: i32): void {
  index(first, last);
  let free = (last - first) / pointBytes;
  for (let entry = start; entry < end && free > 0; entry += load<i32>(entry)) {
    const sidesEnd = entry + load<i32>(entry);
    let mask0 = load<v128>(FREE);
    let mask1 = load<v128>(FREE, 16);
    let mask2 = load<v128>(FREE, 32);
    let mask3 = load<v128>(FREE, 48);
    for (let side = entry + HEAD_BYTES; side < sidesEnd; side += SIDE_BYTES) {
      const axis = load<i32>(side, 16);
      const pair = bucketsOf(load<v128>(side), perAxis + 4 * axis);
      const table = tables + tableBytes * (axis >> 3);
      const from = table + MASK_BYTES * i32x4.extract_lane(pair, 0);
      const to = table + MASK_BYTES * i32x4.extract_lane(pair, 2);
      mask0 = v128.and(mask0, v128.xor(load<v128>(from), load<v128>(to, MASK_BYTES)));
      mask1 = v128.and(mask1, v128.xor(load<v128>(from, 16), load<v128>(to, MASK_BYTES + 16)));
      mask2 = v128.and(mask2, v128.xor(load<v128>(from, 32), load<v128>(to, MASK_BYTES + 32)));
      mask3 = v128.and(mask3, v128.xor(load<v128>(from, 48), load<v128>(to, MASK_BYTES + 48)));
    }
    if (!v128.any_true(v128.or(v128.or(mask0, mask1), v128.or(mask2, mask3)))) continue;
    store<v128>(CANDIDATES, mask0);
    store<v128>(CANDIDATES, mask1, 16);
    store<v128>(CANDIDATES, mask2, 32);
    store<v128>(CANDIDATES, mask3, 48);
    free -= confirm(load<i32>(entry, 4), first, entry + HEAD_BYTES, sidesEnd);
  }
}

/**
 * The buckets of two coordinates, in the low halves of their lanes. `axis` holds the origin and the
 * scale. Every step keeps the order of its inputs, whatever the rounding, so no point that a box
 * holds is ever missed.
 */
function bucketsOf(coordinates: v128, axis: i32): v128 {
  const scaled = f64x2.mul(f64x2.sub(coordinates, load<v128>(axis)), load<v128>(axis, 16));
  const clamped = f64x2.pmin(f64x2.pmax(scaled, load<v128>(FIRST_BUCKET)), load<v128>(LAST_BUCKET));
  // Adding 2^52 + 1 rounds to an integer, and leaves that plus one in the low bits.
  return f64x2.add(clamped, load<v128>(ROUNDER));
}

/** The points that were indexed so far, each as often as it was. */
export let indexed: f64 = 0;

function index(first: i32, last: i32): void {
  indexed += f64((last - first) / pointBytes);
  measurePoints(first, last);
  store<v128>(FIRST_BUCKET, f64x2.splat(-1));
  store<v128>(LAST_BUCKET, f64x2.splat(f64(buckets - 2)));
  store<v128>(ROUNDER, f64x2.splat(4503599627370497));
  memory.fill(tables, 0, tableBytes * (toMax >> 3));
  for (let axis = 0, table = tables; axis < toMax; axis += 8, table += tableBytes) {
    const settings = perAxis + 4 * axis;
    const least = load<f64>(settings);
    const greatest = load<f64>(settings, 8);
    // Halves, because the range may be too wide for a double; a bound, because it may be 0.
    const scale = min<f64>(f64(buckets - 3) / 2 / abs<f64>(greatest / 2 - least / 2), 1e308);
    store<v128>(settings, f64x2.splat(least));
    store<v128>(settings, f64x2.splat(scale), 16);
    for (let point = 0, at = first + axis, step = pointBytes; at < last; point++, at += step) {
      const bucket = i32x4.extract_lane(bucketsOf(f64x2.splat(load<f64>(at)), settings), 0);
      const byte = table + MASK_BYTES * (bucket + 1) + (point >> 3);
      store<u8>(byte, i32(load<u8>(byte)) | (1 << (point & 7)));
    }
    for (let mask = table; mask < table + MASK_BYTES * buckets; mask += 16) {
      store<v128>(mask, v128.or(load<v128>(mask), load<v128>(mask, MASK_BYTES)), MASK_BYTES);
    }
  }
  memory.copy(FREE, tables + MASK_BYTES * buckets, MASK_BYTES);
}

/** Gives the box those of the candidates that it really holds, and returns their number. */
function confirm(box: i32, first: i32, sides: i32, sidesEnd: i32): i32 {
  let held = 0;
  let words = 0;
  for (let word = 0; word < MASK_BYTES; word += 8) {
    words |= i32(load<u64>(word, CANDIDATES) !== 0) << (word >> 3);
  }
  for (; words !== 0; words &= words - 1) {
    const word = ctz<i32>(words) << 3;
    for (let bits = load<u64>(word, CANDIDATES); bits !== 0; bits &= bits - 1) {
      const point = first + pointBytes * (8 * word + i32(ctz<u64>(bits)));
      if (sides > 0 ? !isWithinSides(point, sides, sidesEnd) : !isWithin(point, box)) continue;
      offer(point, numberOf(box));
      if (isOpen(point)) continue;
      store<u64>(word, load<u64>(word, FREE) ^ (bits & (0 - bits)), FREE);
      held++;
    }
  }
  return held;
}

function isWithin(point: i32, box: i32): bool {
  const span = toMax;
  let inside = 1;
  for (let axis = 0; axis < span; axis += 8) {
    const x = load<f64>(point + axis);
    inside &= i32(x >= load<f64>(box + axis)) & i32(x < load<f64>(box + span + axis));
  }
  return inside !== 0;
}

function isWithinSides(point: i32, sides: i32, end: i32): bool {
  let inside = 1;
  for (let side = sides; side < end; side += SIDE_BYTES) {
    const x = load<f64>(point + load<i32>(side, 16));
    inside &= i32(x >= load<f64>(side)) & i32(x < load<f64>(side, 8));
  }
  return inside !== 0;
}
