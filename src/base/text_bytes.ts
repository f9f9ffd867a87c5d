// Output that is put together as bytes: a string for each number takes longer than finding it.
// Each `write` function returns where its text ends, and may spoil the `SLACK` bytes after that.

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
export const NUMBER_BYTES = 32;
const MAX_BYTES_A_CHARACTER = 3;
const ASCII = 128;
const WORD_BYTES = 4;
const SLACK = WORD_BYTES;
const encoder = new TextEncoder();
/** Serves each `Literal` in turn: many small groups have one for every few lines. */
let encoded = new Uint8Array(0);

/** Digits are written four at a time: for each number below this, a word has them. */
const MYRIAD = 10_000;
const FOUR_DIGITS = new Int32Array(MYRIAD);

function fillDigits(): void {
  for (let number = 0; number < MYRIAD; number++) {
    const lastThree = number < 10 ? 0x30303030 >>> 8 : FOUR_DIGITS[number / 10 | 0] >>> 8;
    FOUR_DIGITS[number] = lastThree | ZERO + number % 10 << 24;
  }
}

/** A text that is written many times, ready to be copied a word at a time. */
export class Literal {
  readonly length: number;
  /** Most literals, such as a delimiter, have only this word. */
  readonly first: number;
  readonly words: number[] = [];

  constructor(text: string) {
    encoded = withCapacity(encoded, MAX_BYTES_A_CHARACTER * text.length + WORD_BYTES);
    this.length = encoder.encodeInto(text, encoded).written;
    for (let at = 0; at < this.length; at += WORD_BYTES) {
      this.words.push(
        encoded[at] | encoded[at + 1] << 8 | encoded[at + 2] << 16 | encoded[at + 3] << 24,
      );
    }
    this.first = this.words[0] ?? 0;
  }
}

export class TextBytes {
  /** Whoever writes to `view` moves this on. */
  length = 0;
  #bytes = new Uint8Array(1 << 16);
  view: DataView = new DataView(this.#bytes.buffer);

  constructor() {
    if (FOUR_DIGITS[0] === 0) fillDigits();
  }

  /** Those added since the last call. They are valid until more are. */
  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  /** Makes room for so many more bytes, which may replace `view`. */
  reserve(length: number): void {
    if (this.length + length + SLACK <= this.#bytes.length) return;
    this.#bytes = withCapacity(this.#bytes, this.length + length + SLACK);
    this.view = new DataView(this.#bytes.buffer);
  }

  addText(text: string): void {
    this.reserve(MAX_BYTES_A_CHARACTER * text.length);
    const bytes = this.#bytes;
    const at = this.length;
    let bits = 0;
    for (let i = 0; i < text.length; i++) {
      bytes[at + i] = text.charCodeAt(i);
      bits |= text.charCodeAt(i);
    }
    this.length += bits < ASCII
      ? text.length
      : encoder.encodeInto(text, bytes.subarray(at)).written;
  }
}

export function writeLiteral(view: DataView, at: number, literal: Literal): number {
  view.setInt32(at, literal.first, true);
  for (let done = WORD_BYTES; done < literal.length; done += WORD_BYTES) {
    view.setInt32(at + done, literal.words[done / WORD_BYTES | 0], true);
  }
  return at + literal.length;
}

/** Writes again what stands from `start` up to `end`. */
export function writeCopy(view: DataView, at: number, start: number, end: number): number {
  const shift = at - start;
  for (let from = start; from < end; from += WORD_BYTES) {
    view.setInt32(from + shift, view.getInt32(from));
  }
  return end + shift;
}

/** A finite number as `String` writes it. */
export function writeNumber(view: DataView, at: number, x: number): number {
  const whole = x | 0;
  return whole === x && whole >= 0 ? writeWhole(view, at, whole) : writeOther(view, at, x);
}

/** Fifteen digits that give the same double are its shortest text. */
function writeOther(view: DataView, at: number, x: number): number {
  const size = Math.abs(x);
  const whole = size | 0;
  const billionths = size === whole ? 0 : Math.floor((size - whole) * BILLION + 0.5) | 0;
  const isFixed = size === whole ||
    (size >= MIN_FIXED && size < MAX_FIXED && (whole * BILLION + billionths) / BILLION === size);
  if (!isFixed) {
    const text = String(x);
    for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
    return at + text.length;
  }
  if (x < 0) view.setUint8(at++, MINUS);
  at = writeWhole(view, at, whole);
  if (billionths === 0) return at;
  const firstFive = billionths / MYRIAD | 0;
  const first = firstFive / MYRIAD | 0;
  view.setUint8(at, POINT);
  view.setUint8(at + 1, ZERO + first);
  view.setInt32(at + 2, FOUR_DIGITS[firstFive - MYRIAD * first], true);
  view.setInt32(at + 6, FOUR_DIGITS[billionths - MYRIAD * firstFive], true);
  let last = at + 9;
  while (view.getUint8(last) === ZERO) last--;
  return last + 1;
}

/** For a number from 0 up to 2^31. */
function writeWhole(view: DataView, at: number, whole: number): number {
  const myriads = whole / MYRIAD | 0;
  const top = myriads / MYRIAD | 0;
  const head = top > 0 ? top : myriads > 0 ? myriads : whole;
  const digits = 1 + +(head >= 10) + +(head >= 100) + +(head >= 1000);
  view.setInt32(at, FOUR_DIGITS[head] >> 8 * (WORD_BYTES - digits), true);
  at += digits;
  if (top > 0) {
    view.setInt32(at, FOUR_DIGITS[myriads - MYRIAD * top], true);
    at += WORD_BYTES;
  }
  if (myriads === 0) return at;
  view.setInt32(at, FOUR_DIGITS[whole - MYRIAD * myriads], true);
  return at + WORD_BYTES;
}
