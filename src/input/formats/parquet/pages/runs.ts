// Small whole numbers in runs: each a value that repeats, or groups of eight packed into bits.
// Levels and a dictionary's codes are written so.
import { ByteReader } from "./byte_reader.ts";
import { expect } from "./faults.ts";

/** Filling by a call pays from here on. */
const LONG_RUN = 16;
/** A number of this many bits fits into a word with the rest of its last byte. */
const MAX_HELD_BITS = 24;

/** Fills all of `to` with numbers of `width` bits. */
export function readRuns(bytes: Uint8Array, width: number, to: Uint8Array | Int32Array): void {
  expect(width <= 32, "a page has numbers of too many bits");
  if (width === 0) {
    to.fill(0);
    return;
  }
  const reader = new ByteReader(bytes);
  for (let filled = 0; filled < to.length;) {
    const head = reader.varint();
    const isPacked = head % 2 === 1;
    const length = isPacked ? 4 * (head - 1) : head / 2;
    const end = Math.min(to.length, filled + length);
    if (isPacked) {
      // Some writers leave out the padding of the last group.
      if (reader.at + (end - filled) * width / 8 > bytes.length) throw new RangeError();
      unpack(bytes, reader.at, width, to, filled, end);
      reader.at += length * width / 8;
    } else {
      const value = reader.unsigned(width + 7 >> 3);
      if (width < 32 && value >>> width > 0) throw new RangeError();
      if (length > LONG_RUN) to.fill(value, filled, end);
      else for (let i = filled; i < end; i++) to[i] = value;
    }
    filled = end;
  }
}

/** The one value of the first `count`, if a single run holds them all. */
export function soleValue(bytes: Uint8Array, count: number): number | undefined {
  const reader = new ByteReader(bytes);
  const head = count > 0 ? reader.varint() : 1;
  return head % 2 === 0 && head / 2 >= count ? reader.byte() : undefined;
}

function unpack(
  bytes: Uint8Array,
  at: number,
  width: number,
  to: Uint8Array | Int32Array,
  start: number,
  end: number,
): void {
  const mask = ~(-1 << width);
  let held = 0;
  let bits = 0;
  for (let i = start; i < end && width <= MAX_HELD_BITS; i++) {
    for (; held < width; held += 8) bits |= bytes[at++] << held;
    to[i] = bits & mask;
    bits >>>= width;
    held -= width;
  }
  for (let i = start, bit = 0; i < end && width > MAX_HELD_BITS; i++, bit += width) {
    to[i] = bitsAt(bytes, at + Math.floor(bit / 8), bit % 8, width);
  }
}

/** Up to 32 bits, from the bit `shift` of the byte at `at` on. Those beyond the end are 0. */
export function bitsAt(bytes: Uint8Array, at: number, shift: number, width: number): number {
  let bits = bytes[at] >> shift;
  for (let have = 8 - shift; have < width; have += 8) bits |= bytes[++at] << have;
  return width < 32 ? bits & ~(-1 << width) : bits;
}
