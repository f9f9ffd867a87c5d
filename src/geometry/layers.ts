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
