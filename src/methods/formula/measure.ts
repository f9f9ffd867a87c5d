// The probability that a formula holds, or the number of its models. docs/methods.md has the
// argument.

import { LimitError } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import { type Formula, termsOf } from "../../geometry/formula.ts";
import { LANES } from "../../kernels/formula/layout.ts";
import { Pilot } from "../../sampling/pilot.ts";
import type { Random } from "../../sampling/random.ts";
import { type Accuracy, checkSamples, trialsFor } from "../../sampling/tails.ts";
import { exactMeasurement } from "../exact.ts";
import { emptyMeasurement, type Measurement } from "../measurement.ts";
import type { PlannerJob } from "../planner.ts";
import { ExactFormula } from "./exact_formula.ts";
import { byFrequency, byRarity } from "./orders.ts";
import { FormulaSampler } from "./sampler.ts";
import { normalized } from "./terms.ts";

/** The first round of the pilot, and the factor by which each further one is longer. */
const FIRST_ROUND = 2 * LANES;
const ROUND_GROWTH = 4;

export function* measureFormula(
  whole: Formula,
  job: PlannerJob,
  { isExactAsked, random }: { isExactAsked: boolean; random: Random },
): Work<Measurement> {
  const formula = normalized(whole, byFrequency(whole));
  if (termsOf(formula) === 0) return emptyMeasurement(job.discrete);
  // An empty term is always true.
  const exact = formula.variables === 0
    ? exactMeasurement(1, job)
    : yield* new ExactFormula(whole, formula, job)[isExactAsked ? "atAnyCost" : "ifQuick"]();
  if (!exact && isExactAsked) {
    throw new LimitError(
      "this formula's decision diagram is past --max-memory; raise that, or drop --method exact",
    );
  }
  const { volume: { value, exponent }, count, ...found } = exact ??
    (yield* estimateFormula(forSampling(formula), job, random));
  // Each variable that was not measured doubles the models.
  const doublings = job.discrete ? whole.variables - (exact ? formula.variables : 0) : 0;
  return {
    ...found,
    volume: { value, exponent: exponent + doublings },
    count: count && count << BigInt(doublings),
  };
}

/** Without weights, the order by frequency will do. */
function forSampling(formula: Formula): Formula {
  const hasWeights = formula.chances.some((chance) => chance !== 1 / 2);
  return hasWeights ? normalized(formula, byRarity(formula)) : formula;
}

export function* estimateFormula(
  formula: Formula,
  accuracy: Accuracy,
  random: Random,
): Work<Measurement> {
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
