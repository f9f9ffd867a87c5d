// The one source of unions: which boxes get one result. A union is a group, or a window on one.

import { identity, withCapacity } from "../base/arrays.ts";
import { type Batch, BatchBuilder } from "../input/batch/batch.ts";
import type { Random } from "../sampling/random.ts";
import { type GroupedBoxes, randomOf } from "./grouped_boxes.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import type { Job } from "./job.ts";
import { clippedWindows } from "./windows/clipper.ts";
import { labellingOf } from "./windows/source.ts";
import { layerUnder, spansOfTracks } from "./windows/window_boxes.ts";
import { WindowLayers } from "./windows/window_layers.ts";

/** Windows on intervals are answered together once they are this many. */
const WINDOWS_AT_ONCE = 1 << 14;

/** The track of a window that lies where its group has no interval. */
export const NO_TRACK = -1;
/** Under `--sum-over`, the same where its group is of another chromosome. */
export const OTHER_CHROMOSOME = -2;

/** Some unions whose answers are due. They are valid until the next are asked for. */
export interface Unions {
  count: number;
  /** Per union, the group that it is or lies on; 0 without groups. */
  groupOf: Int32Array;
  /** Per union, its window, under `--windows` or `--grid`. */
  windows?: Batch;
  /** All that the job holds. If it has `intervals`, the unions are made of those. */
  held: HeldBoxes;
  /** Else they are made of these. */
  boxes?: GroupedBoxes;
  /** For windows on intervals: per union, the number of the track that it lies on. */
  trackOf?: Int32Array;
  /** For windows under `--sum-over`, in the place of that: the layers that a union lies on. */
  layersOf?(union: number): number[];
  /** In a comparison of windows on boxes: per union, where its boxes of B begin in the store. */
  firstsOfB?: number[];
  /** For windows on boxes: see `ClippedWindows`. */
  records?: number[];
  covers?: number[];
  /** For windows on boxes, if the question `numbersRecords`: per box, the number of its record. */
  recordNumbers?: Int32Array;
  /** If these are the layers of other unions: per layer, the number of its union. */
  wholeOf?: Int32Array;
  /** There are none, and only the columns of their table are wanted. */
  isTemplate?: boolean;
  /** They are of the boxes so far, and not of the whole input. */
  isPartial?: boolean;
}

export function* unionsOf(job: Job, held: HeldBoxes, count: number): Generator<Unions> {
  if (!job.windows) {
    const boxes = held.intervals ? undefined : held.grouped(count);
    return yield { count, groupOf: identity(count), held, boxes };
  }
  const layers = job.input.layers.isSummed ? new WindowLayers(job) : undefined;
  const withLayers = (unions: Unions): Unions =>
    layers ? { ...unions, layersOf: (union) => layers.under(unions.windows!, union) } : unions;
  if (held.intervals) {
    for (const unions of windowsOnTracks(job, held)) yield withLayers(unions);
    return;
  }
  for (const clipped of clippedWindows(job, held, layers)) {
    const { count, groupOf } = clipped.windows;
    yield withLayers({ ...clipped, count, groupOf: groupOf!, held });
  }
}

/** For a table that has its columns, and no rows. */
export function noUnions({ windows: source, input }: Job, held: HeldBoxes): Unions {
  const none = new Int32Array(0);
  const windows = source && {
    ...new BatchBuilder().take(labellingOf(source)),
    dimensions: input.axes.length || (source.counting?.kinds.length ?? 0),
  };
  return {
    count: 0,
    groupOf: none,
    windows,
    held,
    boxes: held.grouped(0),
    trackOf: none,
    isTemplate: true,
  };
}

function* windowsOnTracks(job: Job, held: HeldBoxes): Generator<Unions> {
  const source = job.windows!;
  const intervals = held.intervals!;
  const builder = new BatchBuilder();
  let trackOf = new Int32Array(0);

  function take(): Unions {
    const windows = builder.take(labellingOf(source));
    const { count, groupOf } = windows;
    return { count, groupOf: groupOf!, windows, held, trackOf: trackOf.subarray(0, count) };
  }

  for (let group = 0; group < held.dueUnions; group++) {
    const trackOn = intervals.trackFinder(group);
    for (
      const windows of source.windowsOf(
        group,
        () => spansOfTracks(intervals, group, job.input.layers),
      )
    ) {
      const { count } = windows;
      trackOf = withCapacity(trackOf, builder.count + count);
      for (let window = 0; window < count; window++) {
        const layer = layerUnder(windows, window, group, job.input);
        const isElsewhere = layer < 0 && job.input.layers.isSummed;
        // A chromosome that was freed has been measured.
        const rank = held.finishedWindows ? job.input.rankOf(layer) : -1;
        if (rank >= 0 && rank < held.firstLayer) {
          trackOf[builder.count + window] = NO_TRACK;
          continue;
        }
        trackOf[builder.count + window] = isElsewhere
          ? OTHER_CHROMOSOME
          : trackOn(layer) ?? NO_TRACK;
      }
      builder.addAll({ ...windows, groupOf: undefined }, group);
      // A file's windows stay together, so that each track is sorted once for all of them.
      if (builder.count >= WINDOWS_AT_ONCE) yield take();
    }
  }
  if (builder.count > 0) yield take();
}

/** A union's own random numbers, which do not depend on the other unions. */
export function randomOfUnion(job: Job, unions: Unions, union: number, purpose: string): Random {
  const { windows, groupOf, wholeOf } = unions;
  if (wholeOf) purpose = `${purpose} of layer ${union}`;
  else if (windows) {
    const stride = 2 * windows.dimensions;
    const box = windows.coords.subarray(stride * union, stride * (union + 1));
    purpose = `window ${windows.layerOf?.[union]} ${box}`;
  }
  return randomOf(groupOf[union], job.input.groups, job.settings.seed, purpose);
}
