import { BoxvolError, demand } from "../base/errors.ts";
import { perform, performNow } from "../base/work.ts";
import { ObjectReader } from "../input/read_objects.ts";
import type { Box } from "../input/read_source.ts";
import { type Batch, Reading } from "../input/reading.ts";
import { Collector } from "./collector.ts";
import { noteEnd } from "./job.ts";
import { type Options, type Settings, settingsOf } from "./options.ts";
import type { Result } from "./result.ts";

/**
 * A union that is built up box by box. Its result is the one that `unionVolume` gives for the same boxes.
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
  readonly #reading: Reading;
  readonly #reader: ObjectReader;
  readonly #collector: Collector;
  /** Why no more can be done: the union is finished, or a failure has lost boxes. */
  #closedBy?: unknown;

  /** Checks the options at once. */
  constructor(options: Omit<Options, "groupBy" | "every"> = {}) {
    const settings = this.#settings = settingsOf(options);
    demand(
      settings.groupBy === undefined && settings.every === undefined,
      "a BoxUnion gives one result; call unionVolumes",
    );
    this.#reading = new Reading(settings);
    this.#reader = new ObjectReader(this.#reading);
    this.#collector = new Collector(settings, this.#reading);
  }

  /** Copies in one box, or a flat array of them. A bad box throws and is left out; those before it stay. */
  add(boxes: Box | Float64Array): this {
    if (this.#closedBy) throw this.#closedBy;
    this.#settings.signal?.throwIfAborted();
    if (this.#reader.isFull) this.#collect(this.#reader.take());
    if (boxes instanceof Float64Array) {
      for (const batch of this.#reader.addFlat(boxes)) this.#collect(batch);
    } else this.#reader.add(boxes);
    return this;
  }

  /** Measures the union. No box can be added afterwards. */
  async finish(): Promise<Result> {
    if (this.#closedBy) throw this.#closedBy;
    this.#collect(this.#reader.take());
    this.#closedBy = new BoxvolError("this union is finished; make a new BoxUnion");
    noteEnd(this.#reading, this.#collector.holding);
    const [result] = await perform(this.#collector.results(false), this.#settings);
    return result;
  }

  #collect(batch: Batch): void {
    try {
      performNow(this.#collector.add(batch, 0, batch.count));
    } catch (error) {
      throw this.#closedBy = error;
    }
  }
}
