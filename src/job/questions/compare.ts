import type { Work } from "../../base/work.ts";
import { countBelow } from "../../geometry/sorted_intervals.ts";
import { type Batch, recordsFrom } from "../../input/batch/batch.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { Sum } from "../../methods/exact/sum.ts";
import { addOverlap, CoverageIndex, stretchesInside } from "../../methods/exact/track_totals.ts";
import { measureOverlap, type Overlap, overlapOf } from "../../methods/questions.ts";
import type { Comparison } from "../answers.ts";
import type { Needs } from "../held_boxes.ts";
import { BoxKeeper } from "../holding.ts";
import type { Job, Read } from "../job.ts";
import type { Aggregate, Question, Rows, TrackIntervals, WindowIndex } from "../question.ts";
import type { Settings } from "../settings.ts";
import { accuracyFields } from "../shared_fields.ts";
import { type Column, type Columns, type Fields, listOfColumns, numbers } from "../table.ts";
import { type Found, sumOfNumbers, type Totals } from "../totals.ts";

export const COMPARE: Question = {
  name: "compare",
  takes: [
    "input",
    "space",
    "accuracy",
    "limits",
    "method",
    "groupBy",
    "frame",
    "windows",
    "grid",
    "output",
    "results",
  ],
  wants: () => ({ waivesConditions: true }),
  methods: ["auto", "exact", "classes"],
  begin: (job) => comparisonOf(job, job.settings.method === "classes" ? undefined : "union"),
};

/** Reads A and then B as one input, so that axes, chromosomes and groups are matched by name. */
export function oneAfterTheOther(readA: Read, readB: Read): Read {
  return async function* (input) {
    input.groups.matchByText();
    yield* readA(input);
    input.beginSecondSet();
    yield* readB(input);
  };
}

/** Keeps two sets in one store. The solid boxes before `firstOfB` are those of A. */
export class PairKeeper extends BoxKeeper {
  readonly #input: InputState;

  constructor(job: Job, intervals: Needs["intervals"]) {
    super(job, "compare", { intervals, isPair: true });
    this.#input = job.input;
  }

  get firstOfB(): number {
    return Math.min(this.held.firstOfB, this.held.store.count);
  }

  override *add(batch: Batch, start: number, end: number): Work<number> {
    const { held } = this;
    const [endOfA] = recordsFrom(
      batch,
      start,
      Math.max(0, this.#input.counts.recordsOfA - held.read),
    );
    yield* super.add(batch, start, endOfA);
    if (endOfA === end) return end;
    held.firstOfB = this.firstOfB;
    if (held.intervals) held.intervals.set = 1;
    return yield* super.add(batch, endOfA, end);
  }
}

export function comparisonOf(
  job: Job,
  intervals?: Needs["intervals"],
): Aggregate & { keeper: PairKeeper } {
  const keeper = new PairKeeper(job, intervals);
  return {
    needs: { intervals, isPair: true },
    keeper,
    // Each window has its own first box of B.
    recursion: ({ firstsOfB }) =>
      firstsOfB ? undefined : { kind: "comparison", bound: keeper.firstOfB },
    sumOf(layers): Found {
      const whole = ({ numbers, samples }: Found): Found => {
        const { onlyA, onlyB, intersection, a, b, union } = overlapOf(numbers as Float64Array);
        return { numbers: [onlyA, onlyB, intersection, a, b, union], samples };
      };
      const hasEstimates = layers.some(({ samples }) => samples !== undefined);
      return sumOfNumbers(hasEstimates ? layers.map(whole) : layers);
    },
    indexOf: (track) => new OverlapIndex(track),
    ofBoxes(boxes, turn): Work<Found> {
      const firstOfB = turn.unions.firstsOfB?.[turn.union] ?? keeper.firstOfB;
      const members = turn.unions.boxes!.membersOf(turn.union);
      const ofA = members ? countBelow(members, 0, members.length, firstOfB) : firstOfB;
      return measureOverlap(boxes, ofA, turn.job, turn);
    },
    ofTrack(track, sums): void {
      if (sums.length === 0) sums.push(new Sum(), new Sum(), new Sum());
      addOverlap(track.merged(0), track.merged(1), sums);
    },
    volumeOf: (totals, union) => overlapOf(totals.numbersOf(union)).union,
    rowsOf: (totals) => comparisonRows(totals, job.settings),
  };
}

/** A window costs three searches, however many intervals it holds. */
class OverlapIndex implements WindowIndex {
  /** Of A alone, of B alone, and of both. */
  readonly #indexes: CoverageIndex[];

  constructor(track: TrackIntervals) {
    const [a, b] = [track.merged(0), track.merged(1)];
    this.#indexes = [1, 2, 3].map((inside) => {
      const index = new CoverageIndex();
      index.load(stretchesInside(a, b, inside));
      return index;
    });
  }

  measure(low: number, high: number, totals: Totals, union: number): void {
    totals.set(union, { numbers: this.#indexes.map((index) => index.lengthWithin(low, high)) });
  }
}

const MEASURES = ["a", "b", "intersection", "union", "onlyA", "onlyB", "jaccard"] as const;

/** Each measure has its value, and the two ends of its bounds. */
const ROW_LENGTH = 3 * MEASURES.length;

function comparisonRows(totals: Totals, settings: Settings): Rows {
  const values = new Float64Array(ROW_LENGTH * totals.count);
  const covered = new Float64Array(totals.count);
  for (let union = 0, at = 0; union < totals.count; union++) {
    const overlap = overlapOf(totals.numbersOf(union));
    const measures = { ...overlap, jaccard: overlap.intersection / overlap.union };
    const bounds = boundsOf(overlap, totals.samplesOf(union) === undefined ? 0 : settings.epsilon);
    covered[union] = overlap.union;
    for (const name of MEASURES) {
      values[at++] = measures[name];
      values[at++] = bounds[name][0];
      values[at++] = bounds[name][1];
    }
  }
  const columnAt = (offset: number): Column => numbers(values, { offset, stride: ROW_LENGTH });
  const members: Columns = MEASURES.map((
    name,
    i,
  ) => [name, listOfColumns([3 * i + 1, 3 * i + 2].map(columnAt))]);
  const { exact, ...accuracy } = accuracyFields(settings, totals);
  const fields: Fields = {
    ...Object.fromEntries(MEASURES.map((name, i) => [name, columnAt(3 * i)])),
    exact,
    bounds: { kind: "object", members },
    ...accuracy,
  };
  return { fields, covered, headline: [...MEASURES] };
}

function boundsOf(overlap: Overlap, epsilon: number): Comparison["bounds"] {
  const relative = (
    volume: number,
  ): [number, number] => [volume / (1 + epsilon), volume / (1 - epsilon)];
  const partOf = (volume: number, whole: number): [number, number] => {
    return [Math.max(0, volume - epsilon * whole), Math.min(whole, volume + epsilon * whole)];
  };
  const [a, b, union] = [overlap.a, overlap.b, overlap.union].map(relative);
  const intersection = partOf(overlap.intersection, Math.min(a[1], b[1]));
  const jaccard: [number, number] = overlap.union > 0
    ? [intersection[0] / union[1], Math.min(1, intersection[1] / union[0])]
    : [0, 1];
  return {
    a,
    b,
    intersection,
    union,
    onlyA: partOf(overlap.onlyA, a[1]),
    onlyB: partOf(overlap.onlyB, b[1]),
    jaccard,
  };
}
