import { counted } from "../base/errors.ts";
import { MEBIBYTE } from "../base/limits.ts";
import { within, type Work } from "../base/work.ts";
import type { Batch } from "../input/batch.ts";
import type { InputState } from "../input/input_state.ts";
import { measureAutomatically, START_STEPS } from "../methods/auto.ts";
import { measureByClasses, planClasses } from "../methods/classes.ts";
import { measureExactly } from "../methods/exact.ts";
import { measureByKarpLuby } from "../methods/karp_luby.ts";
import { emptyMeasurement, type Measurement } from "../methods/measurement.ts";
import { absorbInBlocks, blockSize, volumeAtDensity } from "../methods/stream.ts";
import { Random } from "../sampling/random.ts";
import { Sketch, sketchBytes } from "../sampling/sketch.ts";
import { checkSamples, sketchCapacity } from "../sampling/tails.ts";
import { type HeldUnion, Holding, nameOf } from "./holding.ts";
import type { Settings } from "./options.ts";
import { classResults } from "./result.ts";
import { ResultList } from "./result_list.ts";

/** Samples may always take this much, however small the budget for boxes is. */
const LEAST_SAMPLE_ALLOWANCE = 16 * MEBIBYTE;
/** With running results, `auto` streams from here on, so that each costs the same however long the input gets. */
const MOST_REMEASURED = 1 << 16;

/** Takes boxes as they arrive and measures them: all at once while they fit into memory, else block by block. */
export class Collector {
  holding?: Holding;
  readonly #settings: Settings;
  readonly #input: InputState;
  /** Per union, the sample of the boxes that are no longer held. Not empty once the job streams. */
  readonly #sketches: Sketch[] = [];
  #knownCapacity?: number;

  constructor(settings: Settings, input: InputState) {
    this.#settings = settings;
    this.#input = input;
  }

  get #capacity(): number {
    return this.#knownCapacity ??= sketchCapacity(this.#settings);
  }

  get #isStreaming(): boolean {
    return this.#settings.method === "stream" || this.#sketches.length > 0;
  }

  /** Takes the boxes of `batch` from `start` up to `end`. */
  *add(batch: Batch, start: number, end: number): Work<void> {
    if (start === end) return;
    const holding = this.holding ??= new Holding(this.#input, this.#settings.maxMemory);
    for (let next; start < end; start = next) {
      if ((next = holding.add(batch, start, end, this.#mostHeld(holding))) > start) continue;
      const { method } = this.#settings;
      if (method !== "auto" && method !== "stream") {
        throw holding.tooManyBoxes(`--method ${method}`, "use --method stream");
      }
      const wasStreaming = this.#isStreaming;
      yield* within({ phase: "reading", done: holding.read }, this.#flush(holding));
      if (!wasStreaming) {
        this.#input.note(
          `${holding.read} boxes fill --max-memory; going on with --method stream`,
        );
      }
    }
  }

  /** Groups share a block, so they get all the room there is. */
  #mostHeld({ isGrouped, store }: Holding): number {
    return this.#isStreaming && !isGrouped ? blockSize(this.#capacity, store.dimensions) : Infinity;
  }

  /** Moves the boxes held into the samples. */
  *#flush(holding: Holding): Work<void> {
    this.#checkRoomForSamples(holding, holding.unions);
    for (const union of holding.eachUnion()) {
      yield* this.#absorb(this.#sketches[union.number] ??= this.#newSketch(union), union);
    }
    holding.store.clear(this.#mostHeld(holding));
  }

  #samplesFit({ store }: Holding, count: number): boolean {
    return count * sketchBytes(this.#capacity, store.dimensions) <=
      Math.max(this.#settings.maxMemory, LEAST_SAMPLE_ALLOWANCE);
  }

  #checkRoomForSamples(holding: Holding, count: number): void {
    if (this.#samplesFit(holding, count)) return;
    checkSamples(this.#capacity, this.#settings);
    const bytes = count * sketchBytes(this.#capacity, holding.store.dimensions);
    const subject = count > 1 ? `streaming ${counted(count, "group")}` : "streaming";
    const remedy = count > 1
      ? "raise --epsilon, or split the input by its group field"
      : "raise --epsilon";
    throw holding.overBudget(
      `${subject} at --epsilon ${this.#settings.epsilon} needs`,
      bytes,
      remedy,
    );
  }

  #newSketch(union: HeldUnion): Sketch {
    return new Sketch(this.#capacity, union.boxes.dimensions, this.#randomFor(union));
  }

  #absorb(sketch: Sketch, { boxes }: HeldUnion): Work<void> {
    return absorbInBlocks(sketch, boxes, blockSize(this.#capacity, boxes.dimensions));
  }

  #randomFor(union: HeldUnion): Random {
    return new Random(this.#settings.seed, "volume", nameOf(union));
  }

  /** The sample of all boxes, for a job without groups; nothing if there were none. */
  *sketch(): Work<Sketch | undefined> {
    if (this.holding) yield* this.#flush(this.holding);
    return this.#sketches[0];
  }

  /** One result for each union, of the boxes so far. */
  *results(partial: boolean): Work<ResultList> {
    if (!partial && this.#settings.perFile && this.#input.groups.values.length > 0) {
      this.holding ??= new Holding(this.#input, this.#settings.maxMemory);
      this.holding.addEmptyGroups();
    }
    const { holding } = this,
      settings = this.#settings,
      dimensions = holding ? this.#input.axes.length : 0;
    const skipped = settings.onError === "skip" ? this.#input.skipped : undefined;
    const results = new ResultList(holding?.unions ?? 1, settings, {
      partial,
      dimensions,
      skipped,
      reference: this.#input.reference,
    });
    if (!holding) {
      results.add(emptyMeasurement(settings.discrete), {
        boxes: 0,
        classes: 0,
        perClass: settings.perClass ? [] : undefined,
      });
      return results;
    }
    const isLong = settings.method === "auto" && holding.store.count > MOST_REMEASURED &&
      this.#samplesFit(holding, 1);
    if (
      this.#sketches.length > 0 || partial && !holding.isGrouped && (this.#isStreaming || isLong)
    ) {
      yield* this.#flush(holding);
    }
    for (const union of holding.eachUnion()) {
      const work = this.#measure(union, holding),
        progress = { phase: "groups", done: union.number, total: holding.unions } as const;
      if (union.number % 256 === 255) yield progress;
      const measurement = yield* holding.unions > 1 ? within(progress, work) : work;
      const perClass = settings.perClass
        ? classResults(union.boxes, dimensions, measurement.tallies)
        : undefined;
      results.add(measurement, {
        group: union.group,
        file: union.file,
        boxes: union.read,
        classes: union.classes,
        perClass,
      });
    }
    return results;
  }

  *#measure(union: HeldUnion, holding: Holding): Work<Measurement> {
    const { boxes } = union,
      { method, epsilon, delta, discrete = false, perClass = false } = this.#settings;
    let sketch = this.#sketches.at(union.number);
    if (boxes.count === 0 && !sketch?.drawn) return emptyMeasurement(discrete);
    if (this.#isStreaming) {
      if (!sketch) {
        this.#checkRoomForSamples(holding, 1);
        yield* this.#absorb(sketch = this.#newSketch(union), union);
      }
      return { method: "stream", volume: volumeAtDensity(sketch), samples: sketch.drawn };
    }
    const random = (): Random => this.#randomFor(union),
      layered = this.#input.isLayered;
    const job = {
      epsilon,
      delta,
      discrete,
      layered,
      random,
      startSteps: START_STEPS / holding.unions,
    };
    if (method === "auto") return yield* measureAutomatically(boxes, job);
    if (method === "exact") return (yield* measureExactly(boxes, job, Infinity))!;
    if (method === "karp-luby") return yield* measureByKarpLuby(boxes, job, random());
    return yield* measureByClasses(yield* planClasses(boxes, job, random()), perClass);
  }
}
