import { concatenate } from "../../../../base/arrays.ts";
import { nodeModule } from "../../../../base/node_module.ts";
import { zstdFrames } from "../../bytes/zstd_frames.ts";
import { ByteReader } from "./byte_reader.ts";
import { expect, unsupported } from "./faults.ts";
import { unsnap } from "./snappy.ts";

/** Fills all of `to`. */
export type Codec = (from: Uint8Array, to: Uint8Array) => void;

type Zlib = typeof import("node:zlib");

const NATIVE = {
  ZSTD: "zstdDecompressSync",
  GZIP: "gunzipSync",
  BROTLI: "brotliDecompressSync",
} as const;
/** zlib takes no smaller chunk. */
const MIN_CHUNK_BYTES = 64;

/** The runtime's own decoder if it has one. Each is loaded only for a file that needs it. */
export async function codecOf(name: string | undefined, field: string): Promise<Codec> {
  if (name === "UNCOMPRESSED") return copy;
  if (name === "SNAPPY") return unsnap;
  const method = NATIVE[name as keyof typeof NATIVE];
  const native = method && (await nodeModule<Zlib>("zlib"))?.[method];
  if (native) {
    return (from, to) => {
      const buffers = { chunkSize: to.length + MIN_CHUNK_BYTES, maxOutputLength: to.length + 1 };
      if (name !== "ZSTD") return copy(native(from, buffers), to);
      const parts = zstdFrames(from).map((frame) => native(frame, buffers));
      copy(parts.length === 1 ? parts[0] : concatenate(parts), to);
    };
  }
  const { compressors } = await import("hyparquet-compressors");
  const portable = compressors[name as keyof typeof compressors];
  if (!portable) {
    const problem = `it is compressed with ${name ?? "an unknown codec"}`;
    throw unsupported(problem, "write it with Snappy, zstd or gzip", field);
  }
  return (from, to) => {
    for (const frame of name === "ZSTD" ? zstdFrames(from) : []) checkZstdFrame(frame, to.length);
    copy(portable(from, to.length), to);
  };
}

function copy(from: Uint8Array, to: Uint8Array): void {
  expect(from.length === to.length, "a page has another size than it says");
  to.set(from);
}

/**
 * The portable decoder allocates the size that a frame's header claims (RFC 8878, section 3.1.1.1).
 */
function checkZstdFrame(from: Uint8Array, length: number): void {
  const frame = new ByteReader(from.subarray(4));
  const flags = frame.byte();
  const isOneSegment = flags >> 5 & 1;
  frame.take(1 - isOneSegment + [0, 1, 2, 4][flags & 3]);
  const sizeBytes = [isOneSegment, 2, 4, 8][flags >> 6];
  const claimed = frame.unsigned(Math.min(sizeBytes, 4)) +
    (sizeBytes > 4 ? 2 ** 32 * frame.unsigned(4) : 0);
  expect(claimed <= length, "a page has another size than it says");
}
