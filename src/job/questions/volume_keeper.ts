import type { Work } from "../../base/work.ts";
import type { Formula } from "../../geometry/formula.ts";
import type { Batch } from "../../input/batch/batch.ts";
import { Sketch } from "../../sampling/sketch.ts";
import { HeldBoxes, type Needs } from "../held_boxes.ts";
import type { Keeper } from "../holding.ts";
import type { Job } from "../job.ts";
import { Formulas } from "./formulas.ts";
import { Streaming } from "./streaming.ts";

/**
 * Takes boxes as they arrive. It holds all of them while they fit into memory, and else moves them
 * into samples block by block. Formulas it holds as they are.
 */
export class VolumeKeeper implements Keeper {
  readonly freesChromosomes = true;
  readonly formulas: Formulas;
  readonly #job: Job;
  readonly #needs: Needs;
  #held?: HeldBoxes;
  #streaming?: Streaming;

  constructor(job: Job, needs: Needs) {
    this.#job = job;
    this.#needs = needs;
    this.formulas = new Formulas(job);
  }

  get held(): HeldBoxes {
    return this.#held ??= new HeldBoxes(this.#job.input, this.#job.settings.maxMemory, this.#needs);
  }

  get streaming(): Streaming {
    return this.#streaming ??= new Streaming(this.held, this.#job.settings, this.#job.input);
  }

  *add(batch: Batch, start: number, end: number): Work<number> {
    const { held, streaming } = this;
    while (start < end) {
      const next = held.add(batch, start, end, streaming.maxHeld);
      if (next === start && held.canFreeBefore(batch, start) && !this.#prefersSamples) break;
      if (next === start) yield* streaming.freeMemory();
      start = next;
    }
    return start;
  }

  addFormula(formula: Formula): Work<void> {
    return this.formulas.add(formula);
  }

  /** Samples let a group come back, so they are the first choice unless the order is known. */
  get #prefersSamples(): boolean {
    const { settings, input } = this.#job;
    if (settings.sorted || input.groups.forgotten > 0) return false;
    return this.streaming.isPossible && !this.held.isFullOfGroups;
  }

  *prepare(isPartial: boolean): Work<void> {
    if (!this.held.intervals && this.held.read > 0) yield* this.streaming.prepareResults(isPartial);
  }

  forgetFinished(): void {
    if (this.held.isGrouped) this.streaming.sketches.splice(0, this.held.dueUnions);
    this.held.forgetFinished();
  }

  /** The sample of all boxes, for a job without groups; nothing if there were none. */
  *sketch(): Work<Sketch | undefined> {
    if (this.held.read === 0) return undefined;
    yield* this.streaming.flush();
    return this.streaming.sketches[0];
  }
}
