// The reduction behind the paper's lower bound (Section 4).
import { demand } from "../base/errors.ts";
import { identity } from "../base/arrays.ts";
import { freshSeed, Random } from "../sampling/random.ts";
import type { Measurable } from "./estimate_union.ts";

const MAX_PLACES = 1 << 26;

/**
 * The 2n sets of integer points that hide two vectors x and y of signs. Their union has 5nl/2 -
 * n<x,y>/2 points, with l the vectors' length, yet a query touches a hidden bit only about once in
 * n times.
 *
 * @example
 * ```ts
 * import { estimateUnion, GapHamming } from "boxvol/oracle";
 * import assert from "node:assert/strict";
 *
 * const instance = new GapHamming([1, -1, 1, 1], [1, 1, -1, 1], { n: 3, seed: "example" });
 * const options = { epsilon: 0.1, seed: "example" };
 * const { lower, upper } = await estimateUnion(instance.objects, options);
 * assert.ok(lower <= 30 && 30 <= upper);
 * assert.equal(instance.bitsTouched, 8);
 * ```
 */
export class GapHamming {
  /** X_1 to X_n, then Y_1 to Y_n. */
  readonly objects: Measurable<readonly [number, number]>[];
  /** The true number of points in the union. */
  readonly unionSize: number;
  readonly #n: number;
  readonly #length: number;
  /** x, then y. */
  readonly #bits: number[];
  readonly #touched = new Set<number>();
  /**
   * At `n * bit + i`: the shift, from 0, of the i-th object's point in that bit's block (pi_j and
   * tau_j).
   */
  readonly #shifts: Int32Array;
  #queries = 0;

  /** `x` and `y` hold 1 and -1. The seed decides the permutations. */
  constructor(
    x: readonly number[],
    y: readonly number[],
    options: { n: number; seed?: string | number },
  ) {
    const { n, seed = freshSeed() } = options;
    const length = x.length;
    this.#length = length;
    const bits = [...x, ...y];
    this.#bits = bits;
    demand(
      length > 0 && y.length === length && bits.every((bit) => bit === 1 || bit === -1),
      "x and y must be equally many of 1 and -1",
    );
    demand(
      Number.isInteger(n) && n > 0 && n * length <= MAX_PLACES,
      "n must be a whole number, with n * length from 1 to 2^26",
    );
    this.#n = n;
    this.unionSize = (5 * n * length - n * x.reduce((sum, bit, j) => sum + bit * y[j], 0)) / 2;
    const random = new Random(String(seed), "permutations");
    const permutation = identity(n);
    this.#shifts = new Int32Array(n * bits.length);
    for (let bit = 0; bit < bits.length; bit++) {
      for (let i = n - 1; i > 0; i--) {
        const other = Math.floor(random.next() * (i + 1));
        [permutation[i], permutation[other]] = [permutation[other], permutation[i]];
      }
      this.#shifts.set(permutation, n * bit);
    }
    this.objects = Array.from(
      { length: 2 * n },
      (_, object) => this.#object(object < n ? 0 : length, object % n),
    );
  }

  /** The queries that the objects have answered. */
  get queries(): number {
    return this.#queries;
  }

  /** How many of the 2l hidden bits those answers have needed. */
  get bitsTouched(): number {
    return this.#touched.size;
  }

  /**
   * One of `objects` written out as discrete boxes: the band that all share, then a point in each
   * block.
   */
  boxesOf(object: number): { min: [number, number]; max: [number, number] }[] {
    const n = this.#n;
    const length = this.#length;
    const firstBit = object < n ? 0 : length;
    const points = Array.from({ length }, (_, block): [number, number] => [
      this.#column(block, this.#shifts[n * (firstBit + block) + object % n]),
      this.#bits[firstBit + block],
    ]);
    return [
      { min: [n + 1, 0], max: [n * length + n, 0] },
      ...points.map((point) => ({ min: point, max: point })),
    ];
  }

  /** The paper's jn + s, whose blocks j and shifts s count from 1. */
  #column(block: number, shift: number): number {
    return (block + 1) * this.#n + shift + 1;
  }

  #reveal(bit: number): number {
    this.#touched.add(bit);
    return this.#bits[bit];
  }

  /**
   * The paper's Algorithm 3, with the bit x_j for its x_i and the block floor((a - 1) / n) for its
   * floor(a / n).
   */
  #object(firstBit: number, i: number): Measurable<readonly [number, number]> {
    const n = this.#n;
    const length = this.#length;
    return {
      volume: () => (this.#queries++, (n + 1) * length),
      sample: (random) => {
        this.#queries++;
        const block = Math.floor(random() * length);
        const shift = Math.floor(random() * (n + 1));
        const bit = firstBit + block;
        if (shift < n) return [this.#column(block, shift), 0];
        return [this.#column(block, this.#shifts[n * bit + i]), this.#reveal(bit)];
      },
      contains: (point) => {
        this.#queries++;
        const column = point[0];
        const row = point[1];
        const block = Math.floor((column - 1) / n) - 1;
        const bit = firstBit + block;
        if (!Number.isInteger(column) || block < 0 || block >= length) return false;
        return row === 0 ||
          this.#shifts[n * bit + i] === (column - 1) % n && this.#reveal(bit) === row;
      },
    };
  }
}
