// `merge` and `gaps`, which hold all their boxes and none of their pieces.

import { identity } from "../../base/arrays.ts";
import { workingMemory } from "../../base/limits.ts";
import type { Progress, Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { type Ends, SortedIntervals } from "../../geometry/sorted_intervals.ts";
import { BatchBuilder } from "../../input/batch/batch.ts";
import { narrowestBounds } from "../../input/batch/globe.ts";
import { PieceFinder, type PieceKind } from "../../methods/pieces.ts";
import type { Sink } from "../../methods/pieces/sink.ts";
import { HeldBoxes, type Needs } from "../held_boxes.ts";
import type { Job } from "../job.ts";
import type { Listing, Question } from "../question.ts";
import { groupColumns, placeColumns } from "../shared_fields.ts";
import { columnsIn, type Table } from "../table.ts";
import { NO_TRACK, type Unions } from "../unions.ts";
import { inOrderOfNames, sidesOfWindow, withOwnLongitudes } from "../windows/window_boxes.ts";

function piecesQuestion(kind: PieceKind): Question {
  return {
    name: kind,
    takes: ["input", "space", "groups", "limits", "seed", "windows", "grid", "output"],
    listsBoxes: true,
    wants: () => ({ keepsDegrees: true }),
    begin: (job) => new PieceListing(job, kind),
  };
}

export const MERGE: Question = piecesQuestion("merge");
export const GAPS: Question = piecesQuestion("gaps");

/** Gathers pieces, with the group, the chromosome and the window's name that they are of. */
class PieceBatches implements Sink {
  readonly builder = new BatchBuilder();
  group = 0;
  layer = 0;
  /** The number of the window's name. */
  label = 0;

  add(box: Float64Array): void {
    this.builder.add(box, 0, box.length, this.group, this.layer, this.label);
  }

  addIntervals(starts: Ends, ends: Ends, count: number): void {
    this.builder.addIntervals(starts, ends, count, this);
  }

  get isFull(): boolean {
    return this.builder.isFull;
  }
}

class PieceListing implements Listing {
  readonly needs: Needs = { intervals: "union", depth: 1, listsBoxes: true };
  readonly #sink = new PieceBatches();
  readonly #job: Job;
  readonly #kind: PieceKind;
  readonly #finder: PieceFinder;
  /** Windows come in their own order, so the tracks of the group in hand are kept by number. */
  readonly #tracks = new Map<number, SortedIntervals>();

  constructor(job: Job, kind: PieceKind) {
    this.#job = job;
    this.#kind = kind;
    this.#finder = new PieceFinder(kind, workingMemory(job.settings.maxMemory), this.#sink);
  }

  /** The finder pauses whenever the sink is full. */
  *list(unions: Unions): Generator<Table | Progress> {
    const sink = this.#sink;
    const total = unions.count;
    for (let union = 0; union < total; union++) {
      if (sink.group !== unions.groupOf[union]) this.#tracks.clear();
      sink.group = unions.groupOf[union];
      const work = unions.windows ? this.#inWindow(unions, union) : this.#inGroup(unions, union);
      for (const progress of work) {
        if (sink.isFull) yield this.#take();
        yield total > 1 ? { phase: "groups", done: union, total } : progress;
      }
      if (sink.isFull) yield this.#take();
    }
    this.#tracks.clear();
    yield this.#take();
  }

  #take(): Table {
    const job = this.#job;
    const { input, windows } = job;
    const batch = this.#sink.builder.take({
      isGrouped: input.isGrouped,
      isLayered: input.isLayered || (windows?.hasChromosomes ?? false),
      hasLabels: windows?.names !== undefined,
    });
    if (windows) withOwnLongitudes(batch, input);
    const groupOf = batch.groupOf?.subarray(0, batch.count);
    const columns = columnsIn({ ...groupColumns(job, groupOf), ...placeColumns(job, batch) });
    return { rows: batch.count, columns, headline: [] };
  }

  *#inGroup({ held, boxes }: Unions, group: number): Work<void> {
    const region = this.#kind === "gaps" ? this.#job.input.clipping?.boxOf(group) : undefined;
    if (boxes) return yield* this.#amongBoxes(boxes.boxesOf(group), region);
    const trackOn = held.intervals!.trackFinder(group);
    for (const layer of this.#dueLayers(held, group, region !== undefined)) {
      const number = trackOn(layer);
      this.#sink.layer = layer;
      yield* this.#finder.onTrack(
        held.intervals!.merged(number === undefined ? undefined : { number }),
        region,
      );
    }
  }

  /** In the order of the output. Sorted input keeps its own. */
  #dueLayers(held: HeldBoxes, group: number, hasRegion: boolean): Iterable<number> {
    const { input, settings } = this.#job;
    if (!input.isLayered) return [0];
    if (settings.sorted && !held.isGrouped) {
      const end = held.finished?.layers ?? held.layers;
      return identity(end - held.firstLayer).map((i) => held.firstLayer + i);
    }
    // A window has a gap on a chromosome that only other groups have.
    const layers = hasRegion
      ? input.chromosomes.values.keys()
      : held.intervals!.tracksOf(group).map(({ layer }) => layer);
    return inOrderOfNames(layers, input);
  }

  *#amongBoxes(boxes: Boxes, region?: Float64Array): Work<void> {
    const { globe } = this.#job.input;
    if (globe && this.#kind === "gaps") region ??= narrowestBounds(boxes);
    if (!region && boxes.count === 0) return;
    // Without any box, only a window tells the dimensions.
    if (region && boxes.count === 0) boxes = { ...boxes, dimensions: region.length / 2 };
    const regions = region ? globe?.sidesOf(region) ?? [region] : [];
    yield* this.#finder.inRegions(globe?.withOwnLongitudes(boxes) ?? boxes, regions);
  }

  *#inWindow({ windows, boxes, trackOf, held }: Unions, window: number): Work<void> {
    const [region, ...others] = sidesOfWindow(windows!, window);
    if (!region) return;
    this.#sink.layer = windows!.layerOf?.[window] ?? 0;
    this.#sink.label = windows!.labelOf?.[window] ?? 0;
    if (boxes) return yield* this.#finder.inRegions(boxes.boxesOf(window), [region, ...others]);
    const number = trackOf![window];
    if (!this.#tracks.has(number)) {
      const track = held.intervals!.merged(number === NO_TRACK ? undefined : { number });
      this.#tracks.set(number, track.copy());
    }
    yield* this.#finder.onTrack(this.#tracks.get(number)!, region);
  }
}
