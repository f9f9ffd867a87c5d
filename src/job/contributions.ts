import { withCapacity } from "../base/arrays.ts";
import { counted } from "../base/errors.ts";
import { type Batch, Continuation } from "../input/batch/batch.ts";
import { information, type Note } from "../input/settings/note.ts";
import { measureContributions } from "../methods/questions.ts";
import type { Contribution } from "./answers.ts";
import { Inquiry } from "./inquiry.ts";
import { holdAll, type Job } from "./job.ts";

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
      let isSolid = true;
      for (let k = at; k < at + dimensions; k++) isSolid &&= coords[k] < coords[k + dimensions];
      if (isSolid) this.recordOf[this.#solid++] = record;
    }
  }
}

/** Records are made as they are asked for, because there is one for each box. */
export async function contributionsJob(job: Job): Promise<Iterable<Contribution>> {
  const { input } = job;
  const table = new RecordTable();
  const held = await holdAll(job, "contributions", (batch, start) => {
    if (start === 0) table.add(batch);
    return batch.count;
  });
  const inquiry = new Inquiry(job, held);
  const { unions } = inquiry;
  const totals = await inquiry.ask(
    { kind: "contributions" },
    (_, boxes, job) => measureContributions(boxes, job),
  );
  const volumes = new Float64Array(table.count);
  let dominated = 0;
  for (let union = 0; union < unions.count; union++) {
    const parts = totals.numbersOf(union);
    const members = unions.membersOf(union);
    for (let i = 0; i < parts.length; i++) {
      volumes[table.recordOf[members ? members[i] : i]] += parts[i];
      dominated += +(parts[i] === 0);
    }
  }
  if (input.settings.reference && dominated > 0) input.notes.say(dominatedNote(dominated));

  return (function* (): Generator<Contribution> {
    for (let record = 0; record < table.count; record++) {
      const union = input.isGrouped ? table.groupOf[record] : 0;
      const answer = inquiry.begin<Contribution>(union);
      answer.index = table.indexOf[record];
      if (input.hasLabels) answer.label = input.labels.values[table.labelOf[record]];
      answer.volume = volumes[record];
      yield inquiry.end(answer, union, answer.volume);
    }
  })();
}

function dominatedNote(count: number): Note {
  return information(
    `${
      counted(count, "point is", "points are")
    } dominated or repeated; such a point adds nothing, but ` +
      "what it covers is no other's contribution, where moocore's hv -c leaves it out first",
  );
}
