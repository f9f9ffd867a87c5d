import { demand, OptionError } from "../base/errors.ts";
import type { Source } from "../input/read/source.ts";
import type { SamplePoint } from "../job/answers.ts";
import type { Options, SampleOptions, TextFormat } from "../job/options.ts";
import { SAMPLE } from "../job/questions/points.ts";
import { VOLUME } from "../job/questions/volume.ts";
import type { Result } from "../job/result.ts";
import { eachAnswer, readerOf } from "./with_job.ts";

/**
 * The volume of the union of the boxes in `source`.
 *
 * @example
 * ```ts
 * import { unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const squares = [{ min: [0, 0], max: [2, 2] }, { min: [1, 1], max: [3, 3] }];
 * const { volume } = await unionVolume(squares);
 * assert.equal(volume, 7);
 * ```
 */
export async function unionVolume(
  source: Source,
  options: Omit<Options, "groupBy" | "every" | "cumulative" | "last" | "windows" | "grid"> = {},
): Promise<Result> {
  const { groupBy, every, cumulative, windows, grid } = options as Options;
  demand(
    (groupBy ?? every ?? cumulative ?? windows ?? grid) === undefined,
    "groupBy, every, cumulative, windows and grid give several results; call unionVolumes",
  );
  const results: Result[] = [];
  for await (const result of unionVolumes(source, { ...options, output: "ndjson" })) {
    results.push(result);
  }
  if (results.length > 1) {
    throw new OptionError("the input holds several point sets or files; call unionVolumes");
  }
  return results[0];
}

/**
 * Several results from one source: one for each group or point set, and with `every` the running
 * ones before them.
 *
 * @example
 * ```ts
 * import { unionVolumes } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const lines = ["page,x0,y0,x1,y1", "b,0,0,2,2", "a,0,0,1,1", "b,1,1,3,3"];
 * const results = await Array.fromAsync(unionVolumes(lines, { groupBy: "page" }));
 * assert.deepEqual(results.map(({ group, volume }) => [group, volume]), [["b", 7], ["a", 1]]);
 * ```
 */
export function unionVolumes(
  source: Source,
  options?: Options & { output?: "ndjson" },
): AsyncGenerator<Result, void, void>;
/** The same as lines of text in another format, without their line breaks. */
export function unionVolumes(
  source: Source,
  options: Options & { output: TextFormat },
): AsyncGenerator<string, void, void>;
export function unionVolumes(
  source: Source,
  options: Options = {},
): AsyncGenerator<Result | string, void, void> {
  return eachAnswer<Result>(VOLUME, readerOf(source), options);
}

/**
 * Independent uniform points of the union. They come in random order, so any prefix is a uniform
 * sample too.
 *
 * @example
 * ```ts
 * import { samplePoints } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const intervals = [{ min: [0], max: [2] }, { min: [1], max: [4] }];
 * for await (const { point } of samplePoints(intervals, { count: 5 })) {
 *   assert.ok(point[0] >= 0 && point[0] < 4);
 * }
 * ```
 */
export function samplePoints(
  source: Source,
  options: SampleOptions & { output?: "ndjson" },
): AsyncGenerator<SamplePoint, void, void>;
/** The same as lines of text in another format, without their line breaks. */
export function samplePoints(
  source: Source,
  options: SampleOptions & { output: TextFormat },
): AsyncGenerator<string, void, void>;
export function samplePoints(
  source: Source,
  options: SampleOptions,
): AsyncGenerator<SamplePoint | string, void, void> {
  return eachAnswer<SamplePoint>(SAMPLE, readerOf(source), options);
}
