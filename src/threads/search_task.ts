/** The exports of `kernels/search/main.ts`. */
export interface SearchKernel
  extends Record<"points" | "owners" | "block" | "FEW_BOXES" | "indexed", { value: number }> {
  memory: WebAssembly.Memory;
  prepare(dimensions: number, pointCount: number, blockSize: number): void;
  countUpTo(maximum: number): void;
  begin(pointCount: number): void;
  beginUniform(pointCount: number, firstNumber: number, seed: number): void;
  searchBlock(firstBox: number, boxCount: number, pointCount: number): number;
}

/** The owner of a point that lies in no box. It is above every box's number. */
export const NO_BOX = 0x3fffffff;

/** Points that whoever needs them draws from a box, the same on any thread. */
export interface UniformPoints {
  /** Each side must span so many doubles that rounding to the nearest is as good as uniform. */
  box: Float64Array;
  /** A uniform number in [0, 1). */
  seed: number;
}

/**
 * Points to locate. Any number of threads may work on one task, and the least owner that any finds
 * is the first.
 */
export interface SearchTask {
  /** Laid out as `Boxes`. */
  coords: Float64Array;
  count: number;
  dimensions: number;
  points: Float64Array | UniformPoints;
  /** Per point, the least box found to hold it. */
  owners: Int32Array;
  /**
   * If positive, an owner is instead `NO_BOX` less the boxes that hold the point, up to so many.
   */
  maxCounted: number;
  /**
   * Threads take this many points at a time, with all boxes. At 0 they take blocks of boxes, with
   * all points.
   */
  sliceSize: number;
  /** The most boxes to search at once. */
  blockLimit: number;
  /** Its first entry is the first point, or box, that no thread has taken. */
  next: Int32Array;
}

/** A block of this many stays in the processor's cache. */
const CACHED_COORDINATES = 1 << 18;
/** Long boxes have each point indexed several times a block. Then blocks are this much larger. */
const OFTEN_INDEXED = 1.5;
const LONG_BLOCKS = 4;
/**
 * Each block costs a pass over the points, so more points call for larger blocks. Yet those take
 * fresh pages, and points that have their owner leave only between blocks.
 */
const BOXES_PER_POINT = 1 / 2;
/** Blocks grow step by step while each finds the owners of this share of the points. */
const FOUND_SHARE = 1 / 4;
const BLOCK_GROWTH = 8;

/** Works on a task until all of it is taken. */
export function search(kernel: SearchKernel, task: SearchTask): void {
  const { coords, count, dimensions, points, owners, sliceSize, blockLimit, next } = task;
  const stride = 2 * dimensions;
  const few = kernel.FEW_BOXES.value;
  const largestFor = (left: number, factor: number): number =>
    Math.floor(
      Math.min(
        Math.max(factor * CACHED_COORDINATES / stride, BOXES_PER_POINT * left, few),
        blockLimit,
      ),
    );

  function searchSlice(first: number, pointCount: number, nextBox: Int32Array): Int32Array {
    let size = Math.min(few, largestFor(pointCount, 1));
    let start = Atomics.add(nextBox, 0, size);
    // A thread that comes too late must not read arrays that may serve the next task by now.
    if (start >= count) return new Int32Array(0);
    kernel.prepare(dimensions, pointCount, Math.min(count, largestFor(pointCount, LONG_BLOCKS)));
    kernel.countUpTo(task.maxCounted);
    if ("seed" in points) {
      new Float64Array(kernel.memory.buffer, kernel.block.value).set(points.box);
      kernel.beginUniform(pointCount, first, points.seed);
    } else {
      const slice = points.subarray(first * dimensions, (first + pointCount) * dimensions);
      new Float64Array(kernel.memory.buffer, kernel.points.value).set(slice);
      kernel.begin(pointCount);
    }
    // Points leave as soon as they have an owner. Blocks stay small while that pays.
    for (let left = pointCount; start < count; start = Atomics.add(nextBox, 0, size)) {
      const end = Math.min(start + size, count);
      const before = left;
      const indexed = kernel.indexed.value;
      new Float64Array(kernel.memory.buffer, kernel.block.value).set(
        coords.subarray(start * stride, end * stride),
      );
      left = kernel.searchBlock(start, end - start, left);
      if (left === 0) Atomics.store(nextBox, 0, count);
      const paysOff = left < (1 - FOUND_SHARE) * before;
      const areLong = kernel.indexed.value - indexed > OFTEN_INDEXED * before;
      size = Math.min(
        paysOff ? BLOCK_GROWTH * size : Infinity,
        largestFor(left, areLong ? LONG_BLOCKS : 1),
      );
    }
    return new Int32Array(kernel.memory.buffer, kernel.owners.value, pointCount);
  }

  if (sliceSize > 0) {
    while (true) {
      const first = Atomics.add(next, 0, sliceSize);
      if (first >= owners.length) return;
      const pointCount = Math.min(sliceSize, owners.length - first);
      owners.set(searchSlice(first, pointCount, new Int32Array(1)), first);
    }
  }
  const found = searchSlice(0, owners.length, next);
  for (let i = 0; i < found.length; i++) {
    if (task.maxCounted > 0) Atomics.sub(owners, i, NO_BOX - found[i]);
    else lowerTo(owners, i, found[i]);
  }
}

function lowerTo(owners: Int32Array, point: number, box: number): void {
  for (let least = owners[point]; box < least;) {
    least = Atomics.compareExchange(owners, point, least, box);
  }
}
