// How much two sets overlap, how deep the boxes lie, and what each box adds. The exact answers are
// totals of a sweep or a recursion, which finds no sliver by subtracting. Each estimate is a count
// of its own. docs/questions.md has the arguments.
import { LimitError } from "../base/errors.ts";
import type { Work } from "../base/work.ts";
import { type ClassifiedBoxes, sliceBoxes } from "../geometry/boxes.ts";
import { depthsOf, firstBoxes } from "../geometry/first_boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import { survey } from "../geometry/survey.ts";
import type { Random } from "../sampling/random.ts";
import { type Accuracy, checkSamples, keptFor, trialsForParts } from "../sampling/tails.ts";
import type { RecursionQuestion } from "../threads/cell_kernel.ts";
import { NO_BOX } from "../threads/search_task.ts";
import { measureByClasses, RegionEstimate } from "./classes.ts";
import { samplingSteps } from "./costs.ts";
import { ExactTotals } from "./exact_totals.ts";
import type { Estimate } from "./measurement.ts";
import { exactOrEstimate, type PlannerJob, type Turn } from "./planner.ts";

export interface QuestionJob extends PlannerJob {
  method: "auto" | "exact" | "classes";
}

/** The question's totals, or an estimate with its samples. */
export interface QuestionResult {
  numbers: ArrayLike<number>;
  samples?: number;
}

export interface Overlap {
  a: number;
  b: number;
  intersection: number;
  union: number;
  onlyA: number;
  onlyB: number;
}

/** The totals of a comparison are the first three. An estimate has all six, each counted apart. */
export function overlapOf(numbers: Float64Array): Overlap {
  const [
    onlyA = 0,
    onlyB = 0,
    intersection = 0,
    a = onlyA + intersection,
    b = onlyB + intersection,
    union = a + onlyB,
  ] = numbers;
  return { a, b, intersection, union, onlyA, onlyB };
}

/** The boxes before `firstOfB` are A. */
export function measureOverlap(
  boxes: ClassifiedBoxes,
  firstOfB: number,
  job: QuestionJob,
  turn: Turn,
): Work<QuestionResult> {
  const plan = (): Work<Estimate<QuestionResult>> =>
    planOverlap(boxes, firstOfB, job, turn.random());
  return answer(boxes, { kind: "comparison", bound: firstOfB }, { job, turn, plan });
}

/**
 * From depth 1 on, the volume in exactly so many boxes. The one at `deepest` stands for "or more".
 */
export function measureDepths(
  boxes: ClassifiedBoxes,
  deepest: number,
  job: QuestionJob,
  turn: Turn,
): Work<QuestionResult> {
  const bound = Math.min(deepest, boxes.count);
  const plan = (): Work<Estimate<QuestionResult>> => planDepths(boxes, bound, job, turn.random());
  return answer(boxes, { kind: "depth", bound }, { job, turn, plan });
}

/** Per box, the volume that it alone covers. */
export function* measureContributions(
  boxes: ClassifiedBoxes,
  job: PlannerJob,
): Work<QuestionResult> {
  checkRange(boxes);
  const numbers = yield* new ExactTotals(boxes, { kind: "contributions" }, job).attempt(Infinity);
  if (!numbers) throw outOfMemory();
  return { numbers };
}

/** Below 2^this, a double has fewer digits. */
const MIN_EXPONENT = -1022;

/** An answer is a plain double, with no logarithm beside it. */
function checkRange(boxes: ClassifiedBoxes): void {
  const { unit, sum } = survey(boxes);
  checkLength(unit >= MIN_EXPONENT ? timesPowerOfTwo(sum, unit) : NaN);
}

/** The same for a total that is known. */
export function checkLength(total: number): void {
  if (total === 0 || (total >= 2 ** MIN_EXPONENT && total < Infinity)) return;
  throw new LimitError(
    "these volumes leave the range of doubles; scale the axes so that sides are near 1",
  );
}

function outOfMemory(): LimitError {
  return new LimitError("the exact answer needs more working memory than --max-memory; raise that");
}

interface Ways {
  job: QuestionJob;
  turn: Turn;
  plan(): Work<Estimate<QuestionResult>>;
}

function* answer(
  boxes: ClassifiedBoxes,
  question: RecursionQuestion,
  { job, turn, plan }: Ways,
): Work<QuestionResult> {
  checkRange(boxes);
  if (job.method === "classes") return yield* (yield* plan()).measure();
  const exactTotals = new ExactTotals(boxes, question, job);
  function* attempt(allowance: number): Work<QuestionResult | undefined> {
    const numbers = yield* exactTotals.attempt(allowance);
    return numbers && { numbers };
  }
  if (job.method === "auto" && boxes.dimensions > 1 && !job.layered) {
    return yield* exactOrEstimate(boxes, job, { share: turn.share, attempt, plan });
  }
  const exact = yield* attempt(Infinity);
  if (!exact) throw outOfMemory();
  return exact;
}

/** Draws points of one union, to tell how parts of it share its volume. */
class ShareSampler {
  /** A lower bound on the union's volume, and the volume that points are drawn from. */
  readonly least: number;
  readonly weight: number;
  readonly #regions: RegionEstimate;

  private constructor(regions: RegionEstimate) {
    const { unit, weight } = regions.sampler;
    this.#regions = regions;
    this.least = timesPowerOfTwo(regions.pilot.minVolume, unit);
    this.weight = timesPowerOfTwo(weight, unit);
  }

  static *of(boxes: ClassifiedBoxes, job: PlannerJob, random: Random): Work<ShareSampler> {
    const regions = new RegionEstimate(boxes, job, random, true);
    do yield* regions.runRound(); while (!regions.isPilotDone && !regions.isHopeless);
    return new ShareSampler(regions);
  }

  /** Enough for so many parts of the union to be within epsilon times its volume, all at once. */
  trialsFor(accuracy: Accuracy, parts: number = 1): number {
    const { pilot, sampler } = this.#regions;
    return trialsForParts(pilot.minVolume / sampler.weight, accuracy, parts);
  }

  /** Gives the kept points of each draw to `count`. */
  *draw(trials: number, count: (points: Float64Array, kept: number) => void): Work<void> {
    const { sampler } = this.#regions;
    const { dimensions } = sampler.boxes;
    for (let done = 0; done < trials;) {
      yield { phase: "sampling", done, total: trials };
      const draw = sampler.draw(Math.min(trials - done, sampler.batchSize));
      const { points, isKept } = draw;
      for (let i = 0, to = 0; i < draw.count; i++) {
        for (let axis = 0; isKept[i] && axis < dimensions; axis++) {
          points[to++] = points[i * dimensions + axis];
        }
      }
      count(points, draw.kept);
      done += draw.count;
    }
  }
}

/** A comparison promises six numbers at once. */
const OVERLAP_CLAIMS = 6;

function* planOverlap(
  boxes: ClassifiedBoxes,
  firstOfB: number,
  whole: PlannerJob,
  random: Random,
): Work<Estimate<QuestionResult>> {
  const job = { ...whole, delta: whole.delta / OVERLAP_CLAIMS };
  const sides = [sliceBoxes(boxes, 0, firstOfB), sliceBoxes(boxes, firstOfB, boxes.count)];
  const samplers: (ShareSampler | undefined)[] = [];
  for (const side of sides) {
    samplers.push(side.count > 0 ? yield* ShareSampler.of(side, job, random) : undefined);
  }
  // The side with the lower bound has enough points for the intersection too.
  const leasts = samplers.map((sampler) => sampler?.least ?? 0);
  const smaller = leasts[0] <= leasts[1] ? 0 : 1;
  const trials = samplers.map((sampler) => sampler?.trialsFor(job) ?? 0);

  function* measure(): Work<QuestionResult> {
    checkSamples(trials[0] + trials[1], job);
    const own = [0, 0];
    const shared = [0, 0];
    for (const [side, sampler] of samplers.entries()) {
      if (!sampler) continue;
      yield* sampler.draw(trials[side], (points, kept) => {
        const owners = firstBoxes(sides[1 - side], points, kept, job.workers);
        for (let i = 0; i < kept; i++) (owners[i] === NO_BOX ? own : shared)[side]++;
      });
      own[side] *= sampler.weight / trials[side];
      shared[side] *= sampler.weight / trials[side];
    }
    const [a, b] = [own[0] + shared[0], own[1] + shared[1]];
    const { volume, samples } = yield* measureByClasses(boxes, job, random);
    // Moving an estimate to where the others say that it must lie never takes it out of its bound.
    const intersection = Math.min(shared[smaller], a, b);
    const union = Math.min(Math.max(timesPowerOfTwo(volume.value, volume.exponent), a, b), a + b);
    return {
      numbers: [own[0], own[1], intersection, a, b, union],
      samples: samples + trials[0] + trials[1],
    };
  }
  return { steps: samplingSteps(boxes, 2 * (trials[0] + trials[1]) + keptFor(job) / 2), measure };
}

function* planDepths(
  boxes: ClassifiedBoxes,
  deepest: number,
  job: PlannerJob,
  random: Random,
): Work<Estimate<QuestionResult>> {
  const sampler = yield* ShareSampler.of(boxes, job, random);
  const trials = sampler.trialsFor(job, deepest);
  function* measure(): Work<QuestionResult> {
    checkSamples(trials, job);
    const counts = new Float64Array(deepest);
    yield* sampler.draw(trials, (points, kept) => {
      for (const depth of depthsOf(boxes, points, kept, deepest, job.workers)) counts[depth - 1]++;
    });
    return {
      numbers: counts.map((count) => sampler.weight * (count / trials)),
      samples: trials,
    };
  }
  return { steps: samplingSteps(boxes, 2 * trials), measure };
}
