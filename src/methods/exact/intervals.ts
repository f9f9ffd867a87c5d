// Sort and merge (Klee 1977): O(n log n).
import { type Buckets, withRoom } from "../../base/arrays.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";
import { Sum } from "./sum.ts";

/**
 * The length of a union of intervals. Two-dimensional boxes stand for intervals in layers that
 * never overlap each other: their second side is [layer, layer + 1).
 */
export function unionLength(boxes: Boxes): number {
  const { coords, count, dimensions } = boxes;
  const total = new Sum();
  const { order, starts } = dimensions > 1
    ? byLayer(coords, count)
    : { order: undefined, starts: [0, count] };
  // One layer at a time, in arrays that are used again: fresh memory costs more than the sorting.
  let largest = 0;
  for (let layer = 1; layer < starts.length; layer++) {
    largest = Math.max(largest, starts[layer] - starts[layer - 1]);
  }
  const allMins = new Float64Array(largest);
  const maxes = new Float64Array(largest);
  const ranks = new Int32Array(largest);
  for (let layer = 1; layer < starts.length; layer++) {
    const start = starts[layer - 1];
    const end = starts[layer];
    if (start === end) continue;
    const mins = allMins.subarray(0, end - start);
    gather(boxes, order?.subarray(start, end), mins, maxes);
    addMerged(mins, maxes, sortWithOrder(mins, ranks), total);
  }
  return total.value;
}

/** Fills `mins` and `maxes` from the first axis of `members`, or else of all boxes. */
function gather(
  { coords, dimensions }: Boxes,
  members: Int32Array | undefined,
  mins: Float64Array,
  maxes: Float64Array,
): void {
  for (let i = 0; i < mins.length; i++) {
    const at = 2 * dimensions * (members ? members[i] : i);
    mins[i] = coords[at];
    maxes[i] = coords[at + dimensions];
  }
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
