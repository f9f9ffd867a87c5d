import type { BoxSummary } from "../../geometry/box_summary.ts";
import { FULL_COORDINATES } from "../batch/batch.ts";
import { Chunk } from "../kernel/chunk.ts";
import { type BoxRules, rulesProgram } from "../mapping/box_rules.ts";

/** Each holds a WebAssembly memory, so one that is done with serves the next file. */
let spare: Chunk | undefined;

/** Makes boxes of numbers that are in arrays already. */
export class ColumnBoxes {
  readonly #chunk = spare ?? new Chunk();
  /** The numbers of records go here, laid out as `Boxes.coords`, and become their boxes. */
  readonly coords: Float64Array = this.#chunk.coords;
  #rules?: BoxRules;

  constructor() {
    spare = undefined;
  }

  static capacity(slots: number): number {
    return Math.floor(FULL_COORDINATES / slots);
  }

  /** How many of the first `count` records are boxes, up to one that is not. */
  complete(count: number, rules: BoxRules): number {
    if (rules !== this.#rules) this.#chunk.following(rulesProgram(rules));
    this.#rules = rules;
    return this.#chunk.kernel.completeBoxes(count);
  }

  /** Of the first `count` boxes, while they are still in the processor's cache. */
  summarize(count: number, dimensions: number): BoxSummary {
    const { summary, kernel } = this.#chunk;
    return summary.summarize(kernel.COORDS.value, count, dimensions, true);
  }

  /** No box of it is needed any more. */
  close(): void {
    spare = this.#chunk;
  }
}
