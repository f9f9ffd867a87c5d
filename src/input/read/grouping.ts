import { withCapacity } from "../../base/arrays.ts";
import type { Batch } from "../batch/batch.ts";
import { keyFields, type Mapping } from "../mapping/mapping.ts";
import type { LabelNumbering, ScannedRows } from "../scan/scanned_rows.ts";
import type { InputState } from "../state/input_state.ts";
import type { Label } from "../values/values.ts";

/** Gives the records of one file the numbers of their groups, and the groups their frames. */
export class Grouping {
  readonly #input: InputState;
  /** That of the file's first box. All others have the same label fields. */
  readonly #mapping: Mapping;
  readonly #hasSets: boolean;
  /** The number of the point set being read. */
  #set?: number;
  #groupOf = new Int32Array(1);
  /** Per key field, the number of one record's label. */
  readonly #keysOfOne: Int32Array[];

  constructor(input: InputState, mapping: Mapping, hasSets: boolean) {
    this.#input = input;
    this.#mapping = mapping;
    this.#hasSets = hasSets;
    this.#keysOfOne = keyFields(mapping).map(() => new Int32Array(1));
  }

  /** The next record begins another point set. */
  endSet(): void {
    this.#set = undefined;
  }

  /** What numbers the labels at this place among the mapping's `labelRefs`. */
  numberingAt(place: number): LabelNumbering {
    const { groups, frames, chromosomes, labels, isLayered } = this.#input;
    const groupFields = this.#mapping.groups.length;
    if (place < groupFields) return groups.labelsOf(place);
    if (place < this.#keysOfOne.length) return frames!.labelsOf(place - groupFields);
    if (place > this.#keysOfOne.length || !isLayered) return labels;
    return { values: chromosomes.values, numberOf: (name) => chromosomes.numberOf(String(name)) };
  }

  /** The group of a parsed record, given the values of its `keyFields`. */
  groupOf(keys: Label[]): number {
    for (let place = 0; place < keys.length; place++) {
      this.#keysOfOne[place][0] = this.numberingAt(place).numberOf(keys[place]);
    }
    return this.#groupsOf(this.#keysOfOne, 1)[0];
  }

  /** The rows with the numbers of their groups, chromosomes and own labels. */
  batchOf(rows: ScannedRows): Batch {
    const { isGrouped, isLayered, hasLabels } = this.#input;
    const { coords, count, dimensions, summary, coming } = rows;
    const keys = this.#keysOfOne.map((_, place) => rows.labelsAt(place));
    const layerOf = isLayered ? rows.labelsAt(keys.length) : undefined;
    const labelOf = hasLabels ? rows.labelsAt(keys.length + +isLayered) : undefined;
    const groupOf = isGrouped ? this.#groupsOf(keys, count, rows.lineOf) : undefined;
    if (layerOf && !isGrouped && this.#input.settings.sorted) this.#meetChromosomes(layerOf, rows);
    return { coords, count, dimensions, summary, coming, groupOf, layerOf, labelOf };
  }

  /** `keys` are per key field the rows' labels. The result is valid until the next call. */
  #groupsOf(keys: Int32Array[], count: number, lineOf?: (row: number) => number): Int32Array {
    const { groups, frames } = this.#input;
    const groupOf = this.#groupOf = withCapacity(this.#groupOf, count);
    const own = this.#hasSets
      ? [new Int32Array(count).fill(this.#setLabel())]
      : keys.slice(0, this.#mapping.groups.length);
    const frame = keys.slice(this.#mapping.groups.length);
    let row = 0;
    try {
      for (; row < count; row++) {
        groupOf[row] = groups.numberOf(own, row);
        frames?.take(groupOf[row], frame, row, this.#mapping);
      }
    } catch (error) {
      throw lineOf ? this.#input.located(error, lineOf(row)) : error;
    }
    return groupOf;
  }

  #meetChromosomes(layerOf: Int32Array, { count, lineOf }: ScannedRows): void {
    for (let row = 0; row < count; row++) {
      if (row > 0 && layerOf[row] === layerOf[row - 1]) continue;
      try {
        this.#input.meetChromosome(layerOf[row]);
      } catch (error) {
        throw this.#input.located(error, lineOf(row));
      }
    }
  }

  #setLabel(): number {
    const { groups, counts } = this.#input;
    this.#set ??= counts.nextSet();
    return groups.labelsOf(0).numberOf(this.#set);
  }
}
