import type { Measurement } from "../methods/measurement.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import type { ResultList } from "./result_list.ts";

/** Knows which of the last running results are still valid. */
export class RunningResults {
  readonly #held: HeldBoxes;
  #last?: ResultList;

  constructor(held: HeldBoxes) {
    this.#held = held;
  }

  /** Given nothing, it forgets them. */
  keep(results: ResultList | undefined): void {
    this.#last = results;
  }

  /**
   * That of a union that has had no box since. A final result may be worth more work than an
   * estimate.
   */
  validFor(union: number, partial: boolean): Measurement | undefined {
    if (this.#last?.boxesOf(union) !== this.#held.readOf(union)) return undefined;
    const measurement = this.#last.measurementOf(union);
    return partial || measurement.method === "exact" ? measurement : undefined;
  }
}
