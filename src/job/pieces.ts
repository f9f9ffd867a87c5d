// The jobs of `merge` and `gaps`, which hold all their boxes and none of their pieces.

import { identity } from "../base/arrays.ts";
import { workingMemory } from "../base/limits.ts";
import { asStep, checkpoint, type Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import type { IntervalStore } from "../geometry/interval_store.ts";
import { SortedIntervals } from "../geometry/sorted_intervals.ts";
import { type Batch, BatchBuilder } from "../input/batch/batch.ts";
import { narrowestBounds } from "../input/batch/globe.ts";
import { PieceFinder, type PieceKind } from "../methods/pieces.ts";
import type { Sink } from "../methods/pieces/sink.ts";
import type { Piece } from "./answers.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import { answersOf, BoxKeeper } from "./holding.ts";
import type { Job } from "./job.ts";
import { layerOrder, PieceList } from "./piece_records.ts";
import type { Records } from "./records.ts";
import { clippedWindows } from "./windows/clipping.ts";
import {
  layerUnder,
  sidesOfWindow,
  spansOfTracks,
  withOwnLongitudes,
} from "./windows/window_boxes.ts";

/** Gathers pieces, with the group, the chromosome and the window's name that they are of. */
class PieceBatches implements Sink {
  readonly builder = new BatchBuilder();
  union = 0;
  layer = 0;
  name = 0;

  add(box: Float64Array): void {
    this.builder.add(box, 0, box.length, this.union, this.layer, this.name);
  }

  get isFull(): boolean {
    return this.builder.isFull;
  }
}

/** The pieces, a batch at a time, union after union. */
export function piecesJob(job: Job, kind: PieceKind): AsyncGenerator<Records<Piece>> {
  const { settings, input, windows } = job;
  if (input.globe) input.globe.keepsDegrees = true;
  const search = new PieceSearch(job, kind);
  const { builder } = search.sink;
  function take(): PieceList {
    const isLayered = input.isLayered || (windows?.hasChromosomes ?? false);
    const batch = builder.take({
      isGrouped: input.isGrouped,
      isLayered,
      hasLabels: windows?.names !== undefined,
    });
    return new PieceList(windows ? withOwnLongitudes(batch, input) : batch, job);
  }
  return answersOf(job, new BoxKeeper(job, kind, { intervals: "union" }), async function* (held) {
    for (const progress of search.inAll(held)) {
      if (builder.count > 0) yield take();
      await checkpoint(progress, settings);
    }
    if (builder.count > 0) yield take();
  });
}

/** Puts pieces into its sink, and pauses whenever that is full. */
class PieceSearch {
  readonly sink = new PieceBatches();
  readonly #job: Job;
  readonly #kind: PieceKind;
  readonly #finder: PieceFinder;
  /** The chromosomes before this one were finished earlier. */
  #firstLayer = 0;

  constructor(job: Job, kind: PieceKind) {
    this.#job = job;
    this.#kind = kind;
    this.#finder = new PieceFinder(kind, workingMemory(job.settings.maxMemory), this.sink);
  }

  *inAll(held: HeldBoxes): Work<void> {
    const { input, windows } = this.#job;
    if (windows && !held.intervals) return yield* this.#inWindows(held);
    const unions = held.all;
    const total = unions.count;
    const ranks = this.#ranksOfLayers(held);
    for (let union = 0; union < total; union++) {
      this.sink.union = union;
      const region = this.#kind === "gaps" ? input.clipping?.boxOf(union) : undefined;
      const work = !held.intervals
        ? this.#amongBoxes(unions.boxesOf(union), region)
        : windows
        ? this.#inWindowsOfTracks(held.intervals, union)
        : this.#onTracks(held.intervals, ranks, region);
      const progress = { phase: "groups", done: union, total } as const;
      yield* total > 1 ? asStep(progress, work) : work;
      if (this.sink.isFull) yield progress;
    }
  }

  /**
   * The chromosomes that are due, each with its place in the output. Sorted input keeps its order.
   */
  #ranksOfLayers({ finished, isGrouped, layers }: HeldBoxes): Map<number, number> {
    const { input, settings } = this.#job;
    let order = input.isLayered ? layerOrder(input) : [0];
    if (input.isLayered && settings.sorted && !isGrouped) {
      order = Array.from(identity(finished?.layers ?? layers).subarray(this.#firstLayer));
      this.#firstLayer += order.length;
    }
    return new Map(order.map((layer, rank) => [layer, rank]));
  }

  *#onTracks(
    intervals: IntervalStore,
    ranks: Map<number, number>,
    region?: Float64Array,
  ): Work<void> {
    const tracks = new Map(
      intervals.tracksOf(this.sink.union).map((track) => [track.layer, track]),
    );
    // A window has a gap on a chromosome that only other groups have.
    const layers = region
      ? [...ranks.keys()]
      : [...tracks.keys()].filter((layer) => ranks.has(layer)).sort((first, second) =>
        ranks.get(first)! - ranks.get(second)!
      );
    for (const layer of layers) {
      this.sink.layer = layer;
      yield* this.#finder.onTrack(intervals.merged(tracks.get(layer)), region);
    }
  }

  *#amongBoxes(boxes: Boxes, region?: Float64Array): Work<void> {
    const { globe } = this.#job.input;
    if (globe && this.#kind === "gaps") region ??= narrowestBounds(boxes);
    if (!region && boxes.count === 0) return;
    // Without any box, only a window tells the dimensions.
    if (region && boxes.count === 0) boxes = { ...boxes, dimensions: region.length / 2 };
    const parts = region ? globe?.partsOf(region) ?? [region] : [];
    yield* this.#finder.inRegions(globe?.withOwnLongitudes(boxes) ?? boxes, parts);
  }

  *#inWindowsOfTracks(intervals: IntervalStore, union: number): Work<void> {
    const job = this.#job;
    const merged = new Map(
      intervals.tracksOf(union).map((track) => [track.layer, intervals.merged(track).copy()]),
    );
    const none = new SortedIntervals();
    for (const windows of job.windows!.windowsOf(union, () => spansOfTracks(intervals, union))) {
      for (let window = 0; window < windows.count; window++) {
        this.#enter(windows, window);
        const track = merged.get(layerUnder(windows, window, union, job.input)) ?? none;
        for (const part of sidesOfWindow(windows, window)) yield* this.#finder.onTrack(track, part);
      }
    }
  }

  *#inWindows(held: HeldBoxes): Work<void> {
    for (
      const { windows, unions } of clippedWindows(this.#job, held, { depth: 1, isMeasured: false })
    ) {
      for (let window = 0; window < windows.count; window++) {
        this.sink.union = windows.groupOf![window];
        this.#enter(windows, window);
        const parts = sidesOfWindow(windows, window);
        const progress = { phase: "groups", done: window, total: windows.count } as const;
        if (parts.length > 0) {
          yield* asStep(progress, this.#finder.inRegions(unions.boxesOf(window), parts));
        }
        if (this.sink.isFull) yield progress;
      }
    }
  }

  #enter({ layerOf, labelOf }: Batch, window: number): void {
    this.sink.layer = layerOf?.[window] ?? 0;
    this.sink.name = labelOf?.[window] ?? 0;
  }
}
