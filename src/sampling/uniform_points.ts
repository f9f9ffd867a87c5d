import { OptionError } from "../base/errors.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import type { Random } from "./random.ts";
import { type Draw, UnionSampler } from "./union_sampler.ts";

/** Exactly `count` kept points, or a p-sample with p = `density`. */
export type Amount = { count: number } | { density: number };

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
): Generator<Draw> {
  const sampler = new UnionSampler(boxes, random, { workers });
  return "count" in amount
    ? byCount(sampler, amount.count)
    : byDensity(sampler, amount.density, random);
}

function* byCount(sampler: UnionSampler, count: number): Generator<Draw> {
  for (let left = count, rate = 0; left > 0;) {
    if (rate > 0) sampler.prepareFor(left / rate, Math.min(1, rate));
    const enough = Math.ceil(MARGIN * left / rate) + SPARE_POINTS;
    const draw = sampler.draw(rate > 0 ? Math.min(sampler.batchSize, enough) : FIRST_BATCH);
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
