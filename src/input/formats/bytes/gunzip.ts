import { InputError } from "../../../base/errors.ts";
import { nodeModule } from "../../../base/node_module.ts";
import { BgzfBlocks } from "./bgzf.ts";

type Zlib = typeof import("node:zlib");

/** Large enough that the round trips to zlib's thread do not show. */
const INFLATED_AT_ONCE = 1 << 18;

export async function* gunzip(source: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // Loading it takes longer than a small run.
  const zlib = await nodeModule<Zlib>("zlib");
  const blocks = new BgzfBlocks();
  let sourceError: unknown;
  async function* watched(): AsyncGenerator<Uint8Array> {
    try {
      for await (const chunk of source) {
        blocks.add(chunk);
        yield chunk;
      }
    } catch (error) {
      sourceError = error;
      throw error;
    }
  }
  try {
    yield* zlib ? byZlib(watched(), zlib) : byWebStream(watched());
  } catch (error) {
    if (sourceError || error instanceof InputError) throw sourceError ?? error;
    const remedy = zlib ? "" : ", or unpack it first if it has several members, as bgzip writes";
    const problem = `the gzip stream is cut off or damaged (${(error as Error).message})`;
    throw new InputError(`${problem}; get a complete copy${remedy}`);
  }
  if (!blocks.lacksEnd) return;
  throw new InputError("the bgzip file is cut off: its end block is missing; get a complete copy");
}

/**
 * Unlike `DecompressionStream`, it reads several members, which bgzip and `cat a.gz b.gz` write.
 */
async function* byZlib(source: AsyncIterable<Uint8Array>, zlib: Zlib): AsyncGenerator<Uint8Array> {
  const inflater = zlib.createGunzip({ chunkSize: INFLATED_AT_ONCE });
  const closed = new Promise((resolve) => inflater.once("close", resolve));
  let isStopped = false;
  /** Gives the length of the source without the zeros at its end. */
  async function feed(): Promise<number> {
    let fed = 0;
    let meaningful = 0;
    for await (const chunk of source) {
      if (isStopped) break;
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) meaningful = fed + last + 1;
      fed += chunk.length;
      if (inflater.destroyed) continue;
      await Promise.race([closed, new Promise((resolve) => inflater.write(chunk, resolve))]);
    }
    if (!isStopped) inflater.end();
    return meaningful;
  }
  const feeding = feed();
  feeding.catch((error) => inflater.destroy(error));
  try {
    for await (const chunk of inflater) {
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    }
    // zlib takes a zero byte after a member for padding, and passes over all that follows it.
    if (await feeding <= inflater.bytesWritten) return;
    throw new InputError(
      "other data follows the end of the gzip stream; give the two parts as separate files",
    );
  } finally {
    isStopped = true;
    inflater.destroy();
  }
}

/** For browsers. */
async function* byWebStream(source: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const packed = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller): Promise<void> {
      const { value, done } = await source.next();
      if (done) controller.close();
      else controller.enqueue(new Uint8Array(value));
    },
    cancel: () => void source.return(undefined),
  });
  const reader = packed.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    while (true) {
      const { value, done } = await reader.read();
      if (done) return;
      yield value;
    }
  } finally {
    reader.cancel().catch(() => {});
  }
}
