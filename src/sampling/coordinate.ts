import { previousDouble } from "../geometry/floats.ts";

/**
 * On a side of more than 2^32 doubles, rounding to the nearest moves less than 2^-32 of the weight.
 */
function isWide(side: number, x: number): boolean {
  return side > 2 ** -20 * Math.abs(x) + 2 ** -1000;
}

/** Whether `min + uniform * side` will do on every side of a box. */
export function isFine(box: Float64Array): boolean {
  const dimensions = box.length / 2;
  return box.every((end, slot) => {
    const side = box[dimensions + slot % dimensions] - box[slot % dimensions];
    return side < Infinity && isWide(side, end);
  });
}

/**
 * Maps `uniform` in [0, 1) to a double in [min, max), weighting each double by the gap to the next
 * one. With half-open boxes that is the same as drawing a real number, even where a side is a few
 * doubles wide.
 */
export function coordinateIn(min: number, max: number, uniform: number): number {
  const side = max - min;
  const x = min + uniform * side;
  if (x < max && isWide(side, x)) return x;
  if (side === Infinity) return 2 * coordinateIn(min / 2, max / 2, uniform);
  const offset = side > 2 ** -1000
    ? uniform * side
    : Math.floor(uniform * (side / Number.MIN_VALUE)) * Number.MIN_VALUE;
  const nearest = min + offset;
  return nearest - min > offset || nearest >= max ? previousDouble(nearest) : nearest;
}
