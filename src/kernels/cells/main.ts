/// <reference path="../assemblyscript.d.ts" />
// The recursion over cells, on a stack of its own so that it can pause. It serves three ends: to
// settle every cell, to predict what that would cost, and to settle only the heavy ones.
import {
  above,
  addVolume,
  boxBytes,
  boxCount,
  COUNT,
  CUTS_END,
  hasCorner,
  NEXT_CUT,
  PARENT,
  REACH,
  reserve,
  SHARE,
  stack,
  STATE,
  toList,
  totals,
  WEIGHT,
} from "./layout.ts";
import {
  addLeaf,
  clearLeaves,
  dropLeavesFrom,
  firstLeaf,
  leavesEnd,
  restoreLeaf,
} from "./leaves.ts";
import {
  findLargest,
  largestVolume,
  termsTried,
  unionOfFew,
  volumeOf,
  volumeSum,
} from "./measures.ts";
import { finalState, firstPiece, MERGE, question, stateInside, UNION } from "./questions.ts";
import { uniform } from "./random.ts";
import { forgetPiece, hasPiece, isReliable, settle, soundVolume } from "./settle.ts";
import { cutOff, MIN_HALVED, planAround, planHalving, tighten, turnInside } from "./split.ts";

export { arrange, boxes, totals } from "./layout.ts";
export { firstLeaf, leafAfter, leavesEnd } from "./leaves.ts";
export { begin, window } from "./load.ts";
export { keptOf } from "./points.ts";
export { ask, askPieces } from "./questions.ts";
export { pieceState } from "./settle.ts";
export { seed } from "./random.ts";

/** Why `advance` returns. */
const DONE: i32 = 0;
const PAUSED: i32 = 1;
const AT_BRANCH: i32 = 2;
const LEFT_BRANCH: i32 = 3;
const OUT_OF_MEMORY: i32 = 4;
const AT_PIECE: i32 = 5;

/**
 * What work costs, in steps of about a nanosecond: a cell, a box in it, and each vector of that.
 */
const CELL_STEPS: f64 = 40;
const BOX_STEPS: f64 = 3;
const VECTOR_STEPS: f64 = 1;
const CUT_STEPS: f64 = 20;
const TERM_STEPS: f64 = 2;

/**
 * The steps taken; with walks, those that they stand for; and the share of all work that is done.
 */
export let steps: f64 = 0;
export let predicted: f64 = 0;
export let done: f64 = 0;

/** The cell in hand, or 0 at the end; and whether its cuts are still to be planned. */
let top: i32 = 0;
let isNew: bool = false;
/** A cell with less of the work than this begins a branch, which any thread may take. */
let branchShare: f64 = 0;
let branchParent: i32 = -1;
/** If positive, a cell with less of the work than this is visited only by chance. */
let walkShare: f64 = 0;
/** If positive, a cell with less weight than this becomes a leaf. */
let leafWeight: f64 = 0;
/** A cell with up to this many boxes is not split. */
let few: i32 = 0;

/** Starts at the first cell. */
export function start(branches: f64, walks: f64): void {
  top = stack;
  isNew = true;
  steps = 0;
  predicted = 0;
  done = 0;
  branchShare = branches > 0 ? 1 / branches : 0;
  branchParent = -1;
  walkShare = walks > 0 ? 1 / walks : 0;
  leafWeight = 0;
  few = question === UNION ? maxForTerms() : 0;
}

/** Up to this many boxes, inclusion and exclusion beats splitting. */
function maxForTerms(): i32 {
  return hasCorner ? 5 : 7;
}

function charge(cell: i32, cost: f64): void {
  steps += cost;
  predicted += cost * load<f64>(cell, WEIGHT);
}

/** Works until `limit` steps are taken in all, or until it has a reason to return. */
export function advance(limit: f64): i32 {
  const vectors = f64(boxBytes >> 4);
  while (steps < limit) {
    const cell = top;
    if (cell === branchParent) {
      branchParent = -1;
      return LEFT_BRANCH;
    }
    if (cell === 0) return DONE;
    const count = load<i32>(cell, COUNT);
    if (isNew) {
      isNew = false;
      if (count <= few) {
        closeFew(cell, count, vectors);
      } else if (question >= MERGE && load<i32>(cell, STATE) + count < firstPiece) {
        // All its boxes together would not be deep enough.
        leave(cell);
      } else if (count <= maxForTerms() && closeInTwoParts(cell, count, vectors)) {
        leave(cell);
      } else {
        charge(cell, CELL_STEPS + f64(count) * (BOX_STEPS + 2 * VECTOR_STEPS * vectors));
        if (!open(cell, count)) return OUT_OF_MEMORY;
      }
    } else if (load<i32>(cell, NEXT_CUT) < load<i32>(cell, CUTS_END)) {
      charge(cell, CUT_STEPS + f64(count));
      top = cutOff(cell);
      isNew = true;
      if (load<i32>(top, COUNT) > few && isSmall(top)) return AT_BRANCH;
    } else if (turnInside(cell)) {
      isNew = true;
      if (load<i32>(cell, COUNT) > few && isSmall(cell)) return AT_BRANCH;
    } else {
      leave(cell);
    }
    if (hasPiece) {
      forgetPiece();
      return AT_PIECE;
    }
  }
  return PAUSED;
}

function leave(cell: i32): void {
  done += load<f64>(cell, SHARE);
  top = load<i32>(cell, PARENT);
  isNew = false;
}

/** Deals with a new cell that has little of the work. True if it begins a branch. */
function isSmall(cell: i32): bool {
  const share = load<f64>(cell, SHARE);
  if (share < walkShare) {
    // Knuth's estimate: a cell that is visited stands for all like it that are not.
    if (uniform() * walkShare >= share) leave(cell);
    store<f64>(cell, load<f64>(cell, WEIGHT) * walkShare / share, WEIGHT);
    store<f64>(cell, walkShare, SHARE);
  }
  if (share >= branchShare || branchParent >= 0) return false;
  branchParent = load<i32>(cell, PARENT);
  return true;
}

/** Leaves the branch that is about to begin to another thread. */
export function skipBranch(): void {
  branchParent = -1;
  leave(top);
}

function chargedUnion(cell: i32, vectors: f64): f64 {
  const volume = unionOfFew(cell);
  charge(cell, f64(termsTried) * (TERM_STEPS + VECTOR_STEPS * vectors));
  return volume;
}

function closeFew(cell: i32, count: i32, vectors: f64): void {
  if (count === 0) {
    settle(load<i32>(cell, STATE), cell + REACH);
  } else {
    addVolume(1, chargedUnion(cell, vectors));
  }
  leave(cell);
}

/** A difference that is at least this share of the cell has lost no more than six bits. */
const MIN_REST: f64 = 1.0 / 64;

/**
 * For another question than the union: closes a cell whose boxes all lead to one state, wherever
 * they overlap. False if they do not, or if what they leave is a sliver, which slabs must measure.
 */
function closeInTwoParts(cell: i32, count: i32, vectors: f64): bool {
  const state = load<i32>(cell, STATE);
  const inner = stateInside(state, load<i32>(cell + toList));
  if (question >= MERGE || (count > 1 && inner !== finalState)) return false;
  const covered = chargedUnion(cell, vectors);
  if (!isReliable(covered)) return false;
  if (state !== 0) {
    const volume = soundVolume(cell + REACH);
    if (!(volume - covered >= MIN_REST * volume)) return false;
    addVolume(state, volume - covered);
  }
  addVolume(inner, covered);
  return true;
}

/** Plans a cell's cuts, or makes it a leaf. False if memory runs out. */
function open(cell: i32, count: i32): bool {
  const childEnd = above(above(cell, count), count);
  const mayHalve = count >= MIN_HALVED && !hasCorner;
  if (leafWeight > 0) return openOrLeave(cell, mayHalve, childEnd);
  if (!reserve(childEnd)) return false;
  if (mayHalve) tighten(cell);
  const pivot = findLargest(cell);
  plan(cell, pivot, mayHalve);
  return true;
}

/** A pivot that fills this much of its cell sheds more boxes than halving does. */
const LARGE_PIVOT: f64 = 0.125;

function plan(cell: i32, pivot: i32, mayHalve: bool): void {
  const isLarge = !mayHalve || largestVolume >= LARGE_PIVOT * volumeOf(cell + REACH);
  if (isLarge || !planHalving(cell)) planAround(cell, pivot);
}

function openOrLeave(cell: i32, mayHalve: bool, childEnd: i32): bool {
  tighten(cell);
  const pivot = findLargest(cell);
  const volume = volumeOf(cell + REACH);
  if (min<f64>(volume, volumeSum) >= leafWeight && childEnd <= firstLeaf) {
    plan(cell, pivot, mayHalve);
    return true;
  }
  leave(cell);
  return addLeaf(cell, volume, volumeSum);
}

/**
 * The cells that fit on the stack beside leaves, each with all boxes. Deeper ones become leaves.
 */
const STACKED_CELLS: i32 = 16;
/** So that a few boxes can still go deep. */
const SPARE_STACK_BYTES: i32 = 1 << 20;
/** That many cells of this size still have addresses. */
const MAX_CELL_BYTES: i32 = 1 << 26;

/** Makes the first cell a leaf, or settles it. False if memory runs out. */
export function beginLeaves(): bool {
  const cellBytes = above(0, boxCount);
  start(0, 0);
  clearLeaves(stack + STACKED_CELLS * cellBytes + SPARE_STACK_BYTES);
  leafWeight = Infinity;
  return cellBytes < MAX_CELL_BYTES && reserve(firstLeaf) && advance(Infinity) === DONE;
}

/**
 * Splits a leaf until all its parts weigh less than `weight`. If memory or steps run out, it stays
 * whole.
 */
export function refine(leaf: i32, weight: f64, limit: f64): bool {
  const settled = load<v128>(totals, 16);
  const before = leavesEnd;
  restoreLeaf(leaf, stack);
  store<i32>(stack, 0, PARENT);
  top = stack;
  isNew = true;
  leafWeight = weight;
  if (advance(limit) === DONE) {
    store<f64>(leaf, 0, WEIGHT);
    return true;
  }
  store<v128>(totals, settled, 16);
  dropLeavesFrom(before);
  return false;
}
