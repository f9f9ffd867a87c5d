// Sample sizes from tail bounds that hold for every size. docs/algorithm.md has the arguments.
import { demand, OptionError } from "../base/errors.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import { defaultOf } from "../options/definitions.ts";

/** The promise: a relative error of at most `epsilon`, except with probability `delta`. */
export interface Accuracy {
  epsilon: number;
  delta: number;
}

/** Checks both, and fills in the defaults. */
export function accuracyOf(options: Partial<Accuracy>): Accuracy {
  const { epsilon = defaultOf<number>("epsilon"), delta = defaultOf<number>("delta") } = options;
  for (const [name, value] of Object.entries({ epsilon, delta })) {
    demand(
      typeof value === "number" && value > 0 && value < 1,
      `--${name} must lie between 0 and 1, such as 0.01`,
    );
  }
  return { epsilon, delta };
}

/** The share of delta that is spent on choosing the sample's size. */
const PLANNING_SHARE = 0.02;

/**
 * ln P(Z > z) for a standard normal Z and z >= 0. Logarithms, because delta may be as small as a
 * double can be.
 */
export function logNormalTail(z: number): number {
  const logDensity = -z * z / 2 - Math.log(2 * Math.PI) / 2;
  if (z > 3) {
    let fraction = z;
    for (let depth = 60; depth > 0; depth--) fraction = z + depth / fraction;
    return logDensity - Math.log(fraction);
  }
  let sum = 0;
  for (let term = z, odd = 3; term > 1e-18; term *= z * z / odd, odd += 2) sum += term;
  return Math.log(0.5 - Math.exp(logDensity) * sum);
}

/**
 * The Kullback-Leibler divergence of a coin with chance `rate * (1 + change)` from one with chance
 * `rate`.
 */
function divergence(rate: number, change: number): number {
  const other = rate * (1 + change);
  if (other >= 1 || rate >= 1) return Infinity;
  return other * Math.log1p(change) + (1 - other) * Math.log1p(-rate * change / (1 - rate));
}

/** Zubkov and Serov's bound on a binomial tail, which is sharp to within one count. */
function logBinomialTail(trials: number, rate: number, change: number): number {
  return logNormalTail(Math.sqrt(2 * trials * Math.max(0, divergence(rate, change))));
}

/**
 * Chernoff's bound on the chance that a Poisson count strays to `mean * (1 + change)` or beyond.
 */
function logPoissonTail(mean: number, change: number): number {
  return -mean * ((1 + change) * Math.log1p(change) - change);
}

/** Whether two chances, given as logarithms, fit into what planning leaves of delta. */
function fitInto(delta: number, first: number, second: number): boolean {
  return Math.exp(first - Math.log(delta)) + Math.exp(second - Math.log(delta)) <=
    1 - PLANNING_SHARE;
}

/**
 * A number that passes, at most 0.1% above the least one that does; those above a passing one must
 * pass too.
 */
function minPassing(start: number, passes: (x: number) => boolean): number {
  let low = start;
  let high = 2 * start;
  for (; high < Infinity && !passes(high); high *= 2) low = high;
  while (high > 1.001 * low && high < Infinity) {
    const middle = low / 2 + high / 2;
    if (passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/**
 * Enough points for the share that is kept to meet `accuracy`, if each is kept with chance
 * `minRate` or more.
 */
export function trialsFor(minRate: number, { epsilon, delta }: Accuracy): number {
  const rate = Math.min(minRate, 1);
  return Math.ceil(minPassing(1 / (rate * epsilon), (trials) => {
    const change = epsilon - 1 / (trials * rate);
    return fitInto(
      delta,
      logBinomialTail(trials, rate, change),
      logBinomialTail(trials, rate, -change),
    );
  }));
}

/** The share of epsilon that is left for the rounding of what was settled, and of the weights. */
const ROUNDING_SHARE = 2 ** -10;

/** The z at which the two tails of a normal distribution just fit into what planning leaves. */
function deviationsFor(delta: number): number {
  return minPassing(2 ** -10, (z) => fitInto(delta, logNormalTail(z), logNormalTail(z)));
}

/**
 * Enough points for `settled` plus the share that is kept to meet `accuracy`, if each is kept with
 * the chance `minRate` or more. `settled` is in units of the weight that they are drawn from.
 */
export function trialsBeside(settled: number, minRate: number, accuracy: Accuracy): number {
  const epsilon = accuracy.epsilon * (1 - ROUNDING_SHARE);
  const least = Math.min(1, minRate);
  // Of all rates within the error of one that is possible, this has the most noise for its volume.
  const worst = Math.max(least - epsilon * (least + settled), settled / (1 + 2 * settled));
  const noise = Math.sqrt(worst * (1 - worst)) / (worst + settled);
  const forNoise = (deviationsFor(accuracy.delta) * (1 + epsilon) * noise / epsilon) ** 2;
  return Math.ceil(forNoise + 2 / (epsilon * (least + settled)));
}

/**
 * Enough points for the shares of `parts` events to be within epsilon times q of their chances, all
 * at once, for any q from `minRate` up that none of those chances exceeds.
 */
export function trialsForParts(
  minRate: number,
  { epsilon, delta }: Accuracy,
  parts: number,
): number {
  const rate = Math.min(1, minRate);
  const variance = Math.min(1 / 4, rate * (1 + epsilon));
  const error = epsilon * rate;
  return Math.ceil(variance * (deviationsFor(delta / parts) / error) ** 2 + 2 / error);
}

let lastAsked: (Accuracy & { kept: number }) | undefined;

/**
 * The points that must be kept when nearly all are discarded: about 67,000 for epsilon = delta =
 * 0.01.
 */
export function keptFor({ epsilon, delta }: Accuracy): number {
  // Every group of a job asks the same.
  if (lastAsked?.epsilon !== epsilon || lastAsked.delta !== delta) {
    lastAsked = { epsilon, delta, kept: trialsFor(1e-9, { epsilon, delta }) * 1e-9 };
  }
  return lastAsked.kept;
}

/**
 * A lower bound on the chance of being kept. Over rounds 1, 2, ... together, it errs with
 * `PLANNING_SHARE` of delta.
 */
export function minRate(
  { kept, trials }: { kept: number; trials: number },
  round: number,
  delta: number,
): number {
  if (kept < 2) return 0;
  const seen = (kept - 1) / trials;
  const logRisk = Math.log(delta) + Math.log(PLANNING_SHARE) - round * Math.LN2;
  return seen /
    (1 +
      minPassing(
        1e-9,
        (change) => logBinomialTail(trials, seen / (1 + change), change) <= logRisk,
      ));
}

/** The points that a sample must be able to hold if its density is lowered whenever it is full. */
export function sketchCapacity({ epsilon, delta }: Accuracy): number {
  const mean = minPassing(
    1,
    (x) => fitInto(delta, logPoissonTail(x, epsilon), logPoissonTail(x, -epsilon)),
  );
  // No stream has more than 2^53 blocks.
  const logRisk = Math.log(delta) + Math.log(PLANNING_SHARE) - 53 * Math.LN2;
  return Math.ceil(
    mean * (1 + minPassing(1e-9, (change) => logPoissonTail(mean, change) <= logRisk)),
  );
}

/**
 * The steps per object that the self-adjusting coverage algorithm needs. docs/methods.md has the
 * argument.
 */
export function coverageSteps({ epsilon, delta }: Accuracy): number {
  const logTail = (steps: number, expected: number): number =>
    -((Math.sqrt(steps) - Math.sqrt(expected)) ** 2);
  return minPassing(
    (1 + epsilon) / epsilon,
    (steps) =>
      fitInto(
        delta,
        logTail(steps, steps / (1 + epsilon) + 1),
        logTail(steps, steps / (1 - epsilon)),
      ),
  );
}

/** Refuses a job of more samples than the limit. */
export function checkSamples(samples: number, { epsilon }: Accuracy): void {
  if (samples <= MAX_SAMPLES) return;
  throw new OptionError(
    `--epsilon ${epsilon} would take more than the limit of 10^11 samples; ` +
      `raise it, or use --method exact`,
  );
}
