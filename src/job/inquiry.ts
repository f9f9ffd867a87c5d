// What the jobs of `compare`, `depth` and `contributions` share. They hold all their boxes.
import { withCapacity } from "../base/arrays.ts";
import { demand } from "../base/errors.ts";
import { andThen, perform, type Work } from "../base/work.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import type { IntervalStore, Track } from "../geometry/interval_store.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { Sum } from "../methods/exact/sum.ts";
import { measureGroupsAtOnce, totalsOfGroup } from "../methods/many_groups.ts";
import { shareOf, type Turn } from "../methods/planner.ts";
import { checkLength, type QuestionJob, type QuestionResult } from "../methods/questions.ts";
import type { Random } from "../sampling/random.ts";
import type { Question } from "../threads/cell_kernel.ts";
import type { Answer, MeasuredAnswer } from "./answers.ts";
import { type Job, noteEstimates, plannerJobOf } from "./job.ts";
import { windowFields } from "./result.ts";
import { randomOf, type Unions, UNIONS_PER_PAUSE } from "./unions.ts";

export function checkMethod({ settings }: Job, command: string): void {
  const { method, every, perClass } = settings;
  demand(every === undefined && !perClass, `${command} takes no --every or --per-class`);
  demand(
    ["auto", "exact", "classes"].includes(method),
    `${command} takes --method auto, exact or classes`,
  );
}

/** Per union, its numbers and its samples. No answer may be written until all are known. */
export class UnionTotals {
  #numbers = new Float64Array(0);
  readonly #starts: Int32Array;
  /** Per union, one more than its samples; 0 if it is exact. */
  readonly #samples: Float64Array;
  hasEstimates = false;

  constructor(unions: number) {
    this.#starts = new Int32Array(unions + 1);
    this.#samples = new Float64Array(unions);
  }

  /** In the order of the unions. */
  add(union: number, { numbers, samples }: QuestionResult): undefined {
    const start = this.#starts[union];
    this.#starts[union + 1] = start + numbers.length;
    this.#numbers = withCapacity(this.#numbers, start + numbers.length);
    this.#numbers.set(numbers, start);
    if (samples === undefined) return;
    this.#samples[union] = 1 + samples;
    this.hasEstimates = true;
  }

  numbersOf(union: number): Float64Array {
    return this.#numbers.subarray(this.#starts[union], this.#starts[union + 1]);
  }

  samplesOf(union: number): number | undefined {
    return this.#samples[union] > 0 ? this.#samples[union] - 1 : undefined;
  }
}

/** Measures one union that has solid boxes. */
type Measure = (
  union: number,
  boxes: ClassifiedBoxes,
  job: QuestionJob,
  part: Turn,
) => Work<QuestionResult>;

const NOTHING: QuestionResult = { numbers: [] };

/** Asks one question of each union of a job, and makes the records of the answers. */
export class Inquiry {
  readonly unions: Unions;
  readonly #job: Job;
  readonly #randomFor: (union: number) => Random;

  /** `randomFor` gives a union's own random numbers. By default, unions are the input's groups. */
  constructor(job: Job, unions: Unions, randomFor?: (union: number) => Random) {
    this.#job = job;
    this.unions = unions;
    this.#randomFor = randomFor ??
      ((union) => randomOf(union, job.input.groups, job.settings.seed, "question"));
  }

  /** A union without solid boxes has no numbers. An exact one has the question's totals. */
  async ask(question: Question, measure: Measure): Promise<UnionTotals> {
    const { unions } = this;
    const { settings, input } = this.#job;
    const job = {
      ...plannerJobOf(settings, input),
      layered: unions.boxes.dimensions > input.axes.length && input.isLayered,
      method: settings.method as QuestionJob["method"],
    };
    const { boxes, groups } = unions;
    const isExactAsked = job.method === "exact" || question.kind === "contributions";
    const all = groups && job.method !== "classes"
      ? await perform(measureGroupsAtOnce(boxes, { groups, question, isExactAsked }, job), settings)
      : undefined;

    const totals = new UnionTotals(unions.count);
    const turns = unions.each((union) => {
      const numbers = totalsOfGroup(all, union);
      const size = unions.sizeOf(union);
      if (numbers || size === 0) return totals.add(union, numbers ? { numbers } : NOTHING);
      const part: Turn = {
        share: shareOf(size, boxes.count, job),
        random: () => this.#randomFor(union),
      };
      return andThen(
        measure(union, unions.boxesOf(union), job, part),
        (found) => totals.add(union, found),
      );
    });
    await perform(turns, settings);
    if (totals.hasEstimates && unions.count > 1) noteEstimates(this.#job);
    return totals;
  }

  /** The exact totals of each union's intervals, to which `add` adds those of one track. */
  *askOfIntervals(
    intervals: IntervalStore,
    totalsOf: (union: number) => Sum[],
    add: (track: Track, totals: Sum[]) => void,
  ): Work<UnionTotals> {
    const total = this.unions.count;
    const totals = new UnionTotals(total);
    for (let union = 0; union < total; union++) {
      if (union % UNIONS_PER_PAUSE === 0) {
        yield { phase: total > 1 ? "groups" : "exact", done: union, total };
      }
      const sums = totalsOf(union);
      for (const track of intervals.tracksOf(union)) add(track, sums);
      const numbers = sums.map(({ value }) => value);
      checkLength(numbers.reduce((sum, length) => sum + length, 0));
      totals.add(union, { numbers });
    }
    return totals;
  }

  /** Says if rounding puts an answer in doubt. It must come before the first is written. */
  checkRounding(volumeOf: (union: number) => number): void {
    const { rounding } = this.#job.input;
    for (let union = 0; rounding.hasCoarseBoxes && union < this.unions.count; union++) {
      rounding.check(union, volumeOf(union));
    }
  }

  /** A record with the fields before an answer's own. Keys are set one by one, in their order. */
  begin<T extends Answer>(union: number): T {
    const { files, values } = this.#job.input.groups;
    const record = {} as T;
    if (union < files.length) record.file = files[union];
    if (values.at(union) !== undefined) record.group = values[union];
    return record;
  }

  addAccuracy(record: MeasuredAnswer, samples: number | undefined): void {
    const { epsilon, delta, seed } = this.#job.settings;
    record.epsilon = epsilon;
    record.delta = delta;
    record.samples = samples ?? 0;
    record.seed = seed;
  }

  /** Adds the fields after an answer's own. */
  end<T extends Answer>(
    record: T,
    union: number,
    volume: number,
    window: Scaled | undefined = this.#job.input.windowVolumeOf(union),
  ): T {
    const { input, settings } = this.#job;
    if (window) Object.assign(record, windowFields({ value: volume, exponent: 0 }, window));
    if (input.space.reference) record.reference = input.space.reference;
    if (settings.onError === "skip") record.skipped = input.skipped;
    if (input.space.unit) record.unit = input.space.unit;
    return record;
  }
}
