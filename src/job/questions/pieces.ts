// `merge` and `gaps`, which hold all their boxes and none of their pieces.

import { identity, withCapacity } from "../../base/arrays.ts";
import { workingMemory } from "../../base/limits.ts";
import type { Progress, Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { membersOfLayers, withoutLayers } from "../../geometry/layers.ts";
import type { Ends, SortedIntervals } from "../../geometry/sorted_intervals.ts";
import { BatchBuilder } from "../../input/batch/batch.ts";
import { narrowestBounds } from "../../input/batch/globe.ts";
import {
  countsDepth,
  type DepthRule,
  PieceFinder,
  type PieceKind,
  piecesByRule,
  type TrackPieces,
} from "../../methods/pieces.ts";
import type { Sink } from "../../methods/pieces/sink.ts";
import type { HeldBoxes, Needs } from "../held_boxes.ts";
import type { Job } from "../job.ts";
import type { Listing, Question } from "../question.ts";
import { furtherColumns, groupColumns, placeColumns, summedColumns } from "../shared_fields.ts";
import { ABSENT, columnsIn, numbers, type Table } from "../table.ts";
import { NO_TRACK, OTHER_CHROMOSOME, type Unions } from "../unions.ts";
import { inOrderOfNames, sidesOfWindow, withOwnLongitudes } from "../windows/window_boxes.ts";

function piecesQuestion(kind: PieceKind): Question {
  return {
    name: kind,
    takes: [
      "input",
      "space",
      "groups",
      "limits",
      "seed",
      "windows",
      "grid",
      "minDepth",
      ...kind === "merge" ? ["byDepth" as const] : [],
      "output",
      "results",
    ],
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

  /** Per piece. It is kept only if it is wanted. */
  depthOf?: Int32Array;
  /** The boxes that hold the whole window in hand, and that the finder does not see. */
  hiddenDepth = 0;

  add(box: Float64Array, depth: number = 1): void {
    if (this.depthOf) {
      const { count } = this.builder;
      if (count === this.depthOf.length) this.depthOf = withCapacity(this.depthOf, count + 1);
      this.depthOf[count] = depth + this.hiddenDepth;
    }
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
  readonly needs: Needs;
  readonly #rule: DepthRule;
  readonly #sink = new PieceBatches();
  readonly #job: Job;
  readonly #kind: PieceKind;
  readonly #finder: PieceFinder;
  /** Windows come in their own order, so the tracks of the group in hand are kept by number. */
  readonly #tracks = new Map<number, TrackPieces>();
  #trackOn?: (layer: number) => number | undefined;

  constructor(job: Job, kind: PieceKind) {
    this.#job = job;
    this.#kind = kind;
    this.#finder = new PieceFinder(kind, workingMemory(job.settings.maxMemory), this.#sink);
    const { minDepth = 1, byDepth = false } = job.settings;
    this.#finder.rule = this.#rule = { minDepth, byDepth };
    const intervals = countsDepth(this.#rule) ? "depth" : "union";
    this.needs = { intervals, depth: byDepth ? Infinity : minDepth, listsBoxes: true };
    if (byDepth) this.#sink.depthOf = new Int32Array(0);
  }

  /** The finder pauses whenever the sink is full. */
  *list(unions: Unions): Generator<Table | Progress> {
    const sink = this.#sink;
    const total = unions.count;
    for (let union = 0; union < total; union++) {
      if (sink.group !== unions.groupOf[union]) this.#forgetTracks();
      sink.group = unions.groupOf[union];
      const work = unions.windows ? this.#inWindow(unions, union) : this.#inGroup(unions, union);
      for (const progress of work) {
        if (sink.isFull) yield this.#take();
        yield total > 1 ? { phase: "groups", done: union, total } : progress;
      }
      if (sink.isFull) yield this.#take();
    }
    this.#forgetTracks();
    yield this.#take();
  }

  #forgetTracks(): void {
    this.#tracks.clear();
    this.#trackOn = undefined;
  }

  #take(): Table {
    const job = this.#job;
    const { input, windows } = job;
    const pieces = this.#sink.builder.take({
      isGrouped: input.isGrouped,
      isLayered: true,
      hasLabels: true,
    });
    const { count, labelOf } = pieces;
    const layerOf = pieces.layerOf!.subarray(0, count);
    const { layers, space: { first } } = input;
    // Without sums, a window's chromosome may be one that only its group has.
    const hasChromosomes = first.hasChromosomeLayers ||
      (!layers.isSummed && windows?.hasChromosomes);
    const chromosomeOf = layers.isSummed
      ? layerOf.map((layer) => layers.chromosomeOf(layer))
      : layerOf;
    const batch = { ...pieces, layerOf: hasChromosomes ? chromosomeOf : undefined };
    if (windows) withOwnLongitudes(batch, input);
    const groupOf = batch.groupOf?.subarray(0, count);
    const [groups, place] = [groupColumns(job, groupOf), placeColumns(job, batch)];
    const summed = summedColumns(job, layerOf, {
      ...groups,
      ...place,
      depth: this.#rule.byDepth ? ABSENT : undefined,
    });
    const { depthOf } = this.#sink;
    const columns = columnsIn({
      ...groups,
      ...summed,
      ...place,
      ...summed,
      depth: depthOf && numbers(depthOf),
    });
    const further = furtherColumns(job, groupOf, labelOf);
    return { rows: count, columns, further, headline: [], graphed: depthOf && "depth" };
  }

  *#inGroup({ held, boxes }: Unions, group: number): Work<void> {
    const region = this.#kind === "gaps" ? this.#job.input.clipping?.boxOf(group) : undefined;
    if (boxes) {
      const own = boxes.boxesOf(group);
      if (!this.#job.input.isLayered) return yield* this.#amongBoxes(own, region);
      const layers = region && identity(this.#job.input.layers.count);
      for (const ofLayer of this.#byLayer(own, layers)) yield* this.#amongBoxes(ofLayer, region);
      return;
    }
    const trackOn = held.intervals!.trackFinder(group);
    for (const layer of this.#dueLayers(held, group, region !== undefined)) {
      const number = trackOn(layer);
      this.#sink.layer = layer;
      yield* this.#finder.onTrack(this.#piecesOn(held, number ?? NO_TRACK), region);
    }
  }

  /** Without depth, they are valid until the next are asked for. */
  #piecesOn({ intervals }: HeldBoxes, number: number): TrackPieces {
    const track = number === NO_TRACK ? undefined : { number };
    if (countsDepth(this.#rule)) return piecesByRule(intervals!.sorted(track), this.#rule);
    return { covered: intervals!.merged(track) };
  }

  /** The boxes of each of these layers, or of each that has any. It tells the sink which. */
  *#byLayer(boxes: Boxes, layers?: Iterable<number>): Generator<Boxes> {
    const members = new Map(membersOfLayers(boxes));
    for (const layer of layers ?? members.keys()) {
      this.#sink.layer = layer;
      yield withoutLayers(boxes, members.get(layer) ?? new Int32Array(0));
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
      ? identity(input.layers.count)
      : held.intervals!.tracksOf(group).map(({ layer }) => layer);
    return inOrderOfNames(layers, input, (layer) => input.layers.chromosomeOf(layer));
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

  *#inWindow(
    { windows, boxes, trackOf, held, layersOf, groupOf, covers }: Unions,
    window: number,
  ): Work<void> {
    const regions = sidesOfWindow(windows!, window);
    if (regions.length === 0) return;
    const sink = this.#sink;
    const layers = layersOf?.(window);
    sink.layer = windows!.layerOf?.[window] ?? 0;
    sink.label = windows!.labelOf?.[window] ?? 0;
    if (boxes) {
      const all = boxes.boxesOf(window);
      sink.hiddenDepth = Math.max(0, covers![window] - 1);
      this.#finder.rule = {
        ...this.#rule,
        minDepth: Math.max(1, this.#rule.minDepth - sink.hiddenDepth),
      };
      for (const own of layers ? this.#byLayer(all, layers) : [all]) {
        yield* this.#finder.inRegions(own, regions);
      }
    } else if (layers) {
      const trackOn = this.#trackOn ??= held.intervals!.trackFinder(groupOf[window]);
      for (sink.layer of layers) {
        const number = trackOf![window] === OTHER_CHROMOSOME ? undefined : trackOn(sink.layer);
        yield* this.#onTrack(held, number ?? NO_TRACK, regions[0]);
      }
    } else {
      yield* this.#onTrack(held, trackOf![window], regions[0]);
    }
  }

  #onTrack(held: HeldBoxes, number: number, region: Float64Array): Work<void> {
    if (!this.#tracks.has(number)) {
      const pieces = this.#piecesOn(held, number);
      if (!countsDepth(this.#rule)) pieces.covered = (pieces.covered as SortedIntervals).copy();
      this.#tracks.set(number, pieces);
    }
    return this.#finder.onTrack(this.#tracks.get(number)!, region);
  }
}
