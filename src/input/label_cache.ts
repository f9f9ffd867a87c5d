import { withRoom } from "../base/arrays.ts";
import type { Group, Groups } from "./groups.ts";
import type { Chunk } from "./scan/chunk.ts";

export type LabelDecoder = (bytes: Uint8Array, start: number, end: number) => Group;

/** A label of up to this many bytes is its own key. */
const SHORT = 8;
const MOST_LABEL_BYTES = 1 << 28;
/** Per length of a short label, the masks of its two words. */
const MASKS = Int32Array.from(
  { length: 2 * (SHORT + 1) },
  (_, i) => 2 ** (8 * Math.max(0, Math.min(4, (i >> 1) - 4 * (i & 1)))) - 1,
);

/** From a label's bytes to its group's number. Only a label not seen before becomes a string. */
export class LabelCache {
  readonly #groups: Groups;
  readonly #decode: LabelDecoder;
  /**
   * Open addressing, four entries a slot: the group's number plus one, the label's length, and two words. Those are
   * the bytes of a short label; or the hash of a long one, and its start in `#longLabels`.
   */
  #table = new Int32Array(4 * 1024);
  #longLabels = new Uint8Array(1 << 10);
  #longBytes = 0;
  #count = 0;

  constructor(groups: Groups, decode: LabelDecoder) {
    this.#groups = groups;
    this.#decode = decode;
  }

  /** Gives each of the chunk's rows its group's number. */
  numberRows({ count, labels, bytes }: Chunk, groupOf: Int32Array): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let row = 0; row < count; row++) {
      const start = labels[2 * row], length = labels[2 * row + 1] - start, table = this.#table;
      let first = 0, second = 0;
      if (length <= SHORT) {
        first = view.getInt32(start, true) & MASKS[2 * length];
        second = view.getInt32(start + 4, true) & MASKS[2 * length + 1];
      } else {
        for (let at = start; at < start + length; at++) {
          first = Math.imul(first ^ bytes[at], 0x01000193) + 1 | 0;
        }
      }
      let slot = slotOf(first, second, table);
      for (; table[slot] !== 0; slot = slot + 4 & table.length - 1) {
        if (table[slot + 2] !== first || table[slot + 1] !== length) continue;
        if (
          length <= SHORT
            ? table[slot + 3] === second
            : this.#isStoredAt(table[slot + 3], bytes, start, length)
        ) {
          break;
        }
      }
      groupOf[row] = table[slot] !== 0
        ? table[slot] - 1
        : this.#add(slot, [first, second], bytes, start, length);
    }
  }

  #isStoredAt(at: number, bytes: Uint8Array, start: number, length: number): boolean {
    for (let i = 0; i < length; i++) {
      if (this.#longLabels[at + i] !== bytes[start + i]) return false;
    }
    return true;
  }

  #add(
    slot: number,
    [first, second]: number[],
    bytes: Uint8Array,
    start: number,
    length: number,
  ): number {
    const number = this.#groups.numberOf(this.#decode(bytes, start, start + length)),
      table = this.#table;
    if (this.#longBytes > MOST_LABEL_BYTES) return number;
    table[slot] = number + 1;
    table[slot + 1] = length;
    table[slot + 2] = first;
    table[slot + 3] = length <= SHORT ? second : this.#longBytes;
    if (length > SHORT) {
      const stored = this.#longLabels = withRoom(this.#longLabels, this.#longBytes + length);
      for (let i = 0; i < length; i++) stored[this.#longBytes++] = bytes[start + i];
    }
    if (8 * ++this.#count > table.length) this.#grow();
    return number;
  }

  #grow(): void {
    const old = this.#table, table = this.#table = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let slot = slotOf(old[from + 2], old[from + 1] <= SHORT ? old[from + 3] : 0, table);
      while (table[slot] !== 0) slot = slot + 4 & table.length - 1;
      for (let k = 0; k < 4; k++) table[slot + k] = old[from + k];
    }
  }
}

function slotOf(first: number, second: number, table: Int32Array): number {
  const hash = Math.imul(first, 0x85ebca6b) + Math.imul(second, 0xc2b2ae35) | 0;
  return Math.imul(hash ^ hash >>> 15, 0x9e3779b1) >>> Math.clz32(table.length - 1) & ~3;
}
