import { OptionError } from "../base/errors.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import { survey } from "../geometry/survey.ts";
import { volumeIn } from "../geometry/volumes.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { coordinateIn } from "./coordinate.ts";
import type { Random } from "./random.ts";
import { type Draw, UnionSampler } from "./union_sampler.ts";

/** Exactly `count` kept points, or a p-sample with p = `density`. */
export type Amount = { count: number } | { density: number };

/** Without `isKept`, all are. */
export type KeptPoints = Pick<Draw, "count" | "kept" | "points"> & Partial<Pick<Draw, "isKept">>;

/** Up to so many looks at a side at worst, setting up a sampler costs more than it saves. */
const MAX_LOOKS = 1 << 14;
/** Enough to show the share that is kept. */
const FIRST_BATCH = 1 << 12;
/** A batch is a little larger than is likely to be needed, so that it is mostly the last. */
const MARGIN = 1.1;
const SPARE_POINTS = 64;

/**
 * Draws whose kept points are independent and uniform in the union, so that any prefix is a uniform
 * sample too.
 */
export function uniformDraws(
  boxes: ClassifiedBoxes,
  amount: Amount,
  random: Random,
  workers?: WorkerPool,
): Generator<KeptPoints> {
  if (
    "count" in amount && amount.count * boxes.count * boxes.count * boxes.dimensions <= MAX_LOOKS
  ) {
    return oneByOne(boxes, amount.count, random);
  }
  const sampler = new UnionSampler(boxes, random, { workers });
  return "count" in amount
    ? byCount(sampler, amount.count)
    : byDensity(sampler, amount.density, random);
}

/**
 * Karp and Luby's trials: a point of a box that is picked by volume is kept if no earlier box holds
 * it. At least one in n is kept, after at most n looks.
 */
function* oneByOne(boxes: ClassifiedBoxes, count: number, random: Random): Generator<KeptPoints> {
  const { coords, dimensions } = boxes;
  const { unit, sum } = survey(boxes);
  const stride = 2 * dimensions;
  const last = stride * (boxes.count - 1);
  const points = new Float64Array(count * dimensions);
  for (let to = 0; to < count * dimensions;) {
    let own = 0;
    for (let left = sum * random.next(); own < last; own += stride) {
      left -= volumeIn(unit, coords, own, dimensions);
      if (left < 0) break;
    }
    for (let axis = 0; axis < dimensions; axis++) {
      points[to + axis] = coordinateIn(
        coords[own + axis],
        coords[own + dimensions + axis],
        random.next(),
      );
    }
    let isEarlier = false;
    for (let at = 0; at < own && !isEarlier; at += stride) {
      isEarlier = true;
      for (let axis = 0; axis < dimensions && isEarlier; axis++) {
        const x = points[to + axis];
        isEarlier = coords[at + axis] <= x && x < coords[at + dimensions + axis];
      }
    }
    if (!isEarlier) to += dimensions;
  }
  yield { count, kept: count, points };
}

function* byCount(sampler: UnionSampler, count: number): Generator<Draw> {
  for (let left = count, rate = 0; left > 0;) {
    if (rate > 0) sampler.prepareFor(left / rate, Math.min(1, rate));
    const enough = Math.ceil(MARGIN * left / rate) + SPARE_POINTS;
    const first = Math.min(FIRST_BATCH, 2 * count + SPARE_POINTS);
    const draw = sampler.draw(rate > 0 ? Math.min(sampler.batchSize, enough) : first);
    rate = (draw.kept + 1) / draw.count;
    for (; draw.kept > left; draw.count--) draw.kept -= draw.isKept[draw.count - 1];
    left -= draw.kept;
    yield draw;
  }
}

function* byDensity(sampler: UnionSampler, density: number, random: Random): Generator<Draw> {
  const expected = (): number => timesPowerOfTwo(density, sampler.unit) * sampler.weight;
  sampler.prepareFor(expected(), 0);
  if (expected() > MAX_SAMPLES) {
    throw new OptionError(
      `--density ${density} would take more than the limit of 10^11 samples; lower it`,
    );
  }
  // The arrivals of a Poisson process within the expected number give a Poisson count.
  for (let left = expected() - random.exponential(); left > 0;) {
    let count = 0;
    for (; left > 0 && count < sampler.batchSize; count++) left -= random.exponential();
    yield sampler.draw(count);
  }
}
