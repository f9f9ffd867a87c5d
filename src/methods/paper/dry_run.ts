// An index takes more memory for each box the more boxes it has. So if that of some of the boxes
// passes their share of the budget, the whole would too, and the refusal need not wait for it.
import type { Work } from "../../base/work.ts";
import { type ClassifiedBoxes, selectBoxes } from "../../geometry/boxes.ts";
import { buildAppears } from "./appears.ts";
import type { MemoryBudget } from "./memory_budget.ts";

/** One box in so many takes part. They are primes, to be out of step with patterns in the input. */
const STRIDES = [127, 11];

export function* dryRunIndex(boxes: ClassifiedBoxes, budget: MemoryBudget): Work<void> {
  for (const stride of STRIDES.filter((stride) => stride <= boxes.count)) {
    const length = Math.floor(boxes.count / stride);
    const some = selectBoxes(boxes, Int32Array.from({ length }, (_, i) => stride * i));
    yield* buildAppears(some, budget.scaledBy(stride));
  }
}
