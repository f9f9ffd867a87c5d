// One result at once, for an optimiser's loop.

import { demand } from "../base/errors.ts";
import { workingMemory } from "../base/limits.ts";
import { performNow } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { exponentOf } from "../geometry/floats.ts";
import type { Box } from "../input/read/source.ts";
import type { Result } from "../job/result.ts";
import { SECOND } from "../methods/costs.ts";
import { ExactAttempts, type SpaceKind } from "../methods/exact.ts";
import type { Means } from "../methods/exact/pivot.ts";
import { defaultOf } from "../options/definitions.ts";
import { withLibraryErrors } from "../options/wording.ts";
import { freshSeed } from "../sampling/random.ts";
import { BoxUnion, finishNow, type UnionOptions } from "./box_union.ts";

/**
 * The volume of the union of boxes or points that are at hand, without a promise.
 *
 * @example
 * ```ts
 * import { unionVolumeSync } from "boxvol";
 * import assert from "node:assert/strict";
 *
 * assert.equal(unionVolumeSync([[1, 4], [2, 2], [4, 1]], { reference: [5, 5] }).volume, 11);
 * ```
 */
export function unionVolumeSync(
  boxes: readonly (Box | object)[] | Float64Array | Float32Array,
  options: UnionOptions = {},
): Result {
  return withLibraryErrors(() => {
    demand(
      Array.isArray(boxes) || ArrayBuffer.isView(boxes),
      "unionVolumeSync takes an array or a typed array; call unionVolume",
    );
    const quick = ofSmallFront(boxes, options);
    if (quick) return quick;
    const union = new BoxUnion(options);
    if (ArrayBuffer.isView(boxes)) union.add(Float64Array.from(boxes));
    else for (const box of boxes) union.add(box);
    return finishNow(union);
  });
}

/** For more points, setting up a job no longer shows. */
const MAX_POINTS = 64;
/** With sides within this, no product of up to `MAX_AXES` leaves the ordinary doubles. */
const MAX_SIDE = 2 ** 40;
const MAX_AXES = 12;
const FRONT_OPTIONS = new Set(["reference", "maximize", "dimensions", "seed"]);
const SPACE: SpaceKind & Means = { discrete: false, layered: false, memory: workingMemory(0) };

/**
 * Setting up a job takes far longer than measuring a few points. So a small front of plain numbers
 * goes straight to the exact method. Nothing for anything else, which a job then reads or refuses.
 */
function ofSmallFront(points: ArrayLike<unknown>, options: UnionOptions): Result | undefined {
  for (const name in options) if (!FRONT_OPTIONS.has(name)) return undefined;
  const store = boxesOfFront(points, options);
  if (!store) return undefined;
  const { boxes, count, classes } = store;
  const exact = performNow(new ExactAttempts(boxes, SPACE, SPACE).attempt(SECOND / 100));
  if (!exact || exact.volume.exponent !== 0) return undefined;
  const { value: volume } = exact.volume;
  return {
    volume,
    lower: volume,
    upper: volume,
    exact: true,
    epsilon: DEFAULTS.epsilon,
    delta: DEFAULTS.delta,
    method: "exact",
    boxes: count,
    dimensions: boxes.dimensions,
    classes,
    samples: 0,
    seed: String(options.seed ?? (sharedSeed ??= freshSeed())),
    log10Volume: Math.log10(volume),
  };
}

const DEFAULTS = { epsilon: defaultOf<number>("epsilon"), delta: defaultOf<number>("delta") };
/** An exact result is the same with any seed. */
let sharedSeed: string | undefined;

function boxesOfFront(
  points: ArrayLike<unknown>,
  { reference, maximize = false, dimensions: given }: UnionOptions,
): { boxes: Boxes; count: number; classes: number } | undefined {
  const isFlat = ArrayBuffer.isView(points);
  const corner = typeof reference === "number" ? [reference] : reference;
  if (!Array.isArray(corner) || typeof maximize !== "boolean") return undefined;
  const dimensions = corner.length > 1
    ? corner.length
    : isFlat
    ? given ?? 0
    : (points[0] as number[])?.length;
  const count = isFlat ? points.length / dimensions : points.length;
  const isSmall = dimensions >= 2 && dimensions <= MAX_AXES && Number.isInteger(count) &&
    count <= MAX_POINTS;
  if (!isSmall || (given ?? dimensions) !== dimensions) return undefined;
  const coords = new Float64Array(2 * dimensions * count);
  const types = new Set<string>();
  let solid = 0;
  for (let point = 0; point < count; point++) {
    const row = (isFlat ? points : points[point]) as ArrayLike<unknown>;
    if (!isFlat && !(Array.isArray(row) && row.length === dimensions)) return undefined;
    let type = "";
    for (let axis = 0, at = 2 * dimensions * solid; axis < dimensions; axis++, at++) {
      const [value, end] = [
        row[isFlat ? dimensions * point + axis : axis],
        corner[axis] ?? corner[0],
      ];
      if (typeof value !== "number" || typeof end !== "number") return undefined;
      const side = maximize ? value - end : end - value;
      if (!(Math.abs(side) < MAX_SIDE) || (side > 0 && side < 1 / MAX_SIDE)) return undefined;
      coords[at] = maximize ? end : value;
      coords[at + dimensions] = maximize ? value : end;
      if (side > 0) type += String.fromCharCode(exponentOf(side) + 64);
    }
    if (type.length < dimensions) continue;
    types.add(type);
    solid++;
  }
  return solid > 0
    ? { boxes: { coords, count: solid, dimensions }, count, classes: types.size }
    : undefined;
}
