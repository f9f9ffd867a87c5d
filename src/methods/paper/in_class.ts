// Lemma 3: inClass(x, t). The paper gives each box its class as a further coordinate. That level of
// the tree only picks the class, so each class has an index of its own.
import { identity } from "../../base/arrays.ts";
import type { Work } from "../../base/work.ts";
import type { MemoryBudget } from "./memory_budget.ts";
import type { Partition } from "./partition.ts";
import { SegmentTrees } from "./segment_trees.ts";

/** Whether x is in U_t, the union of class t. */
export type InClass = (x: Float64Array, t: number) => boolean;

export function* buildInClass({ boxes, classes }: Partition, budget: MemoryBudget): Work<InClass> {
  const starts = Int32Array.from([...classes.map(({ start }) => start), boxes.count]);
  const index = yield* SegmentTrees.of(boxes, { order: identity(boxes.count), starts }, budget);
  return (x, t) => index.holds(x, t, 0);
}
