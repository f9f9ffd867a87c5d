import { InputError, OptionError } from "../../base/errors.ts";
import { checkDimensions } from "../../base/limits.ts";
import type { Batch } from "../batch/batch.ts";
import { containedPath } from "../infer/record_path.ts";
import type { Mapping } from "../mapping/mapping.ts";
import { type Found, VALUE_TREE } from "../records/walk.ts";
import { ColumnBoxes } from "../scan/column_boxes.ts";
import type { ScannedRows } from "../scan/scanned_rows.ts";
import { labelFields } from "../settings/options.ts";
import type { InputState } from "../state/input_state.ts";
import { RecordReader } from "./record_reader.ts";
import { ValueReader } from "./value_reader.ts";

/** A typed array of numbers. */
export type FlatArray = ArrayLike<number | bigint> & {
  subarray(start: number, end: number): FlatArray;
};

/** Boxes that a program holds already: objects, arrays of numbers, and flat arrays. */
export class ObjectReader {
  readonly values: ValueReader<unknown>;
  readonly #input: InputState;
  /** Flat arrays have their own reader, because their order is known. */
  #flat?: RecordReader;
  #flatBoxes?: ColumnBoxes;
  /** The rows to try at once. Those after a bad one were copied in vain. */
  #run = Infinity;

  constructor(input: InputState) {
    this.#input = input;
    this.values = new ValueReader(input, VALUE_TREE, false);
  }

  /** Whether the item holds many boxes. A `Float64Array` always does; others may be one record. */
  isFlat(item: unknown): item is FlatArray {
    if (!ArrayBuffer.isView(item)) return false;
    const { dimensions, reference, columns, groupBy, sumOver, conditions, frame } =
      this.#input.settings;
    const namesFields = (columns ?? frame) !== undefined ||
      groupBy.length + sumOver.length + conditions.length > 0;
    const hasWidth = dimensions !== undefined || (Array.isArray(reference) && reference.length > 1);
    return item instanceof Float64Array || (hasWidth && !namesFields);
  }

  /** Reads an item. Gives the batches that it fills, if it may fill any; the last boxes wait. */
  add(item: unknown): Iterable<Batch> | undefined {
    const { values } = this;
    if (this.isFlat(item)) return this.addFlat(item);
    if (values.path !== "" || containedPath(item, this.#input.settings) !== undefined) {
      return values.read(item, (found) => this.#read(values.records, found));
    }
    this.#read(values.records, { excerpt: item });
    return values.records.mustFlush ? values.records.flush() : undefined;
  }

  #read(reader: RecordReader, found: Found<unknown>): void {
    const input = this.#input;
    try {
      reader.read(found.excerpt, found);
    } catch (error) {
      input.reject(error, input.records + 1);
    }
  }

  *addFlat(numbers: FlatArray): Generator<Batch> {
    const width = this.#widthOfRows(numbers);
    yield* this.values.records.flush();
    this.#flat ??= new RecordReader(this.#input, { layout: "corners" });
    const reader = this.#flat;
    for (let from = 0; from < numbers.length;) {
      this.#read(reader, { excerpt: numbers.subarray(from, from + width) });
      from += width;
      if (reader.mustFlush) yield* reader.flush();
      const { mapping } = reader;
      if (!mapping || mapping.outline || this.#input.preview) continue;
      const rows = this.#validBoxes(numbers.subarray(from, numbers.length), width, mapping);
      from += width * rows.count;
      yield* reader.take(rows);
    }
    yield* reader.flush();
  }

  #widthOfRows({ length }: FlatArray): number {
    const { settings } = this.#input;
    const { reference, conditions, directions, dimensions: given } = settings;
    const corner = Array.isArray(reference) ? reference : undefined;
    const dimensions = corner?.[1] === undefined
      ? given ?? directions?.length ?? corner?.length
      : corner.length;
    if (!dimensions || labelFields(settings).length + conditions.length > 0) {
      throw new OptionError(
        "a flat typed array needs the option `dimensions`, and " +
          "has no field to group, filter or label by",
      );
    }
    checkDimensions(dimensions);
    const width = reference ? dimensions : 2 * dimensions;
    if (length % width === 0) return width;
    throw new InputError(`a flat array needs ${width} numbers for each box`);
  }

  #validBoxes(numbers: FlatArray, width: number, { slots, rules }: Mapping): ScannedRows {
    this.#flatBoxes ??= new ColumnBoxes();
    const { coords } = this.#flatBoxes;
    const stride = slots.length;
    const rows = Math.min(numbers.length / width, ColumnBoxes.capacity(stride), this.#run);
    for (const [slot, ref] of slots.entries()) {
      const column = Number(ref?.path[0] ?? 0);
      for (let row = 0; row < rows; row++) {
        coords[row * stride + slot] = Number(numbers[row * width + column]);
      }
    }
    const count = this.#flatBoxes.complete(rows, rules);
    const before = this.#input.records;
    this.#run = 2 * count + 1;
    return {
      coords,
      count,
      dimensions: stride / 2,
      filtered: 0,
      labelsAt: () => new Int32Array(0),
      lineOf: (row) => before + row + 1,
    };
  }
}
