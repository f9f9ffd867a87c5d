// Drives the recursion of `kernels/cells`, which splits space around the largest box. It has no
// good worst case, so its callers give it a budget. Steps are those of `../costs.ts`.
import { isShared } from "../../base/arrays.ts";
import type { Work } from "../../base/work.ts";
import { CELLS_KERNEL } from "../../kernels/compiled.ts";
import { moduleOf } from "../../kernels/module.ts";
import {
  type CellKernel,
  isPerBox,
  type RecursionQuestion,
  Status,
  type Tiling,
  totalsOf,
  withKernel,
} from "../../threads/cell_kernel.ts";
import {
  type CellTask,
  FIRST_CLAIM,
  IS_OVER,
  type SlotTotals,
  workOnCells,
} from "../../threads/cell_task.ts";
import type { WorkerPool } from "../../threads/worker_pool.ts";
import { Sums } from "./sum.ts";

export const UNION: RecursionQuestion = { kind: "union" };

/** What a method may use besides the boxes. */
export interface Means {
  /** The bytes of its working memory. */
  memory: number;
  workers?: WorkerPool;
}

/** Enough that threads end at about the same time. */
const BRANCH_SLOTS = 1024;
/** With many depths there are fewer slots, so that their totals stay small. */
const BRANCH_TOTALS = 1 << 20;
/** Work of fewer steps is over before a running worker has woken, or a new one has started. */
const MIN_SHARED = 3e6;
const MIN_FOR_NEW_WORKERS = 1.2e8;
/** The walks of a prediction, and the tiles that they are taken in. */
const WALKS = 256;
const PROBED_TILES = 16;
const STEPS_PER_LOOK = 1 << 18;
/** A prediction may take this share of the steps that it is to rule out. */
const PREDICTION_SHARE = 1 / 32;

/**
 * The steps that all tiles are likely to take, by Knuth's estimate from random walks down the
 * recursion. It stops once that is past `limit`. Its random numbers are fixed, so no seed changes
 * it.
 */
export function predictSteps(
  tiling: Tiling,
  question: RecursionQuestion,
  memory: number,
  limit: number,
): Work<number> {
  const { starts } = tiling;
  const tiles = starts.length - 1;
  const probes = Math.min(tiles, PROBED_TILES);
  // By boxes, not by tiles, so that a few large groups among many small ones are not missed.
  const probed: number[] = [];
  for (let probe = 0, tile = 0; probe < probes; probe++) {
    const box = (probe + 0.5) / probes * starts[tiles];
    while (tile + 1 < tiles && starts[tile + 1] <= box) tile++;
    probed.push(tiles === probes ? probe : tile);
  }
  return withKernel(moduleOf(CELLS_KERNEL), function* (kernel) {
    let total = 0;
    for (const tile of probed) {
      const size = starts[tile + 1] - starts[tile];
      if (size === 0) continue;
      if (total > limit || !kernel.load(tiling, tile, question, memory)) return Infinity;
      const times = tiles === probes ? 1 : starts[tiles] / probes / size;
      total += times * (yield* walk(kernel, WALKS / probes, (limit - total) / times));
    }
    return total;
  });
}

function* walk({ exports }: CellKernel, walks: number, limit: number): Work<number> {
  const { steps, predicted, done } = exports;
  exports.seed(0, 0, 0);
  exports.start(0, walks);
  for (;;) {
    const status = exports.advance(steps.value + STEPS_PER_LOOK);
    if (status === Status.done || predicted.value > limit) return predicted.value;
    if (status === Status.outOfMemory) return Infinity;
    const isLikelyPast = predicted.value > done.value * limit;
    if (isLikelyPast && steps.value > PREDICTION_SHARE * limit) return Infinity;
    yield { phase: "exact", done: 0, total: 1 };
  }
}

export interface Budget {
  /** What the work is likely to take, and what it may take in all and for one tile. */
  likelySteps: number;
  maxSteps: number;
  maxTileSteps?: number;
}

/**
 * The results of `CellTask`; nothing if the steps or the memory run out. A tile past its limit has
 * 0.
 */
export function* measureTiles(
  tiling: Tiling,
  question: RecursionQuestion,
  { likelySteps, maxSteps, maxTileSteps = Infinity }: Budget,
  { memory, workers }: Means,
): Work<SlotTotals | undefined> {
  const { starts, coords, dimensions, members } = tiling;
  const tiles = starts.length - 1;
  const maxSlots = Math.min(
    BRANCH_SLOTS,
    Math.floor(BRANCH_TOTALS / totalsOf(question, starts[1])),
  );
  // The sums depend on the branches, so whether there are any must not depend on the threads.
  const branchSlots = tiles === 1 && !isPerBox(question) && likelySteps >= MIN_SHARED
    ? maxSlots
    : 0;
  const slots = branchSlots + tiles;
  const isDivisible = slots > 1 && likelySteps >= MIN_SHARED;
  if (isDivisible && likelySteps >= MIN_FOR_NEW_WORKERS) workers?.start();
  // Each thread holds a copy of a lone tile.
  const copies = tiles === 1 ? 16 * dimensions * starts[1] * (1 + (workers?.size ?? 0)) : 0;
  const helpers = isDivisible && workers?.size && copies <= memory ? workers : undefined;
  const Buffer = helpers ? SharedArrayBuffer : ArrayBuffer;
  const firstTotals = new Int32Array(new Buffer(4 * (slots + 1)));
  for (let slot = 0; slot < slots; slot++) {
    const tile = branchSlots > 0 ? 0 : slot;
    firstTotals[slot + 1] = firstTotals[slot] + totalsOf(question, starts[tile + 1] - starts[tile]);
  }
  const task: CellTask = {
    ...tiling,
    question,
    branchSlots,
    results: { values: new Float64Array(new Buffer(8 * firstTotals[slots])), starts: firstTotals },
    steps: new Float64Array(new Buffer(8 * slots)),
    maxSteps,
    maxTileSteps,
    memory,
    control: new Int32Array(new Buffer(4 * (FIRST_CLAIM + branchSlots))),
  };
  if (helpers) {
    const boxes = members ? coords : coords.subarray(0, 2 * dimensions * starts[tiles]);
    task.coords = isShared(coords) ? coords : helpers.copyOf("coords", boxes);
    if (members && !isShared(members)) task.members = helpers.copyOf("members", members);
  }
  yield* withKernel(moduleOf(CELLS_KERNEL), (kernel) => {
    const own = workOnCells(kernel, task, true);
    return helpers ? helpers.settleCells(task, own) : own;
  });
  const wasStopped = Atomics.exchange(task.control, IS_OVER, 1) === 1;
  let spent = 0;
  for (let slot = 0; slot < slots; slot++) spent += Math.min(task.steps[slot], maxTileSteps);
  return wasStopped || spent > maxSteps || spent === Infinity ? undefined : task.results;
}

/** Each total added up over the slots, in their order. */
export function sumSlots({ values, starts }: SlotTotals, width: number): Float64Array {
  const sums = new Sums(width);
  for (let slot = 0; slot + 1 < starts.length; slot++) {
    for (let at = starts[slot]; at < starts[slot + 1]; at++) {
      sums.add(at - starts[slot], values[at]);
    }
  }
  return sums.values;
}
