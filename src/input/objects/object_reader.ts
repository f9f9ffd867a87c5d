import { InputError, OptionError } from "../../base/errors.ts";
import type { Batch } from "../batches/batch.ts";
import type { InputState } from "../state/input_state.ts";
import { checkDimensions } from "../meaning/form.ts";
import { labelFields } from "../meaning/options.ts";
import { containedPath } from "../nested/record_path.ts";
import { ValueReader } from "../nested/value_reader.ts";
import { type Found, VALUE_TREE } from "../nested/walk.ts";
import { ColumnBoxes } from "../records/column_boxes.ts";
import type { Recipe } from "../records/recipe.ts";
import { RecordReader } from "../records/record_reader.ts";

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
    const { dimensions, reference, columns, groupBy, conditions, frame } = this.#input.settings;
    const namesFields = (columns ?? frame) !== undefined || groupBy.length + conditions.length > 0;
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
    this.#read(values.records, { outline: item });
    return values.records.mustFlush ? values.records.flush() : undefined;
  }

  #read(reader: RecordReader, found: Found<unknown>): void {
    const input = this.#input;
    try {
      reader.read(found.outline, found);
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
      this.#read(reader, { outline: numbers.subarray(from, from + width) });
      from += width;
      if (reader.mustFlush) yield* reader.flush();
      const recipe = reader.planned?.recipe;
      if (!recipe || recipe.plan.outline || this.#input.witness) continue;
      const batch = this.#validBoxes(numbers.subarray(from, numbers.length), width, recipe);
      from += width * batch.count;
      if (batch.count > 0) yield* reader.pass(batch, () => []);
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

  #validBoxes(numbers: FlatArray, width: number, { slots, rules }: Recipe): Batch {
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
    const batch: Batch = {
      coords,
      count: this.#flatBoxes.complete(rows, rules),
      dimensions: stride / 2,
    };
    this.#run = 2 * batch.count + 1;
    if (this.#input.isGrouped) batch.groupOf = new Int32Array(batch.count);
    return batch;
  }
}
