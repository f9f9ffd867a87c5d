import type { Source } from "../input/read/source.ts";
import type { Comparison, Contribution, Depth, DepthSummary } from "../job/answers.ts";
import type { Options, TextFormat } from "../job/options.ts";
import { COMPARE, oneAfterTheOther } from "../job/questions/compare.ts";
import { CONTRIBUTIONS } from "../job/questions/contributions.ts";
import { DEPTH } from "../job/questions/depth.ts";
import { allAnswers, readerOf } from "./with_job.ts";

/** How to read boxes and how to answer a question about them. */
export interface QuestionOptions
  extends Omit<Options, "method" | "perClass" | "every" | "cumulative" | "last"> {
  /** The default, `"auto"`, is exact where that is quick. */
  method?: "auto" | "exact" | "classes";
}

/**
 * How the unions of two sources overlap: one record, or one for each group.
 *
 * @example
 * ```ts
 * import { compare } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const a = [{ min: [0], max: [3] }];
 * const b = [{ min: [2], max: [4] }];
 * const [{ intersection, jaccard }] = await compare(a, b);
 * assert.deepEqual([intersection, jaccard], [1, 0.25]);
 * ```
 */
export function compare(
  a: Source,
  b: Source,
  options?: Omit<QuestionOptions, "perFile" | "sorted"> & {
    output?: "ndjson";
  },
): Promise<Comparison[]>;
/** The same as lines of text in another format, without their line breaks. */
export function compare(
  a: Source,
  b: Source,
  options: Omit<QuestionOptions, "perFile" | "sorted"> & {
    output: TextFormat;
  },
): Promise<string[]>;
export function compare(
  a: Source,
  b: Source,
  options: Omit<QuestionOptions, "perFile" | "sorted"> = {},
): Promise<(Comparison | string)[]> {
  return allAnswers<Comparison>(COMPARE, oneAfterTheOther(readerOf(a), readerOf(b)), options);
}

/**
 * The volume that lies in one box, in two, and so on up to `maxDepth`, whose default is 100.
 *
 * @example
 * ```ts
 * import { depth } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const [once, twice] = await depth([{ min: [0], max: [3] }, { min: [2], max: [4] }]);
 * assert.deepEqual([once.volume, twice.volume], [3, 1]);
 * ```
 */
export function depth(
  source: Source,
  options?: QuestionOptions & { maxDepth?: number; at?: undefined; output?: "ndjson" },
): Promise<Depth[]>;
/** One record for each union or window: its mean depth, and what is at least as deep as each of `at`. */
export function depth(
  source: Source,
  options: QuestionOptions & { at: number | number[]; output?: "ndjson" },
): Promise<DepthSummary[]>;
/** The same as lines of text in another format, without their line breaks. */
export function depth(
  source: Source,
  options: QuestionOptions & { maxDepth?: number; at?: number | number[]; output: TextFormat },
): Promise<string[]>;
export function depth(
  source: Source,
  options: QuestionOptions & { maxDepth?: number; at?: number | number[] } = {},
): Promise<(Depth | DepthSummary | string)[]> {
  return allAnswers<Depth>(DEPTH, readerOf(source), options);
}

/**
 * For each box, in order, what the union would lose without it. `label` names a field to copy.
 *
 * @example
 * ```ts
 * import { contributions } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const records = await contributions([[1, 4], [2, 2], [4, 1]], { reference: [5, 5] });
 * assert.deepEqual(records.map(({ volume }) => volume), [1, 4, 1]);
 * ```
 */
export function contributions(
  source: Source,
  options?: Omit<QuestionOptions, "method" | "epsilon" | "delta" | "windows" | "grid"> & {
    label?: string | number;
  } & { output?: "ndjson" },
): Promise<Contribution[]>;
/** The same as lines of text in another format, without their line breaks. */
export function contributions(
  source: Source,
  options: Omit<QuestionOptions, "method" | "epsilon" | "delta" | "windows" | "grid"> & {
    label?: string | number;
  } & { output: TextFormat },
): Promise<string[]>;
export function contributions(
  source: Source,
  options: Omit<QuestionOptions, "method" | "epsilon" | "delta" | "windows" | "grid"> & {
    label?: string | number;
  } = {},
): Promise<(Contribution | string)[]> {
  return allAnswers<Contribution>(CONTRIBUTIONS, readerOf(source), options);
}
