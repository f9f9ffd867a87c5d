import type { Flat } from "../../../../base/arrays.ts";
import { pastBudget } from "./faults.ts";

/** The pages of all columns in use may together take this many times what one array may. */
const MAX_BUDGETS = 4;
/** Pages differ a little in size, and each new array costs page faults. */
const HEADROOM = 1.125;

/** What holds arrays that can be made again. */
export interface BufferOwner {
  isInUse: boolean;
  release(): void;
}

/** Makes the arrays that a file's claims call for, within the budget. */
export class BufferBudget {
  readonly budget: number;
  readonly #bytesOf = new Map<BufferOwner, number>();
  #bytes = 0;

  constructor(budget: number) {
    this.budget = budget;
  }

  /** `array` if it has `length` entries, else a new one that begins with its first `kept`. */
  grown<T extends Flat>(array: T, length: number, owner: BufferOwner, kept: number = 0): T {
    if (length <= array.length) return array;
    const width = array.BYTES_PER_ELEMENT;
    if (length * width > this.budget) {
      throw pastBudget("a page or a row of Parquet needs", length * width);
    }
    const size = Math.ceil(Math.min(this.budget / width, length * (kept > 0 ? 2 : HEADROOM)));
    const more = size * width - array.byteLength;
    if (this.#bytes + more > this.budget) this.#evictAllBut(owner);
    if (this.#bytes + more > MAX_BUDGETS * this.budget) {
      throw pastBudget(
        "the pages of the Parquet columns in use need",
        (this.#bytes + more) / MAX_BUDGETS,
      );
    }
    this.#bytes += more;
    this.#bytesOf.set(owner, (this.#bytesOf.get(owner) ?? 0) + more);
    const grown = new (array.constructor as new (length: number) => T)(size);
    grown.set(array.subarray(0, kept));
    return grown;
  }

  #evictAllBut(asker: BufferOwner): void {
    for (const [owner, bytes] of this.#bytesOf) {
      if (owner.isInUse || owner === asker) continue;
      owner.release();
      this.#bytesOf.delete(owner);
      this.#bytes -= bytes;
    }
  }
}
