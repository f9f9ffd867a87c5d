// Snappy's raw format.
import { ByteReader } from "./byte_reader.ts";
import { expect } from "./faults.ts";

const Tag = { literal: 0, shortCopy: 1, copy: 2 } as const;
/** A literal's length from here on says how many bytes hold the true one. */
const LONG_LITERAL = 60;
/** A call to copy costs about as much as this many bytes do one by one. */
const SHORT_RUN = 32;

/** Fills all of `to`. */
export function unsnap(from: Uint8Array, to: Uint8Array): void {
  const header = new ByteReader(from);
  expect(header.varint() === to.length, "a page has another size than it says");
  let at = header.at;
  let filled = 0;
  while (at < from.length) {
    const tag = from[at++];
    let length = (tag >> 2) + 1;
    if ((tag & 3) === Tag.literal) {
      if (length > LONG_LITERAL) {
        header.at = at;
        length = header.unsigned(length - LONG_LITERAL) + 1;
        at = header.at;
      }
      if (at + length > from.length || filled + length > to.length) throw new RangeError();
      if (length > SHORT_RUN) to.set(from.subarray(at, at + length), filled);
      else for (let i = 0; i < length; i++) to[filled + i] = from[at + i];
      at += length;
    } else {
      let distance = from[at++];
      if ((tag & 3) === Tag.shortCopy) {
        length = (tag >> 2 & 7) + 4;
        distance |= tag >> 5 << 8;
      } else {
        distance |= from[at++] << 8;
        if ((tag & 3) !== Tag.copy) distance |= from[at++] << 16 | from[at++] << 24;
      }
      if (!(distance > 0 && distance <= filled) || filled + length > to.length) {
        throw new RangeError();
      }
      for (let i = filled; i < filled + length; i++) to[i] = to[i - distance];
    }
    filled += length;
  }
  if (at !== from.length || filled !== to.length) throw new RangeError();
}
