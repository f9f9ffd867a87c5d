// The jobs of `compare`, `depth` and `contributions`, which hold all their boxes.
import { type Buckets, withRoom } from "../base/arrays.ts";
import { demand } from "../base/errors.ts";
import { perform, within, type Work } from "../base/work.ts";
import { type Batch, recordsFrom, Sequel } from "../input/batches/batch.ts";
import { checkCount } from "../input/meaning/options.ts";
import { measureGroupsAtOnce, type Part } from "../methods/planner.ts";
import {
  type Depths,
  measureContributions,
  measureDepths,
  measureOverlap,
  type Overlap,
  overlapOf,
  type QuestionJob,
} from "../methods/questions.ts";
import { Random } from "../sampling/random.ts";
import type { Question } from "../threads/cell_kernel.ts";
import type { Answer, Comparison, Contribution, Depth, MeasuredAnswer } from "./answers.ts";
import { HeldBoxes, type HeldUnion, nameOf } from "./held_boxes.ts";
import { holdAll, type Job, noteEstimates, plannerJobOf, type Read } from "./job.ts";
import { windowFields } from "./result.ts";

const DEFAULT_MAX_DEPTH = 100;

/** Reads A and then B as one input, so that axes, chromosomes and groups are matched by name. */
export function oneAfterTheOther(readA: Read, readB: Read): Read {
  return async function* (input) {
    input.groups.matchByText();
    yield* readA(input);
    input.beginSecondSet();
    yield* readB(input);
  };
}

/** One question's way through the unions of a job. */
class Inquiry {
  readonly held: HeldBoxes;
  readonly groups?: Buckets;
  readonly plannerJob: QuestionJob;
  readonly #job: Job;

  constructor(job: Job, held: HeldBoxes | undefined) {
    const { settings, input } = job;
    this.#job = job;
    this.held = held ?? new HeldBoxes(input, settings.maxMemory);
    this.held.addEmptyGroups();
    this.groups = this.held.isGrouped ? this.held.groups : undefined;
    this.plannerJob = {
      ...plannerJobOf(settings, input),
      method: settings.method as QuestionJob["method"],
    };
    input.finish(this.held.flat);
  }

  /**
   * The results of all groups at once, if that suits; a group that needs its own turn has zeros.
   */
  *atOnce(question: Question): Work<Float64Array | undefined> {
    const { groups, plannerJob: job } = this;
    if (!groups || job.method === "classes") return undefined;
    const isExactAsked = job.method === "exact" || question.kind === "contributions";
    return yield* measureGroupsAtOnce(
      this.held.store.boxes,
      { groups, question, isExactAsked },
      job,
    );
  }

  /** What `measure` gives for each union. */
  *each<T>(measure: (union: HeldUnion, part: Part) => Work<T>): Work<[HeldUnion, T][]> {
    const { held } = this;
    const results: [HeldUnion, T][] = [];
    for (const union of held.eachUnion(this.groups)) {
      const random = (): Random => new Random(this.#job.settings.seed, "question", nameOf(union));
      const work = measure(union, { share: union.count / held.store.count, random });
      const progress = { phase: "groups", done: union.number, total: held.unions } as const;
      results.push([union, yield* held.unions > 1 ? within(progress, work) : work]);
    }
    return results;
  }

  /** The fields before an answer's own. */
  head({ file, group }: Pick<HeldUnion, "file" | "group">): Answer {
    const head: Answer = {};
    if (file !== undefined) head.file = file;
    if (group !== undefined) head.group = group;
    return head;
  }

  /** The fields after them. */
  tail(union: number, volume: number): Answer {
    const { input, settings } = this.#job;
    const tail: Answer = windowFields({ value: volume, exponent: 0 }, input.windowVolumeOf(union));
    if (input.space.reference) tail.reference = input.space.reference;
    if (settings.onError === "skip") tail.skipped = input.skipped;
    if (input.space.unit) tail.unit = input.space.unit;
    return tail;
  }

  accuracy(samples: number | undefined): Omit<MeasuredAnswer, keyof Answer> {
    const { epsilon, delta, seed } = this.#job.settings;
    if (samples !== undefined && this.held.unions > 1) noteEstimates(this.#job);
    return { exact: samples === undefined, epsilon, delta, samples: samples ?? 0, seed };
  }
}

function checkMethod({ settings }: Job, command: string): void {
  const { method, every, perClass } = settings;
  demand(every === undefined && !perClass, `${command} takes no --every or --per-class`);
  demand(
    ["auto", "exact", "classes"].includes(method),
    `${command} takes --method auto, exact or classes`,
  );
}

/** A group's totals among those of all, unless it needs its own turn. */
function totalsAt(
  all: Float64Array | undefined,
  start: number,
  length: number,
): number[] | undefined {
  const totals = all?.subarray(start, start + length);
  return totals?.some((total) => total > 0) ? Array.from(totals) : undefined;
}

/** Two sets in one store. The solid boxes before `firstOfB` are those of A. */
export interface HeldPair {
  held?: HeldBoxes;
  firstOfB: number;
}

/** Holds the boxes of a job that reads `oneAfterTheOther`. */
export async function holdPair(job: Job): Promise<HeldPair> {
  checkMethod(job, "compare");
  demand(!job.settings.perFile, "compare takes no --per-file");
  let firstOfB = Infinity;
  const held = await holdAll(job, "compare", (batch, start, held) => {
    const left = job.input.counts.recordsOfA - held.read;
    if (left === 0 && !batch.sequels?.[start]) firstOfB = Math.min(firstOfB, held.store.count);
    return left > 0 ? recordsFrom(batch, start, left)[0] : batch.count;
  });
  return { held, firstOfB: Math.min(firstOfB, held?.store.count ?? 0) };
}

export async function compareJob(job: Job): Promise<Comparison[]> {
  return await comparePair(job, await holdPair(job));
}

export async function comparePair(job: Job, pair: HeldPair): Promise<Comparison[]> {
  const inquiry = new Inquiry(job, pair.held);
  const bound = pair.firstOfB;
  const all = await perform(inquiry.atOnce({ kind: "comparison", bound }), job.settings);
  const overlaps = inquiry.each(function* (union, part): Work<Overlap> {
    const totals = totalsAt(all, 3 * union.number, 3);
    if (totals || union.count === 0) return overlapOf(totals ?? [0, 0, 0]);
    const ofA = union.members?.filter((box) => box < bound).length ?? bound;
    return yield* measureOverlap(union.boxes(), ofA, inquiry.plannerJob, part);
  });
  return (await perform(overlaps, job.settings)).map(([union, { samples, ...overlap }]) => {
    job.input.rounding.check(union.number, overlap.union);
    const { exact, ...accuracy } = inquiry.accuracy(samples);
    const jaccard = overlap.union > 0 ? overlap.intersection / overlap.union : null;
    const bounds = boundsOf(overlap, exact ? 0 : accuracy.epsilon);
    return {
      ...inquiry.head(union),
      ...overlap,
      jaccard,
      exact,
      bounds,
      ...accuracy,
      ...inquiry.tail(union.number, overlap.union),
    };
  });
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

export async function depthJob(job: Job, maxDepth: number = DEFAULT_MAX_DEPTH): Promise<Depth[]> {
  checkMethod(job, "depth");
  checkCount("maxDepth", maxDepth);
  const inquiry = new Inquiry(job, await holdAll(job, "depth"));
  const starts = inquiry.groups?.starts ?? [];
  let largest = 1;
  for (let i = 1; i < starts.length; i++) largest = Math.max(largest, starts[i] - starts[i - 1]);
  const bound = Math.min(maxDepth, largest);
  const all = await perform(inquiry.atOnce({ kind: "depth", bound }), job.settings);
  const depths = inquiry.each(function* (union, part): Work<Depths> {
    const volumes = totalsAt(all, bound * union.number, bound);
    if (volumes || union.count === 0) return { volumes: volumes ?? [0] };
    return yield* measureDepths(union.boxes(), maxDepth, inquiry.plannerJob, part);
  });
  return (await perform(depths, job.settings)).flatMap(([union, { volumes, samples }]) => {
    const records: Depth[] = [];
    let atLeast = 0;
    for (let depth = volumes.length; depth > 0; depth--) {
      const volume = volumes[depth - 1];
      atLeast += volume;
      if (atLeast === 0 && depth > 1) continue;
      records.push({
        ...inquiry.head(union),
        depth,
        volume,
        atLeast,
        ...inquiry.accuracy(samples),
        ...inquiry.tail(union.number, volume),
      });
    }
    job.input.rounding.check(union.number, atLeast);
    return records.reverse();
  });
}

/** Which record each solid box is, and each record's place, group and label. One in several groups is several. */
class RecordTable {
  count = 0;
  recordOf = new Int32Array(0);
  indexOf = new Int32Array(0);
  groupOf = new Int32Array(0);
  labelOf = new Int32Array(0);
  #solid = 0;
  #read = 0;

  add({ coords, count, dimensions, groupOf, labelOf, sequels }: Batch): void {
    this.recordOf = withRoom(this.recordOf, this.#solid + count);
    this.indexOf = withRoom(this.indexOf, this.count + count);
    if (groupOf) this.groupOf = withRoom(this.groupOf, this.count + count);
    if (labelOf) this.labelOf = withRoom(this.labelOf, this.count + count);
    for (let box = 0, at = 0; box < count; box++, at += 2 * dimensions) {
      const sequel = sequels?.[box] ?? Sequel.none;
      if (sequel !== Sequel.part) this.count++;
      if (sequel === Sequel.none) this.#read++;
      const record = this.count - 1;
      this.indexOf[record] = this.#read;
      if (groupOf) this.groupOf[record] = groupOf[box];
      if (labelOf) this.labelOf[record] = labelOf[box];
      let isSolid = true;
      for (let k = at; k < at + dimensions; k++) isSolid &&= coords[k] < coords[k + dimensions];
      if (isSolid) this.recordOf[this.#solid++] = record;
    }
  }
}

/** Records are made as they are asked for, because there is one for each box. */
export async function contributionsJob(job: Job): Promise<Iterable<Contribution>> {
  const { input, settings } = job;
  const table = new RecordTable();
  const held = await holdAll(job, "contributions", (batch, start) => {
    if (start === 0) table.add(batch);
    return batch.count;
  });
  const inquiry = new Inquiry(job, held);
  const volumes = new Float64Array(table.count);
  const all = await perform(inquiry.atOnce({ kind: "contributions" }), settings);
  const work = inquiry.each(function* (union): Work<void> {
    if (union.count === 0) return;
    const known = totalsAt(all, inquiry.groups?.starts[union.number] ?? 0, union.count);
    const parts = known ?? (yield* measureContributions(union.boxes(), inquiry.plannerJob));
    for (let i = 0; i < union.count; i++) {
      volumes[table.recordOf[union.members?.[i] ?? i]] += parts[i];
    }
  });
  await perform(work, settings);

  const { values, files } = input.groups;
  const hasTail = Object.keys(inquiry.tail(0, 0)).length > 0 || input.windows;
  return (function* (): Generator<Contribution> {
    for (let record = 0; record < table.count; record++) {
      const number = table.groupOf[record];
      const answer = inquiry.head(
        input.isGrouped ? { file: files.at(number), group: values[number] } : {},
      ) as Contribution;
      answer.index = table.indexOf[record];
      if (input.hasLabels) answer.label = input.labels.values[table.labelOf[record]];
      answer.volume = volumes[record];
      yield hasTail ? Object.assign(answer, inquiry.tail(number ?? 0, answer.volume)) : answer;
    }
  })();
}
