// Definition 2 and step 1 of Algorithm 2: the classes C_1, ..., C_m, with the boxes relabelled in
// their order. A box's type was found as it arrived, by `geometry/shape_classes.ts`.
import { bucketsOf } from "../../base/arrays.ts";
import { type Boxes, type ClassifiedBoxes, selectBoxes } from "../../geometry/boxes.ts";

export interface BoxClass {
  /** Its number in `ClassifiedBoxes`. */
  shape: number;
  /** Per axis, the L with 2^L <= side < 2^(L+1). */
  type: Int16Array;
  /** Its boxes are those from `start` up to `end`. */
  start: number;
  end: number;
}

export interface Partition {
  boxes: Boxes;
  /** In order of first appearance. */
  classes: BoxClass[];
}

export function partitionOf(boxes: ClassifiedBoxes): Partition {
  const { count, dimensions, types } = boxes;
  const classOf = boxes.classOf.subarray(0, count);
  const shapes = [...new Set(classOf)];
  const placeOf = new Map(shapes.map((shape, place) => [shape, place]));
  const { order, starts } = bucketsOf(classOf.map((shape) => placeOf.get(shape)!), shapes.length);
  const classes = shapes.map((shape, place) => ({
    shape,
    type: types.subarray(shape * dimensions, (shape + 1) * dimensions),
    start: starts[place],
    end: starts[place + 1],
  }));
  return { boxes: selectBoxes(boxes, order), classes };
}
