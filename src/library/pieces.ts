import type { Source } from "../input/read/source.ts";
import type { Piece } from "../job/answers.ts";
import type { PieceOptions, TextFormat } from "../job/options.ts";
import { GAPS, MERGE } from "../job/questions/pieces.ts";
import { eachAnswer, readerOf } from "./with_job.ts";

/**
 * Disjoint boxes with the same union, each as soon as it is found.
 *
 * @example
 * ```ts
 * import { merge } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const pieces = await Array.fromAsync(merge([{ lo: 2, hi: 5 }, { lo: 0, hi: 2 }]));
 * assert.deepEqual(pieces, [{ min: [0], max: [5] }]);
 * ```
 */
export function merge(
  source: Source,
  options?: PieceOptions & { output?: "ndjson" },
): AsyncGenerator<Piece, void, void>;
/** The same as lines of text in another format, without their line breaks. */
export function merge(
  source: Source,
  options: PieceOptions & { output: TextFormat },
): AsyncGenerator<string, void, void>;
export function merge(
  source: Source,
  options: PieceOptions = {},
): AsyncGenerator<Piece | string, void, void> {
  return eachAnswer<Piece>(MERGE, readerOf(source), options);
}

/**
 * Disjoint boxes of what is not covered: of the window or frame, or else of each union's bounding
 * box.
 *
 * @example
 * ```ts
 * import { gaps } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const pieces = await Array.fromAsync(gaps([{ lo: 2, hi: 5 }], { within: [0, 5] }));
 * assert.deepEqual(pieces, [{ min: [0], max: [2] }]);
 * ```
 */
export function gaps(
  source: Source,
  options?: PieceOptions & { output?: "ndjson" },
): AsyncGenerator<Piece, void, void>;
/** The same as lines of text in another format, without their line breaks. */
export function gaps(
  source: Source,
  options: PieceOptions & { output: TextFormat },
): AsyncGenerator<string, void, void>;
export function gaps(
  source: Source,
  options: PieceOptions = {},
): AsyncGenerator<Piece | string, void, void> {
  return eachAnswer<Piece>(GAPS, readerOf(source), options);
}
