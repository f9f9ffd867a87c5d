import { identity } from "../../base/arrays.ts";
import { counted, LimitError } from "../../base/errors.ts";
import { sizeText, workingMemory } from "../../base/limits.ts";
import { asStep, type Work } from "../../base/work.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import type { IntervalStore } from "../../geometry/interval_store.ts";
import { information } from "../../input/settings/note.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { restoreSample, type StoredSample } from "../../methods/history/period_sample.ts";
import { emptyMeasurement, type Measurement } from "../../methods/measurement.ts";
import { absorbInBlocks, blockSize, SMALL_BLOCK, volumeAtDensity } from "../../methods/stream.ts";
import { Sketch, sketchBytes } from "../../sampling/sketch.ts";
import { checkSamples, sketchCapacity } from "../../sampling/tails.ts";
import { type GroupedBoxes, randomOf } from "../grouped_boxes.ts";
import type { HeldBoxes } from "../held_boxes.ts";
import { mergedBatches } from "../merged_batches.ts";
import type { Settings } from "../settings.ts";

/**
 * With running results, `auto` streams from here on, so that each costs the same however long the
 * input gets.
 */
const MAX_REMEASURED = 1 << 16;

/** Decides when held boxes give way to samples, and keeps those. */
export class Streaming {
  /** Per union, the sample of the boxes that are no longer held. */
  readonly sketches: Sketch[] = [];
  /** The runs that a state has had. A fixed seed must not repeat their random numbers. */
  runs = 0;
  readonly #held: HeldBoxes;
  readonly #settings: Settings;
  readonly #input: InputState;
  #knownCapacity?: number;

  constructor(held: HeldBoxes, settings: Settings, input: InputState) {
    this.#held = held;
    this.#settings = settings;
    this.#input = input;
  }

  get isOn(): boolean {
    return this.#settings.method === "stream" || this.sketches.length > 0;
  }

  /** Whether the method allows samples, and one for each union fits. */
  get isPossible(): boolean {
    const { method } = this.#settings;
    return (method === "auto" || method === "stream") && this.#fit(this.#held.unions);
  }

  hasSample(union: number): boolean {
    return union < this.sketches.length;
  }

  get #capacity(): number {
    return this.#knownCapacity ??= sketchCapacity(this.#settings);
  }

  get #blockSize(): number {
    return blockSize(this.#capacity, this.#held.store.dimensions);
  }

  /** One streaming union holds a block at a time. Groups hold as many boxes as the budget allows. */
  get maxHeld(): number {
    if (!this.isOn || this.#held.isGrouped) return Infinity;
    return this.sketches[0]?.takesSmallBlocks ? SMALL_BLOCK : this.#blockSize;
  }

  /** For when no more boxes can be held. It refuses if the method must hold all. */
  *freeMemory(): Work<void> {
    const held = this.#held;
    const { method } = this.#settings;
    if (method !== "auto" && method !== "stream") {
      throw held.tooManyBoxes(`--method ${method}`, "use --method stream");
    }
    const wasOn = this.isOn;
    const work = held.intervals
      ? this.#giveUpIntervals(held.intervals)
      : this.sketches.length > 0 && !held.isGrouped
      ? this.#absorbBlock()
      : this.flush();
    yield* asStep({ phase: "reading", done: held.read }, work);
    if (wasOn) return;
    this.#input.note(
      information(`${held.read} boxes fill --max-memory; going on with --method stream`),
    );
  }

  /** Brings the samples up to date, if results are to come from them. */
  *prepareResults(partial: boolean): Work<void> {
    const { store, isGrouped } = this.#held;
    const isLong = this.#settings.method === "auto" && this.#settings.every !== undefined &&
      store.count > MAX_REMEASURED &&
      this.#fit(1);
    // The groups that came after the last sample need none, if there is no memory for theirs.
    const hasSamples = this.sketches.length > 0 && this.isPossible && !this.#settings.sorted;
    if (hasSamples || (partial && !isGrouped && (this.isOn || isLong))) {
      yield* this.flush();
    }
  }

  /** For intervals whose union has too many pieces. They go on as boxes. */
  *#giveUpIntervals(intervals: IntervalStore): Work<void> {
    const held = this.#held;
    this.#checkMemoryFor(held.unions);
    held.intervals = undefined;
    for (const batch of mergedBatches(intervals, identity(held.unions))) {
      held.store.add(batch, 0, batch.count, Infinity);
      if (held.store.count >= Math.min(held.capacity, this.#blockSize)) yield* this.flush();
    }
    yield* this.flush();
  }

  /** For the one union of a stream that goes on. */
  *#absorbBlock(): Work<void> {
    const { store } = this.#held;
    if (store.count > 0) yield* this.sketches[0].absorb(store.boxes, this.#input.workers);
    store.clearBoxes(this.#blockSize);
  }

  /** Moves the boxes held into the samples. */
  *flush(): Work<void> {
    const unions = this.#held.grouped();
    this.#checkMemoryFor(unions.count);
    for (let union = 0; union < unions.count; union++) {
      this.sketches[union] ??= this.#newSketch(union);
      yield* absorbInBlocks(
        this.sketches[union],
        unions.boxesOf(union),
        this.#blockSize,
        this.#input.workers,
      );
    }
    this.#held.store.clear(this.maxHeld);
  }

  /** A union whose boxes are all still held has its sample only for as long as this takes. */
  *measure(unions: GroupedBoxes, union: number): Work<Measurement> {
    let sketch = this.sketches.at(union);
    if (unions.sizeOf(union) === 0 && !sketch?.drawn && !sketch?.count) {
      return emptyMeasurement(this.#settings.discrete);
    }
    if (!sketch) this.#checkMemoryFor(1);
    sketch ??= this.#newSketch(union);
    yield* absorbInBlocks(sketch, unions.boxesOf(union), this.#blockSize, this.#input.workers);
    const { value, exponent } = volumeAtDensity(sketch);
    // Chromosomes that ended before the intervals gave way to a sample were measured exactly.
    const finished = timesPowerOfTwo(this.#held.finishedSums[0]?.value ?? 0, -exponent);
    return {
      method: "stream",
      volume: { value: value + finished, exponent },
      samples: sketch.drawn,
    };
  }

  /** For one union, which goes on from a stored sample. */
  restore(sample: StoredSample): void {
    restoreSample(this.sketches[0] = this.#newSketch(0), sample);
  }

  #newSketch(union: number): Sketch {
    const random = randomOf(
      union,
      this.#input.groups,
      this.#settings.seed,
      this.runs > 0 ? `volume after ${this.runs} runs` : "volume",
    );
    return new Sketch(this.#capacity, this.#held.store.dimensions, random);
  }

  #bytesOf(samples: number): number {
    return samples * sketchBytes(this.#capacity, this.#held.store.dimensions);
  }

  #fit(samples: number): boolean {
    return this.#bytesOf(samples) <= workingMemory(this.#settings.maxMemory);
  }

  #checkMemoryFor(samples: number): void {
    if (this.#fit(samples)) return;
    const settings = this.#settings;
    checkSamples(this.#capacity, settings);
    if (samples > 1 && this.#fit(1)) {
      const subject = `${
        counted(samples, "group")
      } are too many to keep a sample of each, and their boxes fill`;
      throw this.#held.refusal(subject, "spread the groups over a cluster with dask_driver.py");
    }
    throw new LimitError(
      `streaming at --epsilon ${settings.epsilon} needs ${sizeText(this.#bytesOf(1))} of memory, ` +
        "which is past --max-memory; raise that, or raise --epsilon",
    );
  }
}
