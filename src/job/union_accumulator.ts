import { LimitError } from "../base/errors.ts";
import { andThen, type Work } from "../base/work.ts";
import { BoxStore } from "../geometry/box_store.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import type { IntervalStore } from "../geometry/interval_store.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { InputState } from "../input/state/input_state.ts";
import { measureByMethod } from "../methods/by_name.ts";
import { exactMeasurement, measureExactly } from "../methods/exact.ts";
import { UNION } from "../methods/exact/pivot.ts";
import { Sum } from "../methods/exact/sum.ts";
import { addLength } from "../methods/exact/track_totals.ts";
import { measureGroupsAtOnce } from "../methods/many_groups.ts";
import { emptyMeasurement, type Measurement } from "../methods/measurement.ts";
import { type PlannerJob, shareOf } from "../methods/planner.ts";
import type { Random } from "../sampling/random.ts";
import type { Sketch } from "../sampling/sketch.ts";
import { HeldBoxes } from "./held_boxes.ts";
import type { Keeper } from "./holding.ts";
import { noteEstimates, plannerJobOf } from "./job.ts";
import { mergedBatches } from "./merged_batches.ts";
import type { Settings } from "./options.ts";
import { classResults } from "./result.ts";
import { ResultList } from "./result_list.ts";
import { RunningResults } from "./running_results.ts";
import { Streaming } from "./streaming.ts";
import { randomOf, type Unions, UNIONS_PER_PAUSE } from "./unions.ts";

/** Made once the first box has fixed the axes. */
interface Parts {
  held: HeldBoxes;
  streaming: Streaming;
  running: RunningResults;
}

/**
 * Takes boxes as they arrive and measures them: all at once while they fit into memory, else block
 * by block.
 */
export class UnionAccumulator implements Keeper {
  readonly freesChromosomes = true;
  readonly #settings: Settings;
  readonly #input: InputState;
  #madeParts?: Parts;
  /** The length on the chromosomes that were freed. */
  readonly #finishedLength = new Sum();

  constructor(settings: Settings, input: InputState) {
    this.#settings = settings;
    this.#input = input;
  }

  get held(): HeldBoxes {
    return this.#parts.held;
  }

  get #parts(): Parts {
    if (this.#madeParts) return this.#madeParts;
    const { method, every, perClass, maxMemory, sorted } = this.#settings;
    // A running result would cost more with each piece of the union, and a sample's does not.
    const mayMerge = (method === "auto" || method === "exact") && every === undefined && !perClass;
    const held = new HeldBoxes(this.#input, maxMemory, {
      intervals: mayMerge ? "union" : undefined,
      keepsGroups: every !== undefined && !sorted,
    });
    const streaming = new Streaming(held, this.#settings, this.#input);
    return this.#madeParts = { held, streaming, running: new RunningResults(held) };
  }

  *add(batch: Batch, start: number, end: number): Work<number> {
    while (start < end) {
      const { held, streaming } = this.#parts;
      const next = held.add(batch, start, end, streaming.maxHeld);
      if (next === start && held.canFreeBefore(batch, start) && !this.#prefersSamples) break;
      if (next === start) yield* streaming.freeMemory();
      start = next;
    }
    return start;
  }

  /** Samples let a group come back, so they are the first choice unless the order is known. */
  get #prefersSamples(): boolean {
    const { held, streaming } = this.#parts;
    if (this.#settings.sorted || this.#input.groups.forgotten > 0) return false;
    return streaming.isPossible && !held.isFullOfGroups;
  }

  forgetFinished(): void {
    const { held, streaming, running } = this.#parts;
    if (held.isGrouped) streaming.sketches.splice(0, held.dueUnions);
    running.keep(undefined);
    held.forgetFinished();
  }

  addFinishedChromosomes(): void {
    const { intervals, finished } = this.held;
    for (const track of intervals!.tracksOf(0).slice(0, finished!.layers)) {
      addLength(intervals!.merged(track), this.#finishedLength);
    }
  }

  /** The sample of all boxes, for a job without groups; nothing if there were none. */
  *sketch(): Work<Sketch | undefined> {
    if (this.held.read === 0) return undefined;
    yield* this.#parts.streaming.flush();
    return this.#parts.streaming.sketches[0];
  }

  /** One result for each union whose answer is due, of the boxes so far. */
  *results(partial: boolean): Work<ResultList> {
    const settings = this.#settings;
    const input = this.#input;
    const { held, streaming, running } = this.#parts;
    if (held.read === 0 && input.groups.values.length === 0) return this.#emptyResults(partial);
    const job = plannerJobOf(settings, input, partial);
    const results = new ResultList(held.dueUnions, settings, input, partial, held.layers);
    if (held.intervals) return yield* this.#ofIntervals(held.intervals, job, results);
    yield* streaming.prepareResults(partial);
    if (streaming.isOn) running.keep(undefined);

    const unions = held.all;
    const volumes = yield* this.#measureAtOnce(unions, job, partial);
    const add = (union: number, measurement: Measurement): undefined =>
      this.#addResult(results, unions, union, measurement);
    yield* unions.each((union) => {
      const known = volumes?.[union]
        ? exactMeasurement(volumes[union], job)
        : running.validFor(union, partial);
      return known
        ? add(union, known)
        : andThen(this.#measure(unions, union, job), (found) => add(union, found));
    });
    // A result does not keep the tallies of its classes.
    if (partial && !settings.perClass) running.keep(results);
    if (held.unions > 1 && results.hasEstimates) noteEstimates({ settings, input });
    return results;
  }

  #emptyResults(partial: boolean): ResultList {
    const { discrete, perClass } = this.#settings;
    const results = new ResultList(1, this.#settings, this.#input, partial);
    results.add(emptyMeasurement(discrete), 0, 0, perClass ? [] : undefined);
    return results;
  }

  *#ofIntervals(intervals: IntervalStore, job: PlannerJob, results: ResultList): Work<ResultList> {
    const total = this.held.dueUnions;
    for (let union = 0; union < total; union++) {
      if (union % UNIONS_PER_PAUSE === 0) {
        yield { phase: total > 1 ? "groups" : "exact", done: union, total };
      }
      const length = new Sum();
      length.add(this.#finishedLength.value);
      for (const track of intervals.tracksOf(union)) addLength(intervals.merged(track), length);
      const measurement = (job.discrete ? Number.isSafeInteger : Number.isFinite)(length.value)
        ? exactMeasurement(length.value, job)
        : yield* this.#beyondDoubles(intervals, union, job);
      this.#input.rounding.check(union, length.value);
      results.add(measurement, this.held.readOf(union), intervals.classesOf(union));
    }
    return results;
  }

  #beyondDoubles(intervals: IntervalStore, union: number, job: PlannerJob): Work<Measurement> {
    if (this.#finishedLength.value !== 0) {
      throw new LimitError("the total is too large for --sorted; drop it");
    }
    const store = new BoxStore(1, { isLayered: job.layered });
    for (const batch of mergedBatches(intervals, [union])) {
      store.add(batch, 0, batch.count, Infinity);
    }
    return measureExactly(store.boxes, job, job);
  }

  /** The exact volumes of the groups that are small and new; 0 for the others. */
  *#measureAtOnce(
    { boxes, groups }: Unions,
    job: PlannerJob,
    partial: boolean,
  ): Work<Float64Array | undefined> {
    const { method } = this.#settings;
    const { streaming, running } = this.#parts;
    if (!groups || (method !== "auto" && method !== "exact")) return undefined;
    const isWanted = (group: number): boolean =>
      !streaming.hasSample(group) && !running.validFor(group, partial);
    const asked = { groups, question: UNION, isWanted, isExactAsked: method === "exact" };
    return (yield* measureGroupsAtOnce(boxes, asked, job))?.values;
  }

  *#measure(unions: Unions, union: number, job: PlannerJob): Work<Measurement> {
    const { method, seed } = this.#settings;
    const { streaming } = this.#parts;
    const size = unions.sizeOf(union);
    if (size === 0 && !streaming.sketches.at(union)?.drawn) return emptyMeasurement(job.discrete);
    if (method === "stream" || streaming.hasSample(union)) {
      const estimate = yield* streaming.measure(unions, union);
      const { value, exponent } = estimate.volume;
      const finished = timesPowerOfTwo(this.#finishedLength.value, -exponent);
      return { ...estimate, volume: { value: value + finished, exponent } };
    }
    const random = (): Random => randomOf(union, this.#input.groups, seed, "volume");
    const part = { share: shareOf(size, unions.boxes.count, job), random };
    return yield* measureByMethod(unions.boxesOf(union), method, job, part);
  }

  #addResult(
    results: ResultList,
    unions: Unions,
    union: number,
    measurement: Measurement,
  ): undefined {
    const { axes, rounding } = this.#input;
    const { volume: { value, exponent }, tallies } = measurement;
    if (!results.isPartial) rounding.check(union, timesPowerOfTwo(value, exponent));
    const perClass = this.#settings.perClass
      ? classResults(unions.boxesOf(union), axes.length, tallies)
      : undefined;
    results.add(measurement, this.#parts.held.readOf(union), unions.classesOf(union), perClass);
  }
}
