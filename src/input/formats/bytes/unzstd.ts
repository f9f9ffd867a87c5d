// Zstandard (RFC 8878). Runtimes' decoders stop after one frame, and say nothing of a stream that
// is cut off. So the frames are told apart here, and each gets a decoder of its own.

import { InputError, printable } from "../../../base/errors.ts";
import { MEBIBYTE } from "../../../base/limits.ts";
import { nodeModule } from "../../../base/node_module.ts";
import type { Lookahead } from "./lookahead.ts";
import { FrameWalk, MAX_PORTABLE_WINDOW, MAX_WINDOW, zstdDamage } from "./zstd_frames.ts";

type Zlib = typeof import("node:zlib");

/** Large enough that the round trips to zlib's thread do not show. */
const UNPACKED_AT_ONCE = 1 << 18;
/** Blocks go to the decoder together until they have this many bytes. */
const PACKED_AT_ONCE = 1 << 16;

/** Decodes one frame. It takes the next bytes, and gives what they unpack to. */
type FrameDecoder = (
  bytes: Uint8Array,
  isLast: boolean,
) => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export async function* unzstd(source: Lookahead): AsyncGenerator<Uint8Array> {
  // Node 20 and browsers have no decoder of their own.
  const zlib = await nodeModule<Zlib>("zlib");
  const isNative = zlib?.createZstdDecompress !== undefined;
  const maxWindow = isNative ? MAX_WINDOW : MAX_PORTABLE_WINDOW;
  const walk = new FrameWalk();
  let decoder: FrameDecoder | undefined;
  try {
    while (!walk.isBetweenFrames || (await source.fill(1)).length > 0) {
      if (walk.wanted > MAX_WINDOW) throw zstdDamage("a frame without data is too long");
      const bytes = await source.fill(walk.wanted);
      if (bytes.length < walk.wanted) throw zstdDamage("it ends inside a frame");
      let end = 0;
      do walk.take(bytes.subarray(end, end += walk.wanted)); while (
        !walk.isBetweenFrames && end < PACKED_AT_ONCE && end + walk.wanted <= bytes.length
      );
      const packed = bytes.slice(0, end);
      source.drop(end);
      if (walk.isSkipping) continue;
      if (walk.window > maxWindow) {
        const problem = `the zstd stream needs a window of over ${maxWindow / MEBIBYTE} MiB`;
        throw new InputError(`${problem}; pipe it through zstd -dc --long=31`);
      }
      decoder ??= isNative ? nativeDecoder(zlib) : await portableDecoder();
      try {
        yield* decoder(packed, walk.isBetweenFrames);
      } catch (error) {
        throw zstdDamage(printable((error as Error).message));
      }
      if (walk.isBetweenFrames) decoder = undefined;
    }
  } finally {
    source.close();
  }
}

async function portableDecoder(): Promise<FrameDecoder> {
  const { Decompress } = await import("fzstd");
  const unpacked: Uint8Array[] = [];
  const stream = new Decompress((bytes) => unpacked.push(bytes.slice()));
  return function* (bytes, isLast): Generator<Uint8Array> {
    // A few bytes may stand for a whole block, so small steps bound what waits here.
    const step = 1 << 10;
    for (let at = 0; at < bytes.length; at += step) {
      stream.push(bytes.subarray(at, at + step), isLast && at + step >= bytes.length);
      yield* unpacked.splice(0);
    }
  };
}

function nativeDecoder(zlib: Zlib): FrameDecoder {
  const stream = zlib.createZstdDecompress({ chunkSize: UNPACKED_AT_ONCE });
  let failure: Error | undefined;
  let wake = (): void => {};
  stream.on("readable", () => wake()).on("end", () => wake()).on("error", (error) => {
    failure = error;
    wake();
  });
  return async function* (bytes, isLast): AsyncGenerator<Uint8Array> {
    let isTaken = false;
    stream.write(bytes, () => {
      isTaken = true;
      wake();
    });
    if (isLast) stream.end();
    while (!failure) {
      const chunk = stream.read();
      if (chunk) yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
      else if (isLast ? stream.readableEnded : isTaken) return;
      else await new Promise<void>((resolve) => wake = resolve);
    }
    throw failure;
  };
}
