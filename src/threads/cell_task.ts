// Exact work that any number of threads share. Each slot of the results is one thread's, and is
// worked out the same on any, so their sum in order never depends on the threads.
import type { Work } from "../base/work.ts";
import { type CellKernel, type RecursionQuestion, Status, type Tiling } from "./cell_kernel.ts";

/** Slot s has the totals from `starts[s]` up to `starts[s + 1]`. */
export interface SlotTotals {
  values: Float64Array;
  starts: Int32Array;
}

export interface CellTask extends Tiling {
  question: RecursionQuestion;
  /**
   * If positive, there is one tile, whose top every thread walks. The branches below it are dealt
   * round to this many slots, and the main thread has one more for the top. Else a slot is a tile.
   */
  branchSlots: number;
  results: SlotTotals;
  /** Per slot, the steps that it took; Infinity if it ran out of steps or of memory. */
  steps: Float64Array;
  /** The limits of all slots together, of one tile, and of one thread's memory. */
  maxSteps: number;
  maxTileSteps: number;
  memory: number;
  /** The entries named below, and then per branch slot 1 once a thread has it. */
  control: Int32Array;
}

const NEXT_TILE = 0;
/** The pauses of all threads, each after `STEPS_PER_PAUSE` or more. */
const PAUSES = 1;
export const IS_OVER = 2;
export const FIRST_CLAIM = 3;

/** A few milliseconds. */
const STEPS_PER_PAUSE = 1 << 22;
/** A branch has at most this share of the work, as far as that can be told beforehand. */
const BRANCHES = 512;
/** Threads take tiles in so many runs: they end together, and seldom write beside each other. */
const RUNS_OF_TILES = 4096;

export function workOnCells(kernel: CellKernel, task: CellTask, isMain: boolean): Work<void> {
  return task.branchSlots > 0 ? workOnBranches(kernel, task, isMain) : workOnTiles(kernel, task);
}

/** Counts a pause, and ends the task for all if its steps are used up. */
function mustStop({ control, maxSteps }: CellTask, pauses: number): boolean {
  const spent = (Atomics.add(control, PAUSES, pauses) + pauses) * STEPS_PER_PAUSE;
  if (spent > maxSteps) Atomics.store(control, IS_OVER, 1);
  return Atomics.load(control, IS_OVER) === 1;
}

function* workOnTiles(kernel: CellKernel, task: CellTask): Work<void> {
  const { starts, question, control, results, steps } = task;
  const tiles = starts.length - 1;
  const maximum = Math.min(task.maxTileSteps, task.maxSteps);
  const run = Math.ceil(tiles / RUNS_OF_TILES);
  let unreported = 0;
  for (let tile = 0, end = 0;; tile++) {
    if (tile === end) {
      tile = Atomics.add(control, NEXT_TILE, run);
      end = tile + run;
    }
    if (tile >= tiles || (tile + run === end && Atomics.load(control, IS_OVER) === 1)) return;
    if (starts[tile] === starts[tile + 1] || settleAlone(task, tile)) continue;
    let status: number = kernel.load(task, tile, question, task.memory)
      ? Status.paused
      : Status.outOfMemory;
    kernel.exports.start(0, 0);
    for (let taken = 0; status === Status.paused && taken <= maximum; taken = kernel.steps) {
      status = kernel.exports.advance(Math.min(taken + STEPS_PER_PAUSE, maximum + 1));
      unreported += kernel.steps - taken;
      if (unreported < STEPS_PER_PAUSE) continue;
      unreported -= STEPS_PER_PAUSE;
      if (mustStop(task, 1)) return;
      yield { phase: "exact", done: starts[tile] / starts[tiles], total: 1 };
    }
    steps[tile] = status === Status.done ? kernel.steps : Infinity;
    if (status === Status.done) kernel.moveTotals(results.values, results.starts[tile]);
  }
}

/** A group of one box needs no kernel. False if the tile is not one. */
function settleAlone(task: CellTask, tile: number): boolean {
  const { coords, dimensions, starts, members, windows, question, results } = task;
  if (windows || !members || starts[tile + 1] - starts[tile] > 1) return false;
  const box = members[starts[tile]];
  let volume = 1;
  for (let at = 2 * dimensions * box, k = 0; k < dimensions; k++) {
    volume *= coords[at + dimensions + k] - coords[at + k];
  }
  if (!(volume > (question.minReliable ?? 0) && volume < Infinity)) return false;
  const isOfB = question.kind === "comparison" && box >= question.bound!;
  results.values[results.starts[tile] + +isOfB] = volume;
  return true;
}

function* workOnBranches(kernel: CellKernel, task: CellTask, isMain: boolean): Work<void> {
  const { question, control, branchSlots, steps } = task;
  if (mustStop(task, 0)) return;
  const { exports } = kernel;
  const width = task.results.starts[1];
  const topSlot = branchSlots;
  const isMine = new Uint8Array(branchSlots);
  const discarded = new Float64Array(width);
  let slot = topSlot;
  let branches = 0;
  let unreported = 0;
  let nextPause = STEPS_PER_PAUSE;
  let status: number = kernel.load(task, 0, question, task.memory)
    ? Status.paused
    : Status.outOfMemory;
  exports.start(BRANCHES, 0);

  while (status !== Status.done && status !== Status.outOfMemory) {
    const before = kernel.steps;
    status = exports.advance(nextPause);
    const counts = slot !== topSlot || isMain;
    if (counts) {
      steps[slot] += kernel.steps - before;
      unreported += kernel.steps - before;
    }
    if (status === Status.paused) {
      const pauses = Math.floor(unreported / STEPS_PER_PAUSE);
      unreported -= pauses * STEPS_PER_PAUSE;
      nextPause = kernel.steps + STEPS_PER_PAUSE;
      if (mustStop(task, pauses)) return;
      yield { phase: "exact", done: exports.done.value, total: 1 };
      continue;
    }
    kernel.moveTotals(counts ? task.results.values : discarded, counts ? slot * width : 0);
    if (status === Status.leftBranch) slot = topSlot;
    if (status !== Status.atBranch) continue;
    const next = branches++ % branchSlots;
    isMine[next] ||= 1 - Atomics.exchange(control, FIRST_CLAIM + next, 1);
    if (isMine[next]) slot = next;
    else exports.skipBranch();
  }
  if (status === Status.outOfMemory) Atomics.store(control, IS_OVER, 1);
}
