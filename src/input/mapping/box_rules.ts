// The rules that `kernels/scan/box_rules.ts` follows, and their encoding for it.
import { AxisCode, RuleFlag } from "../../kernels/scan/opcodes.ts";
import type { Program } from "../kernel/chunk.ts";

/** How a record's numbers make a box. */
export interface BoxRules {
  kinds: (keyof typeof AxisCode)[];
  /**
   * Coordinates must be integers; `closed` adds 1 to each max; `oneBased` takes 1 from each min.
   */
  integers?: boolean;
  closed?: boolean;
  nonnegative?: boolean;
  oneBased?: boolean;
  unordered?: boolean;
  /** Ends may be infinite, because a window will clip them. */
  open?: boolean;
  /** The first two axes are a longitude and a latitude. */
  globe?: boolean;
  /** The corner that each point spans a box to; NaN while it is not known. */
  reference: number[];
}

/** Doubles as the words that the kernel reads. */
export function doubleWords(...doubles: number[]): number[] {
  return Array.from(new Int32Array(Float64Array.from(doubles).buffer));
}

const SWITCHES = [
  "integers",
  "closed",
  "nonnegative",
  "oneBased",
  "unordered",
  "open",
  "globe",
] as const;

export function rulesWords(rules: BoxRules): number[] {
  const { kinds, reference } = rules;
  const flags = SWITCHES.reduce((sum, name) => sum + (rules[name] ? RuleFlag[name] : 0), 0);
  const converts = flags !== 0 || kinds.some((kind) => kind !== "ends");
  return [
    kinds.length,
    flags + (converts ? RuleFlag.converts : 0),
    ...kinds.map((kind) => AxisCode[kind]),
    ...doubleWords(...reference),
  ];
}

/** A program that only completes boxes, whose numbers are put into the chunk from outside. */
export function rulesProgram(rules: BoxRules): Program {
  return { words: Int32Array.from(rulesWords(rules)), dimensions: rules.kinds.length };
}
