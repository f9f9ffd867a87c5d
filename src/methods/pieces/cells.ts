// From three dimensions on, and wherever depth counts, the recursion's own cells are the pieces.
import { LimitError } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { CELLS_KERNEL } from "../../kernels/compiled.ts";
import { moduleOf } from "../../kernels/module.ts";
import { type RecursionQuestion, Status, withKernel } from "../../threads/cell_kernel.ts";
import { tilesOf } from "../exact/tiles.ts";
import type { Sink } from "./sink.ts";

/** A few milliseconds. */
const STEPS_PER_PAUSE = 1 << 22;

export interface CellOrder {
  question: RecursionQuestion;
  memory: number;
  sink: Sink;
}

/** `region` holds all the boxes. */
export function findCells(boxes: Boxes, region: Float64Array, order: CellOrder): Work<void> {
  const { question, memory, sink } = order;
  const { dimensions } = boxes;
  const tiling = tilesOf(boxes);
  const tiles = tiling.starts.length - 1;
  const windows = tiling.windows?.map((end, at) => {
    const slot = at % region.length;
    return slot < dimensions ? Math.max(end, region[slot]) : Math.min(end, region[slot]);
  }) ?? region;
  const isSolid = (at: number): boolean =>
    windows.subarray(at, at + dimensions).every((min, k) => min < windows[at + dimensions + k]);
  const piece = new Float64Array(region.length);

  return withKernel(moduleOf(CELLS_KERNEL), function* (kernel) {
    const { exports } = kernel;
    for (let tile = 0; tile < tiles; tile++) {
      if (!isSolid(tile * region.length)) continue;
      if (!kernel.load({ ...tiling, windows }, tile, question, memory)) throw outOfMemory();
      exports.start(0, 0);
      for (let pause = STEPS_PER_PAUSE;;) {
        const status = exports.advance(pause);
        if (status === Status.done) break;
        if (status === Status.outOfMemory) throw outOfMemory();
        if (status === Status.atPiece) sink.add(kernel.piece(piece), exports.pieceState.value);
        if (status === Status.atPiece && !sink.isFull) continue;
        pause = kernel.steps + STEPS_PER_PAUSE;
        yield { phase: "exact", done: (tile + exports.done.value) / tiles, total: 1 };
      }
    }
  });
}

function outOfMemory(): LimitError {
  return new LimitError(
    "finding the pieces needs more working memory than --max-memory; raise that",
  );
}
