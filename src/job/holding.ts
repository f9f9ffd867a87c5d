// Reads a job's boxes into memory, and hands them over when their answers are due: at the end, or
// in parts where groups stand together and the finished ones can be freed.

import { perform, type Work } from "../base/work.ts";
import type { Formula } from "../geometry/formula.ts";
import { type Batch, recordsFrom } from "../input/batch/batch.ts";
import { HeldBoxes, type Needs } from "./held_boxes.ts";
import type { Job } from "./job.ts";

/** Under `sorted`, a chromosome may take all of the budget but one such share. */
const STEPS_PER_BUDGET = 8;

/** About what a record takes that begins a chromosome. */
const NEW_LAYER_BYTES = 512;

/** What puts a job's boxes into memory. */
export interface Keeper {
  /** It is made when it is first asked for, which must be after the first box or at the end. */
  readonly held: HeldBoxes;
  /**
   * Adds the boxes from `start` up to `end`. It stops before that only if finished groups can be
   * freed.
   */
  add(batch: Batch, start: number, end: number): Work<number>;
  /** For a job that takes formulas as they are. */
  addFormula?(formula: Formula): Work<void>;
  /** Is called before answers are made of what it holds. */
  prepare?(isPartial: boolean): Work<void>;
  /** Frees what `held` says is finished. */
  forgetFinished(): void;
  /** Under `sorted`, it can answer for one chromosome after the other. */
  readonly freesChromosomes?: boolean;
}

/** Keeps all boxes, for a `purpose` that cannot work with a sample of them. */
export class BoxKeeper implements Keeper {
  readonly freesChromosomes: boolean;
  readonly #job: Job;
  readonly #purpose: string;
  readonly #needs: Needs;
  #held?: HeldBoxes;

  constructor(job: Job, purpose: string, needs: Needs = {}) {
    this.#job = job;
    this.#purpose = purpose;
    this.#needs = needs;
    // The windows of a file are known beforehand, so their numbers can wait for the end.
    this.freesChromosomes = !job.windows ||
      (job.settings.windows !== undefined && !needs.listsBoxes);
  }

  get held(): HeldBoxes {
    return this.#held ??= new HeldBoxes(this.#job.input, this.#job.settings.maxMemory, this.#needs);
  }

  // deno-lint-ignore require-yield
  *add(batch: Batch, start: number, end: number): Work<number> {
    while (start < end) {
      const next = this.held.add(batch, start, end);
      if (next === start && this.held.canFreeBefore(batch, start)) break;
      if (next === start) throw this.held.tooManyBoxes(this.#purpose);
      start = next;
    }
    return start;
  }

  forgetFinished(): void {
    this.held.forgetFinished();
  }
}

/**
 * Why answers are due: `every` has come round, some groups or chromosomes are finished, or the
 * input is.
 */
export type Occasion = "running" | "finished" | "last";

/** Pauses the reading whenever answers about `keeper.held` are due. */
export async function* occasionsOf(
  { settings, input, batches }: Job,
  keeper: Keeper,
): AsyncGenerator<Occasion> {
  /** Frees what came before the group or chromosome of this box. */
  function* finishBefore(batch: Batch, box: number): Generator<Occasion> {
    const { held } = keeper;
    const { groupOf, layerOf, count } = batch;
    const unions = groupOf ? groupOf[box] : 1;
    // Groups without a box may stand before it.
    if (groupOf) held.addEmptyGroups(unions);
    held.finished = { unions, layers: groupOf ? held.layers : input.rankOf(layerOf![box]) };
    yield "finished";
    keeper.forgetFinished();
    for (let later = box; groupOf && later < count; later++) groupOf[later] -= unions;
  }

  const { every = Infinity, sorted } = settings;
  let untilReport = every;
  let lastLayer = 0;
  for await (const batch of batches) {
    if (batch.formula) await perform(keeper.addFormula!(batch.formula), settings);
    for (let start = 0; start < batch.count;) {
      // Finished chromosomes are freed between steps, so a step must not fill the budget.
      const step = sorted && batch.layerOf
        ? Math.ceil(
          Math.min(keeper.held.capacity, settings.maxMemory / NEW_LAYER_BYTES) / STEPS_PER_BUDGET,
        )
        : Infinity;
      const [end, records] = recordsFrom(batch, start, Math.min(untilReport, step));
      while ((start = await perform(keeper.add(batch, start, end), settings)) < end) {
        yield* finishBefore(batch, start);
      }
      const layer = sorted && batch.layerOf && !batch.groupOf
        ? input.rankOf(batch.layerOf[end - 1])
        : 0;
      const endsLayer = layer > lastLayer && keeper.freesChromosomes && keeper.held.intervals;
      if (sorted && (endsLayer || keeper.held.canFreeBefore(batch, end - 1))) {
        yield* finishBefore(batch, end - 1);
      }
      lastLayer = layer;
      untilReport -= records;
      if (untilReport > 0) continue;
      untilReport = every;
      yield "running";
    }
  }
  keeper.held.addEmptyGroups();
  input.finish(keeper.held.flat);
  yield "last";
}

/** Reads all boxes, for a job that has no answer before the end. */
export async function holdAll(job: Job, keeper: Keeper): Promise<HeldBoxes> {
  for await (
    const occasion of occasionsOf({ ...job, settings: { ...job.settings, sorted: false } }, keeper)
  ) {
    if (occasion === "finished") throw keeper.held.tooManyBoxes("plot");
  }
  return keeper.held;
}
