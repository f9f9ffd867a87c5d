// What `auto` does: the one place that chooses between an exact answer and an estimate. It compares
// the steps of `costs.ts`, and never looks at the points of the estimate, so it leaves the
// guarantee alone.
import { MAX_SAMPLES } from "../base/limits.ts";
import type { Work } from "../base/work.ts";
import type { Boxes, ClassifiedBoxes } from "../geometry/boxes.ts";
import { pilotSize } from "../sampling/pilot.ts";
import type { Random } from "../sampling/random.ts";
import { checkSamples, keptFor } from "../sampling/tails.ts";
import { type ClassesJob, ClassesPlan } from "./classes.ts";
import { loadingSteps, readingSteps, samplingSteps, SECOND, type Size } from "./costs.ts";
import { ExactAttempts, measureExactly, type Space } from "./exact.ts";
import type { Estimate, Measurement } from "./measurement.ts";

/**
 * Unless an epsilon is asked for, exactness is worth this long, or this many times an estimate's
 * run.
 */
const PATIENCE = SECOND / 2;
const EXACT_WORTH = 3;
/**
 * Past this many boxes in three or more dimensions, a job is run for speed, and the faster way
 * wins.
 */
const MOST_ORDINARY_BOXES = 1 << 19;
/** What an exact answer may take at an epsilon that is too tight to sample. */
const LAST_RESORT = 100 * SECOND;

/**
 * In times the cost of loading the boxes: the least that the recursion takes, and a shallow one.
 */
const LEAST_RECURSION = 5;
const SHALLOW_RECURSION = 100;
const RETRY_GROWTH = 1.5;
/** Few unions fill their regions so well that they need less than this share of `keptFor`. */
const LEAST_POINTS = 1 / 16;

export interface PlannerJob extends ClassesJob, Space {
  /** Whether an exact answer is worth some waiting: no epsilon was asked for. */
  prefersExact: boolean;
}

/** What sets one union of a job apart. */
export interface Part {
  /** Its share of the job's boxes. */
  share: number;
  random(): Random;
}

/** The steps that an exact answer may take, where an estimate would take `estimateSteps`. */
function allowanceFor(
  size: Size,
  estimateSteps: number,
  job: PlannerJob,
  share: number,
): number {
  const isOrdinary = size.dimensions <= 2 || size.count <= MOST_ORDINARY_BOXES;
  return job.prefersExact && isOrdinary
    ? patientAllowance(size, estimateSteps, share)
    : estimateSteps;
}

export function patientAllowance(
  { count, dimensions }: Size,
  estimateSteps: number,
  share: number,
): number {
  const reading = share * readingSteps({ count: count / share, dimensions });
  return Math.max(share * PATIENCE, EXACT_WORTH * (reading + estimateSteps) - reading);
}

/** Tries for one exact answer against ever dearer estimates. */
class Contest<T> {
  readonly #boxes: Boxes;
  readonly #job: PlannerJob;
  readonly #share: number;
  readonly #within: (allowance: number) => Work<T | undefined>;
  #tried = 0;

  constructor(
    boxes: Boxes,
    job: PlannerJob,
    share: number,
    within: (allowance: number) => Work<T | undefined>,
  ) {
    this.#boxes = boxes;
    this.#job = job;
    this.#share = share;
    this.#within = within;
  }

  /**
   * Against the least that an estimate can cost. It refuses an epsilon that only exactness meets.
   */
  *open(): Work<T | undefined> {
    const boxes = this.#boxes;
    const job = this.#job;
    const kept = keptFor(job);
    if (kept <= MAX_SAMPLES) {
      return yield* this.against(
        samplingSteps(boxes, Math.max(pilotSize(job), kept * LEAST_POINTS)),
      );
    }
    const exact = yield* this.#within(LAST_RESORT + readingSteps(boxes) * EXACT_WORTH);
    if (!exact) checkSamples(kept, job);
    return exact;
  }

  /**
   * Tries unless an earlier try had about as many steps, or a look would waste what it could save.
   */
  *against(estimateSteps: number, most: number = Infinity): Work<T | undefined> {
    const boxes = this.#boxes;
    const allowance = Math.min(most, allowanceFor(boxes, estimateSteps, this.#job, this.#share));
    const least = Math.max(RETRY_GROWTH * this.#tried, LEAST_RECURSION * loadingSteps(boxes));
    if (allowance <= least && boxes.dimensions > 1 && !this.#job.layered) return undefined;
    this.#tried = allowance;
    return yield* this.#within(allowance);
  }
}

export function* measureAutomatically(
  boxes: ClassifiedBoxes,
  job: PlannerJob,
  { share, random }: Part,
): Work<Measurement> {
  if (job.prefersExact && boxes.dimensions <= 2) return yield* measureExactly(boxes, job, job);
  const exact = new ExactAttempts(boxes, job, job);
  const contest = new Contest(boxes, job, share, (allowance) => exact.within(allowance));
  const quick = yield* contest.open();
  if (quick) return quick;
  // Against the pilot's word, if the recursion is so shallow that stopping it early would save
  // little.
  const plan = new ClassesPlan(boxes, job, random());
  const shallow = yield* contest.against(
    yield* plan.pilotRegions(),
    SHALLOW_RECURSION * loadingSteps(boxes),
  );
  if (shallow) return shallow;
  const estimate = yield* plan.choose();
  return (yield* contest.against(estimate.steps)) ?? (yield* estimate.measure());
}

/** The same choice for another question than the volume. */
export function* exactOrEstimate<T>(
  boxes: Boxes,
  job: PlannerJob,
  { share, within, plan }: {
    share: number;
    within(allowance: number): Work<T | undefined>;
    plan(): Work<Estimate<T>>;
  },
): Work<T> {
  const contest = new Contest(boxes, job, share, within);
  const quick = yield* contest.open();
  if (quick) return quick;
  const estimate = yield* plan();
  return (yield* contest.against(estimate.steps)) ?? (yield* estimate.measure());
}
