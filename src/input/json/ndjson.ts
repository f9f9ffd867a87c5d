import { InputError } from "../../base/errors.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import type { Batch } from "../batches/batch.ts";
import { firstLines, isComment, type Line, SETTLING_ROWS } from "../bytes/first_lines.ts";
import { lineEnd } from "../bytes/lines.ts";
import type { Lookahead } from "../bytes/lookahead.ts";
import { textOf } from "../bytes/text.ts";
import type { InputState } from "../state/input_state.ts";
import type { RecordReader } from "../records/record_reader.ts";
import { Chunk, type Program } from "../scan/chunk.ts";
import type { ScanPool } from "../scan/pool.ts";
import { type LineFormat, readLines } from "../scan/read_lines.ts";
import { JsonReader } from "./json_reader.ts";
import { outline, OUTLINE_BYTES, spanAt, syntaxError } from "./json_tree.ts";

/** Reads one JSON value a line. It waits for more than the first only if that leaves a doubt. */
export async function* readNdjson(
  text: Lookahead,
  { input, pool }: { input: InputState; pool: ScanPool },
): AsyncGenerator<Batch> {
  const json = new JsonReader(input, false);
  for (let rows = 1, isSettled = false; !isSettled; rows = Math.min(4 * rows, SETTLING_ROWS)) {
    const { lines, isAll } = await firstLines(text, rows);
    const values = lines.flatMap((line) => outlineOf(line, text.head));
    isSettled = json.values.settleBy(values, !isAll && rows < SETTLING_ROWS);
  }
  yield* readLines(text, new NdjsonFormat(json), { pool, line: 1 });
  yield* json.values.finish();
}

/** Lines that do not parse are reported when their turn comes. */
function outlineOf({ text, start, end }: Line, bytes: Uint8Array): unknown[] {
  if (text.length > OUTLINE_BYTES) {
    const chunk = new Chunk(bytes.subarray(start, end));
    const span = spanAt(chunk, chunk.kernel.skipSpace(0, false));
    return span.end < 0 ? [] : [outline(span)];
  }
  try {
    return [JSON.parse(text)];
  } catch {
    return [];
  }
}

class NdjsonFormat implements LineFormat {
  readonly reader: RecordReader;
  readonly #json: JsonReader;
  /** The program without any shape. */
  readonly #idle: Program;

  constructor(json: JsonReader) {
    this.reader = json.values.records;
    this.#json = json;
    this.#idle = json.scanner.program;
  }

  /** With a path, shapes are for the records inside a line, and no line is a record itself. */
  get program(): Program {
    return this.#json.values.path === "" ? this.#json.scanner.program : this.#idle;
  }

  takeRows(chunk: Chunk): Generator<Batch> {
    return this.#json.scanner.takeRows(chunk);
  }

  *parse(chunk: Chunk, at: number, { line }: { line: number }): Generator<Batch, number> {
    const { bytes, kernel } = chunk;
    const { input } = this.reader;
    const end = lineEnd(bytes, at, chunk.end);
    // Files that were joined with cat repeat their byte-order mark.
    const hasMark = bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
    const start = kernel.skipSpace(hasMark ? at + 3 : at, false);
    const valueEnd = kernel.skipValue(start, MAX_NESTING, false);
    const next = valueEnd < 0 ? valueEnd : kernel.skipSpace(valueEnd, false);
    if (next !== end) {
      const text = textOf(bytes, start, end);
      if (isComment({ text })) input.counts.addComment();
      else if (text.trim() !== "") input.reject(syntaxError(bytes, next, end), line);
      return end;
    }
    try {
      yield* this.#json.read({ chunk, start, end: valueEnd }, () => line);
    } catch (error) {
      throw error instanceof InputError ? input.located(error, line) : error;
    }
    return end;
  }
}
