import { withCapacity } from "../../base/arrays.ts";
import type { Batch } from "../batch/batch.ts";
import type { RecordLabels } from "../decode/labels.ts";
import { enclosingSource } from "../infer/pooling.ts";
import {
  hasChromosomeLayers,
  keyFields,
  labelRefs,
  type Mapping,
  usedLabels,
} from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";
import type { Parent } from "../records/parent.ts";
import { CalendarNumbering } from "../scan/calendar_numbering.ts";
import type { LabelNumbering, ScannedRows } from "../scan/scanned_rows.ts";
import type { ReadSettings } from "../settings/options.ts";
import type { InputState } from "../state/input_state.ts";
import { SOURCE_NUMBERING } from "../state/pooling.ts";
import { asText, type Label } from "../values/values.ts";

/** Whether the label of `--cumulative` is where a record stands, and not one of its fields. */
export function placeLabel({ label }: Mapping, settings: ReadSettings): "file" | "set" | undefined {
  return settings.labelsPeriods && !label ? settings.label as "file" | "set" : undefined;
}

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
  /** The same for the place after its chromosome, and for its extras. */
  readonly #firstOwn: number;
  readonly #firstExtra: number;
  /** Per row, the number of its combination of extras, and then of its layer. */
  #tupleOf: Int32Array = new Int32Array(0);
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
    this.#firstOwn = keyFields(mapping).length + +hasChromosomeLayers(mapping);
    this.#firstExtra = this.#firstSource - mapping.extras.length;
    this.#keysOfOne = keyFields(mapping).map(() => new Int32Array(1));
  }

  /** The next record begins another point set. */
  endSet(): void {
    this.#set = undefined;
  }

  /** What numbers the values that a scanner finds at this place among the mapping's `labelRefs`. */
  numberingAt(place: number): LabelNumbering {
    const ref = labelRefs(this.#mapping)[place];
    const labels = this.#labelsAt(place);
    return ref.calendar ? new CalendarNumbering(labels, ref) : labels;
  }

  #labelsAt(place: number): LabelNumbering {
    const { groups, frames, chromosomes, labels, layers, copies, settings } = this.#input;
    const groupFields = this.#mapping.groups.length;
    if (place >= this.#firstSource) return SOURCE_NUMBERING;
    if (place < groupFields) return groups.labelsOf(place);
    if (place < this.#keysOfOne.length) return frames!.labelsOf(place - groupFields);
    if (place < this.#firstOwn) {
      return { values: chromosomes.values, numberOf: (name) => chromosomes.numberOf(String(name)) };
    }
    if (settings.copiedFields) return copies.labelsOf(place - this.#firstOwn);
    return place < this.#firstExtra ? labels : layers.sums.labelsOf(place - this.#firstExtra);
  }

  /** The group of a parsed record, given the values of its `keyFields`. */
  groupOf(keys: Label[]): number {
    for (let place = 0; place < keys.length; place++) {
      this.#keysOfOne[place][0] = this.#labelsAt(place).numberOf(keys[place]);
    }
    return this.#groupsOf(this.#keysOfOne, 1)[0];
  }

  /** Of a parsed record. */
  layerOf({ chromosome, extras }: RecordLabels): number {
    const { chromosomes, layers, settings, space } = this.#input;
    const own = space.first.hasChromosomeLayers ? chromosomes.numberOf(chromosome!) : 0;
    if (extras.length === 0 || settings.copiedFields) return own;
    return layers.numberOf(own, layers.sums.numberOfLabels(extras));
  }

  /** The number of a parsed record's own label, or of a window's name and copied fields. */
  labelOf({ label, extras }: RecordLabels): number {
    const { copies, labels, hasLabels, settings } = this.#input;
    if (placeLabel(this.#mapping, settings)) return this.#numberOfPlace();
    if (!settings.copiedFields) return hasLabels ? labels.numberOf(label ?? null) : 0;
    const all = label === undefined ? extras : [label, ...extras];
    return all.length > 0 ? copies.numberOfLabels(all) : 0;
  }

  /** Whether the objects around further records may still show that a union has two sources. */
  get mayPool(): boolean {
    return this.#enclosing !== undefined && !this.#input.pooling.isFound;
  }

  /** `sourcesAt` gives the rows' numbers for the source field at a place among the labels. */
  watchSources(
    rows: Pick<Batch, "count" | "groupOf" | "layerOf">,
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
    const { isGrouped } = this.#input;
    const { coords, count, dimensions, summary, coming } = rows;
    const keys = this.#keysOfOne.map((_, place) => rows.labelsAt(place));
    const { layerOf, labelOf } = this.#layersAndLabels(rows);
    const groupOf = isGrouped ? this.#groupsOf(keys, count, rows.lineOf) : undefined;
    if (layerOf && !isGrouped && this.#input.settings.sorted) this.#meetChromosomes(layerOf, rows);
    this.watchSources({ count, groupOf, layerOf }, parent, rows.labelsAt);
    return { coords, count, dimensions, summary, coming, groupOf, layerOf, labelOf };
  }

  #layersAndLabels({ count, labelsAt }: ScannedRows): Pick<Batch, "layerOf" | "labelOf"> {
    const { layers, copies, settings } = this.#input;
    const columnsFrom = (first: number): Int32Array[] =>
      Array.from({ length: this.#firstSource - first }, (_, i) => labelsAt(first + i));
    const chromosomeOf = this.#firstOwn > this.#keysOfOne.length
      ? labelsAt(this.#firstOwn - 1)
      : undefined;
    if (settings.copiedFields) {
      const columns = columnsFrom(this.#firstOwn);
      if (columns.length === 0) return { layerOf: chromosomeOf };
      this.#tupleOf = copies.numbersOf(columns, count, this.#tupleOf);
      return { layerOf: chromosomeOf, labelOf: this.#tupleOf };
    }
    const labelOf = this.#firstExtra > this.#firstOwn
      ? labelsAt(this.#firstOwn)
      : placeLabel(this.#mapping, settings) && new Int32Array(count).fill(this.#numberOfPlace());
    if (this.#mapping.extras.length === 0) return { layerOf: chromosomeOf, labelOf };
    const layerOf = this.#tupleOf = layers.sums.numbersOf(
      columnsFrom(this.#firstExtra),
      count,
      this.#tupleOf,
    );
    for (let row = 0, chromosome = -1, sum = -1, layer = 0; row < count; row++) {
      if (layerOf[row] !== sum || (chromosomeOf && chromosomeOf[row] !== chromosome)) {
        layer = layers.numberOf(chromosome = chromosomeOf?.[row] ?? 0, sum = layerOf[row]);
      }
      layerOf[row] = layer;
    }
    return { layerOf, labelOf };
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

  #numberOfPlace(): number {
    const { labels, counts, file = "-", settings } = this.#input;
    return labels.numberOf(settings.label === "file" ? file : this.#set ??= counts.nextSet());
  }

  #setLabel(): number {
    const { groups, counts } = this.#input;
    this.#set ??= counts.nextSet();
    return groups.labelsOf(0).numberOf(this.#set);
  }
}
