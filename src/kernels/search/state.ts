// The search's memory. Points and boxes are named by their addresses, and an axis by its offset
// within them.

export let dimensions: i32 = 0;
/** The bytes from a box's min to its max on the same axis. */
export let toMax: i32 = 0;
/**
 * A point's record is its coordinates, its owner (the number of the first box found to hold it) and
 * its own number. Each search has a range of records, which it may reorder.
 */
export let points: i32 = 0;
export let pointBytes: i32 = 0;
/** By the points' numbers, their owners: the result. */
export let owners: i32 = 0;
/** The current block of boxes, laid out as `Boxes.coords`, and the number of its first box. */
export let block: i32 = 0;
let firstBox: i32 = 0;
/** Per axis, 32 bytes that `masks.ts` and `prune.ts` use by turns; and the masks' tables. */
export let perAxis: i32 = 0;
export let tables: i32 = 0;
/**
 * A stack of ascending lists of boxes, up to the memory's end. Each search has the top list, and
 * may overwrite it.
 */
export let lists: i32 = 0;

export const NO_BOX: i32 = 0x3fffffff;

/** Lays out the memory for this many points and boxes a block. */
export function arrange(axes: i32, pointCount: i32, blockSize: i32, tableBytes: i32): void {
  dimensions = axes;
  toMax = 8 * axes;
  pointBytes = (toMax + 8 + 15) & ~15;
  perAxis = 4096;
  tables = perAxis + 64 * axes;
  points = tables + tableBytes * axes;
  owners = points + pointBytes * pointCount;
  block = (owners + 4 * pointCount + 63) & ~63;
  lists = block + 2 * toMax * blockSize;
  reserve(lists + 4 * blockSize);
}

export function beginBlock(number: i32): void {
  firstBox = number;
}

export function reserve(end: i32): void {
  const missing = (end >>> 16) + 1 - memory.size();
  if (missing > 0 && (end < 0 || memory.grow(missing + 16) < 0)) unreachable();
}

/** A box outside the block is a copy, which its number follows. */
export function numberOf(box: i32): i32 {
  return box < lists ? firstBox + (box - block) / (2 * toMax) : load<i32>(box + 2 * toMax);
}

/** If positive, an owner is no box: it counts down from `NO_BOX` the boxes met, up to this many. */
export let maxCounted: i32 = 0;

export function countUpTo(maximum: i32): void {
  maxCounted = maximum;
}

/** Makes the box with this number the point's owner, unless an earlier one is; or counts it. */
export function offer(point: i32, number: i32): void {
  const owner = load<i32>(point + toMax);
  store<i32>(point + toMax, maxCounted > 0 ? owner - 1 : min<i32>(owner, number));
}

/** Whether later boxes still matter to a point. */
export function isOpen(point: i32): bool {
  return load<i32>(point + toMax) > NO_BOX - max<i32>(1, maxCounted);
}

/** For a few vectors, this is faster than `memory.copy`. */
export function copyVectors(to: i32, from: i32, bytes: i32): void {
  for (let offset = 0; offset < bytes; offset += 16) {
    store<v128>(to + offset, load<v128>(from + offset));
  }
}

/**
 * Writes the least and the greatest coordinate of the points from `first` up to `last` to
 * `perAxis`.
 */
export function measurePoints(first: i32, last: i32): void {
  const step = pointBytes;
  // Two axes at a time. After an odd last axis, the second lane is written and never read.
  for (let axis = 0; axis < toMax; axis += 16) {
    let least = f64x2.splat(Infinity);
    let greatest = f64x2.splat(-Infinity);
    const isPair = axis + 8 < toMax;
    for (let at = first + axis; at < last; at += step) {
      const pair = isPair ? load<v128>(at) : f64x2.splat(load<f64>(at));
      least = f64x2.pmin(least, pair);
      greatest = f64x2.pmax(greatest, pair);
    }
    store<f64>(perAxis + 4 * axis, f64x2.extract_lane(least, 0));
    store<f64>(perAxis + 4 * axis, f64x2.extract_lane(greatest, 0), 8);
    store<f64>(perAxis + 4 * axis, f64x2.extract_lane(least, 1), 32);
    store<f64>(perAxis + 4 * axis, f64x2.extract_lane(greatest, 1), 40);
  }
}
