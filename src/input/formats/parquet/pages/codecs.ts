import { concatenate } from "../../../../base/arrays.ts";
import { nodeModule } from "../../../../base/node_module.ts";
import { MAX_PORTABLE_WINDOW, MAX_WINDOW, zstdFrames } from "../../bytes/zstd_frames.ts";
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
      const parts = zstdFrames(from).map(({ bytes }) => native(bytes, buffers));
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
    for (const { window, contentSize } of name === "ZSTD" ? zstdFrames(from) : []) {
      // The portable decoder allocates the sizes that a frame's header claims.
      expect(
        contentSize <= to.length && window <= MAX_WINDOW,
        "a page has another size than it says",
      );
      if (Math.min(window, to.length) <= MAX_PORTABLE_WINDOW) continue;
      throw unsupported("a page needs a zstd window of over 32 MiB", "write smaller pages", field);
    }
    copy(portable(from, to.length), to);
  };
}

function copy(from: Uint8Array, to: Uint8Array): void {
  expect(from.length === to.length, "a page has another size than it says");
  to.set(from);
}
