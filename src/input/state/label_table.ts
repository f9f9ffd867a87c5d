/** The value of a group field, as it stands in the input. */
export type Label = string | number | boolean | null;

/** Numbers labels in order of first appearance. With a million, a `Map` takes four times as long. */
export class LabelTable {
  readonly values: Label[] = [];
  readonly #isByText: boolean;
  /** Open addressing, two entries a slot: a label's number plus one, and its hash. */
  #slots = new Int32Array(2 * 16);

  /** `isByText` makes 1 and "1" one label. */
  constructor(isByText: boolean) {
    this.#isByText = isByText;
  }

  has(label: Label): boolean {
    return this.#slots[this.#slotOf(label, this.#hashOf(label))] !== 0;
  }

  /** A new label is added. */
  numberOf(label: Label): number {
    const hash = this.#hashOf(label);
    const slots = this.#slots;
    const slot = this.#slotOf(label, hash);
    if (slots[slot] !== 0) return slots[slot] - 1;
    const count = this.values.push(label);
    slots[slot] = count;
    slots[slot + 1] = hash;
    // At most half of the slots are taken.
    if (4 * count > slots.length) this.#grow();
    return count - 1;
  }

  #hashOf(label: Label): number {
    if (typeof label === "number" && (label | 0) === label && !this.#isByText) {
      return Math.imul(label, GOLDEN);
    }
    const text = String(label);
    let hash = 0;
    for (let i = 0; i < text.length; i++) {
      hash = Math.imul((hash << 5 | hash >>> 27) ^ text.charCodeAt(i), GOLDEN);
    }
    return hash;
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
