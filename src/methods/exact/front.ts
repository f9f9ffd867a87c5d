// Boxes that share a corner, in two or three dimensions: O(n log n) (Beume and others, 2009).
// Volumes are only ever added.
import { RankSet } from "../../base/rank_set.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";
import { survey } from "../../geometry/survey.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import { Sum } from "./sum.ts";

/** Points to be minimised, an array for each axis, and the corner that they lie below. */
interface Front {
  axes: Float64Array[];
  count: number;
  corner: number[];
}

export function frontVolume(boxes: Boxes): number {
  const front = frontOf(boxes);
  return boxes.dimensions === 2 ? areaOf(front) : volumeOf(front);
}

/** An axis with a shared min is mirrored. Points that the largest box dominates are left out. */
function frontOf(boxes: Boxes): Front {
  const { coords, count, dimensions } = boxes;
  const { bounds, largest } = survey(boxes);
  const stride = 2 * dimensions;
  const slots = Array.from({ length: dimensions }, (_, axis) => {
    let at = dimensions + axis;
    while (at < stride * count && coords[at] === bounds[dimensions + axis]) at += stride;
    return at < stride * count ? dimensions + axis : axis;
  });
  const signs = slots.map((slot) => slot < dimensions ? 1 : -1);
  let best = 0;
  while (best < stride * (count - 1) && volumeIn(0, coords, best, dimensions) < largest) {
    best += stride;
  }

  const axes = slots.map(() => new Float64Array(count));
  let kept = 0;
  for (let at = 0; at < stride * count; at += stride) {
    let isFree = +(at === best);
    for (let axis = 0; axis < dimensions; axis++) {
      const value = signs[axis] * coords[at + slots[axis]];
      axes[axis][kept] = value;
      isFree |= +(value < signs[axis] * coords[best + slots[axis]]);
    }
    kept += isFree;
  }
  const corner = slots.map((slot, axis) => signs[axis] * bounds[(slot + dimensions) % stride]);
  return { axes, count: kept, corner };
}

function areaOf({ axes: [xs, ys], count, corner: [right, top] }: Front): number {
  const order = sortWithOrder(xs, new Int32Array(count), count);
  const area = new Sum();
  for (let i = 0, lowest = top; i < count; i++) {
    const y = ys[order[i]];
    if (y >= lowest) continue;
    area.add((right - xs[i]) * (lowest - y));
    lowest = y;
  }
  return area.value;
}

/**
 * A plane rises through the points. Each adds to its staircase a shadow that stays up to the
 * corner.
 */
function volumeOf({ axes: [xs, ys, zs], count, corner: [right, top, ceiling] }: Front): number {
  const byX = sortWithOrder(xs, new Int32Array(count), count);
  const heights = new Float64Array(count);
  for (let rank = 0; rank < count; rank++) heights[rank] = zs[byX[rank]];
  // That array is free now.
  const lows = zs;
  for (let rank = 0; rank < count; rank++) lows[rank] = ys[byX[rank]];
  const byZ = sortWithOrder(heights, byX, count);

  const steps = new RankSet(count);
  const volume = new Sum();
  for (let i = 0; i < count; i++) {
    const rank = byZ[i];
    const before = steps.upTo(rank);
    const y = lows[rank];
    let above = before < 0 ? top : lows[before];
    if (above <= y) continue;
    let left = xs[rank];
    let shadow = 0;
    let next = steps.from(rank);
    for (; next >= 0 && lows[next] >= y; next = steps.from(next)) {
      shadow += (xs[next] - left) * (above - y);
      left = xs[next];
      above = lows[next];
      steps.delete(next);
    }
    shadow += ((next < 0 ? right : xs[next]) - left) * (above - y);
    steps.add(rank);
    volume.add(shadow * (ceiling - heights[i]));
  }
  return volume.value;
}
