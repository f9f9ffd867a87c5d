import { readSource } from "../input/read/read_source.ts";
import type { Source } from "../input/read/source.ts";
import type { Piece } from "../job/answers.ts";
import type { PieceOptions } from "../job/options.ts";
import { PieceLines, recordsOf } from "../job/piece_records.ts";
import { piecesJob } from "../job/pieces.ts";
import type { PieceKind } from "../methods/pieces.ts";
import { eachOfJob } from "./with_job.ts";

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
/** The same as lines of BED, without their line breaks. */
export function merge(
  source: Source,
  options: PieceOptions & { output: "bed" },
): AsyncGenerator<string, void, void>;
export function merge(
  source: Source,
  options: PieceOptions = {},
): AsyncGenerator<Piece | string, void, void> {
  return pieces("merge", source, options);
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
/** The same as lines of BED, without their line breaks. */
export function gaps(
  source: Source,
  options: PieceOptions & { output: "bed" },
): AsyncGenerator<string, void, void>;
export function gaps(
  source: Source,
  options: PieceOptions = {},
): AsyncGenerator<Piece | string, void, void> {
  return pieces("gaps", source, options);
}

function pieces(
  kind: PieceKind,
  source: Source,
  options: PieceOptions,
): AsyncGenerator<Piece | string, void, void> {
  return eachOfJob<Piece | string>(
    options,
    (input) => readSource(source, input),
    async function* (job) {
      const bed = options.output === "bed" ? new PieceLines(job.input, true) : undefined;
      for await (const batch of piecesJob(job, kind)) {
        if (bed) yield* new TextDecoder().decode(bed.of(batch)).split("\n").slice(0, -1);
        else yield* recordsOf(batch, job.input);
      }
    },
  );
}
