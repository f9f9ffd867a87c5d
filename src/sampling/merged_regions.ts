import { identity, withCapacity } from "../base/arrays.ts";
import { type Boxes, enclose } from "../geometry/boxes.ts";
import { volumeIn } from "../geometry/volumes.ts";
import type { Regions } from "./regions.ts";

/**
 * Below this depth, halves are taken by count, so that skewed centres cannot make the tree deep.
 */
const MAX_SPATIAL_CUT_DEPTH = 40;
const MAX_DEPTH = MAX_SPATIAL_CUT_DEPTH + 33;
/** A cut is chosen by at most so many regions. */
const JUDGES = 32;

/**
 * Lets regions that pile on each other share a bounding box, whatever their classes. The regions
 * are halved again and again by their centres, and each part is drawn from whole or by its halves,
 * whichever has less volume. It uses up `regions`.
 */
export function mergedRegions(boxes: Boxes, regions: Regions, unit: number): Regions {
  const stride = 2 * boxes.dimensions;
  const count = regions.sources.length;
  const tree = new MergeTree(boxes, regions, unit);
  tree.visit(0, count, 0);
  const { order, ranges, bounds, merges } = tree;

  const firstNew = regions.shared.length / stride;
  const shared = new Float64Array((firstNew + merges) * stride);
  shared.set(regions.shared);
  shared.set(bounds.subarray(0, merges * stride), firstNew * stride);
  const renumbered = new Int32Array(count);
  const sources = new Int32Array(count);
  const volumes = new Float64Array(count);
  let made = 0;
  for (let i = 0, next = 0; i < count; made++) {
    const isMerged = next < merges && ranges[2 * next] === i;
    sources[made] = isMerged ? ~(firstNew + next) : regions.sources[order[i]];
    volumes[made] = isMerged
      ? volumeIn(unit, bounds, next * stride, boxes.dimensions)
      : regions.volumes[order[i]];
    for (const end = isMerged ? ranges[2 * next++ + 1] : i + 1; i < end; i++) {
      renumbered[order[i]] = made;
    }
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

class MergeTree {
  readonly order: Int32Array;
  /** Per merge: where its regions begin and end in `order`, and their bounding box. */
  merges = 0;
  readonly ranges: Int32Array;
  bounds = new Float64Array(0);
  readonly #dimensions: number;
  readonly #unit: number;
  readonly #coords: Float64Array;
  readonly #volumes: Float64Array;
  /** Per depth, the bounding box of the part being visited. */
  readonly #path: Float64Array;

  constructor({ coords, dimensions }: Boxes, { sources, shared, volumes }: Regions, unit: number) {
    const stride = 2 * dimensions;
    this.order = identity(sources.length);
    this.ranges = new Int32Array(sources.length);
    this.#dimensions = dimensions;
    this.#unit = unit;
    this.#volumes = volumes;
    this.#path = new Float64Array(stride * MAX_DEPTH);
    this.#coords = new Float64Array(stride * sources.length);
    for (let region = 0; region < sources.length; region++) {
      const source = sources[region];
      copyBox(
        source < 0 ? shared : coords,
        source < 0 ? ~source : source,
        this.#coords,
        region,
        stride,
      );
    }
  }

  /**
   * Leaves the part's bounding box at its depth, and returns the least volume that it can be drawn
   * from.
   */
  visit(start: number, end: number, depth: number): number {
    const dimensions = this.#dimensions;
    const stride = 2 * dimensions;
    const path = this.#path;
    if (end - start === 1) {
      copyBox(this.#coords, this.order[start], path, depth, stride);
      return this.#volumes[this.order[start]];
    }
    const earlier = this.merges;
    let middle = depth < MAX_SPATIAL_CUT_DEPTH && end - start > 2
      ? this.#cutByCentres(start, end)
      : start;
    if (middle === start || middle === end) middle = (start + end) >> 1;
    let halves = this.visit(start, middle, depth + 1);
    copyBox(path, depth + 1, path, depth, stride);
    halves += this.visit(middle, end, depth + 1);
    enclose(path, stride * depth, path, stride * (depth + 1), dimensions);
    const volume = volumeIn(this.#unit, path, stride * depth, dimensions);
    if (!(volume < halves)) return halves;
    this.merges = earlier + 1;
    this.ranges[2 * earlier] = start;
    this.ranges[2 * earlier + 1] = end;
    this.bounds = withCapacity(this.bounds, stride * this.merges);
    copyBox(path, depth, this.bounds, earlier, stride);
    return volume;
  }

  /**
   * Partitions a range of `order` at the middle of the axis where centres spread most, measured in
   * sides.
   */
  #cutByCentres(start: number, end: number): number {
    const { order } = this;
    const coords = this.#coords;
    const dimensions = this.#dimensions;
    const step = Math.ceil((end - start) / JUDGES);
    let bestAxis = 0;
    let bestSpread = -1;
    let cut = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      let least = Infinity;
      let greatest = -Infinity;
      let sides = 0;
      for (let i = start; i < end; i += step) {
        const at = 2 * dimensions * order[i] + axis;
        const centre = coords[at] / 2 + coords[at + dimensions] / 2;
        if (centre < least) least = centre;
        if (centre > greatest) greatest = centre;
        sides += coords[at + dimensions] - coords[at];
      }
      const spread = (greatest - least) / sides;
      if (!(spread > bestSpread)) continue;
      bestAxis = axis;
      bestSpread = spread;
      cut = least / 2 + greatest / 2;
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
}

function copyBox(
  from: Float64Array,
  box: number,
  to: Float64Array,
  place: number,
  stride: number,
): void {
  for (let k = 0; k < stride; k++) to[stride * place + k] = from[stride * box + k];
}
