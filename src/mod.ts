/**
 * The volume of a union of axis-aligned boxes, exactly or within a proven error bound.
 *
 * @example
 * ```ts
 * import { unionVolume } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * const cubes = Float64Array.of(0, 0, 0, 2, 2, 2, 1, 1, 1, 3, 3, 3);
 * const { lower, upper } = await unionVolume(cubes, { dimensions: 3, method: "classes", seed: "example" });
 * assert.ok(lower! <= 15 && 15 <= upper!);
 * ```
 *
 * @module
 */
export { BoxvolError, InputError, LimitError, OptionError, type Place } from "./base/errors.ts";
export type { Control, Progress } from "./base/work.ts";
export type { InputOptions } from "./input/options.ts";
export type { Box, Item, Source } from "./input/source.ts";
export { BoxUnion } from "./union/box_union.ts";
export { samplePoints, unionVolume, unionVolumes } from "./union/library.ts";
export type { Options } from "./union/options.ts";
export type { SampleOptions, SamplePoint } from "./union/points.ts";
export type { ClassResult, Result } from "./union/result.ts";
export { SampleStream, VolumeStream } from "./union/streams.ts";
