// The exact results of a series.

import type { Work } from "../../base/work.ts";
import { healthySteps, loadingSteps } from "../costs.ts";
import { ExactAttempts, exactMeasurement, type SpaceKind } from "../exact.ts";
import { minReliableVolume, pivotsSuffice } from "../exact/arithmetic.ts";
import { Recursion } from "../exact/recursion.ts";
import { Sum } from "../exact/sum.ts";
import { emptyMeasurement } from "../measurement.ts";
import { MIN_RECURSION, type PlannerJob } from "../planner.ts";
import { boxesOfPeriods, type PeriodResult, type Periods, startOf } from "./periods.ts";
import { Timeline } from "./timeline.ts";

/** For intervals, also in layers. Nothing if a length is no ordinary double. */
export function lengthSeries(
  periods: Periods,
  job: SpaceKind,
): { results: PeriodResult[]; timeline: Timeline } | undefined {
  const { boxes: { coords, dimensions }, ends, firsts, firstDue } = periods;
  const timeline = new Timeline();
  const results: PeriodResult[] = [];
  for (let period = 0, at = 0; period < ends.length; period++) {
    const added = new Sum();
    for (; at < 2 * dimensions * ends[period]; at += 2 * dimensions) {
      added.add(
        timeline.add(
          dimensions > 1 ? coords[at + 1] : 0,
          coords[at],
          coords[at + dimensions],
          period,
        ),
      );
    }
    if (!(timeline.length <= (job.discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE))) {
      return undefined;
    }
    timeline.beginAt(firsts[period]);
    if (period >= firstDue) {
      results.push({ ...exactMeasurement(timeline.length, job), added: added.value });
    }
  }
  return { results, timeline };
}

/** For so few results, measuring each is quicker than finding what each box adds. */
const FEW_RESULTS = 3;

/** Nothing if they are unlikely to fit into `allowance` steps together. */
export function* exactSeries(
  periods: Periods,
  job: PlannerJob,
  allowance: number,
): Work<PeriodResult[] | undefined> {
  const { boxes, ends, firsts, firstDue } = periods;
  if (MIN_RECURSION * loadingSteps(boxes) > allowance) return undefined;
  const isCumulative = firsts.at(-1) === 0;
  if (
    isCumulative && ends.length - firstDue > FEW_RESULTS && boxes.count > 0 &&
    pivotsSuffice(boxes, job.discrete)
  ) {
    const question = { kind: "additions", minReliable: minReliableVolume(boxes) } as const;
    // A recursion that stalls must leave the other way its turn.
    const steps = Math.min(allowance, (ends.length - firstDue) * healthySteps(boxes));
    const additions = yield* new Recursion(boxes, question, job).attempt(steps);
    if (additions) return runningSums(periods, additions, job);
  }
  const sizeOf = (period: number): number => ends[period] - startOf(periods, firsts[period]);
  const due = Array.from(ends.keys()).slice(firstDue);
  const count = due.reduce((sum, period) => sum + sizeOf(period), 0);
  if (loadingSteps({ ...boxes, count }) * MIN_RECURSION > allowance) return undefined;
  const results: PeriodResult[] = [];
  // The last is mostly the hardest, and so shows soonest that there is no hope.
  for (const period of due.reverse()) {
    const own = boxesOfPeriods(periods, firsts[period], period);
    const found = own.count === 0
      ? emptyMeasurement(job.discrete)
      : yield* new ExactAttempts(own, job, job).attempt(allowance * (own.count / count));
    if (!found) return undefined;
    results.push(found);
  }
  return results.reverse();
}

function runningSums(
  { ends, firstDue }: Periods,
  additions: Float64Array,
  job: SpaceKind,
): PeriodResult[] {
  const volume = new Sum();
  let box = 0;
  return ends.map((end) => {
    const added = new Sum();
    for (; box < end; box++) added.add(additions[box]);
    volume.add(added.value);
    return { ...exactMeasurement(volume.value, job), added: added.value };
  }).slice(firstDue);
}
