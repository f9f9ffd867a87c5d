// The one way through a job: batches, held boxes, unions, a question, tables of results.

import { workingMemory } from "../base/limits.ts";
import { checkpoint, type Progress, type Work } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { BoxKeeper, type Keeper, type Occasion, occasionsOf } from "./holding.ts";
import { type Job, noteEstimates } from "./job.ts";
import { measureFinishedTracks, totalsOfUnions } from "./measuring.ts";
import { checkNames, namedFields, withChosenFields } from "./named_fields.ts";
import type { Aggregate, Listing, Question } from "./question.ts";
import { tableOf } from "./shared_fields.ts";
import { type Columns, detached, recordAt, type Table } from "./table.ts";
import { noUnions, type Unions, unionsOf } from "./unions.ts";

/** Answers one question about the boxes that its `keeper` is given. */
export class Driver {
  readonly keeper: Keeper;
  readonly #job: Job;
  readonly #answerer: Aggregate | Listing;

  constructor(job: Job, question: Question) {
    this.#job = job;
    this.#answerer = question.begin(job);
    const windowFlag = job.settings.grid === undefined ? "--windows" : "--grid";
    const purpose = question.name === "volume" && job.windows ? windowFlag : question.name;
    this.keeper = this.#answerer.keeper ?? new BoxKeeper(job, purpose, this.#answerer.needs);
  }

  /** The tables that are due on this occasion, and the progress towards them. */
  *steps(occasion: Occasion): Generator<Table | Progress> {
    const answerer = this.#answerer;
    const { held } = this.keeper;
    const isPartial = occasion === "running";
    yield* this.keeper.prepare?.(isPartial) ?? [];
    if (occasion === "finished" && !held.isGrouped && "ofBoxes" in answerer) {
      return measureFinishedTracks(this.#job, answerer, held);
    }
    const minUnions = "ofBoxes" in answerer && answerer.answersNoGroups ? 1 : 0;
    for (const unions of unionsOf(this.#job, held, Math.max(minUnions, held.dueUnions))) {
      yield* this.#stepsFor({ ...unions, isPartial });
    }
  }

  /** For a job that has one result. */
  *firstRecord<T>(occasion: Occasion): Work<T> {
    for (const step of this.steps(occasion)) {
      if ("columns" in step) {
        checkNames(step, this.#job);
        return recordAt(withChosenFields(step, this.#job.settings).chosen ?? step.columns, 0);
      }
      yield step;
    }
    return recordAt([], 0);
  }

  /** Without rows. A format may need its columns all the same. */
  get emptyTable(): Table {
    const steps = [...this.#stepsFor(noUnions(this.#job, this.keeper.held))];
    return steps.find((step) => "columns" in step)!;
  }

  *#stepsFor(unions: Unions): Generator<Table | Progress> {
    const job = this.#job;
    const aggregate = this.#answerer;
    if ("list" in aggregate) return yield* aggregate.list(unions);
    const { count, windows, held, isPartial } = unions;
    const totals = yield* totalsOfUnions(job, aggregate, unions);
    if (totals.hasEstimates && (windows || held.unions > 1)) noteEstimates(job);
    const { rounding } = job.input;
    if (rounding.hasCoarseBoxes && aggregate.volumeOf && !windows && !isPartial) {
      for (let union = 0; union < count; union++) {
        rounding.check(union, aggregate.volumeOf(totals, union));
      }
    }
    yield tableOf(job, unions, aggregate.rowsOf(totals, unions));
  }
}

/** A job's results, with the fields that its options ask for. `leading` columns go before each's own. */
export async function* tablesOf(
  job: Job,
  question: Question,
  leading: Columns = [],
): AsyncGenerator<Table> {
  const whole = (table: Table): Table => ({ ...table, columns: [...leading, ...table.columns] });
  let isChecked = namedFields(job.settings).length === 0;
  // A name that no result has is refused after the first boxes, which tell what there is.
  async function* checked(): AsyncGenerator<Batch> {
    for await (const batch of job.batches) {
      if (!isChecked) checkNames(whole(new Driver(job, question).emptyTable), job);
      isChecked = true;
      yield batch;
    }
  }
  for await (
    const table of allTablesOf(isChecked ? job : { ...job, batches: checked() }, question)
  ) {
    if (!isChecked) checkNames(whole(table), job);
    yield withChosenFields(whole(table), job.settings);
  }
}

/**
 * Unless the input is said to be sorted, a group that was freed may still come
 * back, so no result is given before the end.
 */
async function* allTablesOf(job: Job, question: Question): AsyncGenerator<Table> {
  const { settings } = job;
  const driver = new Driver(job, question);
  const waiting: Table[] = [];
  let waitingBytes = 0;
  let rows = 0;
  for await (const occasion of occasionsOf(job, driver.keeper)) {
    for (const step of driver.steps(occasion)) {
      if (!("columns" in step)) {
        const breath = checkpoint(step, settings);
        if (breath) await breath;
        continue;
      }
      if (step.rows === 0) continue;
      rows += step.rows;
      if (occasion === "last") yield* waiting.splice(0);
      if (occasion !== "finished" || settings.sorted) {
        yield step;
        continue;
      }
      const kept = detached(step);
      waiting.push(kept);
      waitingBytes += kept.bytes;
      if (waitingBytes <= workingMemory(settings.maxMemory)) continue;
      throw driver.keeper.held.refusal(
        "the answers that wait for the end of the input fill",
        "give --sorted, which writes each at once",
      );
    }
  }
  yield* waiting;
  if (rows === 0) yield driver.emptyTable;
}
