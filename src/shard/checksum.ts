import type { Batch } from "../input/batch/batch.ts";

/** A 64-bit fingerprint of a sequence of boxes. It catches accidents, not forgery. */
export class Checksum {
  #first = 1;
  #second = 2;

  add({ coords, count, dimensions, layerOf }: Batch): void {
    const perBox = 4 * dimensions;
    const words = new Int32Array(coords.buffer, coords.byteOffset, perBox * count);
    let first = this.#first;
    let second = this.#second;
    for (let box = 0, at = 0; box < count; box++) {
      if (layerOf) first ^= layerOf[box];
      for (const end = at + perBox; at < end; at += 2) {
        first = Math.imul(first ^ words[at], 0x9e3779b1) + second | 0;
        second = Math.imul(second ^ words[at + 1], 0x85ebca6b) ^ (first << 13 | first >>> 19);
      }
    }
    this.#first = first;
    this.#second = second;
  }

  toString(): string {
    return [this.#first, this.#second].map((word) => (word >>> 0).toString(16).padStart(8, "0"))
      .join("");
  }
}
