// One pass in bounded memory, after Meel, Vinodchandran and Chakraborty (PODS 2021), with blocks of
// boxes as the sets.
import type { Work } from "../base/work.ts";
import { type ClassifiedBoxes, sliceBoxes } from "../geometry/boxes.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { Sketch } from "../sampling/sketch.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";

/** The mins of a block, however small the sample: enough to repay setting up its regions. */
const MIN_BLOCK = 1 << 19;

/**
 * Enough boxes that a block's pass over the sample's `capacity` points is the smaller part of its
 * cost, and no more: each thread that searches takes a copy.
 */
export function blockSize(capacity: number, dimensions: number): number {
  return Math.max(2 * capacity, Math.ceil(MIN_BLOCK / dimensions));
}

/** Where boxes go in one by one: so few that the threads that scan ahead never run out of text. */
export const SMALL_BLOCK = 1 << 13;

export function* absorbInBlocks(
  sketch: Sketch,
  boxes: ClassifiedBoxes,
  size: number,
  workers?: WorkerPool,
): Work<void> {
  for (let start = 0; start < boxes.count; start += size) {
    yield* sketch.absorb(sliceBoxes(boxes, start, Math.min(start + size, boxes.count)), workers);
  }
  sketch.settle();
}

/** The volume that `count` points at density 2^`logDensity` stand for. */
export function volumeAtDensity(
  { count, logDensity }: { count: number; logDensity: number },
): Scaled {
  const exponent = Math.floor(-logDensity);
  return { value: count * 2 ** (-logDensity - exponent), exponent };
}
