import { withCapacity } from "../../base/arrays.ts";
import type { Batch } from "../batch/batch.ts";
import { enclosingSource } from "../infer/pooling.ts";
import { keyFields, type Mapping, usedLabels } from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";
import { Parent } from "../records/parent.ts";
import type { LabelNumbering, ScannedRows } from "../scan/scanned_rows.ts";
import type { InputState } from "../state/input_state.ts";
import { SOURCE_NUMBERING } from "../state/pooling.ts";
import { asText, type Label } from "../values/values.ts";

/** Gives the records of one file the numbers of their groups, and the groups their frames. */
export class Grouping {
  readonly #input: InputState;
  /** That of the file's first box. All others have the same label fields. */
  readonly #mapping: Mapping;
  readonly #hasSets: boolean;
  /** The number of the point set being read. */
  #set?: number;
  #groupOf = new Int32Array(1);
  /** The place of the first of the mapping's sources among its `labelRefs`. */
  readonly #firstSource: number;
  /** For nested records: the last object around them, and the source that it is or lies in. */
  #parent?: Parent;
  #enclosing?: ReturnType<typeof enclosingSource>;
  #enclosingNumber = 0;
  /** Per key field, the number of one record's label. */
  readonly #keysOfOne: Int32Array[];

  constructor(input: InputState, mapping: Mapping, hasSets: boolean) {
    this.#input = input;
    this.#mapping = mapping;
    this.#hasSets = hasSets;
    this.#firstSource = usedLabels(mapping).length;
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
    if (place >= this.#firstSource) return SOURCE_NUMBERING;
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

  /** Whether the objects around further records may still show that a union has two sources. */
  get mayPool(): boolean {
    return this.#enclosing !== undefined && !this.#input.pooling.isFound;
  }

  /** `sourcesAt` gives the rows' numbers for the source field at a place among the labels. */
  watchSources(
    rows: Pick<Batch, "count" | "groupOf">,
    parent: Parent | undefined,
    sourcesAt: (place: number, ref: FieldRef) => Int32Array | number,
  ): void {
    const { pooling, settings } = this.#input;
    if (pooling.isFound) return;
    for (const [i, { ref, note }] of this.#mapping.sources.entries()) {
      const own = ref.isOuter && parent
        ? SOURCE_NUMBERING.numberOf(asText(parent.valueOf(ref.name)))
        : sourcesAt(this.#firstSource + i, ref);
      pooling.look(note, rows, own);
    }
    if (!parent) return;
    if (parent !== this.#parent) {
      const enclosing = enclosingSource(this.#parent = parent, this.#mapping, settings);
      if (enclosing?.holder !== this.#enclosing?.holder) this.#enclosingNumber++;
      this.#enclosing = enclosing;
    }
    if (this.#enclosing) pooling.look(this.#enclosing.note, rows, this.#enclosingNumber);
  }

  /** The rows with the numbers of their groups, chromosomes and own labels. */
  batchOf(rows: ScannedRows, parent?: Parent): Batch {
    const { isGrouped, isLayered, hasLabels } = this.#input;
    const { coords, count, dimensions, summary, coming } = rows;
    const keys = this.#keysOfOne.map((_, place) => rows.labelsAt(place));
    const layerOf = isLayered ? rows.labelsAt(keys.length) : undefined;
    const labelOf = hasLabels ? rows.labelsAt(keys.length + +isLayered) : undefined;
    const groupOf = isGrouped ? this.#groupsOf(keys, count, rows.lineOf) : undefined;
    if (layerOf && !isGrouped && this.#input.settings.sorted) this.#meetChromosomes(layerOf, rows);
    this.watchSources({ count, groupOf }, parent, rows.labelsAt);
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
