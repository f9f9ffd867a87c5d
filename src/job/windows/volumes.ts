// How much of each window is covered.

import { bucketsOf, withCapacity } from "../../base/arrays.ts";
import { andThen, checkpoint, perform, type Work } from "../../base/work.ts";
import type { IntervalStore } from "../../geometry/interval_store.ts";
import { type Batch, BatchBuilder } from "../../input/batch/batch.ts";
import { measureByMethod } from "../../methods/by_name.ts";
import { UNION } from "../../methods/exact/pivot.ts";
import { CoverageIndex } from "../../methods/exact/track_totals.ts";
import { measureGroupsAtOnce } from "../../methods/many_groups.ts";
import { shareOf } from "../../methods/planner.ts";
import { checkLength } from "../../methods/questions.ts";
import type { HeldBoxes } from "../held_boxes.ts";
import { answersOf, BoxKeeper } from "../holding.ts";
import { type Job, noteEstimates, plannerJobOf } from "../job.ts";
import type { Settings } from "../options.ts";
import type { Records } from "../records.ts";
import type { Result } from "../result.ts";
import { type ClippedWindows, clippedWindows } from "./clipping.ts";
import { WindowResults } from "./results.ts";
import type { Spans } from "./source.ts";
import { layerUnder, randomOfWindow, spansOfTracks } from "./window_boxes.ts";

/** Results of intervals are handed over in lists of this many. */
const LISTED_AT_ONCE = 1 << 14;

export function windowVolumes(job: Job): AsyncGenerator<Records<Result>> {
  const { settings } = job;
  const isExact = settings.method === "auto" || settings.method === "exact";
  const purpose = settings.grid === undefined ? "--windows" : "--grid";
  // Merged intervals would no longer tell how many overlap a window.
  const keeper = new BoxKeeper(job, purpose, {
    intervals: isExact ? "depth" : undefined,
    tellsParts: true,
  });
  return answersOf(job, keeper, async function* (held) {
    if (held.intervals) {
      for (const results of ofIntervals(job, held)) {
        yield results;
        await checkpoint({ phase: "groups", done: results.windows.count }, settings);
      }
      return;
    }
    for (const clipped of clippedWindows(job, held, { depth: 1, isMeasured: true })) {
      yield await perform(ofBoxes(job, clipped), settings);
    }
  });
}

function* ofBoxes(job: Job, { windows, unions, records }: ClippedWindows): Work<WindowResults> {
  const method = job.settings.method as Exclude<Settings["method"], "stream">;
  const planned = { ...plannerJobOf(job.settings, job.input), layered: false };
  const results = new WindowResults(windows, job);
  const { boxes, groups } = unions;
  const all = groups && (method === "auto" || method === "exact")
    ? yield* measureGroupsAtOnce(boxes, {
      groups,
      question: UNION,
      isExactAsked: method === "exact",
    }, planned)
    : undefined;
  results.records.set(records);
  if (all) results.volumes.set(all.values.subarray(0, windows.count));
  yield* unions.each((window) => {
    const size = unions.sizeOf(window);
    if (size === 0 || results.volumes[window] > 0) return undefined;
    const part = {
      share: shareOf(size, boxes.count, planned),
      random: () => randomOfWindow(job, windows, window),
    };
    return andThen(measureByMethod(unions.boxesOf(window), method, planned, part), (found) => {
      results.measurements.set(window, found);
      if (found.method !== "exact") noteEstimates(job);
    });
  });
  return results;
}

function* ofIntervals(job: Job, held: HeldBoxes): Generator<WindowResults> {
  const source = job.windows!;
  const intervals = held.intervals!;
  const labelling = {
    isGrouped: true,
    isLayered: source.hasChromosomes,
    hasLabels: source.names !== undefined,
  };
  const builder = new BatchBuilder();
  const [volumes, records] = [0, 1].map(() => new Float64Array(LISTED_AT_ONCE));
  function take(): WindowResults {
    const results = new WindowResults(builder.take(labelling), job);
    results.volumes.set(volumes.subarray(0, results.windows.count));
    results.records.set(records.subarray(0, results.windows.count));
    return results;
  }

  const coverage = new TrackCoverage(job, intervals);
  for (let union = 0; union < held.dueUnions; union++) {
    for (const windows of source.windowsOf(union, () => coverage.spansOf(union))) {
      const { coords, count, layerOf, labelOf } = windows;
      const found = coverage.measure(union, windows);
      for (let window = 0; window < count; window++) {
        volumes[builder.count] = found[2 * window];
        records[builder.count] = found[2 * window + 1];
        builder.add(coords, 2 * window, 2, union, layerOf?.[window] ?? 0, labelOf?.[window] ?? 0);
        if (builder.count === LISTED_AT_ONCE) yield take();
      }
    }
  }
  if (builder.count > 0) yield take();
}

/** Measures windows one chromosome after the other, so that each track is sorted once. */
class TrackCoverage {
  readonly #job: Job;
  readonly #intervals: IntervalStore;
  readonly #index = new CoverageIndex();
  #indexed?: number;
  #found = new Float64Array(0);

  constructor(job: Job, intervals: IntervalStore) {
    this.#job = job;
    this.#intervals = intervals;
  }

  spansOf(union: number): Spans {
    // That overwrites the track which the index refers to.
    this.#indexed = undefined;
    return spansOfTracks(this.#intervals, union);
  }

  /**
   * Per window, its covered length and the intervals that overlap it. They are valid until the next
   * call.
   */
  measure(union: number, windows: Batch): Float64Array {
    const { coords, count, layerOf } = windows;
    const { input, settings } = this.#job;
    const found = this.#found = withCapacity(this.#found, 2 * count).fill(0, 0, 2 * count);
    const layers = Math.max(1, input.chromosomes.values.length);
    const { order, starts } = bucketsOf(
      layerOf?.subarray(0, count) ?? new Int32Array(count),
      layers,
    );
    const tracks = new Map(this.#intervals.tracksOf(union).map((track) => [track.layer, track]));
    for (let layer = 0; layer < layers; layer++) {
      const hasWindows = starts[layer] < starts[layer + 1];
      const track = hasWindows &&
        tracks.get(layerUnder(windows, order[starts[layer]], union, input));
      if (!track) continue;
      if (track.number !== this.#indexed) this.#index.load(this.#intervals.sorted(track));
      this.#indexed = track.number;
      for (let i = starts[layer]; i < starts[layer + 1]; i++) {
        const at = 2 * order[i];
        found[at] = this.#index.lengthWithin(coords[at], coords[at + 1]);
        found[at + 1] = this.#index.overlapping;
        if (!(found[at] <= (settings.discrete ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE))) {
          checkLength(Infinity);
        }
      }
    }
    return found;
  }
}
