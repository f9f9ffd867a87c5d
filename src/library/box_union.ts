import { BoxvolError, demand } from "../base/errors.ts";
import { perform, performNow } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { WaitingPoints } from "../input/read/auto_reference.ts";
import { ObjectReader } from "../input/read/object_reader.ts";
import type { Box } from "../input/read/source.ts";
import { InputState } from "../input/state/input_state.ts";
import { Driver } from "../job/driver.ts";
import { optionsFor } from "../job/job_of.ts";
import { type Options, type Settings, settingsOf } from "../job/options.ts";
import { VOLUME } from "../job/questions/volume.ts";
import type { Result } from "../job/result.ts";
import { inLibraryTerms, withLibraryErrors } from "../options/wording.ts";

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
  readonly #driver: Driver;
  readonly #waiting?: WaitingPoints;
  /** Why no more can be done: the union is finished, or a failure has lost boxes. */
  #closedBy?: unknown;

  /** Checks the options at once. */
  constructor(options: Omit<Options, "groupBy" | "every" | "threads" | "windows" | "grid"> = {}) {
    const settings = withLibraryErrors(() => settingsOf(optionsFor(VOLUME, options)));
    this.#settings = settings;
    demand(
      settings.groupBy.length === 0 && settings.every === undefined && !settings.perFile &&
        (settings.windows ?? settings.grid) === undefined,
      "a BoxUnion gives one result; call unionVolumes",
    );
    this.#input = new InputState(settings);
    this.#reader = new ObjectReader(this.#input);
    this.#driver = new Driver({ settings, input: this.#input, batches: [] }, VOLUME);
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

  /** Measures the union. No box can be added afterwards. */
  finish(): Promise<Result> {
    return this.#finish().catch((error) => {
      throw inLibraryTerms(error);
    });
  }

  async #finish(): Promise<Result> {
    if (this.#closedBy) throw this.#closedBy;
    for (const batch of this.#reader.values.finish()) this.#take(batch);
    for (const batch of this.#waiting?.boxes() ?? []) this.#collect(batch);
    this.#closedBy = new BoxvolError("this union is finished; make a new BoxUnion");
    const { held } = this.#driver.keeper;
    held.addEmptyGroups();
    this.#input.finish(held.flat);
    return await perform(this.#driver.firstRecord<Result>("last"), this.#settings);
  }

  #take(batch: Batch): void {
    if (this.#waiting) this.#waiting.add(batch);
    else this.#collect(batch);
  }

  #collect(batch: Batch): void {
    try {
      performNow(this.#driver.keeper.add(batch, 0, batch.count));
    } catch (error) {
      this.#closedBy = error;
      throw error;
    }
  }
}
