import type { Boxes } from "../geometry/boxes.ts";
import { volumeIn } from "../geometry/volumes.ts";
import { WeightedChoice } from "./weighted_choice.ts";

/**
 * Looking through so many boxes costs a point less than a table of all volumes would cost a run.
 */
const BLOCK = 16;

/**
 * Picks a box with probability proportional to its volume: first a block of them, then one in it.
 */
export class BoxChoice {
  readonly total: number;
  readonly #boxes: Boxes;
  readonly #unit: number;
  readonly #sums: Float64Array;
  readonly #blocks: WeightedChoice;

  constructor(boxes: Boxes, unit: number) {
    this.#boxes = boxes;
    this.#unit = unit;
    this.#sums = new Float64Array(Math.ceil(boxes.count / BLOCK));
    for (let block = 0; block < this.#sums.length; block++) this.#add(block);
    this.#blocks = new WeightedChoice(this.#sums);
    this.total = this.#blocks.total;
  }

  #add(block: number): void {
    const { coords, count, dimensions } = this.#boxes;
    let sum = 0;
    for (let box = BLOCK * block; box < Math.min(count, BLOCK * (block + 1)); box++) {
      sum += volumeIn(this.#unit, coords, 2 * dimensions * box, dimensions);
    }
    this.#sums[block] = sum;
  }

  /** Takes two uniform numbers. */
  pick(ofBlock: number, ofBox: number): number {
    const { coords, count, dimensions } = this.#boxes;
    const block = this.#blocks.pick(ofBlock);
    const last = Math.min(count, BLOCK * (block + 1)) - 1;
    const target = ofBox * this.#sums[block];
    let box = BLOCK * block;
    for (let sum = 0; box < last; box++) {
      sum += volumeIn(this.#unit, coords, 2 * dimensions * box, dimensions);
      if (sum > target) break;
    }
    return box;
  }
}
