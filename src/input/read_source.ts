import { InputError } from "../base/errors.ts";
import { SETTLING_ROWS } from "./bytes/first_lines.ts";
import { needsLayout, settleLayout } from "./json/object_shape.ts";
import { type ByteFile, readFile } from "./read_file.ts";
import { ObjectReader } from "./read_objects.ts";
import type { Batch, Reading } from "./reading.ts";
import { ScanPool } from "./scan/pool.ts";

/** An axis-aligned box. */
export interface Box {
  /** The lower corner. */
  min: ArrayLike<number>;
  /** The upper corner. */
  max: ArrayLike<number>;
}

/**
 * One item of a source. All items of a source are of one kind:
 * - a `Box`, any other record that the table of field names knows, or an array of numbers;
 * - a `Float64Array` of many boxes, each with all its mins and then all its maxes (give `dimensions`);
 * - a `Uint8Array` with the next bytes of a file in any format;
 * - a `string`: a line without its line break, or, if the first one holds a line break, the next piece of text;
 * - a `string[]`: a row of a table, the header first.
 */
export type Item =
  | Box
  | Float64Array
  | Uint8Array
  | string
  | readonly string[]
  | readonly number[]
  | object;

/** Where boxes come from. A `Float64Array`, a `Uint8Array` or a `string` is a source of that one item. */
export type Source =
  | Iterable<Item>
  | AsyncIterable<Item>
  | ReadableStream<Item>
  | Float64Array
  | Uint8Array
  | string;

/** Reads files one after the other as one input. */
export async function* readFiles(
  files: Iterable<ByteFile>,
  reading: Reading,
): AsyncGenerator<Batch> {
  const pool = new ScanPool(reading.crew);
  for (const file of files) yield* readFile(file, reading, pool);
}

/** Reads whatever a program hands over. */
export async function* readSource(source: Source, reading: Reading): AsyncGenerator<Batch> {
  const runs = inRuns(typeof source === "string" || ArrayBuffer.isView(source) ? [source] : source);
  try {
    const first = await runs.next();
    if (first.done) return;
    const all = (async function* (): AsyncGenerator<Item[]> {
      yield first.value;
      yield* runs;
    })();
    const kind = kindOf(first.value[0]);
    if (kind === "boxes") yield* readObjects(all, reading);
    else {yield* readFiles([{
        bytes: asBytes(all, kind),
        separator: kind === "rows" ? "," : undefined,
      }], reading);}
  } finally {
    runs.return(undefined).catch(() => {});
  }
}

/** Items that are at hand go on together: an await for each would cost more than reading it. */
async function* inRuns(source: Iterable<Item> | AsyncIterable<Item>): AsyncGenerator<Item[]> {
  if (!Array.isArray(source)) {
    // A generator may hand out the same array again, so its items are never held back.
    for await (const item of source) yield [item];
  } else {
    for (let start = 0; start < source.length; start += 1024) {
      yield source.slice(start, start + 1024);
    }
  }
}

type Kind = "bytes" | "text" | "rows" | "boxes";

function kindOf(item: Item): Kind {
  if (item instanceof Uint8Array) return "bytes";
  if (typeof item === "string") return "text";
  return Array.isArray(item) && item.every((cell) => typeof cell === "string") ? "rows" : "boxes";
}

async function* readObjects(runs: AsyncIterable<Item[]>, reading: Reading): AsyncGenerator<Batch> {
  const reader = new ObjectReader(reading);
  /** The first records wait here while they decide the layout of unnamed numbers. */
  let waiting: Item[] | undefined = [];
  function* add(items: Item[]): Generator<Batch> {
    for (const item of items) {
      if (reader.isFull) yield reader.take();
      if (item instanceof Float64Array) yield* reader.addFlat(item);
      else reader.add(item);
    }
    yield reader.take();
  }
  for await (let items of runs) {
    if (
      waiting && !(items[0] instanceof Float64Array) && needsLayout(waiting[0] ?? items[0], reading)
    ) {
      if (waiting.push(...structuredClone(items)) < SETTLING_ROWS) continue;
      settleLayout((items = waiting).slice(0, SETTLING_ROWS), reading);
    }
    waiting = undefined;
    for (const batch of add(items)) yield batch;
  }
  if (!waiting) return;
  settleLayout(waiting, reading);
  yield* add(waiting);
}

/** Lines and rows become bytes again, so that there is one reader for each format. */
async function* asBytes(runs: AsyncIterable<Item[]>, kind: Kind): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  let isLines: boolean | undefined;
  const asText = (item: Item): string => {
    if (typeof item !== "string") {
      return `${
        (item as string[]).map((cell) =>
          /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell
        ).join(",")
      }\n`;
    }
    const hasBreak = /\n|\r./.test(item);
    isLines ??= !hasBreak;
    if (isLines && hasBreak) {
      throw new InputError(
        "a string holds a line break, but the first was taken for a line; pass bytes",
      );
    }
    return isLines ? `${item}\n` : item;
  };
  for await (const items of runs) {
    if (items.some((item) => kindOf(item) !== kind)) {
      throw new InputError(`the source began with ${kind} but goes on otherwise`);
    }
    if (kind === "bytes") yield* items as Uint8Array[];
    else yield encoder.encode(items.map(asText).join(""));
  }
}
