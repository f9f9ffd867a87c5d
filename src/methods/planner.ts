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
import { ExactAttempts, measureExactly, type SpaceKind } from "./exact.ts";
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
const MAX_ORDINARY_BOXES = 1 << 19;
/** What an exact answer may take at an epsilon that is too tight to sample. */
const LAST_RESORT = 100 * SECOND;

/**
 * What the exact recursion takes at least, and where it stays shallow, as multiples of the cost of
 * loading the boxes.
 */
export const MIN_RECURSION = 5;
const SHALLOW_RECURSION = 100;
const RETRY_GROWTH = 1.5;
/** Few unions fill their regions so well that they need less than this share of `keptFor`. */
const MIN_POINTS = 1 / 16;

export interface PlannerJob extends ClassesJob, SpaceKind {
  /** Whether an exact answer is worth some waiting: no epsilon was asked for. */
  prefersExact: boolean;
  /**
   * Groups come in parts that depend on the chunks, so no answer may depend on the other groups.
   */
  isSorted?: boolean;
}

/** What sets one union of a job apart. */
export interface Turn {
  /** Its share of the job's boxes. */
  share: number;
  /** Its own random numbers. Each purpose gives others. */
  random(purpose?: string): Random;
}

/** The steps that an exact answer may take, where an estimate would take `estimateSteps`. */
export function allowanceFor(
  size: Size,
  estimateSteps: number,
  job: PlannerJob,
  share: number,
): number {
  const isOrdinary = size.dimensions <= 2 || size.count <= MAX_ORDINARY_BOXES;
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

/** Makes attempts at an exact answer, each limited by the expected cost of an estimate. */
class Contest<T> {
  readonly #boxes: Boxes;
  readonly #job: PlannerJob;
  readonly #share: number;
  readonly #attempt: (allowance: number) => Work<T | undefined>;
  #tried = 0;

  constructor(
    boxes: Boxes,
    job: PlannerJob,
    share: number,
    attempt: (allowance: number) => Work<T | undefined>,
  ) {
    this.#boxes = boxes;
    this.#job = job;
    this.#share = share;
    this.#attempt = attempt;
  }

  /**
   * The first attempt, limited by the least that any estimate can cost. If epsilon is too small to
   * sample for, it makes one long attempt instead, and refuses the job if that fails.
   */
  *open(): Work<T | undefined> {
    const boxes = this.#boxes;
    const job = this.#job;
    const kept = keptFor(job);
    if (kept <= MAX_SAMPLES) {
      return yield* this.against(
        samplingSteps(boxes, Math.max(pilotSize(job), kept * MIN_POINTS)),
      );
    }
    const exact = yield* this.#attempt(LAST_RESORT + readingSteps(boxes) * EXACT_WORTH);
    if (!exact) checkSamples(kept, job);
    return exact;
  }

  /**
   * Makes an attempt, unless an earlier one had about as many steps, or there are too few to load
   * the boxes and get anywhere.
   */
  *against(estimateSteps: number, maximum: number = Infinity): Work<T | undefined> {
    const boxes = this.#boxes;
    const allowance = Math.min(maximum, allowanceFor(boxes, estimateSteps, this.#job, this.#share));
    const least = Math.max(RETRY_GROWTH * this.#tried, MIN_RECURSION * loadingSteps(boxes));
    if (allowance <= least && boxes.dimensions > 1 && !this.#job.layered) return undefined;
    this.#tried = allowance;
    return yield* this.#attempt(allowance);
  }
}

export function* measureAutomatically(
  boxes: ClassifiedBoxes,
  job: PlannerJob,
  { share, random }: Turn,
): Work<Measurement> {
  if (job.prefersExact && boxes.dimensions <= 2) return yield* measureExactly(boxes, job, job);
  const exact = new ExactAttempts(boxes, job, job);
  const contest = new Contest(boxes, job, share, (allowance) => exact.attempt(allowance));
  const quick = yield* contest.open();
  if (quick) return quick;
  // The pilot tells what sampling would cost, and the recursion gets that long. It gets no more
  // than a shallow recursion needs, because `choose` may find a cheaper estimate that stops a deep
  // one early.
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
  { share, attempt, plan }: {
    share: number;
    attempt(allowance: number): Work<T | undefined>;
    plan(): Work<Estimate<T>>;
  },
): Work<T> {
  const contest = new Contest(boxes, job, share, attempt);
  const quick = yield* contest.open();
  if (quick) return quick;
  const estimate = yield* plan();
  return (yield* contest.against(estimate.steps)) ?? (yield* estimate.measure());
}

/**
 * Under `isSorted`, each group is treated as this share of the job, whose size is not known yet.
 */
const SORTED_SHARE = 1 / 16;

export function shareOf(size: number, all: number, { isSorted }: PlannerJob): number {
  return isSorted ? SORTED_SHARE : size / all;
}
