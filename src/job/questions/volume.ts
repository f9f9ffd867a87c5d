// The volume of each union.

import { LimitError } from "../../base/errors.ts";
import { done, type Work } from "../../base/work.ts";
import { BoxStore } from "../../geometry/box_store.ts";
import type { ClassifiedBoxes } from "../../geometry/boxes.ts";
import { HUGE, TINY } from "../../geometry/volumes.ts";
import { measureByMethod } from "../../methods/by_name.ts";
import { SECOND } from "../../methods/costs.ts";
import { measureExactly } from "../../methods/exact.ts";
import { UNION } from "../../methods/exact/pivot.ts";
import { Sum } from "../../methods/exact/sum.ts";
import { addLength, CoverageIndex } from "../../methods/exact/track_totals.ts";
import { additionOf } from "../../methods/history/addition.ts";
import { checkLength } from "../../methods/questions.ts";
import type { RecursionQuestion } from "../../threads/cell_kernel.ts";
import type { Needs } from "../held_boxes.ts";
import { type Job, plannerJobOf } from "../job.ts";
import { mergedBatches } from "../merged_batches.ts";
import type {
  Aggregate,
  Listing,
  Question,
  Rows,
  TrackIntervals,
  UnionTurn,
  WindowIndex,
} from "../question.ts";
import { type ClassResult, classResults } from "../result.ts";
import type { Settings } from "../settings.ts";
import { ABSENT, coded, type Column, numbers } from "../table.ts";
import type { Found, Totals } from "../totals.ts";
import type { Unions } from "../unions.ts";
import { checkSeriesOptions, SeriesListing } from "./series.ts";
import { foundVolume, sumOfVolumes, type VolumeDetail, volumeRows } from "./volume_fields.ts";
import { VolumeKeeper } from "./volume_keeper.ts";

export const VOLUME: Question = {
  name: "volume",
  takes: [
    "input",
    "space",
    "groups",
    "accuracy",
    "limits",
    "method",
    "perClass",
    "history",
    "windows",
    "grid",
    "output",
    "results",
  ],
  // Only these methods, and only for the plain volume, need no boxes.
  wants(settings): ReturnType<Required<Question>["wants"]> {
    const { method, every, perClass, within, windows, grid, cumulative, history } = settings;
    checkSeriesOptions(settings);
    const isPlain = (every ?? within ?? windows ?? grid ?? cumulative ?? history) === undefined;
    return {
      takesFormulas: mayBeExact(method) && isPlain && !perClass,
      label: cumulative,
      labelsPeriods: cumulative !== undefined,
    };
  },
  begin(job): Aggregate | Listing {
    if ((job.settings.cumulative ?? job.settings.history) !== undefined) {
      return new SeriesListing(job);
    }
    return job.windows ? new WindowVolumes(job) : new GroupVolumes(job);
  },
};

/** Each new box costs two passes over the others. For more, measuring all anew is quicker. */
const MAX_ADDED_BOXES = 128;
/** What one of them may take: a part of what an estimate of all would. */
const ADDITION_STEPS = SECOND / 200;

function mayBeExact(method: Settings["method"]): boolean {
  return method === "auto" || method === "exact";
}

/** What the volumes of groups and of windows share. */
abstract class Volumes implements Aggregate<VolumeDetail> {
  abstract needs: Needs;
  abstract rowsOf(totals: Totals<VolumeDetail>, unions: Unions): Rows;

  constructor(readonly job: Job) {}

  recursion(): RecursionQuestion {
    return UNION;
  }

  *ofBoxes(boxes: ClassifiedBoxes, { job, share, random }: UnionTurn): Work<Found<VolumeDetail>> {
    const method = this.job.settings.method as Exclude<Settings["method"], "stream">;
    const turn = { share, random: () => random("volume") };
    return foundVolume(yield* measureByMethod(boxes, method, job, turn));
  }

  sumOf(layers: Found<VolumeDetail>[]): Found<VolumeDetail> {
    return sumOfVolumes(layers, this.job.settings.discrete ?? false);
  }

  ofTrack(track: TrackIntervals, sums: Sum[]): void {
    addLength(track.merged(), sums[0] ??= new Sum());
  }
}

class WindowVolumes extends Volumes {
  /** Merged intervals would no longer tell how many overlap a window. */
  readonly needs: Needs = {
    intervals: mayBeExact(this.job.settings.method) ? "depth" : undefined,
    depth: 1,
    tellsParts: true,
  };
  readonly #index = new CoverageIndex();

  /** A window on intervals has two numbers: its covered length, and the intervals that it meets. */
  indexOf(track: TrackIntervals): WindowIndex {
    this.#index.load(track.sorted());
    return this;
  }

  measure(low: number, high: number, totals: Totals, union: number): void {
    const length = this.#index.lengthWithin(low, high);
    if (this.job.settings.discrete && length > Number.MAX_SAFE_INTEGER) checkLength(Infinity);
    const at = totals.reserve(union, 2);
    totals.values[at] = length;
    totals.values[at + 1] = this.#index.overlapping;
  }

  rowsOf(totals: Totals<VolumeDetail>, { records, windows }: Unions): Rows {
    const boxes = numbers(records ? Float64Array.from(records) : totals.column(1));
    return volumeRows(totals, { ...this.job.settings, boxes, dimensions: windows!.dimensions });
  }
}

class GroupVolumes extends Volumes {
  readonly answersNoGroups = true;
  readonly needs: Needs;
  readonly keeper: VolumeKeeper;
  /** Per union, while its running results are exact: the volume of its first `count` solid boxes. */
  readonly #exactSoFar = new Map<number, { count: number; volume: Sum }>();
  /** The last running results, and how many boxes each of their unions had. */
  #running?: { totals: Totals<VolumeDetail>; boxes: Float64Array; forgotten: number };

  constructor(job: Job) {
    super(job);
    const { method, every, perClass, sorted } = job.settings;
    const mayMerge = mayBeExact(method) && !perClass;
    this.needs = {
      intervals: mayMerge ? "union" : undefined,
      keepsGroups: every !== undefined && !sorted,
    };
    this.keeper = new VolumeKeeper(job, this.needs);
  }

  keptAnswer(union: number, unions: Unions): Work<Found<VolumeDetail>> | undefined {
    const { formulas, streaming } = this.keeper;
    if (formulas.areThere) return this.#found(formulas.measurementOf(union));
    if (streaming.hasSample(union) || this.job.settings.method === "stream") {
      return this.#found(streaming.measure(unions.boxes!, union));
    }
    const last = this.#running;
    if (last?.boxes[union] !== unions.held.readOf(union) || streaming.isOn) return undefined;
    if (last.forgotten !== this.job.input.groups.forgotten) return undefined;
    const samples = last.totals.samplesOf(union);
    // A final result may be worth more work than the running estimate got.
    if (samples !== undefined && !unions.isPartial) return undefined;
    return done({
      numbers: last.totals.numbersOf(union),
      samples,
      detail: last.totals.details.get(union),
    });
  }

  runningLength(union: number, { isPartial }: Unions): number | undefined {
    return isPartial ? this.keeper.runningLength(union) : undefined;
  }

  /** A running result is the last exact one, and what each of a few new boxes adds to it. */
  override *ofBoxes(boxes: ClassifiedBoxes, turn: UnionTurn): Work<Found<VolumeDetail>> {
    const { union, unions, job } = turn;
    const { method, perClass } = this.job.settings;
    if (!unions.isPartial || unions.wholeOf || !mayBeExact(method) || perClass) {
      return yield* super.ofBoxes(boxes, turn);
    }
    const key = union + this.job.input.groups.forgotten;
    const known = this.#exactSoFar.get(key);
    const allowance = method === "exact" ? Infinity : ADDITION_STEPS;
    while (known && known.count < boxes.count && boxes.count - known.count <= MAX_ADDED_BOXES) {
      const added = yield* additionOf(boxes, known.count, job, allowance);
      if (added === undefined) break;
      known.volume.add(added);
      known.count++;
    }
    const maximum = job.discrete ? Number.MAX_SAFE_INTEGER / 2 : HUGE;
    if (known?.count === boxes.count && known.volume.value < maximum) {
      return { numbers: [known.volume.value] };
    }
    const found = yield* super.ofBoxes(boxes, turn);
    this.#exactSoFar.delete(key);
    if (found.detail || !(found.numbers[0] > TINY)) return found;
    this.#exactSoFar.set(key, { count: boxes.count, volume: new Sum() }).get(key)!.volume.add(
      found.numbers[0],
    );
    return found;
  }

  *#found(work: Work<VolumeDetail>): Work<Found<VolumeDetail>> {
    return foundVolume(yield* work);
  }

  *beyondDoubles(union: number, { held }: Unions): Work<Found<VolumeDetail>> {
    if (held.finishedSums.length > 0) {
      throw new LimitError("the total is too large for --sorted; drop it");
    }
    const job = plannerJobOf(this.job.settings, this.job.input);
    const store = new BoxStore(1, { isLayered: this.job.input.isLayered });
    for (const batch of mergedBatches(held.intervals!, [union])) {
      store.add(batch, 0, batch.count, Infinity);
    }
    return foundVolume(yield* measureExactly(store.boxes, job, job));
  }

  volumeOf(totals: Totals, union: number): number {
    return totals.numbersOf(union)[0] ?? 0;
  }

  rowsOf(totals: Totals<VolumeDetail>, unions: Unions): Rows {
    const { settings, input } = this.job;
    const { held, count, isPartial } = unions;
    const boxes = new Float64Array(count);
    for (let union = 0; union < count; union++) boxes[union] = held.readOf(union);
    for (const [union, { formula }] of totals.details) {
      boxes[union] = formula?.terms ?? boxes[union];
    }
    // A result does not keep the tallies of its classes.
    if (isPartial && !settings.perClass) {
      this.#running = { totals, boxes, forgotten: input.groups.forgotten };
    }
    const perClass = (union: number): ClassResult[] =>
      classResults(
        unions.boxes!.boxesOf(union),
        input.axes.length,
        totals.details.get(union)?.tallies,
      );
    return volumeRows(totals, {
      ...settings,
      boxes: numbers(boxes),
      dimensions: input.axes.length,
      classes: this.#classesOf(totals, unions),
      classList: settings.perClass ? coded(perClass) : undefined,
      isOfFormula: input.isOfFormulas,
    });
  }

  /** A stream keeps no classes beyond a block, and a formula has none. */
  #classesOf(
    { details }: Totals<VolumeDetail>,
    { count, held, boxes }: Unions,
  ): Column | undefined {
    if (this.keeper.formulas.areThere) return ABSENT;
    const classes = new Int32Array(count);
    for (let union = 0; union < count; union++) {
      classes[union] = (boxes ?? held.intervals!).classesOf(union);
    }
    const streams = [...details.values()].filter(({ method }) => method === "stream").length;
    if (streams === 0) return numbers(classes);
    if (streams === count && this.job.settings.method === "stream") return undefined;
    return coded((union) => details.get(union)?.method === "stream" ? undefined : classes[union]);
  }
}
