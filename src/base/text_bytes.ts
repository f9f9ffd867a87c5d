import { withCapacity } from "./arrays.ts";

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Numbers with up to nine decimals, and six digits before them, are exact in these parts. */
const BILLION = 1e9;
const MAX_FIXED = 1e6;
/** Below this, `String` writes an exponent. */
const MIN_FIXED = 1e-6;
/** No number's text is longer. */
const NUMBER_BYTES = 32;
const MAX_BYTES_A_CHARACTER = 3;
const ASCII = 128;
const WORD_BYTES = 4;
const encoder = new TextEncoder();
/** Serves each `Literal` in turn: many small groups have one for every few lines. */
let encoded = new Uint8Array(0);
/** Digits are written three at a time, each with a fourth byte that the next ones overwrite. */
const THOUSAND = 1000;
const MILLION = 1_000_000;

function tripleOf(number: number): number {
  const [hundreds, tens, ones] = [number / 100 | 0, (number / 10 | 0) % 10, number % 10];
  return ZERO + hundreds | ZERO + tens << 8 | ZERO + ones << 16;
}

/** A text that is written many times, ready to be copied a word at a time. */
export class Literal {
  readonly length: number;
  readonly words: number[] = [];

  constructor(text: string) {
    encoded = withCapacity(encoded, MAX_BYTES_A_CHARACTER * text.length + WORD_BYTES);
    this.length = encoder.encodeInto(text, encoded).written;
    for (let at = 0; at < this.length; at += WORD_BYTES) {
      this.words.push(
        encoded[at] | encoded[at + 1] << 8 | encoded[at + 2] << 16 | encoded[at + 3] << 24,
      );
    }
  }
}

/** Output that is put together as bytes: a string for each number takes longer than finding it. */
export class TextBytes {
  #bytes = new Uint8Array(1 << 16);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;
  readonly #triples = Int32Array.from({ length: THOUSAND }, (_, number) => tripleOf(number));

  /** Those added since the last call. They are valid until more are. */
  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return bytes;
  }

  #bufferFor(length: number): Uint8Array {
    if (this.#length + length > this.#bytes.length) {
      this.#bytes = withCapacity(this.#bytes, this.#length + length);
      this.#view = new DataView(this.#bytes.buffer);
    }
    return this.#bytes;
  }

  get length(): number {
    return this.#length;
  }

  addLiteral({ words, length }: Literal): void {
    this.#bufferFor(length + WORD_BYTES);
    const view = this.#view;
    const at = this.#length;
    for (let i = 0; i < words.length; i++) view.setInt32(at + WORD_BYTES * i, words[i], true);
    this.#length = at + length;
  }

  addText(text: string): void {
    const bytes = this.#bufferFor(MAX_BYTES_A_CHARACTER * text.length);
    const at = this.#length;
    let bits = 0;
    for (let i = 0; i < text.length; i++) {
      bytes[at + i] = text.charCodeAt(i);
      bits |= text.charCodeAt(i);
    }
    this.#length += bits < ASCII
      ? text.length
      : encoder.encodeInto(text, bytes.subarray(at)).written;
  }

  /** Writes again what stands from `start` up to `end`. */
  addCopy(start: number, end: number): void {
    this.#bufferFor(end - start + WORD_BYTES);
    const view = this.#view;
    const shift = this.#length - start;
    for (let at = start; at < end; at += WORD_BYTES) view.setInt32(at + shift, view.getInt32(at));
    this.#length += end - start;
  }

  /** As `String` writes it. Fifteen digits that give the same double are its shortest text. */
  addNumber(x: number): void {
    const size = Math.abs(x);
    const whole = size | 0;
    const billionths = size === whole ? 0 : Math.floor((size - whole) * BILLION + 0.5);
    const isFixed = size === whole ||
      (size >= MIN_FIXED && size < MAX_FIXED &&
        (whole * BILLION + billionths) / BILLION === size);
    if (!isFixed) return this.addText(String(x));
    const bytes = this.#bufferFor(NUMBER_BYTES);
    if (x < 0) bytes[this.#length++] = MINUS;
    this.#addWhole(whole);
    if (billionths === 0) return;
    const thousands = (billionths | 0) / THOUSAND | 0;
    const millions = thousands / THOUSAND | 0;
    const view = this.#view;
    const at = this.#length;
    bytes[at] = POINT;
    view.setInt32(at + 1, this.#triples[millions], true);
    view.setInt32(at + 4, this.#triples[thousands - THOUSAND * millions], true);
    view.setInt32(at + 7, this.#triples[(billionths | 0) - THOUSAND * thousands], true);
    let last = at + 9;
    while (bytes[last] === ZERO) last--;
    this.#length = last + 1;
  }

  /** For a number below 2^31. */
  #addWhole(whole: number): void {
    const view = this.#view;
    const triples = this.#triples;
    let unit = whole < THOUSAND
      ? 1
      : whole < MILLION
      ? THOUSAND
      : whole < BILLION
      ? MILLION
      : BILLION;
    const head = whole / unit | 0;
    const digits = 1 + +(head >= 10) + +(head >= 100);
    let at = this.#length;
    view.setInt32(at, triples[head] >> 8 * (3 - digits), true);
    at += digits;
    for (let rest = whole - head * unit | 0; unit > 1; at += 3) {
      unit = unit / THOUSAND | 0;
      const triple = rest / unit | 0;
      view.setInt32(at, triples[triple], true);
      rest -= triple * unit;
    }
    this.#length = at;
  }
}
