// The jobs of `merge` and `gaps`, which hold all their boxes and none of their pieces.
import { workingMemory } from "../base/limits.ts";
import { checkpoint, within, type Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { type Batch, BatchBuilder } from "../input/batch/batch.ts";
import { narrowestBounds } from "../input/batch/globe.ts";
import { layersOf } from "../methods/exact/line.ts";
import { PieceFinder, type PieceKind } from "../methods/pieces.ts";
import type { Sink } from "../methods/pieces/sink.ts";
import { HeldBoxes } from "./held_boxes.ts";
import { holdAll, type Job } from "./job.ts";

/** Gathers pieces, with the group and the chromosome that they are of. */
class PieceBatches implements Sink {
  readonly builder = new BatchBuilder();
  union = 0;
  layer = 0;

  add(box: Float64Array): void {
    this.builder.add(box, 0, box.length, this.union, this.layer, 0);
  }

  get isFull(): boolean {
    return this.builder.isFull;
  }
}

/** The pieces, a batch at a time, union after union. */
export async function* piecesJob(job: Job, kind: PieceKind): AsyncGenerator<Batch> {
  const { settings, input } = job;
  if (input.globe) input.globe.keepsDegrees = true;
  const held = await holdAll(job, kind) ?? new HeldBoxes(input, settings.maxMemory);
  held.addEmptyGroups();
  input.finish(held.flat);
  const unions = held.all;
  const total = unions.count;
  const sink = new PieceBatches();
  const finder = new PieceFinder(kind, workingMemory(settings.maxMemory), sink);
  // As `sort` has them in the C locale, which is what bedtools asks for.
  const names = input.chromosomes.values.map(String);
  const layerOrder = [...names.keys()].sort((a, b) => names[a] < names[b] ? -1 : 1);

  function* findAmong(boxes: Boxes, window?: Float64Array): Work<void> {
    const { globe } = input;
    // Without any box, only a window tells the dimensions.
    if (!window && boxes.count === 0) return;
    if (window && boxes.count === 0) boxes = { ...boxes, dimensions: window.length / 2 };
    if (globe && kind === "gaps") window ??= narrowestBounds(boxes);
    const windows = window ? globe?.partsOf(window) ?? [window] : [];
    yield* finder.within(globe?.withOwnLongitudes(boxes) ?? boxes, windows);
  }

  function* findIn(boxes: Boxes, window?: Float64Array): Work<void> {
    if (!input.isLayered) return yield* findAmong(boxes, window);
    const layers = layersOf(boxes);
    for (const layer of layerOrder) {
      sink.layer = layer;
      if (window || layers.starts![layer] < layers.starts![layer + 1]) {
        yield* finder.onLayer(layers, layer, window);
      }
    }
  }

  for (let number = 0; number < total; number++) {
    sink.union = number;
    const work = findIn(
      unions.boxesOf(number),
      kind === "gaps" ? input.windows?.boxOf(number) : undefined,
    );
    for (
      const progress of total > 1 ? within({ phase: "groups", done: number, total }, work) : work
    ) {
      if (sink.builder.count > 0) yield sink.builder.take(input);
      await checkpoint(progress, settings);
    }
    if (!sink.isFull) continue;
    yield sink.builder.take(input);
    await checkpoint({ phase: "groups", done: number + 1, total }, settings);
  }
  if (sink.builder.count > 0) yield sink.builder.take(input);
}
