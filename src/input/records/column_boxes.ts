import { FULL_COORDINATES } from "../batches/batch.ts";
import { type BoxRules, rulesWords } from "../scan/box_rules.ts";
import { Chunk } from "../scan/chunk.ts";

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
    if (rules !== this.#rules) this.#chunk.following(Int32Array.from(rulesWords(rules)));
    this.#rules = rules;
    return this.#chunk.kernel.completeBoxes(count);
  }

  /** No box of it is needed any more. */
  close(): void {
    spare = this.#chunk;
  }
}
