// The totals of a question about intervals, which may lie in layers.
import type { Boxes } from "../../geometry/boxes.ts";
import { type Question, totalsOf } from "../../threads/cell_kernel.ts";
import { layersOf, Line, type Visitor } from "./line.ts";
import { Sum, Sums } from "./sum.ts";

/** A job may have a million small unions. Larger arrays are not kept between them. */
const MAX_KEPT = 1 << 14;
const kept = new Line();

function lineFor({ count }: Boxes): Line {
  return count <= MAX_KEPT ? kept : new Line();
}

export function unionLength(boxes: Boxes): number {
  const total = new Sum();
  const layers = layersOf(boxes);
  const line = lineFor(boxes);
  for (let layer = 0; layer < layers.count; layer++) {
    const { mins, maxes, count } = line.load(layers, layer).merge();
    for (let i = 0; i < count; i++) total.add(maxes[i] - mins[i]);
  }
  return total.value;
}

/** As the recursion gives them. */
export function intervalTotals(boxes: Boxes, question: Question): Float64Array {
  const { kind, bound = 0 } = question;
  const totals = new Sums(totalsOf(question, boxes.count));
  const visit: Visitor = (length, depth, sum, firsts) => {
    if (kind === "depth") totals.add(Math.min(depth, bound) - 1, length);
    else if (kind === "comparison") totals.add(+(firsts > 0) + 2 * +(firsts < depth) - 1, length);
    else if (depth === 1) totals.add(sum, length);
  };
  const layers = layersOf(boxes);
  const line = lineFor(boxes);
  for (let layer = 0; layer < layers.count; layer++) line.load(layers, layer).sweep(bound, visit);
  return totals.values;
}
