import { LimitError } from "../../base/errors.ts";
import { sizeText } from "../../base/limits.ts";

/** Bytes that can be read in any order. */
export interface RandomAccess {
  byteLength: number;
  slice(start: number, end: number): Promise<ArrayBuffer>;
  close?(): void;
}

export function accessToBlob(blob: Blob): RandomAccess {
  return { byteLength: blob.size, slice: (start, end) => blob.slice(start, end).arrayBuffer() };
}

/** Holds a stream in memory, up to `budget` bytes. */
export async function accessToStream(
  bytes: AsyncIterable<Uint8Array>,
  budget: number,
): Promise<RandomAccess> {
  const pieces: { start: number; bytes: Uint8Array }[] = [];
  let byteLength = 0;
  for await (const piece of bytes) {
    if (byteLength + piece.length > budget) {
      throw new LimitError(
        "Parquet from a pipe or under gzip must be held whole, and this is past --max-memory " +
          `(${sizeText(budget)}); give the plain file's name, or raise that`,
      );
    }
    pieces.push({ start: byteLength, bytes: new Uint8Array(piece) });
    byteLength += piece.length;
  }
  function slice(start: number, end: number): Promise<ArrayBuffer> {
    const joined = new Uint8Array(end - start);
    for (const piece of pieces) {
      if (piece.start >= end || piece.start + piece.bytes.length <= start) continue;
      const skipped = Math.max(0, start - piece.start);
      joined.set(piece.bytes.subarray(skipped, end - piece.start), piece.start + skipped - start);
    }
    return Promise.resolve(joined.buffer);
  }
  return { byteLength, slice };
}
