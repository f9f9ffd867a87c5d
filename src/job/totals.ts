import { withCapacity } from "../base/arrays.ts";
import { Sum } from "../methods/exact/sum.ts";

/** What a question has found for one union. */
export interface Found<Detail = unknown> {
  numbers: ArrayLike<number>;
  /** The points that were drawn, if the numbers are estimates. */
  samples?: number;
  /** Whatever else the question's fields need. */
  detail?: Detail;
}

/** Adds up the numbers at each place, and the samples. */
export function sumOfNumbers(parts: Found[]): Found<never> {
  const sums: Sum[] = [];
  let samples: number | undefined;
  for (const { numbers, samples: own } of parts) {
    for (let i = 0; i < numbers.length; i++) (sums[i] ??= new Sum()).add(numbers[i]);
    if (own !== undefined) samples = own + (samples ?? 0);
  }
  return { numbers: sums.map(({ value }) => value), samples };
}

/** The same for many unions, in flat arrays: a million objects would keep the collector busy. */
export class Totals<Detail = unknown> {
  readonly count: number;
  /** The numbers of all unions, in the order in which they were found. */
  values: Float64Array;
  readonly details: Map<number, Detail> = new Map();
  readonly #starts: Int32Array;
  readonly #lengths: Int32Array;
  /** Per union, one more than its samples; 0 if it is exact. */
  #samples?: Float64Array;
  #used = 0;

  constructor(count: number) {
    this.count = count;
    this.values = new Float64Array(count);
    this.#starts = new Int32Array(count);
    this.#lengths = new Int32Array(count);
  }

  get hasEstimates(): boolean {
    return this.#samples !== undefined;
  }

  /** Makes room for a union's numbers, and returns where they go in `values`. */
  reserve(union: number, length: number): number {
    const start = this.#starts[union] = this.#used;
    this.#lengths[union] = length;
    this.#used += length;
    if (this.#used > this.values.length) this.values = withCapacity(this.values, this.#used);
    return start;
  }

  set(union: number, { numbers, samples, detail }: Found<Detail>): void {
    const start = this.reserve(union, numbers.length);
    for (let i = 0; i < numbers.length; i++) this.values[start + i] = numbers[i];
    if (detail !== undefined) this.details.set(union, detail);
    if (samples === undefined) return;
    this.#samples ??= new Float64Array(this.count);
    this.#samples[union] = 1 + samples;
  }

  foundOf(union: number): Found<Detail> {
    const detail = this.details.get(union);
    return { numbers: this.numbersOf(union), samples: this.samplesOf(union), detail };
  }

  /** A union without solid boxes has no numbers. */
  numbersOf(union: number): Float64Array {
    return this.values.subarray(this.#starts[union], this.#starts[union] + this.#lengths[union]);
  }

  /** Each union's number at this place, or 0. */
  column(place: number): Float64Array {
    const column = new Float64Array(this.count);
    for (let union = 0; union < this.count; union++) {
      if (place < this.#lengths[union]) column[union] = this.values[this.#starts[union] + place];
    }
    return column;
  }

  samplesOf(union: number): number | undefined {
    return this.#samples?.[union] ? this.#samples[union] - 1 : undefined;
  }
}
