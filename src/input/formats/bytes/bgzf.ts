// A bgzip file is a row of gzip members, so one that is cut between two of them is still valid
// gzip. Only its last block, which is empty, shows that it is whole (SAM specification, section
// 4.1).

/** A block's header, up to and with the two bytes that hold its size less one. */
const HEADER_BYTES = 18;
const EMPTY_BLOCK_BYTES = 28;

/** Follows the blocks of a compressed stream for as long as they are bgzip's. */
export class BgzfBlocks {
  readonly #header = new Uint8Array(HEADER_BYTES);
  #filled = 0;
  /** The bytes of the current block that are still to come after its header. */
  #left = 0;
  #lastSize = EMPTY_BLOCK_BYTES;
  #isBgzf = true;

  get lacksEnd(): boolean {
    return this.#isBgzf && this.#lastSize !== EMPTY_BLOCK_BYTES;
  }

  add(bytes: Uint8Array): void {
    const header = this.#header;
    for (let at = 0; at < bytes.length && this.#isBgzf;) {
      if (this.#left > 0) {
        const passed = Math.min(this.#left, bytes.length - at);
        this.#left -= passed;
        at += passed;
        continue;
      }
      header[this.#filled++] = bytes[at++];
      if (this.#filled < HEADER_BYTES) continue;
      const hasExtraField = header[0] === 0x1f && (header[3] & 4) !== 0;
      this.#isBgzf = hasExtraField && String.fromCharCode(header[12], header[13]) === "BC";
      this.#lastSize = header[16] + 256 * header[17] + 1;
      this.#left = this.#lastSize - HEADER_BYTES;
      this.#filled = 0;
    }
  }
}
