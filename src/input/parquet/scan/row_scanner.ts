// The scanner's side of a Parquet file. It makes boxes straight from the columns, with no object
// for a row. Like the scanner of text it never reports an error or a doubt: it stops at that row.
import { withRoom } from "../../../base/arrays.ts";
import type { Batch } from "../../batches/batch.ts";
import type { Found } from "../../nested/walk.ts";
import { ColumnBoxes } from "../../records/column_boxes.ts";
import type { RecordReader } from "../../records/record_reader.ts";
import type { Rows } from "../rows.ts";
import type { Leaf } from "../schema.ts";
import type { Memo } from "./memo.ts";
import { Piece } from "./piece.ts";
import { type RowShape, rowShapeOf } from "./row_shape.ts";

/** As many as the parser keeps plans. */
const MOST_SHAPES = 32;

export class RowScanner {
  readonly #reader: RecordReader;
  readonly #rows: Rows;
  readonly #boxes = new ColumnBoxes();
  readonly #piece = new Piece();
  /** By the plan that each was learnt from, or the selection if there was none. */
  readonly #shapes = new Map<object, RowShape | undefined>();
  #shape?: RowShape;
  #progress = 0;
  #isStuck = true;
  #rowsRead = 0;
  #boxesRead = 0;
  /** The rows to try at once. Those after one for the parser were looked at in vain. */
  #run = Infinity;
  /** Per label of a record. */
  readonly #numbers: Int32Array[] = [];

  constructor(reader: RecordReader, rows: Rows) {
    this.#reader = reader;
    this.#rows = rows;
  }

  /** Those that `scan` needs at hand; none while it can read nothing. */
  get leaves(): Leaf[] {
    return this.#shape?.leaves ?? [];
  }

  /** Learns from the record that the reader has just read, unless its own shape serves. */
  learn(lesson: Found<unknown>): void {
    const reader = this.#reader;
    const { progress, planned, selection } = reader;
    const key = planned ?? selection!;
    const isOutdated = progress !== this.#progress;
    if (isOutdated || this.#shapes.size > MOST_SHAPES) this.#shapes.clear();
    this.#progress = progress;
    if (
      reader.input.witness || (!isOutdated && (!this.#isStuck || (!planned && this.#shape?.recipe)))
    ) return;
    if (!this.#shapes.has(key)) this.#shapes.set(key, rowShapeOf(reader, this.#rows, lesson));
    this.#shape = this.#shapes.get(key);
  }

  /** Reads rows from `from` up to `to`, and returns the first that it has left. */
  *scan(from: number, to: number): Generator<Batch, number> {
    const shape = this.#shape!;
    const piece = this.#piece;
    const capacity = ColumnBoxes.capacity(shape.recipe?.slots.length ?? 2);
    let row = from;
    while (row < to) {
      piece.begin(shape.tracks, shape.repetition, [row, Math.min(to, row + this.#run)], capacity);
      const whole = piece.to;
      this.#fill(shape);
      this.#reader.input.counts.addFiltered(piece.records - piece.keptCount);
      this.#rowsRead += piece.to - row;
      this.#boxesRead += piece.keptCount;
      if (piece.keptCount > 0) yield* this.#reader.pass(this.#batchOf(shape), () => []);
      this.#run = 2 * (piece.to - row) + 1;
      const isStopped = piece.to < whole || piece.to === row;
      row = piece.to;
      if (isStopped) break;
      this.#run *= 2;
    }
    this.#isStuck = row === from;
    return row;
  }

  /** If the other rows are like those so far. */
  get #boxesToCome(): number {
    return (this.#rows.count - this.#rowsRead) * this.#boxesRead / this.#rowsRead;
  }

  #fill({ checks, fillers, recipe }: RowShape): void {
    const piece = this.#piece;
    for (const check of checks) check(piece);
    for (const filler of fillers) filler(piece, this.#boxes.coords);
    const boxes = recipe ? this.#boxes.complete(piece.keptCount, recipe.rules) : 0;
    if (boxes < piece.keptCount) piece.cutAt(boxes);
  }

  #batchOf({ groups, layer, label, recipe }: RowShape): Batch {
    const { input } = this.#reader;
    const count = this.#piece.keptCount;
    const batch: Batch = { coords: this.#boxes.coords, count, dimensions: recipe!.axes.length };
    const columns = groups.map((memo, field) => this.#numbersBy(memo, field));
    batch.coming = Math.floor(this.#boxesToCome);
    batch.layerOf = layer && this.#numbersBy(layer, groups.length);
    batch.labelOf = label && this.#numbersBy(label, groups.length + 1);
    if (input.isGrouped) batch.groupOf = this.#reader.groupsOf(columns, count);
    return batch;
  }

  #numbersBy(memo: Memo, place: number): Int32Array {
    const { kept, keptCount } = this.#piece;
    const numbers = withRoom(this.#numbers[place] ?? new Int32Array(0), keptCount);
    this.#numbers[place] = numbers;
    memo.begin();
    for (let i = 0; i < keptCount; i++) numbers[i] = memo.of(kept[i]);
    return numbers;
  }

  close(): void {
    this.#boxes.close();
  }
}
