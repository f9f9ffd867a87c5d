import { demand } from "../base/errors.ts";
import { perform, type Work } from "../base/work.ts";
import { type Batch, recordsFrom } from "../input/batch/batch.ts";
import type { InputState } from "../input/state/input_state.ts";
import { Sum } from "../methods/exact/sum.ts";
import { addOverlap } from "../methods/exact/track_totals.ts";
import { measureOverlap, type Overlap, overlapOf } from "../methods/questions.ts";
import type { Comparison } from "./answers.ts";
import type { HeldBoxes, Needs } from "./held_boxes.ts";
import { BoxKeeper, holdAll } from "./holding.ts";
import { checkMethod, Inquiry } from "./inquiry.ts";
import type { Job, Read } from "./job.ts";
import type { Records } from "./records.ts";

/** Reads A and then B as one input, so that axes, chromosomes and groups are matched by name. */
export function oneAfterTheOther(readA: Read, readB: Read): Read {
  return async function* (input) {
    input.groups.matchByText();
    yield* readA(input);
    input.beginSecondSet();
    yield* readB(input);
  };
}

/** Two sets in one store. The solid boxes before `firstOfB` are those of A. */
export interface HeldPair {
  held: HeldBoxes;
  firstOfB: number;
}

class PairKeeper extends BoxKeeper {
  firstOfB = Infinity;
  readonly #input: InputState;

  constructor(job: Job, intervals: Needs["intervals"]) {
    super(job, "compare", { intervals, isPair: true });
    this.#input = job.input;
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
    this.firstOfB = Math.min(this.firstOfB, held.store.count);
    if (held.intervals) held.intervals.set = 1;
    return yield* super.add(batch, endOfA, end);
  }
}

/** Holds the boxes of a job that reads `oneAfterTheOther`. */
export async function holdPair(job: Job, intervals?: Needs["intervals"]): Promise<HeldPair> {
  checkMethod(job, "compare");
  demand(!job.settings.perFile, "compare takes no --per-file");
  demand(!job.settings.sorted && !job.windows, "compare takes no --sorted, --windows or --grid");
  const keeper = new PairKeeper(job, intervals);
  const held = await holdAll(job, keeper);
  return { held, firstOfB: Math.min(keeper.firstOfB, held.store.count) };
}

export async function* compareJob(job: Job): AsyncGenerator<Records<Comparison>> {
  yield await comparePair(
    job,
    await holdPair(job, job.settings.method === "classes" ? undefined : "union"),
  );
}

/** Records are made as they are asked for. */
export async function comparePair(
  job: Job,
  { held, firstOfB }: HeldPair,
): Promise<Iterable<Comparison>> {
  const inquiry = new Inquiry(job, held.all);
  const { intervals } = held;
  const { unions } = inquiry;
  const totals = intervals
    ? await perform(
      inquiry.askOfIntervals(intervals, () => [new Sum(), new Sum(), new Sum()], (track, sums) =>
        addOverlap(intervals.merged(track, 0), intervals.merged(track, 1), sums)),
      job.settings,
    )
    : await inquiry.ask(
      { kind: "comparison", bound: firstOfB },
      (union, boxes, job, part) => {
        const ofA = unions.membersOf(union)?.filter((box) => box < firstOfB).length ?? firstOfB;
        return measureOverlap(boxes, ofA, job, part);
      },
    );
  inquiry.checkRounding((union) => overlapOf(totals.numbersOf(union)).union);

  return (function* (): Generator<Comparison> {
    for (let union = 0; union < unions.count; union++) {
      const overlap = overlapOf(totals.numbersOf(union));
      const samples = totals.samplesOf(union);
      const record = Object.assign(inquiry.begin<Comparison>(union), overlap);
      record.jaccard = overlap.union > 0 ? overlap.intersection / overlap.union : null;
      record.exact = samples === undefined;
      record.bounds = boundsOf(overlap, record.exact ? 0 : job.settings.epsilon);
      inquiry.addAccuracy(record, samples);
      yield inquiry.end(record, union, overlap.union);
    }
  })();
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
