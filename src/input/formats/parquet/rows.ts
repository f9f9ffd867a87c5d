// Rows as the records that NDJSON would hold.
import { setField } from "../../../base/objects.ts";
import { Column, NO_VALUE } from "./column.ts";
import type { ParquetFile, RowGroup } from "./footer.ts";
import { asDamage, expect, pastBudget } from "./pages/faults.ts";
import type { Leaf, List, Node, Struct } from "./schema.ts";

export type Row = Record<string, unknown>;

/** Rows are loaded so many at a time that their entries stay in the processor's cache. */
const MAX_ROWS = 1 << 13;
const MAX_ENTRIES = 1 << 17;
const MAX_BYTES = 1 << 21;
/** A text or blob that is longer on average, such as a picture, is read only if it is asked for. */
const HEAVY_BYTES = 1 << 10;
/** What a value of a row takes besides its own bytes. */
const OBJECT_BYTES = 48;
/** Stands for its values. Null would be an open end, or an empty outline. */
const NOT_READ = "(long; name it in --columns)";

export class Rows {
  readonly root: Struct;
  readonly count: number;
  /** The fields that the file's path gives to each row. */
  readonly constants: Row;
  /** About what the last row takes as objects. */
  rowBytes = 0;
  readonly #file: ParquetFile;
  readonly #asked: Set<Leaf>;
  readonly #columns: Column[] = [];
  /** While a row is put together: per leaf its next entry, or -1 if it is left out. */
  readonly #cursors: Int32Array;

  constructor(file: ParquetFile, constants: Row, asked: Set<Leaf>) {
    this.#file = file;
    this.root = file.root;
    this.count = file.groups.reduce((sum, { rows }) => sum + rows, 0);
    this.constants = constants;
    this.#asked = asked;
    this.#cursors = new Int32Array(file.root.leaves.length).fill(-1);
  }

  columnOf(leaf: Leaf): Column {
    return this.#columns[leaf.index] ??= new Column(this.#file, leaf);
  }

  /** Those of the leaves that a row has values for. */
  readable(leaves: Leaf[], { chunks }: RowGroup): Leaf[] {
    return leaves.filter((leaf) => {
      const { total_uncompressed_size: bytes = 0, num_values: count = 0 } = chunks[leaf.index] ??
        {};
      const isHeavy = leaf.width === 0 && Number(bytes) > HEAVY_BYTES * Number(count) + MAX_BYTES;
      return !isHeavy || this.#asked.has(leaf);
    });
  }

  /** The pages of the others may be dropped when memory is short. */
  keepPagesOf(leaves: Leaf[]): void {
    for (const column of this.#columns) if (column) column.reader.isInUse = false;
    for (const leaf of leaves) this.columnOf(leaf).reader.isInUse = true;
  }

  /** The row up to which all these leaves are at hand from `row` on; `row` if one is not. */
  reach(leaves: Leaf[], group: RowGroup, row: number): number {
    let end = group.rows;
    for (const leaf of leaves) {
      const column = this.columnOf(leaf);
      end = Math.min(end, column.has(group, row, row + 1) ? column.to : row);
    }
    return end;
  }

  /** Has these leaves at hand from `row` on, for at most `maximum` rows. */
  async load(
    leaves: Leaf[],
    group: RowGroup,
    row: number,
    maximum: number = MAX_ROWS,
  ): Promise<void> {
    const perRow = (size: "num_values" | "total_uncompressed_size"): number =>
      leaves.reduce(
        (sum, { index }) => sum + Math.max(0, Number(group.chunks[index]?.[size] ?? 0)),
        0,
      ) / group.rows;
    const count = Math.min(
      maximum,
      MAX_ENTRIES / perRow("num_values"),
      MAX_BYTES / perRow("total_uncompressed_size"),
    );
    const end = Math.min(group.rows, row + Math.max(1, Math.floor(count)));
    for (const leaf of leaves) {
      const column = this.columnOf(leaf);
      if (!column.has(group, row, row + 1)) await column.load(group, row, end);
    }
  }

  /** The row of these leaves, which are at hand. Columns without any keep the values of `model`. */
  rowAt(leaves: Leaf[], row: number, model?: Row): Row {
    const cursors = this.#cursors;
    this.rowBytes = 0;
    for (const { index } of leaves) cursors[index] = this.#columns[index].startOf(row);
    try {
      const record = this.#structOf(this.root, model);
      for (const { index } of leaves) {
        expect(
          cursors[index] === this.#columns[index].startOf(row + 1),
          "the columns of a list disagree",
        );
      }
      return Object.assign(record, this.constants);
    } catch (error) {
      throw asDamage(error);
    } finally {
      for (const { index } of leaves) cursors[index] = -1;
    }
  }

  #structOf({ members }: Struct, model?: Row): Row {
    const struct: Row = {};
    for (const member of members) {
      setField(struct, member.name, this.#valueOf(member, model?.[member.name]));
    }
    return struct;
  }

  #valueOf(node: Node, otherwise: unknown = NOT_READ): unknown {
    const cursors = this.#cursors;
    const leaf = node.kind === "leaf" ? node : node.leaves.find(({ index }) => cursors[index] >= 0);
    if (!leaf || cursors[leaf.index] < 0) return otherwise;
    const column = this.#columns[leaf.index];
    expect(cursors[leaf.index] < column.entries, "the columns of a list disagree");
    if (node.kind === "leaf") {
      const code = column.codes[cursors[leaf.index]++];
      this.#spend(code === NO_VALUE ? 0 : column.values.lengthOf(code));
      return column.valueOf(code);
    }
    this.#spend(0);
    const definition = column.definitions[cursors[leaf.index]];
    const isList = "element" in node;
    if (definition < node.definition + +isList) {
      for (const { index } of node.leaves) if (cursors[index] >= 0) cursors[index]++;
      if (definition < node.definition) return null;
      return node.kind === "list" ? [] : {};
    }
    if (isList) return this.#listOf(node, column);
    const struct = this.#structOf(node);
    return node.kind === "variant"
      ? this.#file.library.decodeVariantColumn(struct) ?? null
      : struct;
  }

  /** A few bytes of a page may stand for any number of values. */
  #spend(valueBytes: number): void {
    this.rowBytes += OBJECT_BYTES + valueBytes;
    if (this.rowBytes <= this.#file.buffers.budget) return;
    throw pastBudget("a row of Parquet needs at least", this.rowBytes);
  }

  #listOf(node: List, { leaf, repetitions, entries }: Column): unknown {
    const cursors = this.#cursors;
    const elements: unknown[] = [];
    do elements.push(this.#valueOf(node.element)); while (
      cursors[leaf.index] < entries && repetitions[cursors[leaf.index]] > node.repetition
    );
    if (node.kind === "list") return elements;
    const map: Row = {};
    for (const pair of elements) {
      const [key, value] = (node.element as Struct).members.map(({ name }) => (pair as Row)[name]);
      setField(map, String(key), value);
    }
    return map;
  }
}
