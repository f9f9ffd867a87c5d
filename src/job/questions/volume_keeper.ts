import type { Work } from "../../base/work.ts";
import type { Formula } from "../../geometry/formula.ts";
import type { Batch } from "../../input/batch/batch.ts";
import { Timeline } from "../../methods/history/timeline.ts";
import type { Sketch } from "../../sampling/sketch.ts";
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
  /** By union, for running results. */
  readonly #timelines = new Map<number, Timeline>();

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
      if (this.#timelines.size > 0) this.#addToTimelines(batch, start, next);
      start = next;
    }
    return start;
  }

  /** For intervals. From the first call on, it costs only what the new ones add. */
  runningLength(union: number): number {
    const { intervals, finishedSums, isGrouped } = this.held;
    let timeline = this.#timelines.get(union);
    if (!timeline) {
      this.#timelines.set(union, timeline = new Timeline());
      for (const track of intervals!.tracksOf(union)) {
        const { starts, ends, count } = intervals!.merged(track);
        for (let i = 0; i < count; i++) timeline.add(track.layer, starts[i], ends[i]);
      }
    }
    return timeline.length + (isGrouped ? 0 : finishedSums[0]?.value ?? 0);
  }

  #addToTimelines({ coords, groupOf, layerOf }: Batch, start: number, end: number): void {
    // Intervals that have given way to a sample have no exact length.
    if (!this.held.intervals) return this.#timelines.clear();
    for (let box = start; box < end; box++) {
      if (coords[2 * box] === coords[2 * box + 1]) continue;
      this.#timelines.get(groupOf?.[box] ?? 0)?.add(
        layerOf?.[box] ?? 0,
        coords[2 * box],
        coords[2 * box + 1],
      );
    }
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
    this.#timelines.clear();
    this.held.forgetFinished();
  }

  /** The sample of all boxes, for a job without groups; nothing if there were none. */
  *sketch(): Work<Sketch | undefined> {
    if (this.held.read === 0) return undefined;
    yield* this.streaming.flush();
    return this.streaming.sketches[0];
  }
}
