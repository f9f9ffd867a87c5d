import type { IntervalStore } from "../geometry/interval_store.ts";
import { type Batch, BatchBuilder } from "../input/batch/batch.ts";

/** The maximal intervals of these unions, as boxes. */
export function* mergedBatches(
  intervals: IntervalStore,
  unions: Iterable<number>,
): Generator<Batch> {
  const builder = new BatchBuilder();
  const labelling = { isGrouped: true, isLayered: true, hasLabels: false };
  const box = new Float64Array(2);
  for (const union of unions) {
    for (const track of intervals.tracksOf(union)) {
      const { starts, ends, count } = intervals.merged(track);
      for (let i = 0; i < count; i++) {
        box[0] = starts[i];
        box[1] = ends[i];
        builder.add(box, 0, 2, union, track.layer, 0);
        if (builder.isFull) yield builder.take(labelling);
      }
    }
  }
  if (builder.count > 0) yield builder.take(labelling);
}
