import { expect } from "./faults.ts";

/** A place in some bytes. Reading past their end is damage. */
export class ByteReader {
  readonly bytes: Uint8Array;
  at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }

  byte(): number {
    if (this.at >= this.bytes.length) throw new RangeError();
    return this.bytes[this.at++];
  }

  take(length: number): Uint8Array {
    if (!(length >= 0 && this.at + length <= this.bytes.length)) throw new RangeError();
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** A little-endian number of up to four bytes. */
  unsigned(length: number): number {
    let value = 0;
    for (let i = 0; i < length; i++) value |= this.byte() << 8 * i;
    return value >>> 0;
  }

  /** Seven bits a byte, the lowest first. It is exact up to 2^53. */
  varint(): number {
    let value = 0;
    for (let worth = 1;; worth *= 128) {
      const byte = this.byte();
      value += (byte & 127) * worth;
      if (byte < 128) return value;
      expect(worth < 2 ** 63, "a number has no end");
    }
  }

  /** A signed 64-bit integer, whose lowest bit is its sign. */
  zigzag(): bigint {
    const start = this.at;
    this.varint();
    let value = 0n;
    for (let at = this.at - 1; at >= start; at--) {
      value = value << 7n | BigInt(this.bytes[at] & 127);
    }
    return BigInt.asIntN(64, value >> 1n ^ -(value & 1n));
  }
}
