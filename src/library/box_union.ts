import { BoxvolError, demand } from "../base/errors.ts";
import { perform, performNow, type Work } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { WaitingPoints } from "../input/read/auto_reference.ts";
import { ObjectReader } from "../input/read/object_reader.ts";
import type { Box } from "../input/read/source.ts";
import { InputState } from "../input/state/input_state.ts";
import { Driver } from "../job/driver.ts";
import { type History, newHistory } from "../job/history/history.ts";
import { checkSpace } from "../job/history/resume.ts";
import { historyOfUnion, restoreUnion } from "../job/history/single_union.ts";
import { historyIn, stateBytes } from "../job/history/state_file.ts";
import type { Job } from "../job/job.ts";
import { optionsFor } from "../job/job_of.ts";
import type { Options } from "../job/options.ts";
import { VOLUME } from "../job/questions/volume.ts";
import type { VolumeKeeper } from "../job/questions/volume_keeper.ts";
import type { Result } from "../job/result.ts";
import { type Settings, settingsOf } from "../job/settings.ts";
import { inLibraryTerms, withLibraryErrors } from "../options/wording.ts";
import { withoutCommandOptions } from "./with_job.ts";

/** As `finish`, without a pause. It is no method, so that the package does not export it. */
export let finishNow: (union: BoxUnion) => Result;

/** The options of one union. */
export type UnionOptions = Omit<
  Options,
  "groupBy" | "every" | "cumulative" | "last" | "threads" | "windows" | "grid"
>;

/**
 * A union that is built up box by box. Its result is the one that `unionVolume` gives for the same
 * boxes.
 *
 * @example
 * ```ts
 * import { BoxUnion } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const union = new BoxUnion();
 * for (let day = 0; day < 10; day++) union.add({ min: [day], max: [day + 3] });
 * assert.equal((await union.finish()).volume, 12);
 * ```
 */
export class BoxUnion {
  readonly #settings: Settings;
  readonly #input: InputState;
  readonly #reader: ObjectReader;
  readonly #job: Job;
  readonly #driver: Driver;
  /** The state that it was loaded from, and the runs that went into that. */
  #stored?: History;
  readonly #waiting?: WaitingPoints;
  /** Why no more can be done: the union is finished, or a failure has lost boxes. */
  #closedBy?: unknown;

  /** Checks the options at once. */
  constructor(options: UnionOptions = {}) {
    const settings = withLibraryErrors(() =>
      settingsOf(optionsFor(VOLUME, withoutCommandOptions(options)))
    );
    this.#settings = settings;
    demand(
      settings.groupBy.length === 0 && settings.every === undefined && !settings.perFile &&
        (settings.windows ?? settings.grid ?? settings.cumulative ?? settings.last) === undefined,
      "a BoxUnion gives one result; call unionVolumes",
    );
    this.#input = new InputState(settings);
    this.#reader = new ObjectReader(this.#input);
    this.#driver = new Driver(this.#job = { settings, input: this.#input, batches: [] }, VOLUME);
    this.#reader.values.takeSample([], false);
    if (settings.reference === "auto") {
      this.#waiting = new WaitingPoints(this.#input, settings.maxMemory);
    }
  }

  /**
   * Copies in one box, or a flat array of them. A bad box throws and is left out; those before it
   * stay.
   */
  add(boxes: Box | Float64Array | object): this {
    if (this.#closedBy) throw this.#closedBy;
    this.#settings.signal?.throwIfAborted();
    try {
      for (const batch of this.#reader.add(boxes) ?? []) this.#take(batch);
      this.#input.check();
    } catch (error) {
      throw inLibraryTerms(this.#input.advised(error));
    }
    return this;
  }

  /** The result for the boxes so far. After a few more, it costs little more than they add. */
  result(): Result {
    return withLibraryErrors(() => {
      this.#catchUp();
      return performNow(this.#driver.firstRecord<Result>("running"));
    });
  }

  /** The union as the bytes of a state, for `BoxUnion.load` or the command's `--state`. */
  save(): Uint8Array {
    return withLibraryErrors(() => {
      this.#catchUp();
      const history = { ...newHistory(), runs: this.#stored?.runs ?? 0 };
      return stateBytes(
        performNow(historyOfUnion(history, this.#job, this.#driver.keeper as VolumeKeeper)),
      );
    });
  }

  /** Goes on from a state. `options` may add to the stored ones, such as a seed, and must not differ. */
  static load(bytes: Uint8Array, options: UnionOptions = {}): BoxUnion {
    return withLibraryErrors(() => {
      const history = historyIn(bytes);
      const union = new BoxUnion({ ...history.options, ...options });
      performNow(restoreUnion(history, union.#job, union.#driver.keeper as VolumeKeeper));
      union.#stored = history;
      return union;
    });
  }

  #catchUp(): void {
    if (this.#closedBy) throw this.#closedBy;
    demand(!this.#waiting, "--reference auto is known only at the end; give it as numbers");
    for (const batch of this.#reader.values.records.flush()) this.#take(batch);
  }

  /** Measures the union. No box can be added afterwards. */
  finish(): Promise<Result> {
    return this.#finish().catch((error) => {
      throw inLibraryTerms(error);
    });
  }

  async #finish(): Promise<Result> {
    return await perform(this.#lastResult(), this.#settings);
  }

  static {
    finishNow = (union) => performNow(union.#lastResult());
  }

  *#lastResult(): Work<Result> {
    if (this.#closedBy) throw this.#closedBy;
    for (const batch of this.#reader.values.finish()) this.#take(batch);
    for (const batch of this.#waiting?.boxes() ?? []) this.#collect(batch);
    this.#closedBy = new BoxvolError("this union is finished; make a new BoxUnion");
    const { held } = this.#driver.keeper;
    held.addEmptyGroups();
    // A state's boxes were judged when they were read.
    if (!this.#stored || this.#input.counts.boxes > 0) this.#input.finish(held.flat);
    return yield* this.#driver.firstRecord<Result>("last");
  }

  #take(batch: Batch): void {
    if (this.#waiting) this.#waiting.add(batch);
    else this.#collect(batch);
  }

  #collect(batch: Batch): void {
    try {
      if (this.#stored) checkSpace(this.#stored, this.#input);
      performNow(this.#driver.keeper.add(batch, 0, batch.count));
    } catch (error) {
      this.#closedBy = error;
      throw error;
    }
  }
}
