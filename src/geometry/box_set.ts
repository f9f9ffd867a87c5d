import { identity } from "../base/arrays.ts";
import { hashOfPair } from "../base/pair_numbers.ts";
import type { Boxes } from "./boxes.ts";

/** Tells which boxes are among some others, bit for bit. */
export class BoxSet {
  readonly #words: Int32Array;
  readonly #stride: number;
  /** Open addressing: a box's number plus one. At most half of the slots are taken. */
  readonly #slots: Int32Array;

  constructor(boxes: Boxes) {
    this.#words = wordsOfBoxes(boxes);
    this.#stride = 4 * boxes.dimensions;
    this.#slots = new Int32Array(4 << 32 - Math.clz32(boxes.count));
    for (let box = 0; box < boxes.count; box++) {
      this.#slots[this.#slotOf(this.#words, box)] = box + 1;
    }
  }

  /** The numbers of those of these boxes that it lacks. */
  absentOf(boxes: Boxes): Int32Array {
    const words = wordsOfBoxes(boxes);
    return identity(boxes.count).filter((box) => this.#slots[this.#slotOf(words, box)] === 0);
  }

  /** The slot that holds the box, or the free one where it belongs. */
  #slotOf(words: Int32Array, box: number): number {
    const slots = this.#slots;
    const stride = this.#stride;
    let hash = 0;
    for (let k = 0; k < stride; k++) hash = hashOfPair(hash, words[stride * box + k]);
    let slot = hash >>> Math.clz32(slots.length - 1);
    for (; slots[slot] !== 0; slot = slot + 1 & slots.length - 1) {
      let k = 0;
      while (
        k < stride && this.#words[stride * (slots[slot] - 1) + k] === words[stride * box + k]
      ) k++;
      if (k === stride) break;
    }
    return slot;
  }
}

function wordsOfBoxes({ coords, count, dimensions }: Boxes): Int32Array {
  return new Int32Array(coords.buffer, coords.byteOffset, 4 * dimensions * count);
}
