// Disjoint boxes that make up a union, or what it leaves of a region. Every coordinate of a piece
// is one of a box or of the region. docs/coverage.md says how many there can be.
import { gatherRows, identity } from "../base/arrays.ts";
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { survey } from "../geometry/survey.ts";
import { type Layers, layersOf, Line } from "./exact/line.ts";
import { findCells } from "./pieces/cells.ts";
import { RectanglePieces } from "./pieces/rectangles.ts";
import type { Sink } from "./pieces/sink.ts";

export type PieceKind = "merge" | "gaps";

/** Serves all the unions of a job. */
export class PieceFinder {
  readonly #kind: PieceKind;
  readonly #memory: number;
  readonly #sink: Sink;
  readonly #line = new Line();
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
  *within(boxes: Boxes, windows: Float64Array[]): Work<void> {
    if (windows.length === 0 && boxes.count > 0) yield* this.#inRegion(boxes, survey(boxes).bounds);
    for (const window of windows) {
      yield* this.#inRegion(windows.length > 1 ? boxesIn(window, boxes) : boxes, window);
    }
  }

  #inRegion(boxes: Boxes, region: Float64Array): Work<void> {
    if (boxes.dimensions === 1) return this.onLayer(layersOf(boxes), 0, region);
    if (boxes.dimensions === 2) return this.#rectangles.find(boxes, region);
    const question = { kind: this.#kind };
    return findCells(boxes, region, { question, memory: this.#memory, sink: this.#sink });
  }

  /** Without a `region`, that is the span of the layer's intervals. */
  *onLayer(layers: Layers, layer: number, region?: Float64Array): Work<void> {
    const { mins, maxes, count } = this.#line.load(layers, layer).merge();
    const piece = this.#interval;
    const isGap = this.#kind === "gaps";
    const [least, greatest] = region ?? [Infinity, -Infinity];
    for (let i = 0; i < count + +isGap; i++) {
      piece[0] = !isGap ? mins[i] : i > 0 ? maxes[i - 1] : least;
      piece[1] = !isGap ? maxes[i] : i < count ? mins[i] : greatest;
      if (piece[0] < piece[1]) this.#sink.add(piece);
      if (this.#sink.isFull) {
        yield { phase: "exact", done: (layer + i / (count + 1)) / layers.count, total: 1 };
      }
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
