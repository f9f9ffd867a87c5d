/**
 * The volume of a union of axis-aligned boxes, exactly or within a proven error bound.
 *
 * @example
 * ```ts
 * import { unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const cubes = Float64Array.of(0, 0, 0, 2, 2, 2, 1, 1, 1, 3, 3, 3);
 * const options = { dimensions: 3, method: "classes", seed: "example" } as const;
 * const { lower, upper } = await unionVolume(cubes, options);
 * assert.ok(lower! <= 15 && 15 <= upper!);
 * ```
 *
 * @module
 */
export { BoxvolError, InputError, LimitError, OptionError, type Place } from "./base/errors.ts";
export type { Control, Progress } from "./base/work.ts";
export type { Box, Item, Source } from "./input/read/source.ts";
export type { Note } from "./input/settings/note.ts";
export type { InputOptions } from "./input/settings/options.ts";
export type {
  Answer,
  Comparison,
  Contribution,
  Depth,
  DepthSummary,
  MeasuredAnswer,
  Piece,
  SamplePoint,
  WindowPlace,
} from "./job/answers.ts";
export type { Inspection } from "./job/inspection/inspection.ts";
export type { Options, PieceOptions, SampleOptions, TextFormat } from "./job/options.ts";
export type { ClassResult, Result } from "./job/result.ts";
export { BoxUnion, type UnionOptions } from "./library/box_union.ts";
export { inspect } from "./library/inspect.ts";
export { gaps, merge } from "./library/pieces.ts";
export { compare, contributions, depth, type QuestionOptions } from "./library/questions.ts";
export { SampleStream, VolumeStream } from "./library/streams.ts";
export { samplePoints, unionVolume, unionVolumes } from "./library/volumes.ts";
export type { DoubtName } from "./options/doubts.ts";
export { unionVolumeSync } from "./library/volume_sync.ts";
