// The parser makes its boxes with the scanner's own code, `kernels/scan/box_rules.ts`.

import { FAULT_SLOT, FaultCode } from "../../kernels/scan/opcodes.ts";
import { scratchChunk } from "../kernel/scratch_chunk.ts";
import { type BoxRules, rulesProgram } from "../mapping/box_rules.ts";

export interface Fault {
  kind: keyof typeof FaultCode;
  /**
   * Which of the record's numbers: the axis for a min, or the dimensions more for a max or size.
   */
  slot: number;
}

/** Those that the scratch chunk's program holds. */
let rulesInUse: BoxRules | undefined;

/** Writes the mins and maxes that `numbers` stand for to `box`, or says what is wrong. */
export function completeBox(
  rules: BoxRules,
  numbers: Float64Array,
  box: Float64Array,
): Fault | undefined {
  const { chunk, programAddress, coordsAddress } = scratchChunk();
  if (rulesInUse !== rules) chunk.following(rulesProgram(rules));
  rulesInUse = rules;
  const { coords } = chunk;
  const slots = 2 * rules.kinds.length;
  for (let slot = 0; slot < slots; slot++) coords[slot] = numbers[slot];
  const fault = chunk.kernel.completeBox(programAddress, coordsAddress);
  if (fault !== 0) {
    return {
      kind: FaultCode[fault % FAULT_SLOT] as Fault["kind"],
      slot: Math.floor(fault / FAULT_SLOT),
    };
  }
  for (let slot = 0; slot < slots; slot++) box[slot] = coords[slot];
  return undefined;
}
