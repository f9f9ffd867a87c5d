import { isSolid } from "../geometry/boxes.ts";
import { type Batch, Continuation } from "../input/batch/batch.ts";

/**
 * Remembers which solid boxes continue the record of the one before, such as the blocks of BED12.
 */
export class RecordParts {
  #continuing: number[] = [];
  /** Whether the record that is being read has had a solid box. */
  #hasSolid = false;

  /** Takes the boxes from `start` up to `end`. The store has `held` solid boxes before them. */
  add({ coords, dimensions, continuations }: Batch, [start, end]: number[], held: number): void {
    if (!continuations) start = end - 1;
    for (let box = start; box < end; box++) {
      if (continuations?.[box] !== Continuation.part) this.#hasSolid = false;
      if (!isSolid(coords, 2 * dimensions * box, dimensions)) continue;
      if (this.#hasSolid) this.#continuing.push(held);
      this.#hasSolid = true;
      held++;
    }
  }

  forget(boxes: number): void {
    this.#continuing = this.#continuing.map((box) => box - boxes).filter((box) => box > 0);
  }

  /**
   * Per box of a record that has several, the number of the first; else -1. Nothing if no record
   * has.
   */
  recordOf(boxes: number): Int32Array | undefined {
    if (this.#continuing.length === 0) return undefined;
    const recordOf = new Int32Array(boxes).fill(-1);
    for (const box of this.#continuing) {
      if (recordOf[box - 1] < 0) recordOf[box - 1] = box - 1;
      recordOf[box] = recordOf[box - 1];
    }
    return recordOf;
  }
}
