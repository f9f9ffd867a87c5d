// Many small unions in one go: each is a tile of the recursion, and threads share those.
import { type Buckets, someBuckets } from "../base/arrays.ts";
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { keptFor } from "../sampling/tails.ts";
import type { RecursionQuestion, Tiling } from "../threads/cell_kernel.ts";
import type { SlotTotals } from "../threads/cell_task.ts";
import { loadingSteps, samplingSteps, SECOND, type Size, sweepSteps } from "./costs.ts";
import { minReliableVolume, pivotsSuffice } from "./exact/arithmetic.ts";
import { measureTiles, predictSteps } from "./exact/pivot.ts";
import { OVERRUN } from "./exact/recursion.ts";
import { patientAllowance, type PlannerJob } from "./planner.ts";

/** With fewer groups, threads share the work within each instead. */
const MIN_GROUPS = 8;
/** One of many groups that takes longer than this is left for its own turn. */
const MAX_GROUP_STEPS = 2 * SECOND;
/** The same where the other groups must not count: about what an estimate takes at least. */
const MAX_SORTED_STEPS = SECOND / 100;
/** So is one with more boxes, which has tiles of its own; or more intervals, which are swept. */
const MAX_GROUP_BOXES = 1 << 15;
const MAX_GROUP_INTERVALS = 16;
/** A group's own turn costs this much before any work. */
const TURN_STEPS = 5000;
/** With its own turn, a group of rectangles takes at most about so many sweeps. */
const MAX_SWEEPS = 4;

export interface GroupsQuestion {
  groups: Buckets;
  question: RecursionQuestion;
  isWanted?(group: number): boolean;
  isExactAsked: boolean;
}

/**
 * The exact totals of many groups, if that suits the job as a whole. A group has none, or zeros, if
 * it is not wanted or needs a turn of its own.
 */
export function* measureGroupsAtOnce(
  boxes: Boxes,
  { groups: all, question, isWanted, isExactAsked }: GroupsQuestion,
  job: PlannerJob,
): Work<SlotTotals | undefined> {
  const { dimensions } = boxes;
  // Workers may need a copy, which should not include the unused end.
  const coords = boxes.coords.subarray(0, 2 * dimensions * boxes.count);
  const tiles = all.starts.length - 1;
  if (tiles < MIN_GROUPS && !job.isSorted) return undefined;
  const maximum = dimensions === 1 || job.layered ? MAX_GROUP_INTERVALS : MAX_GROUP_BOXES;
  const { order: members, starts } = someBuckets(
    all,
    (group, size) => size <= maximum && (isWanted?.(group) ?? true),
  );
  if (members.length === 0 || !pivotsSuffice(boxes, job.discrete)) return undefined;
  const groups = { coords, dimensions, starts, members };
  const size = { count: members.length, dimensions };
  const minReliable = minReliableVolume(boxes);
  const asked = { ...question, minReliable };
  const budget = job.isSorted
    ? { likelySteps: loadingSteps(size), maxSteps: Infinity, maxTileSteps: MAX_SORTED_STEPS }
    : yield* budgetFor(groups, asked, allowanceFor(size, tiles, isExactAsked, job), job);
  if (!budget) return undefined;
  const totals = yield* measureTiles(groups, asked, budget, job);
  // A union that is tiny beside the others may have lost digits that it would keep on its own.
  for (let group = 0; totals && question.kind === "union" && group < tiles; group++) {
    if (totals.values[group] <= minReliable) totals.values[group] = 0;
  }
  return totals;
}

/** Nothing if the groups are unlikely to fit into the allowance. */
function* budgetFor(
  groups: Tiling,
  asked: RecursionQuestion,
  allowance: number,
  { memory }: PlannerJob,
): Work<Parameters<typeof measureTiles>[2] | undefined> {
  const loading = loadingSteps({ count: groups.members!.length, dimensions: groups.dimensions });
  const likelySteps = loading + (yield* predictSteps(groups, asked, memory, allowance));
  const tiles = groups.starts.length - 1;
  if (likelySteps > allowance || likelySteps > tiles * MAX_GROUP_STEPS / OVERRUN) return undefined;
  return { likelySteps, maxSteps: OVERRUN * allowance, maxTileSteps: MAX_GROUP_STEPS };
}

/** What the groups would take one by one. */
function allowanceFor(size: Size, groups: number, isExactAsked: boolean, job: PlannerJob): number {
  const { count, dimensions } = size;
  // A group is seldom estimated from fewer than half of the points that the sparsest one keeps.
  const estimates = groups * samplingSteps({ count: count / groups, dimensions }, keptFor(job) / 2);
  const patient = job.prefersExact ? patientAllowance(size, estimates, 1) : estimates;
  const sweeps = dimensions <= 2 ? TURN_STEPS * groups + MAX_SWEEPS * sweepSteps(size) : Infinity;
  return Math.min(sweeps, isExactAsked ? Infinity : patient);
}
