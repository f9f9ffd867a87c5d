// Sort and merge (Klee 1977): O(n log n).
import { type Buckets, withRoom } from "../../base/arrays.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";
import { Sum } from "./sum.ts";

/**
 * The length of a union of intervals. Two-dimensional boxes stand for intervals in layers that
 * never overlap each other: their second side is [layer, layer + 1).
 */
export function unionLength({ coords, count, dimensions }: Boxes): number {
  const total = new Sum();
  const { order, starts } = dimensions > 1
    ? byLayer(coords, count)
    : { order: undefined, starts: [0, count] };
  // One layer at a time, in arrays that are used again: fresh memory costs more than the sorting.
  let largest = 0;
  for (let layer = 1; layer < starts.length; layer++) {
    largest = Math.max(largest, starts[layer] - starts[layer - 1]);
  }
  const mins = new Float64Array(largest);
  const maxes = new Float64Array(largest);
  const ranks = new Int32Array(largest);
  for (let layer = 1; layer < starts.length; layer++) {
    const start = starts[layer - 1];
    const size = starts[layer] - start;
    for (let i = 0; i < size; i++) {
      const at = order ? 4 * order[start + i] : 2 * i;
      mins[i] = coords[at];
      maxes[i] = coords[at + dimensions];
    }
    if (size > 0) {
      addMerged(mins.subarray(0, size), maxes, sortWithOrder(mins.subarray(0, size), ranks), total);
    }
  }
  return total.value;
}

function byLayer(coords: Float64Array, count: number): Buckets {
  let starts = new Int32Array(2);
  for (let box = 0; box < count; box++) {
    const next = coords[4 * box + 3] | 0;
    if (next >= starts.length) starts = withRoom(starts, next + 1);
    starts[next]++;
  }
  for (let layer = 1; layer < starts.length; layer++) starts[layer] += starts[layer - 1];
  const order = new Int32Array(count);
  const ends = starts.slice();
  for (let box = 0; box < count; box++) order[ends[coords[4 * box + 1] | 0]++] = box;
  return { order, starts };
}

/** `mins` are sorted, and `order` says where each stood among `maxes`. */
function addMerged(mins: Float64Array, maxes: Float64Array, order: Int32Array, total: Sum): void {
  let start = mins[0];
  let end = start;
  for (let i = 0; i < mins.length; i++) {
    if (mins[i] > end) {
      total.add(end - start);
      start = mins[i];
    }
    if (maxes[order[i]] > end) end = maxes[order[i]];
  }
  total.add(end - start);
}
