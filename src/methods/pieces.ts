// Disjoint boxes that make up a union, or what it leaves of a region. Every coordinate of a piece
// is one of a box or of the region. docs/coverage.md says how many there can be.
import { gatherRows, identity } from "../base/arrays.ts";
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { nextDouble } from "../geometry/floats.ts";
import { countBelow, SortedIntervals } from "../geometry/sorted_intervals.ts";
import { survey } from "../geometry/survey.ts";
import { findCells } from "./pieces/cells.ts";
import { RectanglePieces } from "./pieces/rectangles.ts";
import type { Sink } from "./pieces/sink.ts";

/** Pieces go to the sink together if they are at least so many, and up to so many at a time. */
const FEW_INTERVALS = 32;
const INTERVALS_AT_ONCE = 1 << 14;

export type PieceKind = "merge" | "gaps";

/** Serves all the unions of a job. */
export class PieceFinder {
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
    if (boxes.dimensions === 1) {
      return this.onTrack(this.#track.loadBoxes(boxes).sort(false).merge(), region);
    }
    if (boxes.dimensions === 2) return this.#rectangles.find(boxes, region);
    const question = { kind: this.#kind };
    return findCells(boxes, region, { question, memory: this.#memory, sink: this.#sink });
  }

  /**
   * The part of `region` that merged intervals cover, or leave. Without one, that is their span.
   */
  *onTrack({ starts, ends, count }: SortedIntervals, region?: Float64Array): Work<void> {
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
