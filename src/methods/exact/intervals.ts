// The totals of a question about boxes that are intervals. Boxes of two dimensions stand for
// intervals in layers that never overlap each other: their second side is [layer, layer + 1).

import type { Boxes } from "../../geometry/boxes.ts";
import { membersOfLayers } from "../../geometry/layers.ts";
import { countBelow, SortedIntervals } from "../../geometry/sorted_intervals.ts";
import { type RecursionQuestion, totalsOf } from "../../threads/cell_kernel.ts";
import { Sum } from "./sum.ts";
import { addDepths } from "./track_depths.ts";
import { addLength, addOverlap, stretchesOfDepth } from "./track_totals.ts";

/** A job may have a million small unions, which share these. Larger arrays are not kept. */
const MAX_KEPT = 1 << 14;
const kept = [new SortedIntervals(), new SortedIntervals()];

function scratchFor({ count }: Boxes): SortedIntervals[] {
  return count <= MAX_KEPT ? kept : [new SortedIntervals(), new SortedIntervals()];
}

export function unionLength(boxes: Boxes): number {
  const total = new Sum();
  const [track] = scratchFor(boxes);
  for (const [, members] of membersOfLayers(boxes)) {
    addLength(track.loadBoxes(boxes, members).sort(false).merge(), total);
  }
  return total.value;
}

/** In the order in which the recursion gives them. */
export function intervalTotals(boxes: Boxes, question: RecursionQuestion): Float64Array {
  const { kind, bound = 0 } = question;
  const totals = new Float64Array(totalsOf(question, boxes.count));
  const sums = kind === "comparison" ? [new Sum(), new Sum(), new Sum()] : [];
  const [track, other] = scratchFor(boxes);
  for (const [, members] of membersOfLayers(boxes)) {
    if (kind === "comparison") {
      const ofA = countBelow(members, 0, members.length, bound);
      track.loadBoxes(boxes, members.subarray(0, ofA)).sort(false).merge();
      other.loadBoxes(boxes, members.subarray(ofA)).sort(false).merge();
      addOverlap(track, other, sums);
      continue;
    }
    track.loadBoxes(boxes, members).sort(true);
    if (kind === "depth") addDepths(track, { binOf: (depth) => Math.min(depth, bound) - 1 }, sums);
    else writeSoleLengths(boxes, members, stretchesOfDepth(track, [1, 1], other), totals);
  }
  totals.set(sums.map(({ value }) => value));
  return totals;
}

/** Each stretch that just one interval covers lies wholly inside that interval. */
function writeSoleLengths(
  { coords, dimensions }: Boxes,
  members: Int32Array,
  { starts, ends, count }: SortedIntervals,
  lengths: Float64Array,
): void {
  for (const box of members) {
    const at = 2 * dimensions * box;
    const length = new Sum();
    let stretch = countBelow(starts, 0, count, coords[at]);
    for (; stretch < count && starts[stretch] < coords[at + dimensions]; stretch++) {
      length.add(ends[stretch] - starts[stretch]);
    }
    lengths[box] = length.value;
  }
}
