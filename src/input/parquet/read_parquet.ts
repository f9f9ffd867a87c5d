// Parquet's rows enter after the syntax, as the rows of a table with a header.
import { withRoom } from "../../base/arrays.ts";
import type { Batch } from "../batches/batch.ts";
import type { RandomAccess } from "../bytes/random_access.ts";
import type { InputState } from "../state/input_state.ts";
import { ColumnBoxes } from "../records/column_boxes.ts";
import type { Recipe } from "../records/recipe.ts";
import { understand, type Understanding } from "./first_rows.ts";
import { ParquetFile, type RowGroup } from "./parquet_file.ts";

type Values = ArrayLike<unknown>;

export async function* readParquet(
  bytes: RandomAccess,
  input: InputState,
  budget: number,
): AsyncGenerator<Batch> {
  const file = await ParquetFile.open(bytes, budget);
  if (file.rows === 0) return;
  const understanding = await understand(file, input);
  const reader = new GroupReader(file, understanding);
  for (const group of file.groups) yield* reader.read(group);
  yield* understanding.reader.finish();
}

class GroupReader {
  readonly #file: ParquetFile;
  readonly #understanding: Understanding;
  readonly #boxes = new ColumnBoxes();
  /** The row in hand. */
  readonly #row: unknown[];
  /** The columns of the group in hand that are loaded, and by column their values. */
  #loaded: number[] = [];
  #values: Values[] = [];
  readonly #numbers: Float64Array[] = [];

  constructor(file: ParquetFile, understanding: Understanding) {
    this.#file = file;
    this.#understanding = understanding;
    this.#row = [...understanding.model];
  }

  async *read(group: RowGroup): AsyncGenerator<Batch> {
    const { reader, needed } = this.#understanding;
    this.#loaded = [];
    this.#values = [];
    await this.#load(needed, group);
    // The last row may be a total, which its label tells.
    const isLast = group === this.#file.groups.at(-1);
    const end = isLast ? group.rows - 1 : group.rows;
    for (let row = 0; row < end;) {
      row = yield* this.#readWhileAlike(group, row, end);
      if (row === end) break;
      // Another form of row may have another plan, which may need any column.
      await this.#load(this.#lightColumns(group), group);
      this.#readRow(group, row++);
    }
    if (isLast) await this.#readLastRow(group);
    yield* reader.pause();
  }

  #lightColumns(group: RowGroup): number[] {
    return [...this.#file.columns.keys()].filter((column) => this.#file.isLight(column, group));
  }

  async #load(columns: number[], group: RowGroup): Promise<void> {
    const missing = columns.filter((column) => !this.#values[column]);
    this.#loaded.push(...missing);
    this.#file.checkRoom(this.#loaded, group);
    for (const column of missing) {
      this.#values[column] = this.#compacted(column, await this.#file.read(column, group));
    }
  }

  /** Numbers move to an array that is used again. Lists that outlive a collection pile up. */
  #compacted(column: number, values: Values): Values {
    if (!Array.isArray(values) || typeof values[0] !== "number") return values;
    const numbers = withRoom(this.#numbers[column] ?? new Float64Array(0), values.length);
    this.#numbers[column] = numbers;
    for (let row = 0; row < values.length; row++) {
      if (typeof values[row] !== "number") return values;
      numbers[row] = values[row];
    }
    return numbers.subarray(0, values.length);
  }

  /** Returns the first row that needs more columns, or `end`. */
  *#readWhileAlike(group: RowGroup, row: number, end: number): Generator<Batch, number> {
    const { reader, forms } = this.#understanding;
    const hasAll = this.#lightColumns(group).every((column) => this.#values[column]);
    while (row < end) {
      if (!hasAll && !forms.every((form) => form.fits(this.#rowAt(row)))) return row;
      this.#readRow(group, row++);
      if (reader.mustFlush) yield* reader.flush();
      const recipe = reader.planned?.recipe;
      if (!recipe || !this.#isPlain(recipe)) continue;
      const sources = recipe.slots.map((ref) => ref && this.#values[ref.path[0] as number]);
      const batch = this.#boxes.take(sources, { from: row, to: end, step: 1 }, recipe.rules);
      if (reader.input.isGrouped) {
        batch.groupOf = new Int32Array(batch.count).fill(reader.groupOf([]));
      }
      row += batch.count;
      if (batch.count > 0) yield* reader.pass(batch, () => []);
    }
    return end;
  }

  /** Whether rows are nothing but numbers in columns of their own, and need no look one by one. */
  #isPlain({ plan, slots, kinds, axes }: Recipe): boolean {
    const { planned, plans, input } = this.#understanding.reader;
    const hasLabels = plan.groups.length > 0 || plan.label || plan.chromosome;
    if (hasLabels || plan.outline || input.witness) return false;
    if (
      axes.some(({ sizeUnit }) => sizeUnit) || plans.filter || plan.split || plan.watches.length > 0
    ) return false;
    return planned!.form.pinned.length === 0 &&
      slots.every((ref, slot) => !ref || (ref.path.length === 1 && kinds[slot] === "number"));
  }

  #rowAt(row: number): unknown[] {
    for (const column of this.#loaded) this.#row[column] = this.#values[column][row] ?? null;
    return this.#row;
  }

  #readRow(group: RowGroup, row: number): void {
    const { reader } = this.#understanding;
    try {
      reader.read(this.#rowAt(row));
    } catch (error) {
      reader.input.reject(error, group.firstRow + row + 1);
    }
  }

  async #readLastRow(group: RowGroup): Promise<void> {
    const last = group.rows - 1;
    const isAlike = this.#understanding.forms.every((form) => form.fits(this.#rowAt(last)));
    for (const column of this.#lightColumns(group)) {
      if (this.#values[column] || (isAlike && !this.#file.columns[column].isText)) continue;
      this.#row[column] = (await this.#file.read(column, group, [last, last + 1]))[0] ?? null;
    }
    this.#readRow(group, last);
  }
}
