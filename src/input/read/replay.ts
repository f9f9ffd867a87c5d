// Sources whose beginning can be read several times.
import type { Item, Source } from "./source.ts";

/** Keeps all that was read of it. `close` lets the source go. */
export class Replay<T> implements AsyncIterable<T> {
  readonly #source: AsyncGenerator<T>;
  readonly #steps: Promise<IteratorResult<T>>[] = [];

  constructor(source: Iterable<T> | AsyncIterable<T>) {
    this.#source = (async function* (): AsyncGenerator<T> {
      for await (const item of source) yield copyOf(item);
    })();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    for (let i = 0;; i++) {
      const { value, done } = await (this.#steps[i] ??= this.#source.next());
      if (done) return;
      yield value;
    }
  }

  /** It does not wait: the source may be blocked in a read. */
  close(): void {
    this.#source.return(undefined).catch(() => {});
  }
}

/** A generator may hand out the same object or the same bytes again. */
export function copyOf<T>(item: T): T {
  if (item instanceof Blob) return item;
  if (item instanceof Uint8Array) return new Uint8Array(item) as T;
  try {
    return structuredClone(item);
  } catch {
    return item;
  }
}

/** Nothing for a source that can be read again as it is. */
export function replayOfSource(source: Source): Replay<Item> | undefined {
  return isIterable(source) && !Array.isArray(source) ? new Replay(source) : undefined;
}

/** Whether a source is several items, and not one. */
export function isIterable(source: Source): source is Iterable<Item> | AsyncIterable<Item> {
  return typeof source === "object" && !ArrayBuffer.isView(source) &&
    (Symbol.iterator in source || Symbol.asyncIterator in source);
}
