import { InputError, OptionError } from "../base/errors.ts";
import { readBox, type RecordShape, shapeOf } from "./fields/record_shape.ts";
import { checkDimensions, fieldsOf, isVector, valueAt } from "./fields/fields.ts";
import { arrange } from "./fields/selection.ts";
import type { Group } from "./groups.ts";
import { shapeOfObject } from "./json/object_shape.ts";
import type { Batch, Reading } from "./reading.ts";
import { completeBox } from "./scan/complete_box.ts";
import type { BoxRules } from "./scan/plan.ts";

const BATCH_COORDINATES = 1 << 15;

/** Boxes that a program holds already: objects, arrays of numbers, and flat arrays. */
export class ObjectReader {
  readonly #reading: Reading;
  readonly #coords = new Float64Array(BATCH_COORDINATES);
  readonly #groupOf?: Int32Array;
  #count = 0;
  /** The rules for `{ min, max }`, once a first such box has gone the general way. */
  #plainRules?: BoxRules;

  constructor(reading: Reading) {
    this.#reading = reading;
    if (reading.grouping !== "none") this.#groupOf = new Int32Array(BATCH_COORDINATES / 2);
  }

  /** Whether `take` is due before the next `add`. */
  get isFull(): boolean {
    return 2 * this.#reading.axes.length * (this.#count + 1) > BATCH_COORDINATES;
  }

  /** The boxes added since the last call. */
  take(): Batch {
    const count = this.#count;
    this.#count = 0;
    return {
      coords: this.#coords,
      count,
      dimensions: this.#reading.axes.length,
      groupOf: this.#groupOf,
    };
  }

  add(record: unknown): void {
    if (this.#plainRules && this.#addPlain(record as Record<string, unknown>, this.#plainRules)) {
      return;
    }
    const shape = this.#addGeneral(record, () => shapeOfObject(record, this.#reading));
    const { columns, reference, groupBy } = this.#reading.options;
    const isPlain = shape?.axes.every(({ low, high }) =>
      low.path[0] === "min" && high?.path[0] === "max"
    );
    if (isPlain && !columns && !reference && groupBy === undefined) this.#plainRules = shape!.rules;
  }

  /** Yields the full batches; the last boxes wait for `take`. */
  *addFlat(numbers: Float64Array): Generator<Batch> {
    const reading = this.#reading, { reference, layout = "corners", groupBy } = reading.options;
    const dimensions = reference?.length ?? reading.options.dimensions;
    if (!dimensions || groupBy !== undefined) {
      throw new OptionError(
        "a flat Float64Array needs the option `dimensions`, and has no field to group by",
      );
    }
    checkDimensions(dimensions);
    const width = reference ? dimensions : 2 * dimensions, refs = fieldsOf(Array(width).fill(0));
    if (numbers.length % width !== 0) {
      throw new InputError(`a flat array needs ${width} numbers for each box`);
    }
    const axes = reference
      ? refs.map((low, axis) => ({ name: String(axis), kind: "point" as const, low }))
      : arrange(refs, layout);
    const shape = shapeOf(reading.align(axes), undefined, reading.options), coords = this.#coords;
    const sources = Int32Array.from(shape.slots, (ref) => ref ? +ref.path[0] : 0);
    for (let from = 0; from < numbers.length; from += width) {
      if (this.isFull) yield this.take();
      const at = sources.length * this.#count;
      for (let slot = 0; slot < sources.length; slot++) {
        coords[at + slot] = numbers[from + sources[slot]];
      }
      if (completeBox(shape.rules, coords, at)) {
        this.#addGeneral(numbers.subarray(from, from + width), () => shape);
      } else this.#accept();
    }
  }

  #addPlain(record: Record<string, unknown>, rules: BoxRules): boolean {
    const dimensions = rules.kinds.length, coords = this.#coords, at = 2 * dimensions * this.#count;
    // Any other key might be a further axis.
    for (const key in record) if (key !== "min" && key !== "max") return false;
    const min = record?.min, max = record?.max;
    if (
      !isVector(min) || !isVector(max) || min.length !== dimensions || max.length !== dimensions
    ) return false;
    for (let axis = 0; axis < dimensions; axis++) {
      const low = min[axis], high = max[axis];
      if (typeof low !== "number" || typeof high !== "number") return false;
      coords[at + axis] = low;
      coords[at + dimensions + axis] = high;
    }
    if (completeBox(rules, coords, at)) return false;
    this.#accept();
    return true;
  }

  #addGeneral(record: unknown, findShape: () => RecordShape): RecordShape | undefined {
    const reading = this.#reading;
    try {
      const shape = findShape();
      readBox(shape, record, ".", this.#coords, shape.slots.length * this.#count);
      if (shape.group) {
        const value = valueAt(record, shape.group);
        this.#groupOf![this.#count] = reading.groups.numberOf(
          typeof value === "bigint" ? String(value) : value as Group,
        );
      }
      this.#accept();
      return shape;
    } catch (error) {
      return void reading.reject(error, reading.boxes + reading.skipped + 1);
    }
  }

  #accept(): void {
    this.#count++;
    this.#reading.boxes++;
  }
}
