import { InputError } from "../base/errors.ts";
import { type Control, perform } from "../base/work.ts";
import { inLibraryTerms, withLibraryErrors } from "../options/wording.ts";
import { estimateByCoverage } from "../sampling/coverage.ts";
import { freshSeed, Random } from "../sampling/random.ts";
import { accuracyOf } from "../sampling/tails.ts";

/** A set that answers the paper's three queries. */
export interface Measurable<Point> {
  /** Its volume, or for a finite set its size. */
  volume(): number;
  /** A uniform point of it. All randomness comes from `random`, which is uniform in [0, 1). */
  sample(random: () => number): Point;
  /** Whether it holds the point. */
  contains(point: Point): boolean;
}

/** How well to estimate. */
export interface EstimateOptions extends Control {
  /** The relative error, between 0 and 1. The default is 0.01. */
  epsilon?: number;
  /** The chance of missing it, between 0 and 1. The default is 0.01. */
  delta?: number;
  /** By default a fresh seed is drawn, and reported. */
  seed?: string | number;
}

/** A volume that is within `epsilon` of the truth, with probability at least `1 - delta`. */
export interface Estimate {
  /** The estimate. */
  volume: number;
  /** The lower end of the interval that holds the true volume. */
  lower: number;
  /** The upper end of that interval. */
  upper: number;
  /** The queries of all three kinds that were asked. */
  queries: number;
  /** Gives the same estimate again. */
  seed: string;
}

/**
 * The volume of a union of n objects, by Karp, Luby and Madras's algorithm, in O(n log(1/delta) /
 * epsilon^2) queries.
 *
 * @example
 * ```ts
 * import { estimateUnion, type Measurable } from "boxvol/oracle";
 * import assert from "node:assert/strict";
 *
 * const multiplesOf = (step: number): Measurable<number> => ({
 *   volume: () => 600 / step,
 *   sample: (random) => step * Math.floor(random() * 600 / step),
 *   contains: (x) => x % step === 0,
 * });
 * const sets = [multiplesOf(2), multiplesOf(3)];
 * const { lower, upper } = await estimateUnion(sets, { seed: "example" });
 * assert.ok(lower <= 400 && 400 <= upper);
 * ```
 */
export async function estimateUnion<Point>(
  objects: Iterable<Measurable<Point>>,
  options: EstimateOptions = {},
): Promise<Estimate> {
  const accuracy = withLibraryErrors(() => accuracyOf(options));
  const seed = String(options.seed ?? freshSeed());
  const random = new Random(seed, "objects");
  const all = [...objects];
  const allVolumes = all.map((object) => object.volume());
  const bad = allVolumes.findIndex((volume) => !(Number.isFinite(volume) && volume >= 0));
  if (bad >= 0) {
    throw new InputError(`the volume of object ${bad + 1} is not a finite number from 0 up`);
  }
  const solid = all.filter((_, i) => allVolumes[i] > 0);
  const volumes = Float64Array.from(allVolumes.filter((volume) => volume > 0));
  if (solid.length === 0) return { volume: 0, lower: 0, upper: 0, queries: all.length, seed };
  if (volumes.reduce((sum, volume) => sum + volume) === Infinity) {
    throw new InputError(
      "the volumes add up to more than a double holds; give them in a larger unit",
    );
  }

  const uniform = (): number => random.next();
  let point: Point;
  let source = 0;
  let queries = all.length;
  const sample = (object: number): void => {
    queries++;
    source = object;
    point = solid[object].sample(uniform);
  };
  // An object holds its own sample, even where rounding has put that just outside.
  const contains = (object: number): boolean => {
    if (object === source) return true;
    queries++;
    return solid[object].contains(point);
  };
  const { volume } = await perform(
    estimateByCoverage({ volumes, sample, contains }, accuracy, random),
    options,
  ).catch((error) => {
    throw inLibraryTerms(error);
  });
  return {
    volume,
    lower: volume / (1 + accuracy.epsilon),
    upper: volume / (1 - accuracy.epsilon),
    queries,
    seed,
  };
}
