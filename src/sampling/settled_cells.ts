// Settle what is easy, and sample the rest: the exact recursion, stopped at cells of little weight.
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { CELLS_KERNEL } from "../kernels/compiled.ts";
import { moduleOf } from "../kernels/module.ts";
import { type CellKernel, returnKernel, takeKernel } from "../threads/cell_kernel.ts";
import type { Random } from "./random.ts";
import { WeightedChoice } from "./weighted_choice.ts";

/** Where `kernels/cells/layout.ts` has a leaf's count, in words, and its weight, in doubles. */
const COUNT = 1;
const WEIGHT = 6;
const STEPS_PER_PAUSE = 1 << 22;
const POINTS_PER_PAUSE = 1 << 13;
const POINTS_AT_ONCE = 1 << 20;

/**
 * The union as a volume that is known, and disjoint leaves that hold the rest. A point that is
 * drawn from the leaves is kept with the chance (union - settled) / weight.
 */
export class SettledCells {
  /** The leaves' weights added up. */
  weight = 0;
  readonly #kernel: CellKernel;
  readonly #random: Random;
  /** Their addresses. */
  #leaves: number[] = [];
  #choice?: WeightedChoice;

  private constructor(kernel: CellKernel, random: Random) {
    this.#kernel = kernel;
    this.#random = random;
    kernel.exports.seed(random.next(), random.next(), random.next());
    this.#update([], kernel.exports.firstLeaf.value);
  }

  /** All boxes as one leaf; nothing if they do not fit into `memory` bytes. */
  static of(
    { coords, count, dimensions }: Boxes,
    random: Random,
    memory: number,
  ): SettledCells | undefined {
    const kernel = takeKernel(moduleOf(CELLS_KERNEL));
    const tiling = { coords, dimensions, starts: Int32Array.of(0, count) };
    const fits = kernel.load(tiling, 0, { kind: "union" }, memory) && kernel.exports.beginLeaves();
    return fits ? new SettledCells(kernel, random) : undefined;
  }

  get settled(): number {
    return this.#kernel.volume;
  }

  /** The steps that splitting has taken. */
  get steps(): number {
    return this.#kernel.steps;
  }

  /**
   * The boxes that `points` will be compared with, if `atOnce` of them share each look at a box.
   */
  boxesMet(points: number, atOnce: number): number {
    const { doubles } = this.#kernel;
    const words = new Int32Array(doubles.buffer);
    let sum = 0;
    for (const leaf of this.#leaves) {
      const share = points * doubles[leaf / 8 + WEIGHT] / this.weight;
      // A last look, not full, is half wasted on average.
      sum += words[leaf / 4 + COUNT] * (share / atOnce + Math.min(share, 0.5));
    }
    return sum;
  }

  #weightOf(leaf: number): number {
    return this.#kernel.doubles[leaf / 8 + WEIGHT];
  }

  /** Splits the leaves of at least this weight. False if the memory or the steps ran out first. */
  *refine(weight: number, maxSteps: number): Work<boolean> {
    const { exports } = this.#kernel;
    const firstNew = exports.leavesEnd.value;
    let isWhole = true;
    let nextPause = this.steps + STEPS_PER_PAUSE;
    for (const leaf of this.#leaves) {
      if (this.#weightOf(leaf) < weight) continue;
      isWhole = exports.refine(leaf, weight, maxSteps) === 1;
      if (!isWhole) break;
      if (this.steps < nextPause) continue;
      nextPause = this.steps + STEPS_PER_PAUSE;
      yield { phase: "planning", done: 0 };
    }
    this.#update(this.#leaves, firstNew);
    return isWhole;
  }

  #update(leaves: number[], firstNew: number): void {
    const { leavesEnd, leafAfter } = this.#kernel.exports;
    const end = leavesEnd.value;
    for (let leaf = firstNew; leaf < end; leaf = leafAfter(leaf)) leaves.push(leaf);
    this.#leaves = leaves.filter((leaf) => this.#weightOf(leaf) > 0);
    this.weight = this.#leaves.reduce((sum, leaf) => sum + this.#weightOf(leaf), 0);
    this.#choice = undefined;
  }

  /** Draws independent points, and counts those that are kept. */
  *keptOf(points: number, phase: "planning" | "sampling"): Work<number> {
    const leaves = this.#leaves;
    const { keptOf } = this.#kernel.exports;
    this.#choice ??= new WeightedChoice(Float64Array.from(leaves, (leaf) => this.#weightOf(leaf)));
    const shares = new Int32Array(leaves.length);
    let nextPause = 0;
    let kept = 0;
    for (let done = 0; done < points;) {
      // The leaves of many points are picked first, so that each leaf is visited once for them.
      this.#choice.tally(
        shares.fill(0),
        Math.min(points - done, POINTS_AT_ONCE + leaves.length),
        this.#random,
      );
      for (let i = 0; i < leaves.length; i++) {
        if (shares[i] === 0) continue;
        kept += keptOf(leaves[i], shares[i]);
        done += shares[i];
        if (done < nextPause) continue;
        nextPause = done + POINTS_PER_PAUSE;
        yield { phase, done, total: points };
      }
    }
    return kept;
  }

  /** No other method may be called afterwards. */
  release(): void {
    returnKernel(this.#kernel);
  }
}
