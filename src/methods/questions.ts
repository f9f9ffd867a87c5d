// How much two sets overlap, how deep the boxes lie, and what each box adds. The exact answers are
// totals of the recursion, which finds no sliver by subtracting. Each estimate is a count of its
// own. docs/questions.md has the arguments.
import { LimitError } from "../base/errors.ts";
import type { Work } from "../base/work.ts";
import { type ClassifiedBoxes, sliceBoxes } from "../geometry/boxes.ts";
import { depthsOf, firstBoxes, NO_BOX } from "../geometry/first_boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import type { Random } from "../sampling/random.ts";
import { type Accuracy, checkSamples, keptFor, trialsForParts } from "../sampling/tails.ts";
import { type Question, totalsOf } from "../threads/cell_kernel.ts";
import { measureByClasses, RegionEstimate } from "./classes.ts";
import { samplingSteps } from "./costs.ts";
import { pivotsSuffice } from "./exact/arithmetic.ts";
import { sumSlots } from "./exact/pivot.ts";
import { Recursion } from "./exact/recursion.ts";
import type { Estimate } from "./measurement.ts";
import { exactOrEstimate, type Part, type PlannerJob } from "./planner.ts";

export interface QuestionJob extends PlannerJob {
  method: "auto" | "exact" | "classes";
}

/** Estimates have samples. */
export interface Overlap {
  a: number;
  b: number;
  intersection: number;
  union: number;
  onlyA: number;
  onlyB: number;
  samples?: number;
}

export interface Depths {
  /** From depth 1 on, the volume in exactly so many boxes. The last stands for "or more". */
  volumes: number[];
  samples?: number;
}

export function overlapOf(
  [onlyA, onlyB, intersection]: ArrayLike<number> & Iterable<number>,
): Overlap {
  const a = onlyA + intersection;
  return { a, b: onlyB + intersection, intersection, union: a + onlyB, onlyA, onlyB };
}

/** The boxes before `firstOfB` are A. */
export function* measureOverlap(
  boxes: ClassifiedBoxes,
  firstOfB: number,
  job: QuestionJob,
  part: Part,
): Work<Overlap> {
  const plan = (): Work<Estimate<Overlap>> => planOverlap(boxes, firstOfB, job, part.random());
  return yield* answer(boxes, { kind: "comparison", bound: firstOfB }, {
    job,
    part,
    plan,
    fromTotals: overlapOf,
  });
}

export function* measureDepths(
  boxes: ClassifiedBoxes,
  deepest: number,
  job: QuestionJob,
  part: Part,
): Work<Depths> {
  const bound = Math.min(deepest, boxes.count);
  const plan = (): Work<Estimate<Depths>> => planDepths(boxes, bound, job, part.random());
  return yield* answer(boxes, { kind: "depth", bound }, {
    job,
    part,
    plan,
    fromTotals: (volumes) => ({ volumes }),
  });
}

/** Per box, the volume that it alone covers. */
export function* measureContributions(boxes: ClassifiedBoxes, job: PlannerJob): Work<Float64Array> {
  checkRange(boxes);
  const recursion = new Recursion(boxes, { kind: "contributions" }, job);
  const parts = yield* recursion.within(Infinity);
  if (!parts) throw outOfMemory();
  const { members } = recursion.tiling;
  if (!members) return parts;
  const volumes = new Float64Array(boxes.count);
  for (let i = 0; i < parts.length; i++) volumes[members[i]] += parts[i];
  return volumes;
}

function checkRange(boxes: ClassifiedBoxes): void {
  if (pivotsSuffice(boxes, false)) return;
  throw new LimitError(
    "these volumes leave the range of doubles; scale the axes so that sides are near 1",
  );
}

function outOfMemory(): LimitError {
  return new LimitError("the exact answer needs more working memory than --max-memory; raise that");
}

interface Ways<T> {
  job: QuestionJob;
  part: Part;
  plan(): Work<Estimate<T>>;
  fromTotals(totals: number[]): T;
}

function* answer<T>(
  boxes: ClassifiedBoxes,
  question: Question,
  { job, part, plan, fromTotals }: Ways<T>,
): Work<T> {
  checkRange(boxes);
  if (job.method === "classes") return yield* (yield* plan()).measure();
  const recursion = new Recursion(boxes, question, job);
  function* within(allowance: number): Work<T | undefined> {
    const results = yield* recursion.within(allowance);
    return results && fromTotals(sumSlots(results, totalsOf(question, 0)));
  }
  if (job.method === "auto" && boxes.dimensions > 1 && !job.layered) {
    return yield* exactOrEstimate(boxes, job, { share: part.share, within, plan });
  }
  const exact = yield* within(Infinity);
  if (!exact) throw outOfMemory();
  return exact;
}

/** Draws points of one union, to tell how parts of it share its volume. */
class PartSampler {
  /** A lower bound on the union's volume, and the volume that points are drawn from. */
  readonly least: number;
  readonly weight: number;
  readonly #regions: RegionEstimate;

  private constructor(regions: RegionEstimate) {
    const { unit, weight } = regions.sampler;
    this.#regions = regions;
    this.least = timesPowerOfTwo(regions.pilot.leastVolume, unit);
    this.weight = timesPowerOfTwo(weight, unit);
  }

  static *of(boxes: ClassifiedBoxes, job: PlannerJob, random: Random): Work<PartSampler> {
    const regions = new RegionEstimate(boxes, job, random, true);
    do yield* regions.runRound(); while (!regions.isPilotDone && !regions.isHopeless);
    return new PartSampler(regions);
  }

  /** Enough for so many parts of the union to be within epsilon times its volume, all at once. */
  trialsFor(accuracy: Accuracy, parts: number = 1): number {
    return trialsForParts(this.least / this.weight, accuracy, parts);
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
): Work<Estimate<Overlap>> {
  const job = { ...whole, delta: whole.delta / OVERLAP_CLAIMS };
  const sides = [sliceBoxes(boxes, 0, firstOfB), sliceBoxes(boxes, firstOfB, boxes.count)];
  const samplers: (PartSampler | undefined)[] = [];
  for (const side of sides) {
    samplers.push(side.count > 0 ? yield* PartSampler.of(side, job, random) : undefined);
  }
  // The side with the lower bound has enough points for the intersection too.
  const leasts = samplers.map((sampler) => sampler?.least ?? 0);
  const smaller = leasts[0] <= leasts[1] ? 0 : 1;
  const trials = samplers.map((sampler) => sampler?.trialsFor(job) ?? 0);

  function* measure(): Work<Overlap> {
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
      a,
      b,
      intersection,
      union,
      onlyA: own[0],
      onlyB: own[1],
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
): Work<Estimate<Depths>> {
  const sampler = yield* PartSampler.of(boxes, job, random);
  const trials = sampler.trialsFor(job, deepest);
  function* measure(): Work<Depths> {
    checkSamples(trials, job);
    const counts = new Float64Array(deepest);
    yield* sampler.draw(trials, (points, kept) => {
      for (const depth of depthsOf(boxes, points, kept, deepest, job.workers)) counts[depth - 1]++;
    });
    return {
      volumes: Array.from(counts, (count) => sampler.weight * count / trials),
      samples: trials,
    };
  }
  return { steps: samplingSteps(boxes, 2 * trials), measure };
}
