/** Per slot: the two integers, and their number plus one. The fourth word keeps slots aligned. */
const SLOT = 4;

/** Numbers pairs of integers in order of first appearance, by open addressing. */
export class PairNumbers {
  #table = new Int32Array(SLOT * 64);
  #count = 0;

  get count(): number {
    return this.#count;
  }

  numberOf(first: number, second: number): number {
    const table = this.#table;
    const slot = slotOf(table, first, second);
    if (table[slot + 2] !== 0) return table[slot + 2] - 1;
    table[slot] = first;
    table[slot + 1] = second;
    table[slot + 2] = ++this.#count;
    if (2 * SLOT * this.#count > table.length) this.#grow();
    return this.#count - 1;
  }

  #grow(): void {
    const old = this.#table;
    this.#table = new Int32Array(4 * old.length);
    for (let from = 0; from < old.length; from += SLOT) {
      if (old[from + 2] === 0) continue;
      const slot = slotOf(this.#table, old[from], old[from + 1]);
      for (let word = 0; word < SLOT; word++) this.#table[slot + word] = old[from + word];
    }
  }
}

/** The slot that holds the pair, or the free one where it belongs. */
function slotOf(table: Int32Array, first: number, second: number): number {
  const mask = table.length - 1;
  let slot = startSlot(first, second, table);
  while (table[slot + 2] !== 0 && (table[slot] !== first || table[slot + 1] !== second)) {
    slot = (slot + SLOT) & mask;
  }
  return slot;
}

/** Where the search for two words begins, in a table with four words a slot. */
export function startSlot(first: number, second: number, table: Int32Array): number {
  return hashOfPair(first, second) >>> Math.clz32(table.length - 1) & -SLOT;
}

/** Its leading bits are the best mixed. */
export function hashOfPair(first: number, second: number): number {
  const hash = Math.imul(first, 0x85ebca6b) + Math.imul(second, 0xc2b2ae35) | 0;
  return Math.imul(hash ^ hash >>> 15, 0x9e3779b1);
}
