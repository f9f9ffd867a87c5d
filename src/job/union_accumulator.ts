import type { Buckets } from "../base/arrays.ts";
import { counted } from "../base/errors.ts";
import { workingMemory } from "../base/limits.ts";
import { within, type Work } from "../base/work.ts";
import type { Batch } from "../input/batches/batch.ts";
import { information } from "../input/meaning/note.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import type { InputState } from "../input/state/input_state.ts";
import { measureByClasses } from "../methods/classes.ts";
import { exactMeasurement, measureExactly } from "../methods/exact.ts";
import { UNION } from "../methods/exact/pivot.ts";
import { measureByKarpLuby } from "../methods/karp_luby.ts";
import { emptyMeasurement, type Measurement } from "../methods/measurement.ts";
import { measureByPaper } from "../methods/paper/measure.ts";
import { measureAutomatically, measureGroupsAtOnce, type PlannerJob } from "../methods/planner.ts";
import { absorbInBlocks, blockSize, volumeAtDensity } from "../methods/stream.ts";
import { Random } from "../sampling/random.ts";
import { Sketch, sketchBytes } from "../sampling/sketch.ts";
import { checkSamples, sketchCapacity } from "../sampling/tails.ts";
import { HeldBoxes, type HeldUnion, nameOf } from "./held_boxes.ts";
import { noteEstimates, plannerJobOf } from "./job.ts";
import type { Settings } from "./options.ts";
import { classResults } from "./result.ts";
import { ResultList } from "./result_list.ts";

/** A pause for each tiny group would cost more than measuring it. */
const GROUPS_PER_PAUSE = 256;
/**
 * With running results, `auto` streams from here on, so that each costs the same however long the
 * input gets.
 */
const MOST_REMEASURED = 1 << 16;

/**
 * Takes boxes as they arrive and measures them: all at once while they fit into memory, else block
 * by block.
 */
export class UnionAccumulator {
  held?: HeldBoxes;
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
    this.held ??= new HeldBoxes(this.#input, this.#settings.maxMemory);
    const held = this.held;
    while (start < end) {
      const next = held.add(batch, start, end, this.#mostHeld(held));
      if (next === start) yield* this.#makeRoom(held);
      start = next;
    }
  }

  /** Streams the boxes held, if the method may. */
  *#makeRoom(held: HeldBoxes): Work<void> {
    const { method } = this.#settings;
    if (method !== "auto" && method !== "stream") {
      throw held.tooManyBoxes(`--method ${method}`, "use --method stream");
    }
    const wasStreaming = this.#isStreaming;
    yield* within({ phase: "reading", done: held.read }, this.#flush(held));
    if (!wasStreaming) {
      const text = `${held.read} boxes fill --max-memory; going on with --method stream`;
      this.#input.note(information(text));
    }
  }

  /** Groups share a block, so they get all the room there is. */
  #mostHeld({ isGrouped, store }: HeldBoxes): number {
    return this.#isStreaming && !isGrouped ? blockSize(this.#capacity, store.dimensions) : Infinity;
  }

  /** Moves the boxes held into the samples. */
  *#flush(held: HeldBoxes): Work<void> {
    this.#checkRoomForSamples(held, held.unions);
    for (const union of held.eachUnion()) {
      this.#sketches[union.number] ??= this.#newSketch(union);
      yield* this.#absorb(this.#sketches[union.number], union);
    }
    held.store.clear(this.#mostHeld(held));
  }

  #samplesFit({ store }: HeldBoxes, count: number): boolean {
    return count * sketchBytes(this.#capacity, store.dimensions) <=
      workingMemory(this.#settings.maxMemory);
  }

  #checkRoomForSamples(held: HeldBoxes, count: number): void {
    if (this.#samplesFit(held, count)) return;
    checkSamples(this.#capacity, this.#settings);
    const bytes = count * sketchBytes(this.#capacity, held.store.dimensions);
    const subject = count > 1 ? `streaming ${counted(count, "group")}` : "streaming";
    const remedy = count > 1
      ? "raise --epsilon, or split the input by its group field"
      : "raise --epsilon";
    throw held.overBudget(
      `${subject} at --epsilon ${this.#settings.epsilon} needs`,
      bytes,
      remedy,
    );
  }

  #newSketch(union: HeldUnion): Sketch {
    return new Sketch(this.#capacity, this.held!.store.dimensions, this.#randomFor(union));
  }

  #absorb(sketch: Sketch, union: HeldUnion): Work<void> {
    const boxes = union.boxes();
    return absorbInBlocks(
      sketch,
      boxes,
      blockSize(this.#capacity, boxes.dimensions),
      this.#input.workers,
    );
  }

  #randomFor(union: HeldUnion): Random {
    return new Random(this.#settings.seed, "volume", nameOf(union));
  }

  /** The sample of all boxes, for a job without groups; nothing if there were none. */
  *sketch(): Work<Sketch | undefined> {
    if (this.held) yield* this.#flush(this.held);
    return this.#sketches[0];
  }

  /** One result for each union, of the boxes so far. */
  *results(partial: boolean): Work<ResultList> {
    if (!partial && this.#input.isGrouped && this.#input.groups.values.length > 0) {
      this.held ??= new HeldBoxes(this.#input, this.#settings.maxMemory);
      this.held.addEmptyGroups();
    }
    const { held } = this;
    const settings = this.#settings;
    const dimensions = held ? this.#input.axes.length : 0;
    const skipped = settings.onError === "skip" ? this.#input.skipped : undefined;
    const results = new ResultList(held?.unions ?? 1, settings, {
      partial,
      dimensions,
      skipped,
      reference: this.#input.space.reference,
      windowOf: (union) => this.#input.windowVolumeOf(union),
      unit: this.#input.space.unit,
    });
    if (!held) {
      results.add(emptyMeasurement(settings.discrete), {
        boxes: 0,
        classes: 0,
        perClass: settings.perClass ? [] : undefined,
      });
      return results;
    }
    const isLong = settings.method === "auto" && held.store.count > MOST_REMEASURED &&
      this.#samplesFit(held, 1);
    if (
      this.#sketches.length > 0 || partial && !held.isGrouped && (this.#isStreaming || isLong)
    ) {
      yield* this.#flush(held);
    }
    const groups = held.isGrouped ? held.groups : undefined;
    const job = plannerJobOf(settings, this.#input, partial);
    const volumes = groups && (yield* this.#measureAtOnce(held, groups, job, partial));
    let isEstimated = false;
    for (const union of held.eachUnion(groups)) {
      const progress = { phase: "groups", done: union.number, total: held.unions } as const;
      if (union.number % GROUPS_PER_PAUSE === GROUPS_PER_PAUSE - 1) yield progress;
      const volume = volumes?.[union.number] ?? 0;
      let measurement = this.#stillValid(union.number, held, partial);
      if (!measurement && volume > 0) measurement = exactMeasurement(volume, job);
      if (!measurement) {
        const work = this.#measure(union, held, job);
        measurement = yield* held.unions > 1 ? within(progress, work) : work;
      }
      if (partial) this.#earlier[union.number] = { read: union.read, measurement };
      const { value, exponent } = measurement.volume;
      if (!partial) this.#input.rounding.check(union.number, timesPowerOfTwo(value, exponent));
      isEstimated ||= measurement.method !== "exact";
      const { file, group, read, classes } = union;
      const perClass = settings.perClass
        ? classResults(union.boxes(), dimensions, measurement.tallies)
        : undefined;
      results.add(measurement, { file, group, boxes: read, classes, perClass });
    }
    if (isEstimated && held.unions > 1) noteEstimates({ settings, input: this.#input });
    return results;
  }

  /**
   * A running result for a union that has had no box since. The final one may be worth more work.
   */
  #stillValid(union: number, held: HeldBoxes, partial: boolean): Measurement | undefined {
    const earlier = this.#earlier.at(union);
    if (earlier?.read !== held.readOf(union) || this.#isStreaming) return undefined;
    return partial || earlier.measurement.method === "exact" ? earlier.measurement : undefined;
  }

  /** The exact volumes of the groups that are small and new; 0 for the others. */
  *#measureAtOnce(
    held: HeldBoxes,
    groups: Buckets,
    job: PlannerJob,
    partial: boolean,
  ): Work<Float64Array | undefined> {
    const { method } = this.#settings;
    const { boxes } = held.store;
    const mayBeExact = (method === "auto" || method === "exact") && !this.#isStreaming;
    if (!mayBeExact || boxes.dimensions === 1 || job.layered) return undefined;
    const isWanted = (group: number): boolean => !this.#stillValid(group, held, partial);
    return yield* measureGroupsAtOnce(
      boxes,
      { groups, question: UNION, isWanted, isExactAsked: method === "exact" },
      job,
    );
  }

  *#measure(union: HeldUnion, held: HeldBoxes, shared: PlannerJob): Work<Measurement> {
    const { method } = this.#settings;
    let sketch = this.#sketches.at(union.number);
    if (union.count === 0 && !sketch?.drawn) return emptyMeasurement(shared.discrete);
    if (this.#isStreaming) {
      if (!sketch) {
        this.#checkRoomForSamples(held, 1);
        sketch = this.#newSketch(union);
        yield* this.#absorb(sketch, union);
      }
      return { method: "stream", volume: volumeAtDensity(sketch), samples: sketch.drawn };
    }
    const boxes = union.boxes();
    const random = (): Random => this.#randomFor(union);
    if (method === "exact") return yield* measureExactly(boxes, shared, shared);
    if (method === "karp-luby") return yield* measureByKarpLuby(boxes, shared, random());
    if (method === "paper") return yield* measureByPaper(boxes, shared, random());
    if (method === "classes") return yield* measureByClasses(boxes, shared, random());
    return yield* measureAutomatically(boxes, shared, {
      share: union.count / held.store.count,
      random,
    });
  }
}
