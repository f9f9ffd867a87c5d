/// <reference path="../assemblyscript.d.ts" />
// Tests 128 random assignments against a formula at once. A variable's value is a vector with a bit
// for each, so a literal costs one AND for all of them.

import { NodeWord, RANDOM_STATE } from "./layout.ts";

const NODE_BYTES: i32 = 4 * NodeWord.count;
const VECTOR_BYTES: i32 = 16;
/** Room for one vector, so that its bits can be set one by one. */
const SCRATCH: i32 = RANDOM_STATE + 64;
/** Two words for each sample: the first node of its region, and the node after the region's last. */
const REGIONS: i32 = SCRATCH + VECTOR_BYTES;

/** The address of the prefix tree's nodes. */
let nodes: i32 = 0;
/** The address of each variable's probability, as doubles. */
let chances: i32 = 0;
/** The address of each variable's random values: a vector with one bit for each sample. */
let values: i32 = 0;
/** The address of a word for each variable: the batch for which its values were last drawn. */
let stamps: i32 = 0;
/** The address of a vector for each depth of the tree: the samples that satisfy the path so far. */
let paths: i32 = 0;

let batch: i32 = 1;
let lanes: i32 = 0;

export function setUp(
  nodesAt: i32,
  chancesAt: i32,
  valuesAt: i32,
  stampsAt: i32,
  pathsAt: i32,
): void {
  nodes = nodesAt;
  chances = chancesAt;
  values = valuesAt;
  stamps = stampsAt;
  paths = pathsAt;
}

function wordOf(node: i32, word: i32): i32 {
  return load<i32>(nodes + NODE_BYTES * node + 4 * word);
}

/** Four generators sfc32 side by side. */
function randomBits(): v128 {
  const second = load<v128>(RANDOM_STATE + 16);
  const third = load<v128>(RANDOM_STATE + 32);
  const counter = load<v128>(RANDOM_STATE + 48);
  const bits = i32x4.add(i32x4.add(load<v128>(RANDOM_STATE), second), counter);
  store<v128>(RANDOM_STATE, v128.xor(second, i32x4.shr_u(second, 9)));
  store<v128>(RANDOM_STATE + 16, i32x4.add(third, i32x4.shl(third, 3)));
  store<v128>(
    RANDOM_STATE + 32,
    i32x4.add(v128.or(i32x4.shl(third, 21), i32x4.shr_u(third, 11)), bits),
  );
  store<v128>(RANDOM_STATE + 48, i32x4.add(counter, i32x4.splat(1)));
  return bits;
}

/**
 * Each lane compares a uniform number with the chance, one binary digit after the other, until they
 * differ. That is exact for any double, and takes about nine vectors however small the chance is.
 */
function bitsWithChance(chance: f64): v128 {
  let below = i32x4.splat(0);
  let undecided = i32x4.splat(-1);
  while (chance > 0 && v128.any_true(undecided)) {
    const differs = v128.and(undecided, randomBits());
    undecided = v128.xor(undecided, differs);
    chance *= 2;
    if (chance < 1) continue;
    chance -= 1;
    below = v128.or(below, differs);
  }
  return below;
}

/** The address of a variable's value, which is drawn only when a batch first needs it. */
function valueOf(variable: i32): i32 {
  const address = values + VECTOR_BYTES * variable;
  if (load<i32>(stamps + 4 * variable) !== batch) {
    store<i32>(stamps + 4 * variable, batch);
    store<v128>(address, bitsWithChance(load<f64>(chances + 8 * variable)));
  }
  return address;
}

function maskOf(first: i32, end: i32): v128 {
  store<v128>(SCRATCH, i32x4.splat(0));
  for (let lane = first; lane < end; lane++) {
    const word = SCRATCH + 4 * (lane >> 5);
    store<i32>(word, load<i32>(word) | 1 << lane);
  }
  return load<v128>(SCRATCH);
}

/**
 * Adds samples in which the literals on the way to `region` hold. Regions must come in their order.
 */
export function addSamples(region: i32, count: i32): void {
  const mask = maskOf(lanes, lanes + count);
  for (const end = lanes + count; lanes < end; lanes++) {
    store<i32>(REGIONS + 8 * lanes, region);
    store<i32>(REGIONS + 8 * lanes, wordOf(region, NodeWord.after), 4);
  }
  for (let node = region; node !== 0; node = wordOf(node, NodeWord.parent)) {
    const literal = wordOf(node, NodeWord.literal);
    const address = valueOf(literal >> 1);
    const value = load<v128>(address);
    store<v128>(address, (literal & 1) !== 0 ? v128.andnot(value, mask) : v128.or(value, mask));
  }
}

/**
 * Ends the batch. Returns how many of its samples have the first term that holds in their own
 * region.
 */
export function countKept(): i32 {
  const end = load<i32>(REGIONS + 8 * (lanes - 1), 4);
  let open = maskOf(0, lanes);
  let kept = 0;
  store<v128>(paths, open);
  for (let node = 1; node < end;) {
    const literal = wordOf(node, NodeWord.literal);
    const path = paths + VECTOR_BYTES * wordOf(node, NodeWord.depth);
    const holds = v128.xor(load<v128>(valueOf(literal >> 1)), i32x4.splat(-(literal & 1)));
    const reached = v128.and(v128.and(load<v128>(path - VECTOR_BYTES), open), holds);
    const after = wordOf(node, NodeWord.after);
    if (!v128.any_true(reached)) {
      node = after;
      continue;
    }
    store<v128>(path, reached);
    if (after === node + 1) {
      kept += countInRegion(path, node);
      open = v128.xor(open, reached);
      if (!v128.any_true(open)) break;
    }
    node++;
  }
  batch++;
  lanes = 0;
  return kept;
}

/** Of the lanes in the vector at `address`, those whose region has this leaf. */
function countInRegion(address: i32, leaf: i32): i32 {
  let count = 0;
  for (let word = 0; word < 4; word++) {
    for (let bits = load<i32>(address + 4 * word); bits !== 0; bits &= bits - 1) {
      const region = REGIONS + 8 * (32 * word + ctz<i32>(bits));
      count += i32(load<i32>(region) <= leaf) & i32(leaf < load<i32>(region, 4));
    }
  }
  return count;
}
