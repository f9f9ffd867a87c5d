// Each box's contribution as its volume less the union of the others within it, by Chan's
// recursion. It is quadratic at best, and wins where the recursion around pivots stalls: on
// crossing plates.
import { asStep, type Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import { chanStep } from "../costs.ts";
import { type Arithmetic, BigIntegers, Doubles, doublesSuffice } from "./arithmetic.ts";
import { addUnionByCuts } from "./chan.ts";

/** A difference that is at least this share of the box has lost no more than six bits. */
const MIN_REST = 1 / 64;

/** Nothing as soon as one box takes more than its share of `steps`. */
export function* contributionsByCuts(
  boxes: Boxes,
  steps: number,
  memory: number,
): Work<Float64Array | undefined> {
  const { coords, count, dimensions } = boxes;
  const stride = 2 * dimensions;
  const volumes = new Float64Array(count);
  const scratch = new Float64Array(stride * count);
  const mayRound = doublesSuffice(boxes, false);
  const unionOf = (others: Boxes, arithmetic: Arithmetic<unknown>): Work<boolean> =>
    addUnionByCuts(others, arithmetic, { steps: steps / count / chanStep(boxes, false), memory });

  for (let box = 0; box < count; box++) {
    const progress = { phase: "exact", done: box / count, total: 1 } as const;
    yield progress;
    const own = coords.subarray(stride * box, stride * (box + 1));
    const others = { coords: scratch, count: clipOthers(boxes, box, scratch), dimensions };
    const whole = volumeIn(0, own, 0, dimensions);
    const doubles = new Doubles();
    if (mayRound && !(yield* asStep(progress, unionOf(others, doubles)))) return undefined;
    volumes[box] = whole - doubles.total.value;
    if (mayRound && volumes[box] >= MIN_REST * whole) continue;

    scratch.set(own, stride * others.count);
    const integers = new BigIntegers({ ...others, count: others.count + 1 });
    if (!(yield* asStep(progress, unionOf(others, integers)))) return undefined;
    let size = integers.one as bigint;
    for (let axis = 0; axis < dimensions; axis++) {
      size *= integers.length(axis, own[axis], own[dimensions + axis]);
    }
    integers.total = size - integers.total;
    volumes[box] = timesPowerOfTwo(integers.volume.value, integers.volume.exponent);
  }
  return volumes;
}

/** Writes the parts that the other boxes have within this one, and returns their number. */
function clipOthers(
  { coords, count, dimensions }: Boxes,
  box: number,
  parts: Float64Array,
): number {
  const stride = 2 * dimensions;
  let found = 0;
  for (let other = 0; other < count; other++) {
    let meets = other !== box;
    for (let k = 0, to = stride * found; k < dimensions && meets; k++, to++) {
      const high = dimensions + k;
      parts[to] = Math.max(coords[stride * other + k], coords[stride * box + k]);
      parts[to + dimensions] = Math.min(coords[stride * other + high], coords[stride * box + high]);
      meets = parts[to] < parts[to + dimensions];
    }
    found += +meets;
  }
  return found;
}
