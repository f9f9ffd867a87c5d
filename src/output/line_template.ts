// The one way in which rows become lines. A writer describes a line once for each table, and the
// rows are then put together as bytes: an object or a string for each would take several times as
// long.

import {
  Literal,
  NUMBER_BYTES,
  type TextBytes,
  writeCopy,
  writeLiteral,
  writeNumber,
} from "../base/text_bytes.ts";
import type { NumberColumn } from "../job/table.ts";

/** Bytes are handed over once they are this many, while they are still in the cache. */
const WRITTEN_AT_ONCE = 1 << 17;

/** The texts of so many codes are remembered, such as those of a genome's chromosomes. */
const CACHED_TEXTS = 256;

/** Enough for any number, and for the longest text that is cached. */
const SLOT_BYTES = 4 * NUMBER_BYTES;

/** What follows a slot's fixed text: nothing, a number, an earlier number again, or a text. */
const Filling = { none: 0, number: 1, repeat: 2, text: 3 } as const;

const NO_NUMBERS = new Float64Array(0);

/** All slots have one shape, so that the loop over them stays fast. */
class Slot {
  filling: number = Filling.none;
  values: Float64Array = NO_NUMBERS;
  offset = 0;
  stride = 0;
  shift = 0;
  /** Where its number was last written, and the slot whose number it repeats. */
  start = 0;
  end = 0;
  original: Slot = this;
  codes?: Int32Array = undefined;
  spell: (row: number) => string = String;
  cachedCodes: number[] = [];
  missedCodes: number[] = [];
  cachedTexts: Literal[] = [];

  constructor(readonly before: Literal) {}
}

export class LineTemplate {
  readonly #slots: Slot[] = [];
  readonly #slotOf = new Map<NumberColumn, Slot>();
  readonly #forNull: Literal;
  #fixed = "";

  /** `forNull` is written for a number that is none. */
  constructor(forNull: string) {
    this.#forNull = new Literal(forNull);
  }

  addFixed(text: string): this {
    this.#fixed += text;
    return this;
  }

  addNumber(column: NumberColumn): this {
    const { values, offset, stride, shift } = column;
    const slot = this.#addSlot();
    const original = this.#slotOf.get(column);
    slot.filling = original ? Filling.repeat : Filling.number;
    slot.original = original ?? slot;
    slot.values = values instanceof Float64Array ? values : new Float64Array(values);
    Object.assign(slot, { offset, stride, shift });
    this.#slotOf.set(column, slot.original);
    return this;
  }

  /** Rows that have the same of the `codes` must have the same text. */
  addText(spell: (row: number) => string, codes?: Int32Array): this {
    Object.assign(this.#addSlot(), { filling: Filling.text, spell, codes });
    return this;
  }

  #addSlot(): Slot {
    const slot = new Slot(new Literal(this.#fixed));
    this.#fixed = "";
    this.#slots.push(slot);
    return slot;
  }

  /** Ends the template, and fills it with each row. */
  *lines(rows: number, text: TextBytes): Generator<Uint8Array> {
    this.addFixed("\n").#addSlot();
    for (let row = 0; row < rows;) {
      row = this.#fill(row, rows, text);
      yield text.take();
    }
  }

  /** Returns the row that it has stopped before. */
  #fill(row: number, rows: number, text: TextBytes): number {
    const slots = this.#slots;
    const rowBytes = slots.reduce((sum, { before }) => sum + before.length + SLOT_BYTES, 0);
    text.reserve(Math.min(WRITTEN_AT_ONCE, rows * rowBytes) + rowBytes);
    let { view, length: at } = text;
    for (; row < rows && at < WRITTEN_AT_ONCE; row++) {
      for (let i = 0; i < slots.length; i++) {
        const slot = slots[i];
        at = writeLiteral(view, at, slot.before);
        if (slot.filling === Filling.number) {
          const value = slot.values[slot.offset + slot.stride * row] + slot.shift;
          slot.start = at;
          slot.end = at = Number.isFinite(value)
            ? writeNumber(view, at, value)
            : writeLiteral(view, at, this.#forNull);
        } else if (slot.filling === Filling.repeat) {
          at = writeCopy(view, at, slot.original.start, slot.original.end);
        } else if (slot.filling === Filling.text) {
          const place = slot.codes ? slot.codes[row] & CACHED_TEXTS - 1 : 0;
          if (slot.codes && slot.cachedCodes[place] === slot.codes[row]) {
            at = writeLiteral(view, at, slot.cachedTexts[place]);
            continue;
          }
          text.length = at;
          addText(slot, row, text);
          text.reserve(Math.min(WRITTEN_AT_ONCE, rows * rowBytes) + rowBytes);
          ({ view, length: at } = text);
        }
      }
    }
    text.length = at;
    return row;
  }
}

/** A short text is cached once its code has come twice. */
function addText(slot: Slot, row: number, text: TextBytes): void {
  const spelled = slot.spell(row);
  const start = text.length;
  text.addText(spelled);
  if (!slot.codes || text.length - start > SLOT_BYTES) return;
  const code = slot.codes[row];
  const place = code & CACHED_TEXTS - 1;
  if (slot.missedCodes[place] === code) {
    slot.cachedCodes[place] = code;
    slot.cachedTexts[place] = new Literal(spelled);
  }
  slot.missedCodes[place] = code;
}
