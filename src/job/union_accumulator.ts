import { andThen, type Work } from "../base/work.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import type { Batch } from "../input/batch/batch.ts";
import type { InputState } from "../input/state/input_state.ts";
import { measureByClasses } from "../methods/classes.ts";
import { exactMeasurement, measureExactly } from "../methods/exact.ts";
import { UNION } from "../methods/exact/pivot.ts";
import { measureByKarpLuby } from "../methods/karp_luby.ts";
import { measureGroupsAtOnce } from "../methods/many_groups.ts";
import { emptyMeasurement, type Measurement } from "../methods/measurement.ts";
import { measureByPaper } from "../methods/paper/measure.ts";
import { measureAutomatically, type PlannerJob } from "../methods/planner.ts";
import type { Random } from "../sampling/random.ts";
import type { Sketch } from "../sampling/sketch.ts";
import { HeldBoxes } from "./held_boxes.ts";
import { noteEstimates, plannerJobOf } from "./job.ts";
import type { Settings } from "./options.ts";
import { classResults } from "./result.ts";
import { ResultList } from "./result_list.ts";
import { RunningResults } from "./running_results.ts";
import { Streaming } from "./streaming.ts";
import { randomOf, type Unions } from "./unions.ts";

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
export class UnionAccumulator {
  readonly #settings: Settings;
  readonly #input: InputState;
  #madeParts?: Parts;

  constructor(settings: Settings, input: InputState) {
    this.#settings = settings;
    this.#input = input;
  }

  get held(): HeldBoxes | undefined {
    return this.#madeParts?.held;
  }

  get #parts(): Parts {
    if (this.#madeParts) return this.#madeParts;
    const held = new HeldBoxes(this.#input, this.#settings.maxMemory);
    const streaming = new Streaming(held, this.#settings, this.#input);
    return this.#madeParts = { held, streaming, running: new RunningResults(held) };
  }

  /** Takes the boxes of `batch` from `start` up to `end`. */
  *add(batch: Batch, start: number, end: number): Work<void> {
    while (start < end) {
      const { held, streaming } = this.#parts;
      const next = held.add(batch, start, end, streaming.mostHeld);
      if (next === start) yield* streaming.freeMemory();
      start = next;
    }
  }

  /** The sample of all boxes, for a job without groups; nothing if there were none. */
  *sketch(): Work<Sketch | undefined> {
    if (!this.held) return undefined;
    yield* this.#parts.streaming.flush();
    return this.#parts.streaming.sketches[0];
  }

  /** One result for each union, of the boxes so far. */
  *results(partial: boolean): Work<ResultList> {
    const settings = this.#settings;
    const input = this.#input;
    if (!this.held && input.groups.values.length === 0) return this.#emptyResults(partial);
    const { held, streaming, running } = this.#parts;
    if (!partial) held.addEmptyGroups();
    yield* streaming.prepareResults(partial);
    if (streaming.isOn) running.keep(undefined);

    const unions = held.all;
    const job = plannerJobOf(settings, input, partial);
    const volumes = yield* this.#measureAtOnce(unions, job, partial);
    const results = new ResultList(unions.count, settings, input, partial, held.layers);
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
    if (unions.count > 1 && results.hasEstimates) noteEstimates({ settings, input });
    return results;
  }

  #emptyResults(partial: boolean): ResultList {
    const { discrete, perClass } = this.#settings;
    const results = new ResultList(1, this.#settings, this.#input, partial);
    results.add(emptyMeasurement(discrete), 0, 0, perClass ? [] : undefined);
    return results;
  }

  /** The exact volumes of the groups that are small and new; 0 for the others. */
  *#measureAtOnce(
    { boxes, groups }: Unions,
    job: PlannerJob,
    partial: boolean,
  ): Work<Float64Array | undefined> {
    const { method } = this.#settings;
    const { streaming, running } = this.#parts;
    if (!groups || streaming.isOn || (method !== "auto" && method !== "exact")) return undefined;
    const isWanted = (group: number): boolean => !running.validFor(group, partial);
    const asked = { groups, question: UNION, isWanted, isExactAsked: method === "exact" };
    return (yield* measureGroupsAtOnce(boxes, asked, job))?.values;
  }

  *#measure(unions: Unions, union: number, job: PlannerJob): Work<Measurement> {
    const { method, seed } = this.#settings;
    const { streaming } = this.#parts;
    const size = unions.sizeOf(union);
    if (size === 0 && !streaming.sketches.at(union)?.drawn) return emptyMeasurement(job.discrete);
    if (streaming.isOn) return yield* streaming.measure(unions, union);
    const boxes = unions.boxesOf(union);
    const random = (): Random => randomOf(union, this.#input.groups, seed, "volume");
    if (method === "exact") return yield* measureExactly(boxes, job, job);
    if (method === "karp-luby") return yield* measureByKarpLuby(boxes, job, random());
    if (method === "paper") return yield* measureByPaper(boxes, job, random());
    if (method === "classes") return yield* measureByClasses(boxes, job, random());
    return yield* measureAutomatically(boxes, job, { share: size / unions.boxes.count, random });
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
