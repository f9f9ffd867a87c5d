// The history of one union: its periods so far, and their boxes or their sample.

import { LimitError, OptionError } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import { BoxSet } from "../../geometry/box_set.ts";
import { BoxStore } from "../../geometry/box_store.ts";
import { type ClassifiedBoxes, selectBoxes, sliceBoxes } from "../../geometry/boxes.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import type { Scaled } from "../../geometry/volumes.ts";
import type { Label } from "../../input/values/values.ts";
import { healthySteps, samplingSteps } from "../../methods/costs.ts";
import { exactSeries, lengthSeries } from "../../methods/history/exact_series.ts";
import {
  PeriodSample,
  type SampleJob,
  type StoredSample,
} from "../../methods/history/period_sample.ts";
import { type PeriodResult, type Periods, startOf } from "../../methods/history/periods.ts";
import type { Timeline } from "../../methods/history/timeline.ts";
import { emptyMeasurement, type Measurement } from "../../methods/measurement.ts";
import { allowanceFor, type PlannerJob } from "../../methods/planner.ts";
import { keptFor } from "../../sampling/tails.ts";

/** A value of `--cumulative`. Without that option, a series has one period. */
export interface Period {
  value: Label;
  /** By which periods ascend: a number, or seconds. Other values have none. */
  key?: number;
  /** All its records, flat ones too. */
  records: number;
}

/** It is plain data, as a state stores it. */
export interface Series {
  /** Those that later results may cover. Without `--last`, all so far stand in the last one. */
  periods: Period[];
  /** The values of the periods before those, if values have no order. */
  pastValues: Label[];
  /** The last result. */
  volume: Scaled;
  /** While results are exact: solid boxes, and per period where its boxes end. */
  boxes?: { coords: Float64Array; ends: number[] };
  sample?: StoredSample;
}

export function newSeries(): Series {
  return { periods: [], pastValues: [], volume: { value: 0, exponent: 0 } };
}

/** So many values, or so many seconds. */
export type Span = { values: number } | { seconds: number };

export interface SeriesJob extends PlannerJob, Pick<SampleJob, "goesOn" | "random"> {
  method: "auto" | "exact" | "stream";
  last?: Span;
  /** The union's share of the job's boxes. */
  share: number;
}

/** The new boxes of a union, in the order of their periods. */
export interface Arrivals {
  periods: Period[];
  boxes: ClassifiedBoxes;
  ends: number[];
  /** The first period is the last one of the series. */
  continues: boolean;
}

export interface SeriesRow {
  measurement: Measurement;
  records: number;
  /** What its period, or this run's part of that, has added. */
  added: number;
}

/** An estimate of a series draws about so many times the points that it keeps. */
const DRAWS_PER_POINT = 3;

/** Gives a result for each of the new periods. If the job `goesOn`, the series is brought up to date. */
export function* advance(series: Series, arrivals: Arrivals, job: SeriesJob): Work<SeriesRow[]> {
  const all = [...series.periods, ...arrivals.periods.slice(+arrivals.continues)];
  const firstDue = all.length - arrivals.periods.length;
  if (arrivals.continues) {
    all[firstDue] = {
      ...all[firstDue],
      records: all[firstDue].records + arrivals.periods[0].records,
    };
  }
  const periods: Periods = {
    ...joinedBoxes(series, arrivals, job),
    firsts: firstsOf(all, job.last),
    firstDue,
  };
  const { results, ...kept } = yield* measureSeries(series, periods, job);

  const recordsBefore = [0];
  for (const [i, { records }] of all.entries()) recordsBefore.push(recordsBefore[i] + records);
  let { volume } = series;
  const rows = results.map(({ added, ...measurement }, i): SeriesRow => {
    const period = firstDue + i;
    const before = volume;
    const hasNoNewBox =
      periods.ends[period] === Math.max(startOf(periods, period), series.boxes?.ends.at(-1) ?? 0);
    // The same boxes again must give the same digits, by whichever way they are measured.
    if (!job.last && measurement.method === "exact" && (hasNoNewBox || added === 0)) {
      measurement.volume = before;
    }
    volume = measurement.volume;
    // A period that goes on has had its first boxes counted already.
    if (i === 0 && arrivals.continues && added !== 0) added = undefined;
    const records = recordsBefore[period + 1] - recordsBefore[periods.firsts[period]];
    return { measurement, records, added: added ?? excessOf(volume, before) };
  });
  if (!job.goesOn) return rows;
  const first = job.last ? periods.firsts.at(-1)! : all.length - 1;
  for (const { key, value } of all.slice(0, first)) {
    if (key === undefined) series.pastValues.push(value);
  }
  series.periods = job.last
    ? all.slice(first)
    : [{ ...all[first], records: recordsBefore.at(-1)! }];
  Object.assign(series, { volume, boxes: undefined, sample: undefined }, kept);
  return rows;
}

/** Never negative. NaN if no double holds it. */
function excessOf(volume: Scaled, before: Scaled): number {
  const excess = volume.value - timesPowerOfTwo(before.value, before.exponent - volume.exponent);
  const plain = timesPowerOfTwo(Math.max(0, excess), volume.exponent);
  return plain < Infinity && (plain > 0 || !(excess > 0)) ? plain : NaN;
}

function firstsOf(periods: Period[], last?: Span): number[] {
  let first = 0;
  return periods.map(({ key }, period) => {
    if (!last) return 0;
    if ("values" in last) return Math.max(0, period - last.values + 1);
    while (first < period && periods[first].key! <= key! - last.seconds) first++;
    return first;
  });
}

/** The stored boxes, and then the new ones. Of those, one that its results have already is left out. */
function joinedBoxes(
  series: Series,
  arrivals: Arrivals,
  job: SeriesJob,
): Pick<Periods, "boxes" | "ends"> {
  const { dimensions } = arrivals.boxes;
  const stored = series.boxes ?? { coords: new Float64Array(0), ends: series.periods.map(() => 0) };
  const ends = stored.ends.slice(0, stored.ends.length - +arrivals.continues);
  const count = stored.coords.length / (2 * dimensions);
  if (count === 0) return { boxes: arrivals.boxes, ends: [...ends, ...arrivals.ends] };
  const store = new BoxStore(dimensions, {}, job.workers);
  const total = count + arrivals.boxes.count;
  store.add({ coords: stored.coords, count, dimensions }, 0, count, total);
  // Under --last, a box must stay for as long as its latest period does.
  const firstKnown = !job.last ? 0 : arrivals.continues ? ends.at(-1) ?? 0 : count;
  const known = new BoxSet(sliceBoxes(store.boxes, firstKnown, count));
  for (const period of arrivals.periods.keys()) {
    const own = sliceBoxes(arrivals.boxes, startOf(arrivals, period), arrivals.ends[period]);
    const fresh = job.last && period > 0 ? own : selectBoxes(own, known.absentOf(own));
    store.add(fresh, 0, fresh.count, total);
    ends.push(store.count);
  }
  return { boxes: store.boxes, ends };
}

type Measured = { results: PeriodResult[] } & Pick<Series, "boxes" | "sample">;

function* measureSeries(series: Series, periods: Periods, job: SeriesJob): Work<Measured> {
  const { boxes, ends, firstDue } = periods;
  const { method, goesOn, last } = job;
  if (series.sample && method === "exact") {
    throw new OptionError(
      "the state holds a sample, and so has no exact answer; drop --method exact",
    );
  }
  if (!series.sample && boxes.count === 0) {
    const results = ends.slice(firstDue).map(() => emptyMeasurement(job.discrete));
    return { results, boxes: keptBoxes(periods, job) };
  }
  const isExactFirst = !series.sample && method !== "stream";
  const lengths = isExactFirst && (boxes.dimensions === 1 || job.layered) &&
    lengthSeries(periods, job);
  if (lengths) {
    return {
      results: lengths.results,
      boxes: goesOn ? keptPieces(lengths.timeline, periods, job) : undefined,
    };
  }
  const exact = isExactFirst && (yield* exactSeries(periods, job, allowanceOf(periods, job)));
  if (exact) return { results: exact, boxes: goesOn ? keptBoxes(periods, job) : undefined };
  if (method === "exact") {
    throw new LimitError(
      "the exact answer needs more working memory than --max-memory; raise that",
    );
  }
  const stored = series.sample && { sample: series.sample, periods: series.periods.length };
  const sample = new PeriodSample(periods, { ...job, isRolling: last !== undefined }, stored);
  return { results: yield* sample.results(), sample: goesOn ? sample.stored : undefined };
}

/** The steps that the exact results may take together. */
function allowanceOf({ boxes, ends, firstDue }: Periods, job: SeriesJob): number {
  if (job.method === "exact") return Infinity;
  // A state must be read back within the budget.
  if (job.goesOn && 2 * 16 * boxes.dimensions * boxes.count > job.memory) return 0;
  const estimate = samplingSteps(boxes, DRAWS_PER_POINT * keptFor(job));
  const allowance = allowanceFor(boxes, estimate, job, job.share);
  const isPlane = job.prefersExact && boxes.dimensions <= 2;
  if (isPlane && ends.length - firstDue === 1) return Infinity;
  return isPlane
    ? Math.max(allowance, healthySteps(boxes) / (job.last ? ends.length : 1))
    : allowance;
}

/** Those that later results may cover. */
function keptBoxes(periods: Periods, { last }: SeriesJob): Series["boxes"] {
  const { boxes: { coords, dimensions, count }, ends, firsts } = periods;
  const start = startOf(periods, firsts.at(-1)!);
  return {
    coords: coords.slice(2 * dimensions * start, 2 * dimensions * count),
    ends: last ? ends.slice(firsts.at(-1)).map((end) => end - start) : [count],
  };
}

/** The same for intervals, which are kept merged. */
function keptPieces(
  timeline: Timeline,
  { boxes: { dimensions }, ends, firsts }: Periods,
  { last }: SeriesJob,
): Series["boxes"] {
  const first = firsts.at(-1)!;
  const lists = Array.from({ length: last ? ends.length - first : 1 }, (): number[] => []);
  for (const { layer, start, end, period } of timeline.pieces()) {
    const list = lists[last ? period - first : 0];
    const touches = list.at(-dimensions) === start &&
      (dimensions === 1 || list.at(-1) === layer + 1);
    if (touches) list[list.length - dimensions] = end;
    else if (dimensions === 1) list.push(start, end);
    else list.push(start, layer, end, layer + 1);
  }
  let count = 0;
  return {
    coords: Float64Array.from(lists.flat()),
    ends: lists.map(({ length }) => count += length / (2 * dimensions)),
  };
}
