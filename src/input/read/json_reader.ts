import { MAX_RECORD_BYTES } from "../../base/limits.ts";
import { JSON_GRAMMAR } from "../../kernels/scan/opcodes.ts";
import type { Batch } from "../batch/batch.ts";
import { recordTooLong } from "../formats/bytes/lines.ts";
import {
  CLOSE_ARRAY,
  excerpt,
  fieldsOf,
  isOwnExcerpt,
  kindOf,
  labelAt,
  labelOf,
  membersOf,
  parse,
  type Span,
  spanAt,
  textAt,
} from "../formats/json/json_tree.ts";
import type { FieldRef } from "../records/field.ts";
import type { Found } from "../records/walk.ts";
import { templateOf } from "../scan/text/json_template.ts";
import { Scanner } from "../scan/text/scanner.ts";
import type { InputState } from "../state/input_state.ts";
import { ValueReader } from "./value_reader.ts";

/**
 * Reads the values of one JSON file. What `JSON.parse` has read once, the scanner reads next time.
 */
export class JsonReader {
  readonly values: ValueReader<Span>;
  readonly scanner: Scanner;
  readonly #input: InputState;
  /** The records of the files before this one. */
  readonly #earlierRecords: number;
  #hasNested = false;

  constructor(input: InputState, isDocument: boolean) {
    const tree = {
      members: membersOf,
      records: this.#unscanned.bind(this),
      kindOf,
      excerpt,
      fieldsOf,
      labelOf,
    };
    this.#input = input;
    this.#earlierRecords = input.records;
    this.values = new ValueReader(input, tree, isDocument);
    this.scanner = new Scanner(this.values.records, {
      flags: 0,
      labelAt,
      recordAt: (chunk, at) => parse(spanAt(chunk, at)),
    });
  }

  /** Reads a value that is known to be valid JSON. */
  read(value: Span, lineAt: (position: number) => number): Generator<Batch> {
    return this.values.read(value, (found) => {
      if (found.node) return this.#parse(found, found.node.start > value.start, lineAt);
      return this.values.records.take(this.scanner.rowsOf(value.chunk, lineAt), found.parent);
    });
  }

  *#unscanned({ chunk, start }: Span): Generator<[index: number, record?: Span]> {
    const { bytes, kernel } = chunk;
    // A field that a record lacks may now stand around it.
    if (!this.#hasNested) this.scanner.forget();
    this.#hasNested = true;
    let index = 0;
    for (let at = kernel.skipSpace(start + 1, true); bytes[at] !== CLOSE_ARRAY;) {
      const stop = chunk.following(this.scanner.program).scanValues(at);
      if (stop > at) {
        at = stop;
        index += chunk.count + chunk.filtered;
        yield [index];
      } else {
        const record = spanAt(chunk, at);
        at = kernel.nextValue(record.end);
        yield [index++, record];
      }
    }
  }

  #parse(found: Found<Span>, isInside: boolean, lineAt: (position: number) => number): void {
    const { parent, index } = found;
    const span = found.node!;
    const input = this.#input;
    if (span.end - span.start > MAX_RECORD_BYTES) {
      throw recordTooLong({ file: input.file, line: lineAt(span.start) });
    }
    const record = isOwnExcerpt(span) ? found.excerpt : parse(span);
    try {
      const textOf = ({ path }: FieldRef): string => textAt(span, path);
      this.values.records.read(record, { parent, index, textAt: textOf });
    } catch (error) {
      // A document is often one line, so the record's number helps more.
      const prefix = isInside ? `record ${input.records - this.#earlierRecords + 1}: ` : "";
      return input.reject(error, lineAt(span.start), prefix);
    }
    // A value of this structure may be a collection next time.
    const has = (key: string): boolean => Object.hasOwn(record ?? {}, key);
    const isBox = this.values.records.mapping !== undefined;
    if ((has("features") || has("annotations")) && (has("type") || !isBox)) return;
    const example = { record, bareMark: () => JSON_GRAMMAR, isNested: parent !== undefined };
    this.scanner.compile(example, (matcher) => templateOf(span, matcher));
  }
}
