import type { Buckets } from "../base/arrays.ts";
import { counted } from "../base/errors.ts";
import { within, type Work } from "../base/work.ts";
import type { Batch } from "../input/batch.ts";
import type { InputState } from "../input/input_state.ts";
import { measureByClasses } from "../methods/classes.ts";
import { exactMeasurement, measureExactly } from "../methods/exact.ts";
import { measureByKarpLuby } from "../methods/karp_luby.ts";
import { emptyMeasurement, type Measurement } from "../methods/measurement.ts";
import {
  LEAST_GROUPS_AT_ONCE,
  measureAutomatically,
  measureGroupsAtOnce,
  type PlannerJob,
} from "../methods/planner.ts";
import { absorbInBlocks, blockSize, volumeAtDensity } from "../methods/stream.ts";
import { Random } from "../sampling/random.ts";
import { Sketch, sketchBytes } from "../sampling/sketch.ts";
import { checkSamples, sketchCapacity } from "../sampling/tails.ts";
import { type HeldUnion, Holding, nameOf } from "./holding.ts";
import { type Settings, workingMemory } from "./options.ts";
import { classResults } from "./result.ts";
import { ResultList } from "./result_list.ts";

const GROUPS_PER_PAUSE = 256;
/** With running results, `auto` streams from here on, so that each costs the same however long the input gets. */
const MOST_REMEASURED = 1 << 16;

/** Takes boxes as they arrive and measures them: all at once while they fit into memory, else block by block. */
export class Collector {
  holding?: Holding;
  readonly #settings: Settings;
  readonly #input: InputState;
  /** Per union, the sample of the boxes that are no longer held. Not empty once the job streams. */
  readonly #sketches: Sketch[] = [];
  /** Per union, its last running result and the boxes read by then. */
  readonly #earlier: { read: number; measurement: Measurement }[] = [];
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
      workingMemory(this.#settings.maxMemory);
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
    return new Sketch(this.#capacity, this.holding!.store.dimensions, this.#randomFor(union));
  }

  #absorb(sketch: Sketch, union: HeldUnion): Work<void> {
    const boxes = union.boxes();
    return absorbInBlocks(
      sketch,
      boxes,
      blockSize(this.#capacity, boxes.dimensions),
      this.#input.crew,
    );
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
    const groups = holding.isGrouped ? holding.groups : undefined;
    const job = this.#plannerJob(partial);
    const volumes = groups && (yield* this.#measureAtOnce(holding, groups, job, partial));
    let isEstimated = false;
    for (const union of holding.eachUnion(groups)) {
      const progress = { phase: "groups", done: union.number, total: holding.unions } as const;
      if (union.number % GROUPS_PER_PAUSE === GROUPS_PER_PAUSE - 1) yield progress;
      const volume = volumes?.[union.number] ?? 0;
      let measurement = this.#stillValid(union.number, holding, partial);
      if (!measurement && volume > 0) measurement = exactMeasurement(volume, job);
      if (!measurement) {
        const work = this.#measure(union, holding, job);
        measurement = yield* holding.unions > 1 ? within(progress, work) : work;
      }
      if (partial) this.#earlier[union.number] = { read: union.read, measurement };
      isEstimated ||= measurement.method !== "exact";
      const { file, group, read, classes } = union;
      const perClass = settings.perClass
        ? classResults(union.boxes(), dimensions, measurement.tallies)
        : undefined;
      results.add(measurement, { file, group, boxes: read, classes, perClass });
    }
    if (isEstimated && holding.unions > 1) this.#noteEstimates();
    return results;
  }

  #noteEstimates(): void {
    this.#input.noteOnJob(
      `some results are estimates, so differences of less than --epsilon (${this.#settings.epsilon}) ` +
        "between them mean nothing; --method exact ranks them surely",
    );
  }

  /** A running result for a union that has had no box since. The final one may be worth more work. */
  #stillValid(union: number, holding: Holding, partial: boolean): Measurement | undefined {
    const earlier = this.#earlier.at(union);
    if (earlier?.read !== holding.readOf(union) || this.#isStreaming) return undefined;
    return partial || earlier.measurement.method === "exact" ? earlier.measurement : undefined;
  }

  #plannerJob(partial: boolean): PlannerJob {
    const { epsilon, delta, perClass, discrete = false, maxMemory, isEpsilonGiven } =
      this.#settings;
    const { isLayered: layered, crew: workers } = this.#input;
    const memory = workingMemory(maxMemory);
    return {
      epsilon,
      delta,
      perClass,
      discrete,
      layered,
      memory,
      workers,
      prefersExact: !isEpsilonGiven && !partial,
    };
  }

  /** The exact volumes of the groups that are small and new; 0 for the others. */
  *#measureAtOnce(
    holding: Holding,
    groups: Buckets,
    job: PlannerJob,
    partial: boolean,
  ): Work<Float64Array | undefined> {
    const { method } = this.#settings;
    const { boxes } = holding.store;
    const mayBeExact = (method === "auto" || method === "exact") && !this.#isStreaming;
    if (!mayBeExact || boxes.count === 0 || boxes.dimensions === 1 || job.layered) return undefined;
    if (holding.unions < LEAST_GROUPS_AT_ONCE) return undefined;
    const isWanted = (group: number): boolean => !this.#stillValid(group, holding, partial);
    return yield* measureGroupsAtOnce(
      boxes,
      { groups, isWanted, isExactAsked: method === "exact" },
      job,
    );
  }

  *#measure(union: HeldUnion, holding: Holding, shared: PlannerJob): Work<Measurement> {
    const { method } = this.#settings;
    let sketch = this.#sketches.at(union.number);
    if (union.count === 0 && !sketch?.drawn) return emptyMeasurement(shared.discrete);
    if (this.#isStreaming) {
      if (!sketch) {
        this.#checkRoomForSamples(holding, 1);
        sketch = this.#newSketch(union);
        yield* this.#absorb(sketch, union);
      }
      return { method: "stream", volume: volumeAtDensity(sketch), samples: sketch.drawn };
    }
    const boxes = union.boxes();
    const random = (): Random => this.#randomFor(union);
    if (method === "exact") return yield* measureExactly(boxes, shared, shared);
    if (method === "karp-luby") return yield* measureByKarpLuby(boxes, shared, random());
    if (method === "classes") return yield* measureByClasses(boxes, shared, random());
    return yield* measureAutomatically(boxes, shared, {
      share: union.count / holding.store.count,
      random,
    });
  }
}
