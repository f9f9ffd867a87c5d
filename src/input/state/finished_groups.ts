/** Odd numbers with well-mixed bits, one for each half of a hash. */
const MULTIPLIERS = [0x9e3779b1 | 0, 0x85ebca6b | 0];
/** A table that grows is held twice for a moment, so the hashes are spread over many small ones. */
const TABLES = 64;
const FIRST_SLOTS = 4;
/** A table grows when this share of its slots is taken. */
const MAX_LOAD = 3 / 4;

/**
 * The groups that have been seen, each as a hash of 64 bits. Two of five million groups have the
 * same hash in about one run of a million, which then ends with an error and not with a wrong
 * number.
 */
export class FinishedGroups {
  /** Open addressing, two words a slot. The first is never 0. */
  readonly #tables: Int32Array<ArrayBuffer>[] = [];
  readonly #counts = new Int32Array(TABLES);

  /** Returns whether the group is new. */
  add(key: string): boolean {
    let first = key.length;
    let second = ~key.length;
    for (let i = 0; i < key.length; i++) {
      first = mixed(first ^ key.charCodeAt(i), MULTIPLIERS[0]);
      second = mixed(second + key.charCodeAt(i) + first, MULTIPLIERS[1]);
    }
    const table = first & TABLES - 1;
    const slots = this.#tables[table] ??= new Int32Array(2 * FIRST_SLOTS);
    if (!enter(slots, first || TABLES, second)) return false;
    if (2 * ++this.#counts[table] > MAX_LOAD * slots.length) this.#tables[table] = grown(slots);
    return true;
  }
}

function grown(old: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  for (let at = 0; at < old.length; at += 2) {
    if (old[at] !== 0) enter(slots, old[at], old[at + 1]);
  }
  // This frees it now, and not when the garbage collector comes. Node 20 has no `transfer`.
  old.buffer.transfer?.(0);
  return slots;
}

function mixed(word: number, multiplier: number): number {
  const product = Math.imul(word, multiplier);
  return product ^ product >>> 15;
}

/** Returns false if the hash is there already. */
function enter(slots: Int32Array, first: number, second: number): boolean {
  let slot = second >>> Math.clz32(slots.length - 1) & ~1;
  for (; slots[slot] !== 0; slot = slot + 2 & slots.length - 1) {
    if (slots[slot] === first && slots[slot + 1] === second) return false;
  }
  slots[slot] = first;
  slots[slot + 1] = second;
  return true;
}
