// The choice between `exact` and `classes`. It rests on counted steps, never on the clock, so it is reproducible.
import type { Work } from "../base/work.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { pilotSize } from "../sampling/pilot.ts";
import type { Random } from "../sampling/random.ts";
import { type Accuracy, checkSamples, keptFor } from "../sampling/tails.ts";
import { measureByClasses, planClasses } from "./classes.ts";
import { isPredictable, measureExactly, type Space } from "./exact.ts";
import type { Measurement } from "./measurement.ts";

/** What sampling costs per coordinate of a point and of a box, in the steps of the exact method. */
const POINT_STEPS = 1.5, BOX_STEPS = 1;
/** What it costs to size a sample and to set up its regions, however few the boxes. */
const SETUP_STEPS = 6000;
/** What starting a process and reading its first bytes cost, in the same steps. */
export const START_STEPS = 1.5e6;
/** An attempt may cost this much of the rest of the run. Two of them then stay under a fifth of the whole. */
const ATTEMPT_SHARE = 1 / 8;
/** The attempt at an epsilon that is too tight to sample: the refusal that may follow must come within seconds. */
const LAST_RESORT_STEPS = 1e8;

export interface AutoJob extends Accuracy, Space {
  /** This union's share of `START_STEPS`. */
  startSteps: number;
  random(): Random;
}

export function* measureAutomatically(boxes: ClassifiedBoxes, job: AutoJob): Work<Measurement> {
  const budgetFor = (points: number): number => {
    if (points > MAX_SAMPLES) return isPredictable(boxes) ? Infinity : LAST_RESORT_STEPS;
    const sampling = job.startSteps + SETUP_STEPS +
      boxes.dimensions * (POINT_STEPS * points + BOX_STEPS * boxes.count);
    return isPredictable(boxes) ? sampling : ATTEMPT_SHARE * sampling;
  };
  if (keptFor(job) > MAX_SAMPLES) {
    const exact = yield* measureExactly(boxes, job, budgetFor(keptFor(job)));
    if (exact) return exact;
    checkSamples(keptFor(job), job);
  }
  // First within what sampling costs at the very least; then within what the pilot says that it will cost.
  const firstBudget = budgetFor(pilotSize(job)),
    quick = yield* measureExactly(boxes, job, firstBudget);
  if (quick) return quick;
  const plan = yield* planClasses(boxes, job, job.random()), budget = budgetFor(plan.trials);
  const exact = budget > 2 * firstBudget ? yield* measureExactly(boxes, job, budget) : undefined;
  return exact ?? (yield* measureByClasses(plan, false));
}
