// The memory of the recursion. Boxes and cells are named by their addresses.
//
// A box is its reach on each face: all maxes, and then all mins negated, so that one `pmin` clips
// it on every side. Each half is padded to whole vectors with the side [0, 1). If all boxes share a
// corner, that is made their mins, and they keep only their first half. A face is an offset in a
// box.

/** The bytes of a half, and of a box. */
export let half: i32 = 0;
export let boxBytes: i32 = 0;
export let hasCorner: bool = false;
export let boxes: i32 = 0;
export let boxCount: i32 = 0;
/**
 * Three areas of two halves each, and scratch memory for the terms of an inclusion and exclusion.
 */
export let bounds: i32 = 0;
export let sides: i32 = 0;
export let counts: i32 = 0;
export let terms: i32 = 0;
/** While points are drawn, `terms` holds them, and this holds a table for each axis. */
export let tables: i32 = 0;
/** Per state of a cell, its volume so far and what rounding took from that. */
export let totals: i32 = 0;
/** Cells that wait, each above its parent. */
export let stack: i32 = 0;

/** A cell begins with these words. */
export const PARENT: i32 = 0;
export const COUNT: i32 = 4;
export const NEXT_CUT: i32 = 8;
export const CUTS_END: i32 = 12;
/** What covers the cell already, and what covers the part that its cuts leave. */
export const STATE: i32 = 16;
export const INNER_STATE: i32 = 20;
/** The box that covers that part, or 0. */
export const PIVOT: i32 = 24;
/** Where the memory above the cell begins. */
export const ABOVE: i32 = 28;
/** Doubles: its part of all work, that of a child for each unit of size, and its weight. */
export const SHARE: i32 = 32;
export const UNIT_SHARE: i32 = 40;
export const WEIGHT: i32 = 48;
/** Then come its own reach, in two halves; its cuts; and the list of the boxes that meet it. */
export const REACH: i32 = 64;
export let toCuts: i32 = 0;
export let toList: i32 = 0;
/** A cut is a face, the number of boxes beyond it, and its place. */
export const CUT_BYTES: i32 = 16;

/** Scratch memory for the terms of inclusion and exclusion. */
export const MAX_TERMS: i32 = 256;
/** Per face, for the points of a leaf: about two points a bucket. */
export const BUCKETS: i32 = 64;
export const TABLE_BYTES: i32 = 16 * (BUCKETS + 1);
const START: i32 = 1024;

let maxBytes: i32 = 0;

/** Allocates memory for boxes as `Boxes.coords` lays them out, at `boxes`. */
export function arrange(dimensions: i32, count: i32, states: i32, budget: i32): bool {
  half = 16 * ((dimensions + 1) >> 1);
  boxCount = count;
  maxBytes = budget;
  bounds = START;
  sides = bounds + 2 * half;
  counts = sides + 2 * half;
  terms = counts + 2 * half;
  tables = terms + MAX_TERMS * (2 * half + 16);
  totals = tables + TABLE_BYTES * (half >> 3);
  boxes = (totals + 16 * states + 63) & ~63;
  if (2 * f64(half) * f64(count) + f64(boxes) > f64(budget)) return false;
  if (!reserve(boxes + 2 * half * count)) return false;
  memory.fill(totals, 0, 16 * states);
  return true;
}

export function setCorner(isShared: bool): void {
  hasCorner = isShared;
  boxBytes = isShared ? half : 2 * half;
  toCuts = REACH + 2 * half;
  toList = toCuts + CUT_BYTES * (boxBytes >> 3);
  stack = boxes + boxBytes * boxCount;
}

/** Whether the memory reaches up to `end`, or can within the budget. */
export function reserve(end: i32): bool {
  if (u32(end) > u32(maxBytes)) return false;
  const missing = (end >>> 16) + 1 - memory.size();
  return missing <= 0 || memory.grow(missing + (memory.size() >> 1)) >= 0 ||
    memory.grow(missing) >= 0;
}

/** Where the memory above a cell with this many boxes begins. */
export function above(cell: i32, count: i32): i32 {
  return (cell + toList + 4 * count + 19) & ~15;
}

export function opposite(face: i32): i32 {
  return face < half ? face + half : face - half;
}

/** For a few vectors, this is faster than `memory.copy`. */
export function copyVectors(to: i32, from: i32, bytes: i32): void {
  for (let offset = 0; offset < bytes; offset += 16) {
    store<v128>(to + offset, load<v128>(from + offset));
  }
}

/**
 * Adds without loss (Knuth's two-sum), so that the error does not grow with the number of cells.
 */
export function addVolume(state: i32, volume: f64): void {
  const total = totals + 16 * state;
  const before = load<f64>(total);
  const sum = before + volume;
  const added = sum - before;
  store<f64>(total, sum);
  store<f64>(total, load<f64>(total, 8) + ((before - (sum - added)) + (volume - added)), 8);
}
