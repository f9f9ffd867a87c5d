import { InputError, quote } from "../../base/errors.ts";
import type { Batch } from "./batch.ts";
import { asText } from "../values/values.ts";

const TOTAL = /total|sum|gesamt|somme|totaal|合计|合計/i;
/** A spreadsheet shows its sums rounded. */
const TOLERANCE = 1e-4;

/**
 * Looks for a last row that adds up those above it, as spreadsheets have. It reads as a valid, huge
 * box. A box may well be labelled "total", so the sums must match too.
 */
export class TotalRowCheck {
  readonly #sums: Float64Array;
  /** What was added to each max. */
  readonly #closure: number;
  #rows = 0;
  #suspect?: string;

  constructor(dimensions: number, isClosed: boolean = false) {
    this.#sums = new Float64Array(2 * dimensions);
    this.#closure = +isClosed;
  }

  add({ coords, count, dimensions, summary }: Batch, lastRecord: () => unknown): void {
    const sums = this.#sums;
    const stride = sums.length;
    for (let slot = 0; slot < stride; slot++) {
      let sum = sums[slot] + (summary?.totals[slot] ?? 0);
      for (let at = slot; !summary && at < count * stride; at += stride) sum += coords[at];
      sums[slot] = sum;
    }
    this.#rows += count;
    this.#suspect = undefined;
    const last = coords.subarray((count - 1) * stride, count * stride);
    const isSum = this.#isSum(last, 0, 0) || this.#isSum(last, dimensions, this.#closure);
    if (this.#rows < 3 || !isSum) return;
    const values = Object.values(lastRecord() as object);
    if (!values.some((value) => typeof value === "string" && TOTAL.test(value))) return;
    this.#suspect = values.map(asText).join();
  }

  /** Whether one corner of the last box is the sum of those before it. */
  #isSum(last: Float64Array, first: number, added: number): boolean {
    let isZero = true;
    for (let slot = first; slot < first + last.length / 2; slot++) {
      const end = last[slot] - added;
      const difference = this.#sums[slot] - this.#rows * added - 2 * end;
      if (!(Math.abs(difference) <= TOLERANCE * Math.abs(end))) return false;
      isZero &&= end === 0;
    }
    return !isZero;
  }

  finish(): void {
    if (this.#suspect === undefined) return;
    throw new InputError(
      `the last row, ${quote(this.#suspect)}, is the total of those above it and no box; remove it`,
    );
  }
}
