// Integers as differences: blocks with a least difference, in parts that each have a width in bits.
import type { ByteReader } from "./byte_reader.ts";
import { expect } from "./faults.ts";
import { bitsAt } from "./runs.ts";

/** Writes `count` integers of `words` 32-bit words each, and leaves the reader after them. */
export function readDeltas(reader: ByteReader, count: number, words: number, to: Int32Array): void {
  const { bytes } = reader;
  const blockSize = reader.varint();
  const parts = reader.varint();
  const partSize = blockSize / parts;
  const total = reader.varint();
  expect(
    total === count && partSize > 0 && partSize % 8 === 0,
    "a page's differences do not add up",
  );
  // Sums wrap around at 64 bits, so they are kept as two words.
  let [low, high] = wordsOf(reader.zigzag());
  if (count > 0) to.set([low, high].slice(0, words));
  for (let filled = 1; filled < count;) {
    const [leastLow, leastHigh] = wordsOf(reader.zigzag());
    const widths = reader.take(parts);
    for (let part = 0; part < parts && filled < count; part++) {
      const width = widths[part];
      const end = Math.min(count, filled + partSize);
      const first = reader.at;
      if (width > 64 || first + (end - filled) * width / 8 > bytes.length) throw new RangeError();
      for (let at = first, bit = 0; filled < end; filled++) {
        const sum = (low >>> 0) + (leastLow >>> 0) +
          (bitsAt(bytes, at, bit, Math.min(width, 32)) >>> 0);
        const upper = width > 32 ? bitsAt(bytes, at + 4, bit, width - 32) : 0;
        low = sum | 0;
        high = high + leastHigh + upper + Math.floor(sum / 2 ** 32) | 0;
        to[words * filled] = low;
        if (words > 1) to[2 * filled + 1] = high;
        bit += width;
        at += bit >> 3;
        bit &= 7;
      }
      reader.at = first + partSize * width / 8;
    }
  }
}

function wordsOf(value: bigint): [low: number, high: number] {
  return [Number(BigInt.asIntN(32, value)), Number(value >> 32n)];
}
