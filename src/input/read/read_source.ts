import { InputError } from "../../base/errors.ts";
import type { Batch } from "../batch/batch.ts";
import { accessToBlob, type RandomAccess } from "../formats/bytes/random_access.ts";
import type { InputState } from "../state/input_state.ts";
import { ObjectReader } from "./object_reader.ts";
import { readObjects } from "./read_objects.ts";
import { readRows } from "./read_rows.ts";
import { type ByteFile, readFiles } from "./read_file.ts";
import { isIterable } from "./replay.ts";
import type { Item, Source } from "./source.ts";

/** Items that are at hand go on together, because an await for each would cost more than it. */
const RUN_LENGTH = 1024;

type Kind = "bytes" | "text" | "files" | "rows" | "boxes";

/** Reads whatever a program hands over. */
export async function* readSource(source: Source, input: InputState): AsyncGenerator<Batch> {
  const runs = inRuns(source);
  try {
    const first = await runs.next();
    const kind = first.done ? "bytes" : kindOf(first.value[0]);
    const all = (async function* (): AsyncGenerator<Item[]> {
      if (!first.done) yield checked(first.value, kind);
      for await (const items of runs) yield checked(items, kind);
    })();
    if (kind === "files") return yield* readFiles(asFiles(all), input);
    if (kind === "bytes" || kind === "text") {
      return yield* readFiles([{ bytes: asBytes(all) }], input);
    }
    input.beginFile(undefined);
    if (kind === "rows") yield* readRows(all as AsyncIterable<unknown[][]>, input);
    else if (ArrayBuffer.isView(source)) yield* readFlat(source as Float64Array, input);
    else yield* readObjects(all, input);
    input.endFile();
  } finally {
    runs.return(undefined).catch(() => {});
  }
}

/** A typed array that is a whole source holds many boxes, whatever its type. */
function* readFlat(numbers: Float64Array, input: InputState): Generator<Batch> {
  yield* new ObjectReader(input).addFlat(numbers);
  input.check();
}

async function* inRuns(source: Source): AsyncGenerator<Item[]> {
  if (!isIterable(source)) {
    yield [source];
  } else if (Array.isArray(source)) {
    for (let at = 0; at < source.length; at += RUN_LENGTH) yield source.slice(at, at + RUN_LENGTH);
  } else {
    // A generator may hand out the same array again, so its items are never held back.
    for await (const item of source as AsyncIterable<Item>) yield [item];
  }
}

function kindOf(item: Item): Kind {
  if (typeof item === "string") return "text";
  if (item instanceof Uint8Array || item instanceof DataView || isBuffer(item)) return "bytes";
  if (item instanceof Blob) return "files";
  return Array.isArray(item) && item.every((cell) => typeof cell === "string") ? "rows" : "boxes";
}

function isBuffer(item: Item): item is ArrayBufferLike {
  return /^(Shared)?ArrayBuffer$/.test(item?.[Symbol.toStringTag as keyof Item] ?? "");
}

/** Under a header of texts, rows may hold numbers and dates. Bad records are for their reader. */
function checked(items: Item[], kind: Kind): Item[] {
  const isOfKind = (item: Item): boolean =>
    kind === "rows" ? Array.isArray(item) : kindOf(item) === kind;
  if (kind === "boxes" || items.every(isOfKind)) return items;
  throw new InputError(`the source began with ${kind} but goes on otherwise`);
}

async function* asFiles(runs: AsyncIterable<Item[]>): AsyncGenerator<ByteFile> {
  for await (const files of runs as AsyncIterable<File[]>) {
    for (const file of files) {
      const randomAccess = (): Promise<RandomAccess> => Promise.resolve(accessToBlob(file));
      // A browser gives the files of a folder with their paths, which may hold partitions.
      const name = (file as { webkitRelativePath?: string }).webkitRelativePath || file.name;
      yield { name, bytes: file.stream(), randomAccess };
    }
  }
}

/** Lines become bytes again, because they are still to be split. */
async function* asBytes(runs: AsyncIterable<Item[]>): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let areLines: boolean | undefined;
  function asText(item: string): string {
    const hasBreak = /\n|\r./.test(item);
    areLines ??= !hasBreak;
    if (areLines && hasBreak) {
      throw new InputError(
        "a string holds a line break, but the first was taken for a line; pass bytes",
      );
    }
    return areLines ? `${item}\n` : item;
  }
  for await (const items of runs) {
    if (typeof items[0] === "string") {
      yield encoder.encode((items as string[]).map(asText).join(""));
      continue;
    }
    for (const item of items as (ArrayBufferView | ArrayBuffer)[]) {
      if (!ArrayBuffer.isView(item)) yield new Uint8Array(item);
      else yield new Uint8Array(item.buffer, item.byteOffset, item.byteLength);
    }
  }
}
