// The probability that a formula holds, or the number of its models. docs/methods.md has the
// argument.

import { LimitError } from "../../base/errors.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import type { Work } from "../../base/work.ts";
import { type Formula, termsOf, writeTermBox } from "../../geometry/formula.ts";
import { LANES } from "../../kernels/formula/layout.ts";
import { Pilot } from "../../sampling/pilot.ts";
import type { Random } from "../../sampling/random.ts";
import { type Accuracy, checkSamples, trialsFor } from "../../sampling/tails.ts";
import { SECOND } from "../costs.ts";
import { ExactAttempts, exactMeasurement } from "../exact.ts";
import { emptyMeasurement, type Measurement } from "../measurement.ts";
import type { PlannerJob } from "../planner.ts";
import { FormulaSampler } from "./sampler.ts";
import { normalized } from "./terms.ts";

/** Beyond so many terms times variables, `auto` makes no boxes to try for the exact value. */
const MAX_TRIED_SIZE = 1 << 20;
/** How long `auto` tries for it: without an epsilon that was asked for, and with one. */
const PATIENCE = SECOND / 2;
const BRIEF_PATIENCE = SECOND / 50;
/** The first round of the pilot, and the factor by which each further one is longer. */
const FIRST_ROUND = 2 * LANES;
const ROUND_GROWTH = 4;

export function* measureFormula(
  whole: Formula,
  job: PlannerJob,
  { isExactAsked, random }: { isExactAsked: boolean; random: Random },
): Work<Measurement> {
  const formula = normalized(whole);
  if (termsOf(formula) === 0) return emptyMeasurement(job.discrete);
  const exact = yield* exactly(formula, job, isExactAsked);
  if (!exact && isExactAsked) {
    throw new LimitError(
      "this formula has over 1,024 variables in use, or is too large for --max-memory as boxes; drop --method exact",
    );
  }
  const { volume: { value, exponent }, count, ...found } = exact ??
    (yield* estimate(formula, job, random));
  // Each variable that was not measured doubles the models.
  const doublings = job.discrete ? whole.variables - (exact ? formula.variables : 0) : 0;
  return {
    ...found,
    volume: { value, exponent: exponent + doublings },
    count: count && count << BigInt(doublings),
  };
}

function* exactly(
  formula: Formula,
  job: PlannerJob,
  isAsked: boolean,
): Work<Measurement | undefined> {
  const { variables: dimensions } = formula;
  const count = termsOf(formula);
  // An empty term is always true.
  if (dimensions === 0) return exactMeasurement(1, job);
  const maxSize = isAsked ? job.memory / 16 : MAX_TRIED_SIZE;
  if (dimensions > MAX_DIMENSIONS || count * dimensions > maxSize) return undefined;
  const coords = new Float64Array(2 * dimensions * count);
  for (let term = 0; term < count; term++) {
    writeTermBox(
      formula,
      term,
      coords.subarray(2 * dimensions * term, 2 * dimensions * (term + 1)),
      job.discrete,
    );
  }
  const allowance = isAsked ? Infinity : job.prefersExact ? PATIENCE : BRIEF_PATIENCE;
  return yield* new ExactAttempts({ coords, count, dimensions }, job, job).attempt(allowance);
}

function* estimate(formula: Formula, accuracy: Accuracy, random: Random): Work<Measurement> {
  const sampler = new FormulaSampler(formula, random);
  const { weight, unit } = sampler;
  const pilot = new Pilot(sampler.largest, accuracy);
  const needed = (): number => trialsFor(pilot.minVolume / weight, accuracy);
  // A round is worth its time while it is much shorter than the sample that it may shorten.
  for (let trials = FIRST_ROUND; ROUND_GROWTH * trials < needed(); trials *= ROUND_GROWTH) {
    pilot.observe({ trials, kept: yield* sampler.countKept(trials, "planning"), weight });
    checkSamples(trialsFor(pilot.maxVolume / weight, accuracy), accuracy);
  }
  const samples = needed();
  const kept = yield* sampler.countKept(samples, "sampling");
  return { method: "dnf", volume: { value: weight * (kept / samples), exponent: unit }, samples };
}
