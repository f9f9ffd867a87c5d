import { withCapacity } from "../base/arrays.ts";
import type { ClassNumbering } from "./box_summary.ts";

/** Numbers the types of boxes (the paper's Definition 2) in order of first appearance. */
export class ShapeClasses implements ClassNumbering {
  count = 0;
  /** The type of class c starts at `dimensions * c`. */
  types: Int16Array;
  readonly #dimensions: number;

  /**
   * An open-addressing hash table, with two entries a slot: a class's number plus one, and its
   * type's hash.
   */
  #table = new Int32Array(2 * 128);

  constructor(dimensions: number) {
    this.#dimensions = dimensions;
    this.types = new Int16Array(16 * dimensions);
  }

  /** The class of the type at `source[at]`, which is added if it is new. */
  numberOf(source: Int16Array, at: number): number {
    const dimensions = this.#dimensions;
    const table = this.#table;
    let hash = 0;
    let slot;
    for (let axis = 0; axis < dimensions; axis++) {
      hash = Math.imul(hash << 11 | hash >>> 21, 0x01000193) + source[at + axis] | 0;
    }
    for (slot = slotOf(hash, table); table[slot] !== 0; slot = slot + 2 & table.length - 1) {
      if (table[slot + 1] !== hash) continue;
      const known = table[slot] - 1;
      let axis = 0;
      while (axis < dimensions && this.types[known * dimensions + axis] === source[at + axis]) {
        axis++;
      }
      if (axis === dimensions) return known;
    }
    const types = withCapacity(this.types, (this.count + 1) * dimensions);
    this.types = types;
    for (let axis = 0; axis < dimensions; axis++) {
      types[this.count * dimensions + axis] = source[at + axis];
    }
    table[slot] = ++this.count;
    table[slot + 1] = hash;
    if (4 * this.count > table.length) this.#grow();
    return this.count - 1;
  }

  #grow(): void {
    const old = this.#table;
    const table = new Int32Array(2 * old.length);
    this.#table = table;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = slotOf(old[from + 1], table);
      while (table[slot] !== 0) slot = slot + 2 & table.length - 1;
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
  }
}

function slotOf(hash: number, table: Int32Array): number {
  return Math.imul(hash, 0x9e3779b1) >>> Math.clz32(table.length - 1) & ~1;
}
