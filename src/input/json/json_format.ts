import { InputError, LimitError, quote } from "../../base/errors.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import { lineEnd } from "../bytes/lines.ts";
import { isComment } from "../bytes/first_lines.ts";
import { textOf } from "../bytes/text.ts";
import { readBox, type RecordShape } from "../fields/record_shape.ts";
import type { Group } from "../groups.ts";
import type { LabelDecoder } from "../label_cache.ts";
import type { LineFormat, ParsedBox } from "../line_format.ts";
import type { Reading } from "../reading.ts";
import { type Chunk, failureOf } from "../scan/chunk.ts";
import { jsonPlan, type JsonShape, MOST_SHAPES, type Plan } from "../scan/plan.ts";
import type { Span } from "./members.ts";
import { shapeOfObject } from "./object_shape.ts";
import { spanAt, templateOf } from "./template.ts";

/** After the first ones, only one parsed record in this many is learnt, so that learning never dominates. */
const RELEARNING_PERIOD = 64;

/** JSON records. Each form that `JSON.parse` has read once becomes a template for the scanner. */
export class JsonFormat implements LineFormat {
  plan: Plan = jsonPlan([]);
  readonly label?: LabelDecoder;
  readonly #reading: Reading;
  #shapes: JsonShape[] = [];
  #lessons = 0;

  constructor(reading: Reading) {
    this.#reading = reading;
    reading.groupAs(reading.options.groupBy === undefined ? "none" : "results");
    if (reading.grouping !== "none") this.label = groupAt;
  }

  recordEnd({ bytes, end }: Chunk, at: number): number {
    return lineEnd(bytes, at, end);
  }

  parse(chunk: Chunk, start: number, end: number): ParsedBox | undefined {
    const { bytes, kernel } = chunk;
    // Files that were joined with cat repeat their byte-order mark.
    if (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    const text = textOf(bytes, start, end);
    if (text.trim() === "" || isComment({ text })) return undefined;
    start = kernel.skipSpace(start, false);
    const valueEnd = kernel.skipValue(start, MAX_NESTING, false);
    const faultAt = valueEnd < 0 ? valueEnd : kernel.skipSpace(valueEnd, false);
    if (faultAt !== end) throw syntaxError(bytes, faultAt, end);
    return this.parseValue(chunk, { start, end: valueEnd });
  }

  /** Reads a record that is known to be valid JSON. */
  parseValue(chunk: Chunk, span: Span): ParsedBox {
    const { bytes } = chunk;
    const record: unknown = JSON.parse(textOf(bytes, span.start, span.end)),
      shape = shapeOfObject(record, this.#reading);
    const coords = new Float64Array(shape.slots.length);
    readBox(shape, record, ".", coords, 0);
    if (++this.#lessons <= 2 * MOST_SHAPES || this.#lessons % RELEARNING_PERIOD === 0) {
      this.#learn(chunk, span, shape);
    }
    const label = shape.group && spanAt(chunk, span, shape.group);
    return { coords, group: label && groupAt(bytes, label.start, label.end) };
  }

  #learn(chunk: Chunk, span: Span, shape: RecordShape): void {
    const template = templateOf(chunk, span, shape);
    if (!template) return;
    const others = this.#shapes.filter((known) => String(known.template) !== String(template));
    this.plan = jsonPlan(
      this.#shapes = [{ template, rules: shape.rules }, ...others.slice(0, MOST_SHAPES - 1)],
    );
  }
}

/** An integer that no double holds stays text, so that neighbouring identifiers are never merged. */
function groupAt(bytes: Uint8Array, start: number, end: number): Group {
  const text = textOf(bytes, start, end), value: Group = JSON.parse(text);
  return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER ? text : value;
}

/** The error for a failure of `skipValue`, or for unexpected text at a position, in JSON that stops at `end`. */
export function syntaxError(
  bytes: Uint8Array,
  fault: number,
  end: number,
): InputError | LimitError {
  const { at, tooDeep } = fault < 0 ? failureOf(fault) : { at: fault, tooDeep: false };
  if (tooDeep) return new LimitError("the JSON is nested deeper than the limit of 64 levels");
  if (at >= end) {
    return new InputError(
      "the JSON ends too early; the file may be cut off, or need --format json",
    );
  }
  const text = textOf(bytes, at, lineEnd(bytes, at, Math.min(end, at + 24)));
  const remedy = /^(NaN|Inf)/.test(text)
    ? "JSON has no NaN or Infinity, so write null or a number"
    : "correct it";
  return new InputError(`not valid JSON at ${quote(text)}; ${remedy}`);
}
