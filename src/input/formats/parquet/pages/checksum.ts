/** CRC-32's polynomial, with its bits reversed. */
const POLYNOMIAL = 0xedb88320;
/** Table k has the remainder of each byte when k zero bytes follow it. */
let tables: Int32Array | undefined;

function makeTables(): Int32Array {
  const all = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    all[byte] = byte;
    for (let bit = 0; bit < 8; bit++) all[byte] = all[byte] >>> 1 ^ (all[byte] & 1) * POLYNOMIAL;
  }
  for (let i = 256; i < all.length; i++) all[i] = all[i - 256] >>> 8 ^ all[all[i - 256] & 255];
  return all;
}

/** As gzip has it, eight bytes at a time. It is signed, as a page's header has it. */
export function crc32(bytes: Uint8Array): number {
  const table = tables ??= makeTables();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = -1;
  let at = 0;
  for (; at + 8 <= bytes.length; at += 8) {
    const low = view.getInt32(at, true) ^ crc;
    const high = view.getInt32(at + 4, true);
    crc = table[0x700 + (low & 255)] ^ table[0x600 + (low >>> 8 & 255)] ^
      table[0x500 + (low >>> 16 & 255)] ^ table[0x400 + (low >>> 24)] ^
      table[0x300 + (high & 255)] ^ table[0x200 + (high >>> 8 & 255)] ^
      table[0x100 + (high >>> 16 & 255)] ^ table[high >>> 24];
  }
  for (; at < bytes.length; at++) crc = crc >>> 8 ^ table[(crc ^ bytes[at]) & 255];
  return ~crc;
}
