import { LimitError } from "../../../base/errors.ts";
import { sizeText } from "../../../base/limits.ts";

/** Bytes that can be read in any order. */
export interface RandomAccess {
  byteLength: number;
  /** Fills all of `into` with those from `start` on. */
  read(into: Uint8Array, start: number): void | Promise<void>;
  close?(): void;
}

export function accessToBlob(blob: Blob): RandomAccess {
  return {
    byteLength: blob.size,
    async read(into, start) {
      into.set(new Uint8Array(await blob.slice(start, start + into.length).arrayBuffer()));
    },
  };
}

/** A stream is held in chunks of this size, so that none is ever moved. */
const CHUNK_BYTES = 1 << 20;

/** Holds a stream in memory, up to `budget` bytes. */
export async function accessToStream(
  stream: AsyncIterable<Uint8Array>,
  budget: number,
): Promise<RandomAccess> {
  const chunks: Uint8Array[] = [];
  const restAt = (position: number): Uint8Array =>
    (chunks[Math.floor(position / CHUNK_BYTES)] ??= new Uint8Array(CHUNK_BYTES))
      .subarray(position % CHUNK_BYTES);
  let byteLength = 0;
  for await (const bytes of stream) {
    if (byteLength + bytes.length > budget) {
      throw new LimitError(
        "Parquet from a pipe or under gzip must be held whole, and this is past --max-memory " +
          `(${sizeText(budget)}); give the plain file's name, or raise that`,
      );
    }
    for (let done = 0; done < bytes.length;) {
      const rest = restAt(byteLength + done);
      rest.set(bytes.subarray(done, done + rest.length));
      done += rest.length;
    }
    byteLength += bytes.length;
  }
  function read(into: Uint8Array, start: number): void {
    for (let done = 0; done < into.length;) {
      const rest = restAt(start + done);
      into.set(rest.subarray(0, into.length - done), done);
      done += rest.length;
    }
  }
  return { byteLength, read };
}
