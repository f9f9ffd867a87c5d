/**
 * The paper's query model: objects that are known only by their volume, by samples and by
 * containment.
 *
 * @module
 */
export type { Control, Progress } from "../base/work.ts";
export {
  type Estimate,
  type EstimateOptions,
  estimateUnion,
  type Measurable,
} from "./estimate_union.ts";
export { GapHamming } from "./gap_hamming.ts";
