import { dropFirst, withCapacity } from "../../base/arrays.ts";
import { counted } from "../../base/errors.ts";
import type { Work } from "../../base/work.ts";
import { isSolid } from "../../geometry/boxes.ts";
import { type Batch, Continuation } from "../../input/batch/batch.ts";
import { information, type Note } from "../../input/settings/note.ts";
import { measureContributions } from "../../methods/questions.ts";
import { BoxKeeper } from "../holding.ts";
import type { Job } from "../job.ts";
import type { Aggregate, Question, Rows } from "../question.ts";
import { coded, numbers } from "../table.ts";
import { Totals } from "../totals.ts";
import type { Unions } from "../unions.ts";

/**
 * Tells which record each solid box belongs to, and each record's place, group and label. A record
 * that is in several groups has an entry for each.
 */
class RecordTable {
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

class RecordKeeper extends BoxKeeper {
  readonly table = new RecordTable();
  /** Whether the table has the batch that is being added, which may take several turns. */
  #hasBatch = false;

  override *add(batch: Batch, start: number, end: number): Work<number> {
    if (!this.#hasBatch) this.table.add(batch);
    const next = yield* super.add(batch, start, end);
    this.#hasBatch = next < batch.count;
    return next;
  }

  override forgetFinished(): void {
    this.table.forget(this.held.dueUnions);
    super.forgetFinished();
  }
}

/** A union's numbers are those of its solid boxes. Its rows are its records. */
export const CONTRIBUTIONS: Question = {
  name: "contributions",
  takes: ["input", "space", "groups", "limits", "seed", "label", "results"],
  methods: ["exact"],
  begin(job): Aggregate {
    const keeper = new RecordKeeper(job, "contributions");
    return {
      needs: {},
      keeper,
      recursion: () => ({ kind: "contributions" }),
      ofBoxes: (boxes, turn) => measureContributions(boxes, turn.job),
      rowsOf: (totals, unions) => contributionRows(job, keeper.table, totals, unions),
    };
  },
};

function contributionRows(
  { input }: Job,
  table: RecordTable,
  totals: Totals,
  unions: Unions,
): Rows {
  const { held } = unions;
  const count = held.finished ? table.countOf(held.dueUnions) : table.count;
  const volumes = new Float64Array(count);
  let dominated = 0;
  for (let union = 0; union < unions.count; union++) {
    const ofBoxes = totals.numbersOf(union);
    const members = unions.boxes!.membersOf(union);
    for (let i = 0; i < ofBoxes.length; i++) {
      volumes[table.recordOf[members ? members[i] : i]] += ofBoxes[i];
      dominated += +(ofBoxes[i] === 0);
    }
  }
  if (input.settings.reference && dominated > 0) {
    // Where groups are answered as they end, the count of the whole input is not known.
    const isWhole = !held.finished && input.groups.forgotten === 0;
    input.notes.say(dominatedNote(isWhole ? dominated : undefined));
  }
  const label = coded((label) => input.labels.values[label], table.labelOf);
  return {
    fields: {
      index: numbers(table.indexOf),
      label: input.hasLabels ? label : undefined,
      volume: numbers(volumes),
    },
    unionOf: input.isGrouped ? table.groupOf.subarray(0, count) : new Int32Array(count),
    covered: volumes,
  };
}

function dominatedNote(count?: number): Note {
  return information(
    `${
      count === undefined ? "some points are" : counted(count, "point is", "points are")
    } dominated or repeated; such a point adds nothing, but ` +
      "what it covers is no other's contribution, where moocore's hv -c leaves it out first",
  );
}
