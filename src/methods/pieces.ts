// Disjoint boxes that make up a union, or what it leaves of a region. Every coordinate of a piece
// is one of a box or of the region. docs/coverage.md says how many there can be.
import { gatherRows, identity } from "../base/arrays.ts";
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { nextDouble } from "../geometry/floats.ts";
import { countBelow, SortedIntervals } from "../geometry/sorted_intervals.ts";
import { survey } from "../geometry/survey.ts";
import { DepthSteps } from "./exact/track_depths.ts";
import { stretchesOfDepth } from "./exact/track_totals.ts";
import { findCells } from "./pieces/cells.ts";
import { RectanglePieces } from "./pieces/rectangles.ts";
import type { Sink } from "./pieces/sink.ts";

/** Pieces go to the sink together if they are at least so many, and up to so many at a time. */
const FEW_INTERVALS = 32;
const INTERVALS_AT_ONCE = 1 << 14;

export type PieceKind = "merge" | "gaps";

/** How depth bears on pieces. */
export interface DepthRule {
  /** A place is covered where at least so many boxes overlap. */
  minDepth: number;
  /** Each piece has one depth. */
  byDepth: boolean;
}

export const ANY_DEPTH: DepthRule = { minDepth: 1, byDepth: false };

export function countsDepth({ minDepth, byDepth }: DepthRule): boolean {
  return minDepth > 1 || byDepth;
}

/** What `onTrack` takes: maximal covered intervals, or steps of one depth, and the span of all. */
export interface TrackPieces {
  covered: SortedIntervals | DepthSteps;
  span?: Float64Array;
}

/** For a track that is sorted with its depth. The result shares no array with it. */
export function piecesByRule(
  track: SortedIntervals,
  { minDepth, byDepth }: DepthRule,
): TrackPieces {
  const { starts, ends, count } = track;
  const span = count > 0 ? Float64Array.of(starts[0], ends[count - 1]) : undefined;
  if (byDepth) return { covered: new DepthSteps().load(track), span };
  return {
    covered: stretchesOfDepth(track, [minDepth, Infinity], new SortedIntervals()).merge(),
    span,
  };
}

/** Serves all the unions of a job. */
export class PieceFinder {
  /** It may change from one union to the next. */
  rule: DepthRule = ANY_DEPTH;
  readonly #kind: PieceKind;
  readonly #memory: number;
  readonly #sink: Sink;
  readonly #track = new SortedIntervals();
  readonly #interval = new Float64Array(2);
  readonly #rectangles: RectanglePieces;

  constructor(kind: PieceKind, memory: number, sink: Sink) {
    this.#kind = kind;
    this.#memory = memory;
    this.#sink = sink;
    this.#rectangles = new RectanglePieces(sink, kind === "merge");
  }

  /**
   * Each box lies in one of the disjoint `windows`. Without any, their bounding box is the region.
   */
  *inRegions(boxes: Boxes, windows: Float64Array[]): Work<void> {
    if (windows.length === 0 && boxes.count > 0) yield* this.#inRegion(boxes, survey(boxes).bounds);
    for (const window of windows) {
      yield* this.#inRegion(windows.length > 1 ? boxesIn(window, boxes) : boxes, window);
    }
  }

  #inRegion(boxes: Boxes, region: Float64Array): Work<void> {
    const { rule } = this;
    const { minDepth, byDepth } = rule;
    if (boxes.dimensions === 1) {
      const track = this.#track.loadBoxes(boxes).sort(countsDepth(rule));
      return this.onTrack(
        countsDepth(rule) ? piecesByRule(track, rule) : { covered: track.merge() },
        region,
      );
    }
    if (boxes.dimensions === 2 && !countsDepth(rule)) return this.#rectangles.find(boxes, region);
    const question = { kind: this.#kind, minDepth, bound: byDepth ? Infinity : minDepth };
    return findCells(boxes, region, { question, memory: this.#memory, sink: this.#sink });
  }

  /** The part of `region` that a track covers, or leaves. Without one, that is its span. */
  onTrack({ covered, span }: TrackPieces, region: Float64Array | undefined = span): Work<void> {
    return covered instanceof DepthSteps
      ? this.#onSteps(covered, region)
      : this.#onMerged(covered, region);
  }

  *#onSteps(steps: DepthSteps, region?: Float64Array): Work<void> {
    if (!region) return;
    const { places, count } = steps;
    const last = countBelow(places, 0, count, region[1]);
    for (let step = Math.max(0, countBelow(places, 0, count, region[0]) - 1); step < last;) {
      step = this.#addSteps(steps, step, last, region);
      if (this.#sink.isFull) yield { phase: "exact", done: step / count, total: 1 };
    }
  }

  /** Stops when the sink is full, and returns the next step. */
  #addSteps(
    { places, depths }: DepthSteps,
    step: number,
    last: number,
    [low, high]: Float64Array,
  ): number {
    const piece = this.#interval;
    const sink = this.#sink;
    const { minDepth } = this.rule;
    do {
      piece[0] = Math.max(low, places[step]);
      piece[1] = Math.min(high, places[step + 1]);
      if (depths[step] >= minDepth && piece[0] < piece[1]) sink.add(piece, depths[step]);
    } while (++step < last && !sink.isFull);
    return step;
  }

  *#onMerged({ starts, ends, count }: SortedIntervals, region?: Float64Array): Work<void> {
    if (!region && count === 0) return;
    const [low, high] = region ?? [starts[0], ends[count - 1]];
    const piece = this.#interval;
    const isGap = this.#kind === "gaps";
    const first = countBelow(ends, 0, count, nextDouble(low));
    const last = countBelow(starts, 0, count, high);
    for (let i = first; i < last + +isGap; i++) {
      // Only the first and the last piece can be cut by the region.
      const uncut = i > first ? Math.min(last - 1 - i, INTERVALS_AT_ONCE) : 0;
      if (uncut >= FEW_INTERVALS) {
        if (isGap) this.#sink.addIntervals(ends.subarray(i - 1), starts.subarray(i), uncut);
        else this.#sink.addIntervals(starts.subarray(i), ends.subarray(i), uncut);
        i += uncut;
      }
      piece[0] = Math.max(low, !isGap ? starts[i] : i > first ? ends[i - 1] : low);
      piece[1] = Math.min(high, !isGap ? ends[i] : i < last ? starts[i] : high);
      if (piece[0] < piece[1]) this.#sink.add(piece);
      if (this.#sink.isFull) yield { phase: "exact", done: i / (count + 1), total: 1 };
    }
  }
}

function boxesIn(window: Float64Array, { coords, count, dimensions }: Boxes): Boxes {
  const stride = 2 * dimensions;
  const members = identity(count).filter((box) =>
    window.every((end, slot) => {
      const min = coords[stride * box + slot % dimensions];
      return slot < dimensions ? min >= end : min < end;
    })
  );
  const own = new Float64Array(stride * members.length);
  gatherRows(coords, stride, members, own);
  return { coords: own, count: members.length, dimensions };
}
