// The scanner of a Parquet file. It makes boxes straight from the columns, with no object for a
// row. Like the scanner of text it never reports an error or a doubt: it stops at that row.

import { withCapacity } from "../../../base/arrays.ts";
import type { RowGroup } from "../../formats/parquet/footer.ts";
import type { Rows } from "../../formats/parquet/rows.ts";
import type { Leaf } from "../../formats/parquet/schema.ts";
import { MAX_STRUCTURES } from "../../records/structure.ts";
import type { Found } from "../../records/walk.ts";
import { ColumnBoxes } from "../column_boxes.ts";
import type { LabelNumbering, PlanSource, ScannedRows } from "../scanned_rows.ts";
import { type ColumnProgram, columnProgramOf } from "./column_program.ts";
import type { Memo } from "./memo.ts";
import { RowRange } from "./row_range.ts";

export class RowScanner {
  readonly #source: PlanSource;
  readonly #rows: Rows;
  readonly #boxes = new ColumnBoxes();
  readonly #range = new RowRange();
  /** By the key of its plan. */
  readonly #programs = new Map<object | undefined, ColumnProgram | undefined>();
  #program?: ColumnProgram;
  #revision = 0;
  /** Whether the last scan stopped at its first row. */
  #isStuck = true;
  #rowsRead = 0;
  #boxesRead = 0;
  /** The rows to try at once. Those after one for the parser were looked at in vain. */
  #run = Infinity;
  /** Per label of a record. */
  readonly #numbers: Int32Array[] = [];

  constructor(source: PlanSource, rows: Rows) {
    this.#source = source;
    this.#rows = rows;
  }

  /** Those that `scan` needs at hand; none while it can read nothing. */
  get leaves(): Leaf[] {
    return this.#program?.leaves ?? [];
  }

  /** Switches to a program for the record that was parsed last, unless the present one serves. */
  compile(example: Found<unknown>): void {
    const source = this.#source;
    const { revision, planKey } = source;
    const isOutdated = revision !== this.#revision;
    if (isOutdated || this.#programs.size > MAX_STRUCTURES) this.#programs.clear();
    this.#revision = revision;
    if (!isOutdated && !this.#isStuck) return;

    if (!this.#programs.has(planKey)) {
      const plan = source.plan();
      const numberingAt = (place: number): LabelNumbering => source.numberingAt(place);
      this.#programs.set(
        planKey,
        plan && columnProgramOf(plan, example, { rows: this.#rows, numberingAt }),
      );
    }
    const program = this.#programs.get(planKey);
    // A program that makes boxes filters too, so it does not give way to one that only filters.
    if (isOutdated || !program || program.rules || !this.#program?.rules) this.#program = program;
  }

  /** Reads the rows of a group from `from` up to `to`, and returns the first that it has left. */
  *scan({ firstRow }: RowGroup, from: number, to: number): Generator<ScannedRows, number> {
    const program = this.#program!;
    const range = this.#range;
    const capacity = ColumnBoxes.capacity(2 * (program.rules?.kinds.length ?? 1));
    let row = from;
    while (row < to) {
      range.begin(
        program.tracks,
        program.repetition,
        [row, Math.min(to, row + this.#run)],
        capacity,
      );
      const whole = range.to;
      this.#fill(program);
      this.#rowsRead += range.to - row;
      this.#boxesRead += range.keptCount;
      yield this.#scanned(program, firstRow);

      this.#run = 2 * (range.to - row) + 1;
      const isStopped = range.to < whole || range.to === row;
      row = range.to;
      if (isStopped) break;
      this.#run *= 2;
    }
    this.#isStuck = row === from;
    return row;
  }

  #fill({ sieves, fillers, rules }: ColumnProgram): void {
    const range = this.#range;
    for (const sieve of sieves) sieve(range);
    for (const filler of fillers) filler(range, this.#boxes.coords);
    const boxes = rules ? this.#boxes.complete(range.keptCount, rules) : 0;
    if (boxes < range.keptCount) range.cutAt(boxes);
  }

  #scanned({ labels, rules }: ColumnProgram, firstRow: number): ScannedRows {
    const range = this.#range;
    const count = range.keptCount;
    const dimensions = rules?.kinds.length ?? 1;
    const hasSummary = count > 0 && this.#source.wantsSummary;
    return {
      coords: this.#boxes.coords,
      count,
      dimensions,
      filtered: range.records - count,
      summary: hasSummary ? this.#boxes.summarize(count, dimensions) : undefined,
      // If the other rows are like those so far.
      coming: Math.floor((this.#rows.count - this.#rowsRead) * this.#boxesRead / this.#rowsRead),
      labelsAt: (place) => this.#numbersBy(labels[place], place),
      lineOf: (place) => firstRow + range.rowOf(place) + 1,
    };
  }

  #numbersBy(memo: Memo, place: number): Int32Array {
    const { kept, keptCount } = this.#range;
    const numbers = withCapacity(this.#numbers[place] ?? new Int32Array(0), keptCount);
    this.#numbers[place] = numbers;
    memo.begin();
    for (let i = 0; i < keptCount; i++) numbers[i] = memo.of(kept[i]);
    return numbers;
  }

  close(): void {
    this.#boxes.close();
  }
}
