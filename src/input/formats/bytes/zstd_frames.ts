// The frames of Zstandard (RFC 8878).

import { InputError } from "../../../base/errors.ts";

const FRAME_MAGIC = 0xfd2fb528;

/** Frames that hold no data have this number, with anything in its lowest four bits. */
const SKIPPABLE_MAGIC = 0x184d2a50;

const BLOCK_HEADER_BYTES = 3;

const CHECKSUM_BYTES = 4;

/** A block of this type holds one byte, however long it is. */
const REPEATED_BYTE = 1;

/** What zstd's own decoder takes without being told to. A decoder allocates a whole window. */
export const MAX_WINDOW = 1 << 27;

/** fzstd gives wrong bytes, and no error, for data that refers further back than this. */
export const MAX_PORTABLE_WINDOW = 1 << 25;

/** `length` and `skipped` are the parts of a frame without data. */
type FramePart = "magic" | "flags" | "sizes" | "header" | "block" | "last" | "length" | "skipped";

/** Finds where frames end, by their headers and the lengths of their blocks. */
export class FrameWalk {
  /** The length of the next part: a header, or what one has announced. */
  wanted = 4;

  /** Of the frame in hand: how far back its data may refer, and its size if it states that. */
  window = 0;
  contentSize = 0;
  #state: FramePart = "magic";
  #flags = 0;

  get isBetweenFrames(): boolean {
    return this.#state === "magic";
  }

  /** Whether the part that was taken last belongs to a frame without data. */
  isSkipping = false;

  /** Takes the next `wanted` bytes. */
  take(part: Uint8Array): void {
    const state = this.#state;
    if (state === "magic") return this.#takeMagic(unsigned(part));
    if (state === "length") return this.#expect("skipped", unsigned(part));
    if (state === "flags") return this.#takeFlags(part[0]);
    if (state === "header") return this.#takeBlockHeader(unsigned(part));
    if (state === "last" || state === "skipped") return this.#expect("magic", 4);
    if (state === "sizes") this.#takeSizes(part);
    this.#expect("header", BLOCK_HEADER_BYTES);
  }

  #expect(state: FramePart, bytes: number): void {
    this.#state = state;
    this.wanted = bytes;
  }

  #takeMagic(magic: number): void {
    this.isSkipping = (magic & ~15) === SKIPPABLE_MAGIC;
    if (this.isSkipping) return this.#expect("length", 4);
    if (magic !== FRAME_MAGIC) throw zstdDamage("other data follows a frame");
    this.#expect("flags", 1);
  }

  /** A frame of one segment has no window of its own: its content's size stands for that. */
  get #sizeBytes(): number {
    return [this.#flags >> 5 & 1, 2, 4, 8][this.#flags >> 6];
  }

  #takeFlags(flags: number): void {
    this.#flags = flags;
    const windowBytes = 1 - (flags >> 5 & 1);
    this.#expect("sizes", windowBytes + [0, 1, 2, 4][flags & 3] + this.#sizeBytes);
  }

  #takeSizes(part: Uint8Array): void {
    const isOneSegment = this.#flags >> 5 & 1;
    // Two bytes count from 256.
    this.contentSize = unsigned(part.subarray(part.length - this.#sizeBytes)) +
      (this.#sizeBytes === 2 ? 256 : 0);
    const described = 2 ** (10 + (part[0] >> 3)) * (1 + (part[0] & 7) / 8);
    this.window = isOneSegment ? this.contentSize : described;
  }

  #takeBlockHeader(header: number): void {
    const length = (header >> 1 & 3) === REPEATED_BYTE ? 1 : header >> 3;
    if (header & 1) this.#expect("last", length + (this.#flags & 4 ? CHECKSUM_BYTES : 0));
    else this.#expect("block", length);
  }
}

function unsigned(littleEndian: Uint8Array): number {
  return littleEndian.reduceRight((sum, byte) => 256 * sum + byte, 0);
}

export function zstdDamage(problem: string): InputError {
  return new InputError(`the zstd stream is cut off or damaged (${problem}); get a complete copy`);
}

export interface ZstdFrame extends Pick<FrameWalk, "window" | "contentSize"> {
  bytes: Uint8Array;
}

/** The frames with data, of bytes that are all at hand. */
export function zstdFrames(bytes: Uint8Array): ZstdFrame[] {
  const walk = new FrameWalk();
  const frames: ZstdFrame[] = [];
  for (let start = 0, at = 0; at < bytes.length || !walk.isBetweenFrames;) {
    if (at + walk.wanted > bytes.length) throw zstdDamage("it ends inside a frame");
    walk.take(bytes.subarray(at, at += walk.wanted));
    if (!walk.isBetweenFrames) continue;
    const { isSkipping, window, contentSize } = walk;
    if (!isSkipping) frames.push({ bytes: bytes.subarray(start, at), window, contentSize });
    start = at;
  }
  return frames;
}
