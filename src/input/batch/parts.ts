import { type Batch, BatchBuilder, Continuation } from "./batch.ts";

/** For boxes that fall in two on one axis. The first part takes the box's place. */
export class SecondParts {
  readonly #builder = new BatchBuilder();
  /** Three numbers each: the box, and the part's min and max. */
  readonly #parts: number[] = [];

  /** In the order of the boxes. */
  add(box: number, min: number, max: number): void {
    this.#parts.push(box, min, max);
  }

  /** The batch with each part after its box. It is valid until the next call. */
  joinedTo(batch: Batch, axis: number): Batch {
    const parts = this.#parts;
    if (parts.length === 0) return batch;
    const { coords, count, dimensions, groupOf, layerOf, labelOf, continuations } = batch;
    const builder = this.#builder;
    const stride = 2 * dimensions;
    const part = new Float64Array(stride);
    for (let box = 0, next = 0; box < count; box++) {
      const group = groupOf?.[box] ?? 0;
      const layer = layerOf?.[box] ?? 0;
      const label = labelOf?.[box] ?? 0;
      builder.add(coords, box * stride, stride, group, layer, label);
      builder.mark(continuations?.[box] ?? Continuation.none);
      if (next === parts.length || parts[next] !== box) continue;
      for (let k = 0; k < stride; k++) part[k] = coords[box * stride + k];
      part[axis] = parts[next + 1];
      part[dimensions + axis] = parts[next + 2];
      next += 3;
      builder.add(part, 0, stride, group, layer, label);
      builder.mark(Continuation.part);
    }
    parts.length = 0;
    const isGrouped = groupOf !== undefined;
    return builder.take({
      isGrouped,
      isLayered: layerOf !== undefined,
      hasLabels: labelOf !== undefined,
    });
  }
}
