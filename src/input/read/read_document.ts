import { LimitError, placed } from "../../base/errors.ts";
import { MAX_DOCUMENT_BYTES } from "../../base/limits.ts";
import type { Batch } from "../batch/batch.ts";
import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import { countLineBreaks, lineEnd } from "../formats/bytes/lines.ts";
import type { Lookahead } from "../formats/bytes/lookahead.ts";
import type { InputState } from "../state/input_state.ts";
import { Chunk, failureOf } from "../kernel/chunk.ts";
import { JsonReader } from "./json_reader.ts";
import {
  excerpt,
  EXCERPT_BYTES,
  type Span,
  spanAt,
  syntaxError,
} from "../formats/json/json_tree.ts";

const HASH = 35;

/** Reads one document, or several values one after the other, as `jq` prints them. */
export async function* readDocument(text: Lookahead, input: InputState): AsyncGenerator<Batch> {
  const chunk = new Chunk();
  for await (const bytes of text) {
    if (chunk.end + bytes.length > MAX_DOCUMENT_BYTES) {
      const reason = "the JSON document is larger than the limit of 256 MiB; " +
        "write its records as NDJSON, one a line";
      throw new LimitError(placed(reason, { file: input.file }));
    }
    chunk.append(bytes);
  }
  yield* readValues(chunk, input);
}

function* readValues(chunk: Chunk, input: InputState): Generator<Batch> {
  const json = new JsonReader(input, true);
  // Errors come in order, so lines are counted once.
  let known = { at: 0, line: 1 };
  function lineAt(at: number): number {
    known = { at, line: known.line + countLineBreaks(chunk.bytes, known.at, at) };
    return known.line;
  }
  function* values(): Generator<Span> {
    for (let at = afterComments(chunk, 0); at < chunk.end;) {
      const span = spanAt(chunk, at);
      // Past broken syntax nobody knows where the next record begins, so that is never skipped.
      if (span.end < 0) {
        const line = lineAt(Math.min(failureOf(span.end).at, chunk.end - 1));
        throw input.located(syntaxError(chunk.bytes, span.end, chunk.end), line);
      }
      yield span;
      at = afterComments(chunk, span.end);
    }
  }

  const spans = values();
  const first: Span[] = [];
  while (first.length < SAMPLE_ROWS && (first.at(-1)?.end ?? 0) <= 8 * EXCERPT_BYTES) {
    const { value, done } = spans.next();
    if (done) break;
    first.push(value);
  }
  json.values.takeSample(first.map((span) => excerpt(span)), false);
  for (const span of first) yield* json.read(span, lineAt);
  for (const span of spans) yield* json.read(span, lineAt);
  yield* json.values.finish();
}

function afterComments({ bytes, end, kernel }: Chunk, at: number): number {
  at = kernel.skipSpace(at, true);
  while (bytes[at] === HASH) at = kernel.skipSpace(lineEnd(bytes, at, end), true);
  return at;
}
