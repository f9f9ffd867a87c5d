// `DecompressionStream` refuses files of several members, which bgzip and `cat a.gz b.gz` write.
import { InputError } from "../../base/errors.ts";
import { BgzfBlocks } from "./bgzf.ts";

export async function* gunzip(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Loading it takes longer than a small run.
  const { createGunzip } = await import("node:zlib");
  const inflater = createGunzip({ chunkSize: 1 << 18 });
  let fed = 0, meaningful = 0, stopped = false, sourceError: unknown;
  const blocks = new BgzfBlocks();
  const closed = new Promise((resolve) => inflater.once("close", resolve));
  const feeding = (async (): Promise<void> => {
    for await (const chunk of source) {
      if (stopped) return;
      blocks.add(chunk);
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) meaningful = fed + last + 1;
      fed += chunk.length;
      if (!inflater.destroyed) {
        await Promise.race([
          closed,
          new Promise((resolve) => inflater.write(chunk, resolve)),
        ]);
      }
    }
    inflater.end();
  })().catch((error) => void inflater.destroy(sourceError = error));

  try {
    for await (const chunk of inflater) {
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
    await feeding;
  } catch (error) {
    if (error === sourceError) throw error;
    throw new InputError(
      `the gzip stream is cut off or damaged (${(error as Error).message}); get a complete copy`,
    );
  } finally {
    stopped = true;
    inflater.destroy();
  }
  if (sourceError) throw sourceError;
  if (blocks.lacksEnd) {
    throw new InputError(
      "the bgzip file is cut off: its end block is missing; get a complete copy",
    );
  }
  // zlib takes a zero byte after a member for padding, and passes over all that follows it.
  if (inflater.bytesWritten < meaningful) {
    throw new InputError(
      "other data follows the end of the gzip stream; give the two parts as separate files",
    );
  }
}
