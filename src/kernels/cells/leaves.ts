// Cells that are left unsettled.
//
// A leaf is laid out as a cell without its cuts. Its weight is the less of its volume and the sum
// of its boxes' volumes, and its state says which: points are drawn from it, or from its boxes.
import { copyVectors, COUNT, reserve, STATE, toCuts, toList, WEIGHT } from "./layout.ts";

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
