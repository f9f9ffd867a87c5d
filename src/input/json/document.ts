// A JSON document is held as bytes and walked record by record, so errors have a line and no tree of objects is built.
import { InputError, LimitError, placed } from "../../base/errors.ts";
import { MAX_DOCUMENT_BYTES, MAX_NESTING, MAX_RECORD_BYTES } from "../../base/limits.ts";
import { Batches } from "../batches.ts";
import { countLineBreaks, lineEnd, recordTooLong } from "../bytes/lines.ts";
import { SETTLING_ROWS } from "../bytes/first_lines.ts";
import type { Lookahead } from "../bytes/lookahead.ts";
import { textOf } from "../bytes/text.ts";
import { axesOf, plainName } from "../fields/names.ts";
import type { ParsedBox } from "../line_format.ts";
import type { Batch, Reading } from "../reading.ts";
import { Chunk, failureOf } from "../scan/chunk.ts";
import { JsonFormat, syntaxError } from "./json_format.ts";
import { CLOSE_ARRAY, membersOf, OPEN_ARRAY, OPEN_OBJECT } from "./members.ts";
import { needsLayout, settleLayout } from "./object_shape.ts";

const HASH = 35, LOWER_N = 110;

/** Where the array of records in the value at `at` begins; "record" if the value is one itself; else nothing. */
export function recordsIn(chunk: Chunk, at: number): number | "record" | undefined {
  const { bytes, kernel } = chunk;
  if (bytes[at] === OPEN_ARRAY) {
    let first = kernel.skipSpace(at + 1, true);
    while (bytes[first] === LOWER_N && kernel.skipValue(first, 0, true) > 0) {
      first = kernel.nextValue(first + "null".length);
    }
    return [OPEN_ARRAY, OPEN_OBJECT, CLOSE_ARRAY].includes(bytes[first]) ? at : "record";
  }
  const keys: string[] = [], lists: number[] = [];
  for (const { key, start } of membersOf(chunk, at)) {
    if (keys.length < 10_000) keys.push(String(key));
    if ((key === "annotations" || key === "features") && recordsIn(chunk, start) === start) {
      lists.push(start);
    }
  }
  // A record may have a list of features too. COCO files and FeatureCollections may have a bbox or a time span.
  const isContainer = keys.includes("images") || keys.includes("type") && lists.length > 0;
  if (!isContainer && hasCoordinates(keys)) return "record";
  if (lists.length > 1) {
    throw new InputError("the document has two lists of annotations or features; keep one");
  }
  return lists[0];
}

function hasCoordinates(keys: string[]): boolean {
  try {
    return keys.some((key) => /^(bbox|min|max)$/.test(plainName(key))) || axesOf(keys).length > 0;
  } catch {
    return false;
  }
}

/** Reads one document, or several values one after the other, as `jq` prints them. */
export async function* readDocument(text: Lookahead, reading: Reading): AsyncGenerator<Batch> {
  const chunk = new Chunk();
  for await (const bytes of text) {
    if (chunk.end + bytes.length > MAX_DOCUMENT_BYTES) {
      const reason =
        "the JSON document is larger than the limit of 256 MiB; write its records as NDJSON, one a line";
      throw new LimitError(placed(reason, { file: reading.file }));
    }
    chunk.append(bytes);
  }
  yield* new DocumentReader(chunk, reading).batches();
}

class DocumentReader {
  readonly #chunk: Chunk;
  readonly #reading: Reading;
  readonly #format: JsonFormat;
  readonly #batches: Batches;
  readonly #earlierRecords: number;
  /** The line at a position already passed: errors come in order, so lines are counted once. */
  #known = { at: 0, line: 1 };

  constructor(chunk: Chunk, reading: Reading) {
    this.#chunk = chunk;
    this.#reading = reading;
    this.#earlierRecords = reading.boxes + reading.skipped;
    this.#format = new JsonFormat(reading);
    this.#batches = new Batches(reading, this.#format);
  }

  *batches(): Generator<Batch> {
    const chunk = this.#chunk;
    for (let at = this.#skipComments(0), isFirst = true; at < chunk.end; isFirst = false) {
      const valueEnd = this.#valueEnd(at),
        list = this.#at(at, () => recordsIn(chunk, at)),
        isList = typeof list === "number";
      if (isList) at = chunk.kernel.skipSpace(list + 1, true);
      if (isFirst) this.#settleLayout(at);
      if (!isList) yield* this.#read(at, 1);
      else while (chunk.bytes[at] !== CLOSE_ARRAY) at = yield* this.#read(at, chunk.end);
      at = this.#skipComments(valueEnd);
    }
  }

  /** Reads from one up to `most` records, and returns where the next begins. */
  *#read(at: number, most: number): Generator<Batch, number> {
    const chunk = this.#chunk, stop = chunk.following(this.#format.plan).scanValues(at, most);
    if (chunk.count === 0) return chunk.kernel.nextValue(yield* this.#parse(at));
    yield this.#batches.ofRows(chunk);
    return stop;
  }

  *#parse(start: number): Generator<Batch, number> {
    const end = this.#valueEnd(start);
    if (end - start > MAX_RECORD_BYTES) {
      throw recordTooLong({ file: this.#reading.file, line: this.#lineAt(start) });
    }
    let box: ParsedBox | undefined;
    try {
      box = this.#format.parseValue(this.#chunk, { start, end });
    } catch (error) {
      // A document is often one line, so the record's number helps more.
      const number = this.#reading.boxes + this.#reading.skipped - this.#earlierRecords + 1;
      const located = error instanceof InputError
        ? new InputError(`record ${number}: ${error.reason}`, error.place)
        : error;
      this.#reading.reject(located, this.#lineAt(start));
    }
    if (box) yield this.#batches.ofBox(box);
    return end;
  }

  #settleLayout(first: number): void {
    const { bytes, kernel } = this.#chunk, records: unknown[] = [];
    for (let at = first; records.length < SETTLING_ROWS;) {
      const end = kernel.skipValue(at, MAX_NESTING, true);
      if (end < 0 || end - first > MAX_RECORD_BYTES) break;
      if (
        records.push(JSON.parse(textOf(bytes, at, end))) === 1 &&
        !needsLayout(records[0], this.#reading)
      ) return;
      at = kernel.nextValue(end);
    }
    this.#at(first, () => settleLayout(records, this.#reading));
  }

  /** Past broken syntax nobody knows where the next record begins, so that is never skipped. */
  #valueEnd(at: number): number {
    const { bytes, end, kernel } = this.#chunk, valueEnd = kernel.skipValue(at, MAX_NESTING, true);
    if (valueEnd >= 0) return valueEnd;
    throw this.#reading.located(
      syntaxError(bytes, valueEnd, end),
      this.#lineAt(Math.min(failureOf(valueEnd).at, end - 1)),
    );
  }

  #at<T>(position: number, step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw this.#reading.located(error, this.#lineAt(position));
    }
  }

  #skipComments(at: number): number {
    const { bytes, end, kernel } = this.#chunk;
    while (bytes[at = kernel.skipSpace(at, true)] === HASH) at = lineEnd(bytes, at, end);
    return at;
  }

  #lineAt(at: number): number {
    this.#known = {
      at,
      line: this.#known.line + countLineBreaks(this.#chunk.bytes, this.#known.at, at),
    };
    return this.#known.line;
  }
}
