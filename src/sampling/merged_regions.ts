import { identity } from "../base/arrays.ts";
import { type Boxes, emptyBounds, enclose } from "../geometry/boxes.ts";
import { volumeIn } from "../geometry/volumes.ts";
import type { Regions } from "./regions.ts";

/**
 * Below this depth, halves are taken by count, so that skewed centres cannot make the tree deep.
 */
const DEEPEST_SPATIAL_CUT = 40;

/** The regions `order[start]` up to `order[end]`, to be replaced by their bounding box. */
interface Merge {
  start: number;
  end: number;
  bounds: Float64Array;
  volume: number;
}

/**
 * Lets regions that pile on each other share a bounding box, whatever their classes. The regions
 * are halved again and again by their centres, and each part is drawn from whole or by its halves,
 * whichever has less volume. It uses up `regions`.
 */
export function mergedRegions(boxes: Boxes, regions: Regions, unit: number): Regions {
  const { dimensions } = boxes;
  const stride = 2 * dimensions;
  const count = regions.sources.length;
  const coords = new Float64Array(count * stride);
  regions.sources.forEach((source, region) => {
    const from = source < 0 ? regions.shared : boxes.coords;
    const at = (source < 0 ? ~source : source) * stride;
    for (let k = 0; k < stride; k++) coords[region * stride + k] = from[at + k];
  });
  const order = identity(count);
  const merges: Merge[] = [];
  const empty = emptyBounds(dimensions);
  /** Per depth, the bounding box of the part being visited. */
  const boundsAt: Float64Array[] = [];

  /** Fills `boundsAt[depth]` and returns the least volume that this part can be drawn from. */
  function visit(start: number, end: number, depth: number): number {
    boundsAt[depth] ??= empty.slice();
    const bounds = boundsAt[depth];
    bounds.set(empty);
    if (end - start === 1) {
      enclose(bounds, 0, coords, order[start] * stride, dimensions);
      return regions.volumes[order[start]];
    }
    const earlier = merges.length;
    let middle = depth < DEEPEST_SPATIAL_CUT
      ? cutByCentres(coords, dimensions, order, start, end)
      : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    let halves = visit(start, middle, depth + 1);
    enclose(bounds, 0, boundsAt[depth + 1], 0, dimensions);
    halves += visit(middle, end, depth + 1);
    enclose(bounds, 0, boundsAt[depth + 1], 0, dimensions);
    const volume = volumeIn(unit, bounds, 0, dimensions);
    if (!(volume < halves)) return halves;
    merges.length = earlier;
    merges.push({ start, end, bounds: bounds.slice(), volume });
    return volume;
  }
  visit(0, count, 0);

  const firstNew = regions.shared.length / stride;
  const shared = new Float64Array((firstNew + merges.length) * stride);
  shared.set(regions.shared);
  const renumbered = new Int32Array(count);
  const sources = new Int32Array(count);
  const volumes = new Float64Array(count);
  let made = 0;
  for (let i = 0, next = 0; i < count; made++) {
    const merge = merges[next]?.start === i ? merges[next] : undefined;
    sources[made] = merge ? ~(firstNew + next) : regions.sources[order[i]];
    volumes[made] = merge ? merge.volume : regions.volumes[order[i]];
    if (merge) shared.set(merge.bounds, (firstNew + next++) * stride);
    for (const end = merge ? merge.end : i + 1; i < end; i++) renumbered[order[i]] = made;
  }
  const { regionOf } = regions;
  for (let box = 0; box < regionOf.length; box++) regionOf[box] = renumbered[regionOf[box]];
  return {
    regionOf,
    shared,
    sources: sources.subarray(0, made),
    volumes: volumes.subarray(0, made),
  };
}

/**
 * Partitions a range of `order` at the middle of the axis where centres spread most, measured in
 * sides.
 */
function cutByCentres(
  coords: Float64Array,
  dimensions: number,
  order: Int32Array,
  start: number,
  end: number,
): number {
  let bestAxis = 0;
  let bestSpread = -1;
  let cut = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    let sides = 0;
    for (let i = start; i < end; i++) {
      const at = 2 * dimensions * order[i] + axis;
      const centre = coords[at] / 2 + coords[at + dimensions] / 2;
      if (centre < least) least = centre;
      if (centre > greatest) greatest = centre;
      sides += coords[at + dimensions] - coords[at];
    }
    const spread = (greatest - least) / sides;
    if (spread > bestSpread) [bestAxis, bestSpread, cut] = [axis, spread, least / 2 + greatest / 2];
  }
  let middle = start;
  for (let i = start; i < end; i++) {
    const region = order[i];
    const at = 2 * dimensions * region + bestAxis;
    order[i] = order[middle];
    order[middle] = region;
    middle += +(coords[at] / 2 + coords[at + dimensions] / 2 < cut);
  }
  return middle;
}
