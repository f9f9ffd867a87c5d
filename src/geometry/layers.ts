// Layers keep boxes apart within one union, as chromosomes do. A box in a layer has a further,
// last side: [layer, layer + 1).

import { bucketsOf, identity } from "../base/arrays.ts";
import type { Boxes } from "./boxes.ts";

/** Each layer that has boxes, with their numbers in ascending order. */
export function* membersOfLayers(
  { coords, count, dimensions }: Boxes,
): Generator<[layer: number, members: Int32Array]> {
  if (dimensions === 1) return yield [0, identity(count)];
  const layerOf = new Int32Array(count);
  let [first, last] = [Infinity, 0];
  for (let box = 0; box < count; box++) {
    layerOf[box] = coords[2 * dimensions * box + dimensions - 1];
    first = Math.min(first, layerOf[box]);
    last = Math.max(last, layerOf[box]);
  }
  if (count === 0) return;
  const { order, starts } = bucketsOf(layerOf.map((layer) => layer - first), last - first + 1);
  for (let layer = 0; layer + 1 < starts.length; layer++) {
    if (starts[layer] === starts[layer + 1]) continue;
    yield [first + layer, order.subarray(starts[layer], starts[layer + 1])];
  }
}

/** Writes each box with a further side, which is its layer. */
export function layOnLayers(plain: Float64Array, layers: Int32Array, layered: Float64Array): void {
  const dimensions = plain.length / layers.length / 2;
  for (let box = 0, from = 0, to = 0; box < layers.length; box++) {
    for (let corner = 0; corner < 2; corner++) {
      for (let axis = 0; axis < dimensions; axis++) layered[to++] = plain[from++];
      layered[to++] = layers[box] + corner;
    }
  }
}

export function layerOfBox({ coords, dimensions }: Boxes, box: number): number {
  return coords[2 * dimensions * box + dimensions - 1];
}

/** A copy of these boxes without the side that is their layer. */
export function withoutLayers({ coords, dimensions }: Boxes, members: Int32Array): Boxes {
  const plain = new Float64Array(2 * (dimensions - 1) * members.length);
  for (let i = 0, to = 0; i < members.length; i++) {
    for (let corner = 0, from = 2 * dimensions * members[i]; corner < 2; corner++, from++) {
      for (let axis = 1; axis < dimensions; axis++) plain[to++] = coords[from++];
    }
  }
  return { coords: plain, count: members.length, dimensions: dimensions - 1 };
}
