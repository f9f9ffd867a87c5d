import { dropFirst, withCapacity } from "../base/arrays.ts";
import type { Work } from "../base/work.ts";
import { isSolid } from "../geometry/boxes.ts";
import { type Batch, Continuation } from "../input/batch/batch.ts";
import { BoxKeeper } from "./holding.ts";

/**
 * Tells which record each solid box belongs to, and each record's place, group and label. A record
 * that is in several groups has an entry for each.
 */
export class RecordTable {
  count = 0;
  recordOf = new Int32Array(0);
  indexOf = new Int32Array(0);
  groupOf = new Int32Array(0);
  labelOf = new Int32Array(0);
  #solid = 0;
  #read = 0;

  add({ coords, count, dimensions, groupOf, labelOf, continuations }: Batch): void {
    this.recordOf = withCapacity(this.recordOf, this.#solid + count);
    this.indexOf = withCapacity(this.indexOf, this.count + count);
    if (groupOf) this.groupOf = withCapacity(this.groupOf, this.count + count);
    if (labelOf) this.labelOf = withCapacity(this.labelOf, this.count + count);
    for (let box = 0, at = 0; box < count; box++, at += 2 * dimensions) {
      const continuation = continuations?.[box] ?? Continuation.none;
      if (continuation !== Continuation.part) this.count++;
      if (continuation === Continuation.none) this.#read++;
      const record = this.count - 1;
      this.indexOf[record] = this.#read;
      if (groupOf) this.groupOf[record] = groupOf[box];
      if (labelOf) this.labelOf[record] = labelOf[box];
      if (isSolid(coords, at, dimensions)) this.recordOf[this.#solid++] = record;
    }
  }

  /** The records of the first `groups`, which stand before all others. */
  countOf(groups: number): number {
    let count = this.count;
    while (count > 0 && this.groupOf[count - 1] >= groups) count--;
    return count;
  }

  forget(groups: number): void {
    const records = this.countOf(groups);
    let solid = 0;
    while (solid < this.#solid && this.recordOf[solid] < records) solid++;
    for (const column of [this.indexOf, this.groupOf, this.labelOf]) dropFirst(column, records);
    dropFirst(this.recordOf, solid);
    this.count -= records;
    this.#solid -= solid;
    for (let record = 0; record < this.count; record++) this.groupOf[record] -= groups;
    for (let box = 0; box < this.#solid; box++) this.recordOf[box] -= records;
  }
}

export class RecordKeeper extends BoxKeeper {
  readonly table = new RecordTable();
  /** Whether the table has the batch that is being added, which may take several turns. */
  #hasBatch = false;

  override *add(batch: Batch, start: number, end: number): Work<number> {
    if (!this.#hasBatch) this.table.add(batch);
    if (this.held.needs.numbersRecords) this.held.recordNumbers = this.table.recordOf;
    const next = yield* super.add(batch, start, end);
    this.#hasBatch = next < batch.count;
    return next;
  }

  override forgetFinished(): void {
    this.table.forget(this.held.dueUnions);
    super.forgetFinished();
  }
}
