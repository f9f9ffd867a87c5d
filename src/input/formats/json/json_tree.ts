// JSON text as a tree that is walked in place, so that a document never becomes objects as a whole.
import { InputError, LimitError, quote } from "../../../base/errors.ts";
import { MAX_NESTING } from "../../../base/limits.ts";
import { type Chunk, failureOf } from "../../kernel/chunk.ts";
import { DamagedRecordError } from "../../settings/faults.ts";
import type { Label, Path } from "../../values/values.ts";
import { SAMPLE_ROWS } from "../bytes/first_lines.ts";
import { lineEnd } from "../bytes/lines.ts";
import { textOf } from "../bytes/text.ts";

const COMMA = 44;
const OPEN_ARRAY = 91;
export const CLOSE_ARRAY = 93;
const OPEN_OBJECT = 123;

/** A value of up to this many bytes is its own excerpt. A larger one shows about as much. */
export const EXCERPT_BYTES = 1 << 17;
const MAX_EXCERPT_KEYS = 10_000;

/** Where a value stands in a chunk. The end of one that is cut off or invalid is negative. */
export interface Span {
  chunk: Chunk;
  start: number;
  end: number;
}

export function spanAt(chunk: Chunk, start: number): Span {
  const end = chunk.longValueEnds.get(start) ?? chunk.kernel.skipValue(start, MAX_NESTING, true);
  if (end - start > EXCERPT_BYTES) chunk.longValueEnds.set(start, end);
  return { chunk, start, end };
}

/** The members of an object or a list, as far as it is valid. */
export function* membersOf({ chunk, start: at }: Span): Generator<[string | number, Span]> {
  const { bytes, kernel } = chunk;
  const open = bytes[at];
  if (open !== OPEN_OBJECT && open !== OPEN_ARRAY) return;
  // In ASCII, each closing bracket stands two places after its opening one.
  const close = open + 2;
  for (let index = 0; index === 0 || bytes[at] === COMMA; index++) {
    at = kernel.skipSpace(at + 1, true);
    const start = open === OPEN_OBJECT ? kernel.skipKey(at, true) : at;
    if (start < 0 || bytes[at] === close) return;
    const key = open === OPEN_OBJECT ? labelAt(bytes, at, kernel.skipValue(at, 0, true)) : index;
    const member = spanAt(chunk, start);
    yield [key as string | number, member];
    if (member.end < 0) return;
    at = kernel.skipSpace(member.end, true);
  }
}

export function kindOf({ chunk, start }: Span): "list" | "object" | "plain" {
  if (chunk.bytes[start] === OPEN_ARRAY) return "list";
  return chunk.bytes[start] === OPEN_OBJECT ? "object" : "plain";
}

export function parse({ chunk, start, end }: Span): unknown {
  return JSON.parse(textOf(chunk.bytes, start, end));
}

const ZERO = 48;

/**
 * An integer that no double holds stays text, so that neighbouring identifiers are never merged.
 */
export function labelAt(bytes: Uint8Array, start: number, end: number): Label {
  let whole = 0;
  let at = start;
  for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) {
    whole = 10 * whole + (bytes[at] - ZERO);
  }
  if (at === end && whole <= Number.MAX_SAFE_INTEGER) return whole;
  const text = textOf(bytes, start, end);
  const value: Label = JSON.parse(text);
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER ? text : value;
}

export function isOwnExcerpt({ start, end }: Span): boolean {
  return end >= 0 && end - start <= EXCERPT_BYTES;
}

/** The value with only the first elements of its long lists, and without its long texts. */
export function excerpt(span: Span, levels: number = MAX_NESTING): unknown {
  if (isOwnExcerpt(span)) return parse(span);
  const kind = kindOf(span);
  if (kind === "plain" || levels === 0) return "";
  const entries: [string | number, unknown][] = [];
  for (const [key, member] of membersOf(span)) {
    entries.push([key, excerpt(member, levels - 1)]);
    const isEnough = kind === "list"
      ? entries.length === SAMPLE_ROWS || member.end - span.start > 8 * EXCERPT_BYTES
      : entries.length === MAX_EXCERPT_KEYS;
    if (isEnough) break;
  }
  return kind === "list" ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

/** An object's members, with its lists empty. */
export function fieldsOf(span: Span): unknown {
  const entries: [string | number, unknown][] = [];
  for (const [key, member] of membersOf(span)) {
    entries.push([key, kindOf(member) === "list" ? [] : labelOf(member)]);
  }
  return Object.fromEntries(entries);
}

export function labelOf(span: Span): unknown {
  return kindOf(span) === "plain" ? labelAt(span.chunk.bytes, span.start, span.end) : excerpt(span);
}

/** The text at the end of `path`. Of two equal keys the last one counts, as for `JSON.parse`. */
export function textAt(record: Span, path: Path): string {
  const { chunk, start, end } = path.reduce(
    (span, key) => [...membersOf(span)].findLast(([other]) => other === key)![1],
    record,
  );
  return textOf(chunk.bytes, start, end);
}

/**
 * The error for a failure of `skipValue`, or for text at a position, in JSON that stops at `end`.
 */
export function syntaxError(
  bytes: Uint8Array,
  fault: number,
  end: number,
): InputError | LimitError {
  const { at, tooDeep } = fault < 0 ? failureOf(fault) : { at: fault, tooDeep: false };
  if (tooDeep) return new LimitError("the JSON is nested deeper than the limit of 64 levels");
  if (at >= end) {
    return new InputError(
      "the JSON ends too early; the file may be cut off, or be a document, which --format states",
    );
  }
  const text = textOf(bytes, at, lineEnd(bytes, at, Math.min(end, at + 24)));
  const problem = `not valid JSON at ${quote(text)}`;
  if (/^[{[]/.test(text)) return new InputError(`${problem}; give each record a line of its own`);
  const cause = /^(NaN|Inf)/.test(text) ? "; JSON has no NaN or Infinity" : "";
  return new DamagedRecordError(problem + cause);
}
