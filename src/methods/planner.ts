// What `auto` does: the one place that chooses between an exact answer and an estimate. It compares the
// steps of `costs.ts`, and never looks at the points of the estimate, so it leaves the guarantee alone.
import { type Buckets, someBuckets } from "../base/arrays.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import type { Work } from "../base/work.ts";
import type { Boxes, ClassifiedBoxes } from "../geometry/boxes.ts";
import { pilotSize } from "../sampling/pilot.ts";
import type { Random } from "../sampling/random.ts";
import { checkSamples, keptFor } from "../sampling/tails.ts";
import { type ClassesJob, ClassesPlan } from "./classes.ts";
import { loadingSteps, readingSteps, samplingSteps, SECOND } from "./costs.ts";
import { ExactAttempts, type Space } from "./exact.ts";
import { leastReliableVolume, pivotsSuffice } from "./exact/arithmetic.ts";
import { measureTiles, predictSteps, UNION } from "./exact/pivot.ts";
import { OVERRUN } from "./exact/recursion.ts";
import type { Measurement } from "./measurement.ts";

/** Unless an epsilon is asked for, exactness is worth this long, or this many times an estimate's run. */
const PATIENCE = SECOND / 2;
const EXACT_WORTH = 3;
/** Past this many boxes in three or more dimensions, a job is run for speed, and the faster way wins. */
const MOST_ORDINARY_BOXES = 1 << 19;
/** What an exact answer may take at an epsilon that is too tight to sample. */
const LAST_RESORT = 100 * SECOND;

/** In times the cost of loading the boxes: the least that the recursion takes, and a shallow one. */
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

type Size = Pick<Boxes, "count" | "dimensions">;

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

function patientAllowance(
  { count, dimensions }: Size,
  estimateSteps: number,
  share: number,
): number {
  const reading = share * readingSteps({ count: count / share, dimensions });
  return Math.max(share * PATIENCE, EXACT_WORTH * (reading + estimateSteps) - reading);
}

export function* measureAutomatically(
  boxes: ClassifiedBoxes,
  job: PlannerJob,
  { share, random }: Part,
): Work<Measurement> {
  const exact = new ExactAttempts(boxes, job, job);
  if (keptFor(job) > MAX_SAMPLES) {
    const measurement = yield* exact.within(LAST_RESORT + readingSteps(boxes) * EXACT_WORTH);
    if (measurement) return measurement;
    checkSamples(keptFor(job), job);
  }
  let tried = 0;
  /** Tries unless an earlier try had about as many steps, or a look would waste what it could save. */
  function* tryExact(allowance: number): Work<Measurement | undefined> {
    const isLine = boxes.dimensions === 1 || job.layered;
    if (
      !isLine && allowance <= Math.max(RETRY_GROWTH * tried, LEAST_RECURSION * loadingSteps(boxes))
    ) return undefined;
    tried = allowance;
    return yield* exact.within(allowance);
  }
  const against = (steps: number): number => allowanceFor(boxes, steps, job, share);

  // First against the least that an estimate can cost.
  const quick = yield* tryExact(
    against(samplingSteps(boxes, Math.max(pilotSize(job), keptFor(job) * LEAST_POINTS))),
  );
  if (quick) return quick;
  // Then against its pilot's word, if the recursion is so shallow that stopping it early saves little.
  const plan = new ClassesPlan(boxes, job, random());
  const fromRegions = yield* plan.pilotRegions();
  const shallow = yield* tryExact(
    Math.min(against(fromRegions), SHALLOW_RECURSION * loadingSteps(boxes)),
  );
  if (shallow) return shallow;
  // Last against the cheapest estimate.
  const estimate = yield* plan.choose();
  return (yield* tryExact(against(estimate.steps))) ?? (yield* estimate.measure());
}

/** With fewer groups, threads share the work within each instead. */
export const LEAST_GROUPS_AT_ONCE = 8;
/** One of many groups that takes longer than this is left for its own turn. */
const MOST_GROUP_STEPS = 2 * SECOND;

/** So is one with more boxes, which has tiles of its own. */
const MOST_GROUP_BOXES = 1 << 15;

/**
 * The exact volumes of many groups, if that suits the job as a whole. A group has 0 if it is not wanted,
 * or needs a turn of its own.
 */
export function* measureGroupsAtOnce(
  boxes: Boxes,
  { groups: all, isWanted, isExactAsked }: {
    groups: Buckets;
    isWanted(group: number): boolean;
    isExactAsked: boolean;
  },
  job: PlannerJob,
): Work<Float64Array | undefined> {
  const { order: members, starts } = someBuckets(
    all,
    (group, size) => size <= MOST_GROUP_BOXES && isWanted(group),
  );
  const { coords, dimensions } = boxes;
  const groups = { coords, dimensions, starts, members };
  if (members.length === 0 || !pivotsSuffice(boxes, job.discrete)) return undefined;
  const tiles = starts.length - 1;
  const size = { count: starts[tiles], dimensions };
  // A group is seldom estimated from fewer than half of the points that the sparsest one keeps.
  const estimateSteps = tiles *
    samplingSteps({ count: size.count / tiles, dimensions }, keptFor(job) / 2);
  let allowance = job.prefersExact ? patientAllowance(size, estimateSteps, 1) : estimateSteps;
  if (isExactAsked) allowance = Infinity;
  const likelySteps = loadingSteps(size) +
    (yield* predictSteps(groups, UNION, job.memory, allowance));
  if (likelySteps > allowance || likelySteps > tiles * MOST_GROUP_STEPS / OVERRUN) return undefined;
  const budget = { likelySteps, mostSteps: OVERRUN * allowance, mostTileSteps: MOST_GROUP_STEPS };
  const measured = yield* measureTiles(groups, UNION, budget, job);
  // A group that is tiny beside the others may have lost digits that it would keep on its own.
  const least = leastReliableVolume(boxes);
  return measured?.map((volume) => volume > least ? volume : 0);
}
