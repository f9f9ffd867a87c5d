import { LimitError } from "../../base/errors.ts";
import { sizeText } from "../../base/limits.ts";

/** Within this, every place in an index fits into 31 bits. */
const MAX_BYTES = 2 ** 32;

/** Counts the bytes of the grids and indexes before they are made. */
export class MemoryBudget {
  readonly #maximum: number;
  #spent = 0;
  #scale = 1;

  constructor(maximum: number) {
    this.#maximum = Math.min(maximum, MAX_BYTES);
  }

  /** A copy in which each further byte counts so many times. */
  scaledBy(scale: number): MemoryBudget {
    const copy = new MemoryBudget(this.#maximum);
    copy.#spent = this.#spent;
    copy.#scale = scale;
    return copy;
  }

  spend(bytes: number, purpose: string): void {
    this.#spent += this.#scale * bytes;
    if (this.#spent <= this.#maximum) return;
    const limit = this.#maximum < MAX_BYTES ? "--max-memory" : "its own limit";
    throw new LimitError(
      `--method paper needs more than ${sizeText(this.#maximum)} of memory for ${purpose}, ` +
        `which is past ${limit}; use --method classes, which has the same guarantee`,
    );
  }
}
