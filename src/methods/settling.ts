// The plan of `classes` that settles cells exactly and samples the rest. docs/algorithm.md has the
// argument.
import type { Work } from "../base/work.ts";
import { type Boxes, sharesCorner } from "../geometry/boxes.ts";
import { type Pilot, TELLING_KEPT } from "../sampling/pilot.ts";
import type { Random } from "../sampling/random.ts";
import { SettledCells } from "../sampling/settled_cells.ts";
import { type Accuracy, checkSamples, trialsBeside } from "../sampling/tails.ts";
import { firstSplitSteps, leafSteps, loadingSteps, POINTS_AT_ONCE, SECOND } from "./costs.ts";
import { pivotsSuffice } from "./exact/arithmetic.ts";
import type { Estimate, Measurement } from "./measurement.ts";

/**
 * Until settling looks cheaper than sampling from regions, it may take this share of that plan's
 * steps.
 */
const TRIAL_SHARE = 1 / 6;
/** At any epsilon, a refusal for too many samples must come within about this long. */
const MAX_SPLITTING = 20 * SECOND;
/** Each round splits the leaves that are heavier than this share of the last round's bound. */
const SHRINKAGE = 1 / 3;
/** A round costs about as much as all before it, and saves about half of the sampling. */
const WORTH_A_ROUND = 2;
/** The pilot among the leaves has this share of the points that are likely to be needed. */
const PILOT_SHARE = 1 / 16;
/** A pilot of m points saves about 1/√m of N, so its best size is some multiple of N^(2/3). */
const PILOT_GROWTH = 10;

export interface SettlingJob extends Accuracy {
  pilot: Pilot;
  random: Random;
  memory: number;
}

/** Splits for as long as that saves more than it costs. Nothing unless it beats `rivalSteps`. */
export function* planSettling(
  boxes: Boxes,
  job: SettlingJob,
  rivalSteps: number,
): Work<Estimate | undefined> {
  const faces = boxes.dimensions * (sharesCorner(boxes) ? 1 : 2);
  const trialSteps = TRIAL_SHARE * rivalSteps;
  if (loadingSteps(boxes) + firstSplitSteps(boxes, faces) > trialSteps) return undefined;
  const cells = pivotsSuffice(boxes, false)
    ? SettledCells.of(boxes, job.random, job.memory)
    : undefined;
  if (!cells) return undefined;

  function pointSteps(): number {
    const points = trialsAt(job.pilot.likelyVolume, cells!, job);
    return leafSteps(faces, points, cells!.boxesMet(points, POINTS_AT_ONCE));
  }
  let steps = pointSteps();
  for (let weight = cells.weight; steps > WORTH_A_ROUND * cells.steps; weight *= SHRINKAGE) {
    const isWinning = cells.steps + steps < rivalSteps;
    const maximum = Math.min(isWinning ? cells.steps + steps : trialSteps, MAX_SPLITTING);
    const isWhole = yield* cells.refine(SHRINKAGE * weight, maximum);
    if (job.pilot.last.kept < TELLING_KEPT && cells.weight > 0) {
      yield* runPilot(cells, job.pilot, POINTS_AT_ONCE);
    }
    steps = pointSteps();
    if (!isWhole) break;
  }
  if (steps <= rivalSteps) return { steps, measure: () => measure(cells, job) };
  cells.release();
  return undefined;
}

/** The points that suffice if the union has at least this volume. */
function trialsAt(volume: number, { settled, weight }: SettledCells, accuracy: Accuracy): number {
  return weight === 0
    ? 0
    : trialsBeside(settled / weight, Math.max(0, volume - settled) / weight, accuracy);
}

function* runPilot(cells: SettledCells, pilot: Pilot, trials: number): Work<void> {
  const { weight, settled } = cells;
  pilot.observe({ trials, kept: yield* cells.keptOf(trials, "planning"), weight, settled });
}

function* measure(cells: SettledCells, job: SettlingJob): Work<Measurement> {
  const { pilot } = job;
  const { settled, weight } = cells;
  checkSamples(trialsAt(pilot.maxVolume, cells, job), job);
  const likely = trialsAt(pilot.likelyVolume, cells, job);
  if (trialsAt(pilot.minVolume, cells, job) > (1 + 2 * PILOT_SHARE) * likely) {
    const size = Math.min(PILOT_SHARE * likely, PILOT_GROWTH * likely ** (2 / 3));
    yield* runPilot(cells, pilot, Math.ceil(size));
  }
  const trials = trialsAt(pilot.minVolume, cells, job);
  checkSamples(trials, job);
  const kept = yield* cells.keptOf(trials, "sampling");
  cells.release();
  const value = settled + (trials > 0 ? weight * kept / trials : 0);
  return { method: "classes", volume: { value, exponent: 0 }, samples: trials };
}
