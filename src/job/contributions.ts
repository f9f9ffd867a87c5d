import { dropFirst, withCapacity } from "../base/arrays.ts";
import { counted, demand } from "../base/errors.ts";
import type { Work } from "../base/work.ts";
import { isSolid } from "../geometry/boxes.ts";
import { type Batch, Continuation } from "../input/batch/batch.ts";
import { information, type Note } from "../input/settings/note.ts";
import { measureContributions } from "../methods/questions.ts";
import type { Contribution } from "./answers.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import { answersOf, BoxKeeper } from "./holding.ts";
import { Inquiry } from "./inquiry.ts";
import type { Job } from "./job.ts";
import type { Records } from "./records.ts";

/**
 * Which record each solid box is, and each record's place, group and label. One in several groups
 * is several.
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

/** Records are made as they are asked for, because there is one for each box. */
export function contributionsJob(job: Job): AsyncGenerator<Records<Contribution>> {
  demand(!job.windows, "contributions takes no --windows or --grid");
  const keeper = new RecordKeeper(job, "contributions");
  return answersOf(job, keeper, async function* (held) {
    yield await contributionsOf(job, held, keeper.table);
  });
}

async function contributionsOf(
  job: Job,
  held: HeldBoxes,
  table: RecordTable,
): Promise<Iterable<Contribution>> {
  const { input } = job;
  const count = held.finished ? table.countOf(held.dueUnions) : table.count;
  const inquiry = new Inquiry(job, held.all);
  const { unions } = inquiry;
  const totals = await inquiry.ask(
    { kind: "contributions" },
    (_, boxes, job) => measureContributions(boxes, job),
  );
  const volumes = new Float64Array(count);
  let dominated = 0;
  for (let union = 0; union < unions.count; union++) {
    const parts = totals.numbersOf(union);
    const members = unions.membersOf(union);
    for (let i = 0; i < parts.length; i++) {
      volumes[table.recordOf[members ? members[i] : i]] += parts[i];
      dominated += +(parts[i] === 0);
    }
  }
  if (input.settings.reference && dominated > 0) {
    // In parts, the count is not known.
    input.notes.say(
      dominatedNote(held.finished || input.groups.forgotten > 0 ? undefined : dominated),
    );
  }

  return (function* (): Generator<Contribution> {
    for (let record = 0; record < count; record++) {
      const union = input.isGrouped ? table.groupOf[record] : 0;
      const answer = inquiry.begin<Contribution>(union);
      answer.index = table.indexOf[record];
      if (input.hasLabels) answer.label = input.labels.values[table.labelOf[record]];
      answer.volume = volumes[record];
      yield inquiry.end(answer, union, answer.volume);
    }
  })();
}

function dominatedNote(count?: number): Note {
  return information(
    `${
      count === undefined ? "some points are" : counted(count, "point is", "points are")
    } dominated or repeated; such a point adds nothing, but ` +
      "what it covers is no other's contribution, where moocore's hv -c leaves it out first",
  );
}
