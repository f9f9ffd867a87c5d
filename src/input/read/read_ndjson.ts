import { InputError } from "../../base/errors.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import type { Batch } from "../batch/batch.ts";
import { firstLines, isComment, type Line, SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import { lineEnd } from "../formats/bytes/lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import { textOf } from "../formats/bytes/text.ts";
import { excerpt, EXCERPT_BYTES, spanAt, syntaxError } from "../formats/json/json_tree.ts";
import { Chunk, type Program } from "../kernel/chunk.ts";
import type { ScanPool } from "../scan/text/pool.ts";
import type { InputState } from "../state/input_state.ts";
import { parsedJson } from "../values/values.ts";
import { JsonReader } from "./json_reader.ts";
import { type LineFormat, readLines } from "./read_lines.ts";
import type { RecordReader } from "./record_reader.ts";

/** Reads one JSON value a line. It waits for more than the first only if that leaves a doubt. */
export async function* readNdjson(
  text: Lookahead,
  { input, pool }: { input: InputState; pool: ScanPool },
): AsyncGenerator<Batch> {
  const json = new JsonReader(input, false);
  for (let rows = 1, isEnough = false; !isEnough; rows = Math.min(4 * rows, SAMPLE_ROWS)) {
    const { lines, isAll } = await firstLines(text, rows);
    const values = lines.flatMap((line) => excerptOf(line, text.head));
    isEnough = json.values.takeSample(values, !isAll && rows < SAMPLE_ROWS);
  }
  yield* readLines(text, new NdjsonFormat(json), { pool, line: 1 });
  yield* json.values.finish();
}

/** Lines that do not parse are reported when their turn comes. */
function excerptOf({ text, start, end }: Line, bytes: Uint8Array): unknown[] {
  if (text.length > EXCERPT_BYTES) {
    const chunk = new Chunk(bytes.subarray(start, end));
    const span = spanAt(chunk, chunk.kernel.skipSpace(0, false));
    return span.end < 0 ? [] : [excerpt(span)];
  }
  const value = parsedJson(text);
  return value === undefined ? [] : [value];
}

class NdjsonFormat implements LineFormat {
  readonly reader: RecordReader;
  readonly #json: JsonReader;
  /** The program without any matcher. */
  readonly #idle: Program;

  constructor(json: JsonReader) {
    this.reader = json.values.records;
    this.#json = json;
    this.#idle = json.scanner.program;
  }

  /** With a path, matchers are for the records inside a line, and no line is a record itself. */
  get program(): Program {
    return this.#json.values.path === "" ? this.#json.scanner.program : this.#idle;
  }

  takeRows(chunk: Chunk, lineAt: (position: number) => number): Generator<Batch> {
    return this.reader.take(this.#json.scanner.rowsOf(chunk, lineAt));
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
