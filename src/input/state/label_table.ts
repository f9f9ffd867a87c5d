import type { Label } from "../values/values.ts";

/**
 * Numbers labels in order of first appearance. With a million, a `Map` takes four times as long.
 */
export class LabelTable {
  readonly values: Label[] = [];
  readonly #isByText: boolean;
  /** Open addressing, two entries a slot: a label's number plus one, and its hash. */
  #slots = new Int32Array(2 * 16);
  /** The labels that have a slot. While each is greater than the last, none needs one. */
  #entered = 0;

  /** `isByText` makes 1 and "1" one label. */
  constructor(isByText: boolean) {
    this.#isByText = isByText;
  }

  has(label: Label): boolean {
    this.#enterAll();
    return this.#slots[this.#slotOf(label, this.#hashOf(label))] !== 0;
  }

  /** A new label is added. */
  numberOf(label: Label): number {
    const { values } = this;
    if (this.#entered === 0 && !this.#isByText) {
      const last = values.at(-1);
      if (label === last) return values.length - 1;
      if (last === undefined || (typeof label === typeof last && label! > last!)) {
        return values.push(label) - 1;
      }
    }
    this.#enterAll();
    const slot = this.#slotOf(label, this.#hashOf(label));
    return this.#slots[slot] !== 0 ? this.#slots[slot] - 1 : values.push(label) - 1;
  }

  #enterAll(): void {
    const { values } = this;
    for (; this.#entered < values.length; this.#entered++) {
      // At most half of the slots are taken.
      if (4 * this.#entered >= this.#slots.length) this.#grow();
      const hash = this.#hashOf(values[this.#entered]);
      const slot = this.#slotOf(values[this.#entered], hash);
      this.#slots[slot] = this.#entered + 1;
      this.#slots[slot + 1] = hash;
    }
  }

  #hashOf(label: Label): number {
    if (typeof label === "number" && (label | 0) === label && !this.#isByText) {
      return Math.imul(label, GOLDEN);
    }
    return hashOfText(String(label));
  }

  /** The slot that holds the label, or the free one where it belongs. */
  #slotOf(label: Label, hash: number): number {
    const slots = this.#slots;
    let slot = firstSlot(hash, slots);
    for (; slots[slot] !== 0; slot = slot + 2 & slots.length - 1) {
      if (slots[slot + 1] !== hash) continue;
      const known = this.values[slots[slot] - 1];
      if (
        known === label ||
        (this.#isByText ? String(known) === String(label) : Object.is(known, label))
      ) break;
    }
    return slot;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = firstSlot(old[from + 1], slots);
      while (slots[slot] !== 0) slot = slot + 2 & slots.length - 1;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}

/** 2^32 over the golden ratio, whose multiples spread evenly. */
const GOLDEN = 0x9e3779b1 | 0;

/** By the hash's leading bits, so that growing walks through both tables in order. */
function firstSlot(hash: number, slots: Int32Array): number {
  return hash >>> Math.clz32(slots.length - 1) & ~1;
}

export function hashOfText(text: string): number {
  let hash = 0;
  for (let i = 0; i < text.length; i++) {
    hash = Math.imul((hash << 5 | hash >>> 27) ^ text.charCodeAt(i), GOLDEN);
  }
  return hash;
}
