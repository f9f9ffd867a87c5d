import { demand } from "../base/errors.ts";
import { recordsFrom } from "../input/batch/batch.ts";
import { measureOverlap, type Overlap, overlapOf } from "../methods/questions.ts";
import type { Comparison } from "./answers.ts";
import type { HeldBoxes } from "./held_boxes.ts";
import { checkMethod, Inquiry } from "./inquiry.ts";
import { holdAll, type Job, type Read } from "./job.ts";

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
    if (left === 0 && !batch.continuations?.[start]) {
      firstOfB = Math.min(firstOfB, held.store.count);
    }
    return left > 0 ? recordsFrom(batch, start, left)[0] : batch.count;
  });
  return { held, firstOfB: Math.min(firstOfB, held?.store.count ?? 0) };
}

export async function compareJob(job: Job): Promise<Iterable<Comparison>> {
  return await comparePair(job, await holdPair(job));
}

/** Records are made as they are asked for. */
export async function comparePair(
  job: Job,
  { held, firstOfB }: HeldPair,
): Promise<Iterable<Comparison>> {
  const inquiry = new Inquiry(job, held);
  const { unions } = inquiry;
  const totals = await inquiry.ask(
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
