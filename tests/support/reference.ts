import assert from "node:assert/strict";
import { performNow } from "../../src/base/work.ts";
import { Doubles } from "../../src/methods/exact/arithmetic.ts";
import { addUnionByCuts } from "../../src/methods/exact/chan.ts";
import { stored } from "./boxes.ts";

/** By Chan's recursion, which shares no code with the pivots or the samplers. */
export function chansVolume(boxes) {
  const doubles = new Doubles();
  assert.ok(
    performNow(addUnionByCuts(stored(boxes), doubles, { steps: Infinity, memory: Infinity })),
  );
  return doubles.total.value;
}
