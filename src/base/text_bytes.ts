import { withRoom } from "./arrays.ts";

const MINUS = 45;
const POINT = 46;
const ZERO = 48;
/** Numbers with up to nine decimals, and six digits before them, are exact in these parts. */
const BILLION = 1e9;
const DECIMALS = 9;
const LARGEST_FIXED = 1e6;
/** Below this, `String` writes an exponent. */
const LEAST_FIXED = 1e-6;
/** No number's text is longer. */
const NUMBER_BYTES = 32;
const MOST_BYTES_A_CHARACTER = 3;
const ASCII = 128;
const encoder = new TextEncoder();

/** Output that is put together as bytes: a string for each number takes longer than finding it. */
export class TextBytes {
  #bytes = new Uint8Array(1 << 16);
  #length = 0;

  /** Those added since the last call. They are valid until more are. */
  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return bytes;
  }

  #roomFor(length: number): Uint8Array {
    if (this.#length + length > this.#bytes.length) {
      this.#bytes = withRoom(this.#bytes, this.#length + length);
    }
    return this.#bytes;
  }

  addText(text: string): void {
    const bytes = this.#roomFor(MOST_BYTES_A_CHARACTER * text.length);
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

  /** As `String` writes it. Fifteen digits that give the same double are its shortest text. */
  addNumber(x: number): void {
    const size = Math.abs(x);
    const whole = size | 0;
    const billionths = size === whole ? 0 : Math.floor((size - whole) * BILLION + 0.5);
    const isFixed = size === whole ||
      (size >= LEAST_FIXED && size < LARGEST_FIXED &&
        (whole * BILLION + billionths) / BILLION === size);
    if (!isFixed) return this.addText(String(x));
    const bytes = this.#roomFor(NUMBER_BYTES);
    if (x < 0) bytes[this.#length++] = MINUS;
    let digits = 1;
    for (let power = 10; power <= whole; power *= 10) digits++;
    this.#addDigits(whole, digits);
    if (billionths === 0) return;
    bytes[this.#length++] = POINT;
    this.#addDigits(billionths | 0, DECIMALS);
    while (bytes[this.#length - 1] === ZERO) this.#length--;
  }

  #addDigits(whole: number, digits: number): void {
    const bytes = this.#bytes;
    const first = this.#length;
    for (let at = first + digits - 1; at >= first; at--) {
      const rest = whole / 10 | 0;
      bytes[at] = ZERO + whole - 10 * rest;
      whole = rest;
    }
    this.#length += digits;
  }
}
