// Lemma 1: appears(x, i). The paper gives box j the further side (-∞, j]. Such sides are nested, so
// that level of the tree comes down to a look at the last box of a list.
import { identity } from "../../base/arrays.ts";
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import type { MemoryBudget } from "./memory_budget.ts";
import { SegmentTrees } from "./segment_trees.ts";

/** Whether x is in box i or a later one. */
export type Appears = (x: Float64Array, i: number) => boolean;

export function* buildAppears(boxes: Boxes, budget: MemoryBudget): Work<Appears> {
  const all = { order: identity(boxes.count), starts: Int32Array.of(0, boxes.count) };
  const index = yield* SegmentTrees.of(boxes, all, budget);
  return (x, i) => index.holds(x, 0, i);
}
