import { identity } from "../base/arrays.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { BoxChoice } from "./box_choice.ts";
import { coordinateIn } from "./coordinate.ts";
import type { Random } from "./random.ts";
import type { Regions } from "./regions.ts";
import { WeightedChoice } from "./weighted_choice.ts";

/** Picks are sorted so finely that the regions of a slice stay in the processor's cache. */
const MAX_SLICES = 256;
const POINTS_PER_SLICE = 64;
/** A point takes two uniform numbers to pick its region, and then one for each axis. */
const PICKS = 2;
/** Enough for a point of the most dimensions, and few enough to stay in the fastest cache. */
const uniforms = new Float64Array(1 << 11);

/** Puts independent points into regions that it picks by volume. */
export class Placement {
  /** Without any, each box is its own. */
  readonly regions?: Regions;
  readonly #boxes: Boxes;
  readonly #choice: WeightedChoice | BoxChoice;

  constructor(boxes: Boxes, unit: number, regions?: Regions) {
    this.regions = regions;
    this.#boxes = boxes;
    this.#choice = regions ? new WeightedChoice(regions.volumes) : new BoxChoice(boxes, unit);
  }

  /** The regions' total volume. */
  get weight(): number {
    return this.#choice.total;
  }

  /**
   * Fills `points`, and returns the region of each. Near picks read near memory, so the points come
   * slice by slice of [0, 1). Unless `isShuffled`, they are only a fair sample when taken whole.
   */
  place(points: Float64Array, random: Random, isShuffled: boolean): Int32Array {
    const { dimensions } = this.#boxes;
    const count = points.length / dimensions;
    const sizes = sliceSizes(count, random);
    const places = isShuffled ? shuffled(count, random) : undefined;
    const regions = new Int32Array(count);
    const width = PICKS + dimensions;
    const longestRun = Math.floor(uniforms.length / width);
    for (let slice = 0, done = 0; slice < sizes.length; slice++) {
      for (let left = sizes[slice]; left > 0; left -= longestRun) {
        const end = width * Math.min(left, longestRun);
        random.fill(uniforms, end);
        for (let at = 0; at < end; at += width, done++) {
          const point = places ? places[done] : done;
          uniforms[at] = (slice + uniforms[at]) / sizes.length;
          regions[point] = this.#placeOne(at, points, dimensions * point);
        }
      }
    }
    return regions;
  }

  /** Turns the uniform numbers from `at` on into a point at `to`, and returns its region. */
  #placeOne(at: number, points: Float64Array, to: number): number {
    const { dimensions, coords } = this.#boxes;
    const region = this.#choice.pick(uniforms[at], uniforms[at + 1]);
    const source = this.regions ? this.regions.sources[region] : region;
    const from = source < 0 ? this.regions!.shared : coords;
    const low = 2 * dimensions * (source < 0 ? ~source : source);
    const high = low + dimensions;
    for (let axis = 0; axis < dimensions; axis++) {
      const uniform = uniforms[at + PICKS + axis];
      points[to + axis] = coordinateIn(from[low + axis], from[high + axis], uniform);
    }
    return region;
  }
}

/** How many of `count` uniform numbers fall into each of some equal slices of [0, 1). */
function sliceSizes(count: number, random: Random): Int32Array {
  const sizes = new Int32Array(Math.min(MAX_SLICES, Math.ceil(count / POINTS_PER_SLICE)));
  for (let left = count; left > 0; left -= uniforms.length) {
    const size = Math.min(left, uniforms.length);
    random.fill(uniforms, size);
    for (let i = 0; i < size; i++) sizes[uniforms[i] * sizes.length | 0]++;
  }
  return sizes;
}

/** The numbers below `count`, in any order with equal chance. */
function shuffled(count: number, random: Random): Int32Array {
  const order = identity(count);
  for (let i = 1; i < count; i++) {
    const other = random.next() * (i + 1) | 0;
    order[i] = order[other];
    order[other] = i;
  }
  return order;
}
