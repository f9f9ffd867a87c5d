import { withCapacity } from "../../../base/arrays.ts";
import { hashOfPair, startSlot } from "../../../base/pair_numbers.ts";
import type { Chunk } from "../../kernel/chunk.ts";
import type { Label } from "../../values/values.ts";
import type { LabelNumbering } from "../scanned_rows.ts";

export type LabelDecoder = (bytes: Uint8Array, start: number, end: number) => Label;

/** A label of up to this many bytes is its own key. */
const SHORT = 8;
const MAX_LABEL_BYTES = 1 << 28;
/** Per length of a short label, the masks of its two words. */
const MASKS = Int32Array.from(
  { length: 2 * (SHORT + 1) },
  (_, i) => 2 ** (8 * Math.max(0, Math.min(4, (i >> 1) - 4 * (i & 1)))) - 1,
);

/**
 * From a label's bytes to its number, mostly without making a string. It keeps only labels that
 * come back after others, so a million that each have one run of rows cost it nothing.
 */
export class LabelCache {
  readonly #labels: LabelNumbering;
  readonly #decode: LabelDecoder;
  /**
   * Open addressing, four entries a slot: the label's number plus one, the label's length, and two
   * words. Those are the bytes of a short label; or the hash of a long one, and its start in
   * `#longLabels`.
   */
  #table = new Int32Array(4 * 4096);
  #longLabels = new Uint8Array(1 << 10);
  #longBytes = 0;
  #count = 0;
  #edition?: number;
  #numbers = new Int32Array(0);

  constructor(labels: LabelNumbering, decode: LabelDecoder) {
    this.#labels = labels;
    this.#decode = decode;
  }

  /** Per row of the chunk, the number of the label at `place` among its `perRow`. */
  numberRows(chunk: Chunk, place: number, perRow: number): Int32Array {
    this.#numbers = withCapacity(this.#numbers, chunk.count);
    if (this.#labels.numberTimes) {
      const { buffer, byteOffset } = chunk.labels;
      const times = new Float64Array(buffer, byteOffset + 8 * place, perRow * chunk.count);
      this.#labels.numberTimes(times, perRow, this.#numbers.subarray(0, chunk.count));
      return this.#numbers;
    }
    if (!chunk.hasOneLabel) return this.#numberEach(chunk, chunk.count, place, perRow);
    const numbers = this.#numberEach(chunk, 1, place, perRow);
    return numbers.fill(numbers[0], 1, chunk.count);
  }

  #numberEach({ labels, bytes }: Chunk, count: number, place: number, perRow: number): Int32Array {
    if (this.#labels.edition !== this.#edition) this.#clear();
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const numbers = this.#numbers;
    let lastStart = 0;
    let lastLength = -1;
    let lastFirst = 0;
    let lastSecond = 0;
    for (let row = 0; row < count; row++) {
      if (this.#count > 0) {
        const next = this.#numberKnown(view, labels, { row, count, place, perRow });
        if (next > row) lastLength = -1;
        if ((row = next) === count) break;
      }
      const span = 2 * (perRow * row + place);
      const start = labels[span];
      const length = labels[span + 1] - start;
      const table = this.#table;
      let first = 0;
      let second = 0;
      if (length <= SHORT) {
        first = view.getInt32(start, true) & MASKS[2 * length];
        second = view.getInt32(start + 4, true) & MASKS[2 * length + 1];
      } else {
        for (let at = start; at < start + length; at++) {
          first = Math.imul(first ^ bytes[at], 0x01000193) + 1 | 0;
        }
      }
      const goesOn = first === lastFirst && second === lastSecond && length === lastLength &&
        (length <= SHORT || areEqual(bytes, lastStart, bytes, start, length));
      lastStart = start;
      lastLength = length;
      lastFirst = first;
      lastSecond = second;
      if (goesOn) {
        numbers[row] = numbers[row - 1];
        continue;
      }
      let slot = startSlot(first, second, table);
      for (; table[slot] !== 0; slot = slot + 4 & table.length - 1) {
        if (table[slot + 2] !== first || table[slot + 1] !== length) continue;
        const isSame = length <= SHORT
          ? table[slot + 3] === second
          : areEqual(this.#longLabels, table[slot + 3], bytes, start, length);
        if (isSame) break;
      }
      if (table[slot] !== 0) {
        numbers[row] = table[slot] - 1;
        continue;
      }
      const known = this.#labels.values.length;
      numbers[row] = this.#labels.numberOf(this.#decode(bytes, start, start + length));
      if (numbers[row] < known) {
        this.#add([slot, numbers[row], first, second], bytes, start, length);
      }
    }
    return numbers;
  }

  #add(
    [slot, number, first, second]: number[],
    bytes: Uint8Array,
    start: number,
    length: number,
  ): void {
    const table = this.#table;
    if (this.#longBytes > MAX_LABEL_BYTES) return;
    table[slot] = number + 1;
    table[slot + 1] = length;
    table[slot + 2] = first;
    table[slot + 3] = length <= SHORT ? second : this.#longBytes;
    if (length > SHORT) {
      const stored = withCapacity(this.#longLabels, this.#longBytes + length);
      this.#longLabels = stored;
      for (let i = 0; i < length; i++) stored[this.#longBytes++] = bytes[start + i];
    }
    this.#count++;
    // At most half of the slots are taken.
    if (8 * this.#count > table.length) this.#grow();
  }

  /**
   * Numbers rows for as long as their labels are short and in the first slot that is tried. Returns
   * the next.
   */
  #numberKnown(
    view: DataView,
    labels: Int32Array,
    { row, count, place, perRow }: Record<"row" | "count" | "place" | "perRow", number>,
  ): number {
    const table = this.#table;
    const numbers = this.#numbers;
    const masks = MASKS;
    const shift = Math.clz32(table.length - 1);
    for (; row < count; row++) {
      const start = labels[2 * (perRow * row + place)];
      const length = labels[2 * (perRow * row + place) + 1] - start;
      if (length > SHORT) break;
      const first = view.getInt32(start, true) & masks[2 * length];
      const second = view.getInt32(start + 4, true) & masks[2 * length + 1];
      const slot = hashOfPair(first, second) >>> shift & ~3;
      if (
        table[slot + 2] !== first || table[slot + 3] !== second || table[slot + 1] !== length ||
        table[slot] === 0
      ) break;
      numbers[row] = table[slot] - 1;
    }
    return row;
  }

  #clear(): void {
    this.#table.fill(0);
    this.#longBytes = 0;
    this.#count = 0;
    this.#edition = this.#labels.edition;
  }

  #grow(): void {
    const old = this.#table;
    const table = new Int32Array(2 * old.length);
    this.#table = table;
    for (let from = 0; from < old.length; from += 4) {
      if (old[from] === 0) continue;
      let slot = startSlot(old[from + 2], old[from + 1] <= SHORT ? old[from + 3] : 0, table);
      while (table[slot] !== 0) slot = slot + 4 & table.length - 1;
      for (let k = 0; k < 4; k++) table[slot + k] = old[from + k];
    }
  }
}

function areEqual(
  one: Uint8Array,
  from: number,
  other: Uint8Array,
  start: number,
  length: number,
): boolean {
  for (let i = 0; i < length; i++) if (one[from + i] !== other[start + i]) return false;
  return true;
}
