// Which box comes first among those that hold each point? This answers the paper's `appears` and
// `inClass` queries (Lemmas 1 and 3) for a whole batch. The search itself is `kernels/search`.
import { isShared } from "../base/arrays.ts";
import { SEARCH_KERNEL } from "../kernels/compiled.ts";
import { moduleOf } from "../kernels/module.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import {
  NO_BOX,
  search,
  type SearchKernel,
  type SearchTask,
  type UniformPoints,
} from "../threads/search_task.ts";
import type { Boxes, Points } from "./boxes.ts";

export { NO_BOX };

/** The coordinates of the points, and those of a block, that the kernel's memory takes at once. */
const MAX_COORDINATES = 1 << 24;
/** However few the boxes, a slice has this many coordinates, which repay setting up a search. */
const MIN_SLICE = 1 << 19;
/** In many dimensions, larger blocks save less than their fresh pages cost. */
const MANY_DIMENSIONS = 24;
const WIDE_BLOCK = 1 << 20;
/** A search among fewer coordinates is over before a worker has woken. */
const MIN_SHARED = 1 << 14;
/**
 * The milliseconds of searching after which enough is likely to remain to repay a worker's start.
 */
const PATIENCE = 120;
/** Boxes that are not in shared memory are copied there, up to this many coordinates. */
const MAX_COPIED = 1 << 22;

/** The boxes must outnumber the points, or those the boxes, by this much to be cut finer. */
const LOPSIDED = 4;
/** Enough that the last thread to finish waits little. */
const SHARES_PER_THREAD = 4;

/**
 * WebAssembly memory cannot shrink, so the kernel is used again only until the collector wants it.
 */
let kept: WeakRef<SearchKernel> | undefined;

/**
 * For each of the first `pointCount` points, the number of the first box that holds it, or
 * `NO_BOX`.
 */
export function firstBoxes(
  boxes: Boxes,
  points: Points | UniformPoints,
  pointCount: number,
  workers?: WorkerPool,
): Int32Array {
  return locate(boxes, { points, pointCount, maxCounted: 0 }, workers);
}

/** For each point, the number of boxes that hold it, up to `maximum`. */
export function depthsOf(
  boxes: Boxes,
  points: Points,
  pointCount: number,
  maximum: number,
  workers?: WorkerPool,
): Int32Array {
  const owners = locate(boxes, { points, pointCount, maxCounted: maximum }, workers);
  return owners.map((owner) => Math.min(maximum, NO_BOX - owner));
}

function locate(
  { coords, count, dimensions }: Boxes,
  { points, pointCount, maxCounted }: Pick<SearchTask, "points" | "maxCounted"> & {
    pointCount: number;
  },
  workers?: WorkerPool,
): Int32Array {
  if (count === 0 || pointCount === 0) return new Int32Array(pointCount).fill(NO_BOX);
  const kernel = kept?.deref() ??
    new WebAssembly.Instance(moduleOf(SEARCH_KERNEL)).exports as unknown as SearchKernel;
  kept = new WeakRef(kernel);
  // A slice costs a pass over the boxes, and fresh pages for its points.
  const sliceCoordinates = Math.min(
    MAX_COORDINATES,
    Math.max(MIN_SLICE, 2 * dimensions * count),
  );
  const task: SearchTask = {
    coords: coords.subarray(0, 2 * dimensions * count),
    count,
    dimensions,
    points: "seed" in points ? points : points.subarray(0, dimensions * pointCount),
    owners: new Int32Array(pointCount),
    maxCounted,
    sliceSize: Math.floor(sliceCoordinates / dimensions),
    blockLimit: Math.floor(
      (dimensions > MANY_DIMENSIONS ? WIDE_BLOCK : MAX_COORDINATES) / (2 * dimensions),
    ),
    next: new Int32Array(1),
  };
  const size = task.coords.length;
  const isSmall = size + dimensions * pointCount < MIN_SHARED;
  const isOutOfReach = size > MAX_COPIED && !isShared(coords);
  if (!workers || isSmall || isOutOfReach) {
    search(kernel, task);
  } else if (workers.size === 0) {
    workers.alone(() => search(kernel, task), PATIENCE);
  } else {
    const shared = sharedWith(workers, task);
    workers.search(shared, () => search(kernel, shared));
    task.owners.set(shared.owners);
  }
  return task.owners;
}

/** The task in shared memory. Threads divide whichever is more work: the points, or the boxes. */
function sharedWith(workers: WorkerPool, task: SearchTask): SearchTask {
  const { count, owners: { length: pointCount } } = task;
  const threads = workers.size + 1;
  const inShared = (purpose: string, array: Float64Array): Float64Array =>
    isShared(array) ? array : workers.copyOf(purpose, array);
  const byBoxes = count > LOPSIDED * pointCount && pointCount <= task.sliceSize;
  // Each slice costs a pass over the boxes. Where that is cheap, more slices even out the threads'
  // shares.
  const cheapSlices = Math.floor(pointCount / (LOPSIDED * threads * count));
  const slices = threads * Math.max(1, Math.min(SHARES_PER_THREAD, cheapSlices));
  return {
    ...task,
    coords: inShared("coords", task.coords),
    points: "seed" in task.points ? task.points : inShared("points", task.points),
    owners: new Int32Array(workers.buffer("owners", 4 * pointCount), 0, pointCount).fill(NO_BOX),
    sliceSize: byBoxes ? 0 : Math.min(task.sliceSize, Math.ceil(pointCount / slices)),
    blockLimit: byBoxes
      ? Math.min(task.blockLimit, Math.ceil(count / (SHARES_PER_THREAD * threads)))
      : task.blockLimit,
    next: new Int32Array(new SharedArrayBuffer(4)),
  };
}
