// Algorithm 2 of Bringmann, Larsen, Nusser, Rotenberg and Wang (SoCG 2025), reshaped for speed as
// docs/algorithm.md lists: O((n + 1/epsilon^2) log^O(d) n) expected.
import { identity } from "../base/arrays.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import type { Work } from "../base/work.ts";
import { type ClassifiedBoxes, sharesCorner } from "../geometry/boxes.ts";
import { arePiled, survey, volumesIn } from "../geometry/survey.ts";
import { Pilot, pilotSize, TELLING_KEPT } from "../sampling/pilot.ts";
import type { Random } from "../sampling/random.ts";
import { type Accuracy, checkSamples, keptFor, trialsFor } from "../sampling/tails.ts";
import { type Draw, UnionSampler } from "../sampling/union_sampler.ts";
import { samplingSteps } from "./costs.ts";
import type { Means } from "./exact/pivot.ts";
import type { Estimate, Measurement, Tally } from "./measurement.ts";
import { planSettling } from "./settling.ts";

export interface ClassesJob extends Accuracy, Means {
  /** Tallies need points from all over the union, so nothing is settled. */
  perClass?: boolean;
}

/** The first round is only to show what sampling will cost. */
const FIRST_ROUND = 4096;
/**
 * The cost of sampling is known well enough once `TELLING_KEPT` points are kept, or this many
 * drawn.
 */
const TELLING_TRIALS = 1 << 20;
/** A round is at most this many times the last, so that a hopeless run is soon refused. */
const MAX_GROWTH = 16;
/** Sampling of fewer steps is over before the recursion's code has warmed up. */
const MIN_WORTH_SETTLING = 3e7;

/** From here on a front fills so little of any region that settling always wins. */
const MIN_FRONT_DIMENSIONS = 5;
const MIN_FRONT_POINTS = 100;

export function* measureByClasses(
  boxes: ClassifiedBoxes,
  job: ClassesJob,
  random: Random,
): Work<Measurement> {
  const plan = new ClassesPlan(boxes, job, random);
  yield* plan.pilotRegions();
  return yield* (yield* plan.choose()).measure();
}

/** Finds the cheapest way to sample, in two steps, so that a planner can stop between them. */
export class ClassesPlan {
  readonly #boxes: ClassifiedBoxes;
  readonly #job: ClassesJob;
  readonly #random: Random;
  #regions?: RegionEstimate;

  constructor(boxes: ClassifiedBoxes, job: ClassesJob, random: Random) {
    this.#boxes = boxes;
    this.#job = job;
    this.#random = random;
  }

  /** Gives the steps that sampling from regions would take; for a front, the least it could. */
  *pilotRegions(): Work<number> {
    const boxes = this.#boxes;
    const isWide = boxes.dimensions >= MIN_FRONT_DIMENSIONS && boxes.count >= MIN_FRONT_POINTS;
    yield { phase: "planning", done: 0 };
    if (isWide && !this.#job.perClass && sharesCorner(boxes) && !arePiled(boxes)) {
      return samplingSteps(boxes, keptFor(this.#job));
    }
    return (yield* this.#pilotedRegions()).steps;
  }

  *choose(): Work<Estimate> {
    const regions = this.#regions;
    if (regions && (this.#job.perClass || regions.steps < MIN_WORTH_SETTLING)) return regions;
    const pilot = regions?.pilot ?? new Pilot(survey(this.#boxes).largest, this.#job);
    const job = { ...this.#job, pilot, random: this.#random };
    const settling = yield* planSettling(this.#boxes, job, regions?.steps ?? Infinity);
    return settling ?? regions ?? (yield* this.#pilotedRegions());
  }

  *#pilotedRegions(): Work<RegionEstimate> {
    const regions = new RegionEstimate(this.#boxes, this.#job, this.#random, false);
    this.#regions = regions;
    while (true) {
      yield* regions.runRound();
      const { kept, trials } = regions.pilot.last;
      if (regions.isPilotDone || kept >= TELLING_KEPT || trials >= TELLING_TRIALS) return regions;
    }
  }
}

/**
 * Draws from regions that cover the union. The share that is kept, times their volume, is unbiased.
 */
export class RegionEstimate implements Estimate {
  readonly pilot: Pilot;
  readonly sampler: UnionSampler;
  readonly #job: ClassesJob;
  #piloted = 0;

  constructor(boxes: ClassifiedBoxes, job: ClassesJob, random: Random, needsPoints: boolean) {
    const sampler = new UnionSampler(boxes, random, { workers: job.workers, needsPoints });
    this.sampler = sampler;
    this.#job = job;
    this.pilot = new Pilot(sampler.largestVolume, job);
  }

  get steps(): number {
    const { boxes, isFromOneBox } = this.sampler;
    return samplingSteps(boxes, this.#trialsAt(this.pilot.likelyVolume), isFromOneBox);
  }

  #trialsAt(volume: number): number {
    return trialsFor(volume / this.sampler.weight, this.#job);
  }

  get #nextRound(): number {
    const { last, likelyVolume } = this.pilot;
    const enough = pilotSize(this.#job);
    if (last.trials === 0) return Math.min(enough, FIRST_ROUND);
    const wanted = Math.ceil(enough / Math.min(1, likelyVolume / this.sampler.weight));
    return Math.min(wanted, MAX_GROWTH * last.trials);
  }

  /** Whether a further round would cost more than the points that it could save. */
  get isPilotDone(): boolean {
    const { last, minVolume, likelyVolume } = this.pilot;
    const saving = this.#trialsAt(minVolume) - this.#trialsAt(likelyVolume);
    // A round also costs a pass over the boxes, and a box takes about a quarter of a point's time.
    const cost = 2 * this.#nextRound + this.sampler.boxes.count / 4;
    return 2 * last.kept >= pilotSize(this.#job) || saving < cost;
  }

  /** Whether the pilot has ruled out that the limit of samples suffices. */
  get isHopeless(): boolean {
    return this.#trialsAt(this.pilot.maxVolume) > MAX_SAMPLES;
  }

  *runRound(): Work<void> {
    const sampler = this.sampler;
    const trials = this.#nextRound;
    let kept = 0;
    for (let left = trials; left > 0;) {
      const ahead = this.#piloted === 0 ? pointsAhead(sampler, this.#job) : 0;
      const draw = sampler.draw(Math.min(left, sampler.batchSize), ahead);
      kept += draw.kept;
      left -= draw.count;
      this.#piloted += draw.count;
      yield { phase: "planning", done: this.#piloted };
    }
    this.pilot.observe({ trials, kept, weight: sampler.weight });
    const { likelyVolume } = this.pilot;
    sampler.prepareFor(this.#trialsAt(likelyVolume), likelyVolume / sampler.weight);
  }

  *measure(): Work<Measurement> {
    const sampler = this.sampler;
    const job = this.#job;
    while (!this.isPilotDone && !this.isHopeless) yield* this.runRound();
    const trials = this.#trialsAt(this.pilot.minVolume);
    checkSamples(trials, job);
    const tallies = job.perClass ? new Map<number, Tally>() : undefined;
    const tally = tallies && tallier(sampler, tallies);
    let kept = 0;
    for (let done = 0; done < trials;) {
      yield { phase: "sampling", done, total: trials };
      const left = trials - done;
      const draw = sampler.draw(Math.ceil(left / Math.ceil(left / sampler.batchSize)));
      tally?.(draw);
      kept += draw.kept;
      done += draw.count;
    }
    const volume = { value: kept / trials * sampler.weight, exponent: sampler.unit };
    return { method: "classes", volume, samples: trials, tallies };
  }
}

/**
 * Where most points are kept, the first pass over many boxes can locate all that the estimate
 * needs. Deep overlap calls for fewer: more of them are kept, and each costs more.
 */
function pointsAhead(
  { boxes, boxVolumes, weight, regionOf }: UnionSampler,
  accuracy: Accuracy,
): number {
  const overlap = Math.max(1, Math.log2(boxVolumes / weight) / 2);
  const points = Math.min(
    boxes.count / BOXES_PER_POINT_AHEAD,
    keptFor(accuracy) / KEPT_PER_POINT_AHEAD,
  );
  return Math.floor(regionOf ? points / overlap : OWN_BOXES_AHEAD * points);
}

/** One extra point for so many boxes adds little to a pass over them. The second number sets how many
 * points suffice for the whole estimate, if three quarters of them are kept. */
const BOXES_PER_POINT_AHEAD = 32;
const KEPT_PER_POINT_AHEAD = 2.8;
/**
 * Where points are drawn from the boxes themselves, only about half are kept, so this many times
 * more are needed.
 */
const OWN_BOXES_AHEAD = 1.8;

/**
 * A kept point counts for the class of its first box; a discarded one for its region's largest's.
 */
function tallier(
  { boxes, regionOf = identity(boxes.count), unit }: UnionSampler,
  tallies: Map<number, Tally>,
): (draw: Draw) => void {
  const largestOf = new Int32Array(boxes.count).fill(-1);
  const volumes = volumesIn(unit, boxes);
  regionOf.forEach((region, box) => {
    if (largestOf[region] < 0 || volumes[box] > volumes[largestOf[region]]) largestOf[region] = box;
  });
  return ({ count, isKept, owners, regions }) => {
    for (let i = 0; i < count; i++) {
      const shape = boxes.classOf[isKept[i] ? owners[i] : largestOf[regions[i]]];
      const tally = tallies.get(shape) ?? { drawn: 0, kept: 0 };
      tallies.set(shape, tally);
      tally.drawn++;
      tally.kept += isKept[i];
    }
  };
}
