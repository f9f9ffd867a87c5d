// The estimates of a series, from one sample that is read after each period. docs/methods.md has
// the argument.

import { LimitError } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import { type ClassifiedBoxes, type Points, sliceBoxes } from "../../geometry/boxes.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import { survey } from "../../geometry/survey.ts";
import type { Random } from "../../sampling/random.ts";
import { nthLeast, type PointRun, Sketch, sketchBytes } from "../../sampling/sketch.ts";
import { type Accuracy, checkSamples, sketchCapacity } from "../../sampling/tails.ts";
import type { Means } from "../exact/pivot.ts";
import { blockSize, volumeAtDensity } from "../stream.ts";
import { boxesOfPeriods, type PeriodResult, type Periods } from "./periods.ts";

/** The sample of a series as a state holds it. */
export interface StoredSample {
  points: Points;
  logMarks: Float64Array;
  /** Of a rolling series: one for each period that is kept. Else one in all. */
  runs: PointRun[];
}

/** A planned density aims at so many times the capacity, since too few points cost a second pass. */
const PLANNED_EXCESS = 1.12;
/** Old periods are thinned once the points are so many times what the last thinning left. */
const THINNING_GROWTH = 3;

export interface SampleJob extends Accuracy, Means {
  /** Results cover only the last periods. */
  isRolling: boolean;
  /** The sample is stored, and so must serve periods that are still to come. */
  goesOn: boolean;
  random(purpose: string): Random;
}

/** The points of a rolling series count for two tries, and each gets half of delta. */
export function seriesCapacity(
  { epsilon, delta, isRolling }: Accuracy & { isRolling: boolean },
): number {
  return sketchCapacity({ epsilon, delta: isRolling ? delta / 2 : delta });
}

export function storedSampleOf(
  sketch: Sketch,
  dimensions: number,
  firstRun: number = 0,
): StoredSample {
  sketch.settle();
  const { count, earlier, logDensity } = sketch;
  return {
    points: sketch.points.slice(0, dimensions * count),
    logMarks: sketch.logMarks.slice(0, count),
    runs: [...earlier.slice(firstRun), { end: count, logDensity }],
  };
}

export function restoreSample(sketch: Sketch, { points, logMarks, runs }: StoredSample): void {
  sketch.restore(points, logMarks);
  sketch.earlier = runs.slice(0, -1).map((run) => ({ ...run }));
  sketch.logDensity = runs.at(-1)!.logDensity;
}

export class PeriodSample {
  readonly #periods: Periods;
  readonly #job: SampleJob;
  readonly #capacity: number;
  readonly #sketch: Sketch;
  /** The periods before this one came in the stored sample, and their boxes are not at hand. */
  readonly #storedPeriods: number;
  /** The period of the sketch's first run. */
  #firstRun = 0;
  /** Per period, the density that was planned for it, if any was. */
  readonly #planned: number[] = [];
  /** Per period, the sum of the volumes of all boxes before it. */
  readonly #masses = [0];
  /** The last result as a share of the sum of its boxes' volumes. */
  #share = 1;
  #thinAt: number;

  /** A `stored` sample is of the periods before `periods.firstDue`, and perhaps of that one. */
  constructor(
    periods: Periods,
    job: SampleJob,
    stored?: { sample: StoredSample; periods: number },
  ) {
    this.#periods = periods;
    this.#job = job;
    this.#capacity = seriesCapacity(job);
    this.#thinAt = THINNING_GROWTH * this.#capacity;
    checkSamples(this.#capacity, job);
    if (sketchBytes(this.#capacity, periods.boxes.dimensions) > job.memory) {
      throw new LimitError("the sample of a series is past --max-memory; raise that, or --epsilon");
    }
    this.#sketch = new Sketch(this.#capacity, periods.boxes.dimensions, job.random("series"));
    this.#storedPeriods = stored?.periods ?? 0;
    if (stored) restoreSample(this.#sketch, stored.sample);
    for (let period = 0; job.isRolling && period < periods.ends.length; period++) {
      const own = boxesOfPeriods(periods, period, period);
      const { sum, unit } = own.count > 0 ? survey(own) : { sum: 0, unit: 0 };
      this.#masses.push(this.#masses[period] + timesPowerOfTwo(sum, unit));
    }
  }

  *results(): Work<PeriodResult[]> {
    const { ends, firsts, firstDue } = this.#periods;
    const results: PeriodResult[] = [];
    const sketch = this.#sketch;
    for (let period = Math.min(this.#storedPeriods, firstDue); period < ends.length; period++) {
      const { drawn } = sketch;
      if (this.#job.isRolling && period >= this.#storedPeriods) this.#begin(period);
      yield* this.#absorb(
        sketch,
        boxesOfPeriods(this.#periods, period, period),
        ends.length - firstDue > 1,
      );
      if (period < firstDue) continue;
      const found = this.#job.isRolling
        ? this.#ofLast(firsts[period], period) ?? (yield* this.#measureAnew(firsts[period], period))
        : { count: sketch.liveCount, logDensity: sketch.logDensity };
      const volume = found.count > 0 ? volumeAtDensity(found) : { value: 0, exponent: 0 };
      const mass = this.#masses[period + 1] - this.#masses[firsts[period]];
      const share = timesPowerOfTwo(volume.value, volume.exponent) / mass;
      if (share > 0) this.#share = Math.min(1, share);
      results.push({ method: "stream", volume, samples: sketch.drawn - drawn });
    }
    return results;
  }

  /** Its runs are those of the periods that the last result covers. */
  get stored(): StoredSample {
    if (this.#job.isRolling) this.#thinOldPeriods();
    const expired = this.#job.isRolling ? this.#periods.firsts.at(-1)! - this.#firstRun : 0;
    return storedSampleOf(this.#sketch, this.#periods.boxes.dimensions, expired);
  }

  *#absorb(sketch: Sketch, boxes: ClassifiedBoxes, isOneOfMany: boolean): Work<void> {
    const size = blockSize(this.#capacity, boxes.dimensions);
    for (let start = 0; start < boxes.count; start += size) {
      const block = sliceBoxes(boxes, start, Math.min(start + size, boxes.count));
      yield* sketch.absorb(block, this.#job.workers, isOneOfMany);
    }
  }

  #begin(period: number): void {
    const sketch = this.#sketch;
    const { firsts } = this.#periods;
    if (period > 0) sketch.earlier.push({ end: sketch.count, logDensity: sketch.logDensity });
    for (let old = this.#firstRun; old < firsts[period]; old++) {
      sketch.earlier[old - this.#firstRun].logDensity = -Infinity;
    }
    // The runs that have expired count as one, until their points are dropped.
    const merged = Math.max(0, firsts[period] - this.#firstRun - 1);
    sketch.earlier.splice(0, merged);
    this.#firstRun += merged;
    sketch.logDensity = this.#planned[period] = this.#plannedDensity(period);
    if (sketch.count <= this.#thinAt) return;
    this.#thinOldPeriods();
    sketch.settle();
  }

  /**
   * Enough for the smallest of the results that cover the period, if the guess at their volumes is
   * good. There is no plan for a period that a second try could not measure, or that is stored.
   */
  #plannedDensity(period: number): number {
    const { firsts } = this.#periods;
    const masses = this.#masses;
    if (firsts[period] < this.#storedPeriods || (this.#job.goesOn && period >= firsts.at(-1)!)) {
      return Infinity;
    }
    let least = Infinity;
    for (let last = period; firsts[last] <= period; last++) {
      least = Math.min(least, masses[last + 1] - masses[firsts[last]]);
    }
    const logDensity = Math.log2(PLANNED_EXCESS * this.#capacity / (this.#share * least));
    return Number.isFinite(logDensity) ? logDensity : Infinity;
  }

  /** Lowers each period's density to where its points and those of all later ones fit the capacity. */
  #thinOldPeriods(): void {
    const sketch = this.#sketch;
    const { logMarks, earlier } = sketch;
    const runs = [...earlier, { end: sketch.count, logDensity: sketch.logDensity }];
    const least = new Float64Array(sketch.count);
    let count = 0;
    let bound = Infinity;
    let kept = 0;
    for (let number = runs.length - 1; number >= 0; number--) {
      const run = runs[number];
      const before = count;
      for (let i = runs[number - 1]?.end ?? 0; i < run.end; i++) {
        if (logMarks[i] < Math.min(bound, run.logDensity)) least[count++] = logMarks[i];
      }
      kept += count - before;
      if (count > this.#capacity) {
        bound = nthLeast(least.subarray(0, count), this.#capacity);
        count = this.#capacity;
      }
      run.logDensity = Math.min(run.logDensity, bound);
    }
    this.#thinAt = THINNING_GROWTH * Math.max(kept, this.#capacity);
  }

  /** Nothing if a planned density was too low for these periods. */
  #ofLast(first: number, last: number): { count: number; logDensity: number } | undefined {
    const { earlier, logMarks, count: end, logDensity: present } = this.#sketch;
    let logDensity = Infinity;
    let isPlanned = false;
    for (let period = first; period <= last; period++) {
      const own = period < last ? earlier[period - this.#firstRun].logDensity : present;
      if (own < logDensity) [logDensity, isPlanned] = [own, own === this.#planned[period]];
    }
    let count = 0;
    for (let i = earlier[first - this.#firstRun - 1]?.end ?? 0; i < end; i++) {
      count += +(logMarks[i] < logDensity);
    }
    return isPlanned && count <= this.#capacity ? undefined : { count, logDensity };
  }

  *#measureAnew(first: number, last: number): Work<Sketch> {
    const boxes = boxesOfPeriods(this.#periods, first, last);
    const sketch = new Sketch(
      this.#capacity,
      boxes.dimensions,
      this.#job.random(`second try ${last}`),
    );
    yield* this.#absorb(sketch, boxes, false);
    sketch.settle();
    return sketch;
  }
}
