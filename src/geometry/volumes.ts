import { exponentOf, timesPowerOfTwo } from "./floats.ts";

/** The number `value * 2^exponent`. Products of a thousand sides leave the range of doubles. */
export interface Scaled {
  value: number;
  exponent: number;
}

/** Products between these are safe from overflow and underflow. */
export const TINY = 2 ** -500;
export const HUGE = 2 ** 500;

/** The volume of the solid box at `coords[at]`, in units of 2^unit. */
export function volumeIn(
  unit: number,
  coords: Float64Array,
  at: number,
  dimensions: number,
): number {
  let product = 1;
  for (let k = at; k < at + dimensions; k++) {
    product *= coords[k + dimensions] - coords[k];
    if (!(product > TINY && product < HUGE)) {
      const { value, exponent } = scaledVolume(coords, at, dimensions);
      return timesPowerOfTwo(value, exponent - unit);
    }
  }
  return unit === 0 ? product : timesPowerOfTwo(product, -unit);
}

/** The volume of the box at `coords[at]`, with a value in [1, 2), or of 0 if the box is flat. */
export function scaledVolume(coords: Float64Array, at: number, dimensions: number): Scaled {
  let value = 1;
  let exponent = 0;
  for (let k = at; k < at + dimensions; k++) {
    let side = coords[k + dimensions] - coords[k];
    if (side === Infinity) {
      side = coords[k + dimensions] / 2 - coords[k] / 2;
      exponent++;
    }
    if (!(side > TINY && side < HUGE)) {
      if (side === 0) return { value: 0, exponent: 0 };
      const shift = exponentOf(side);
      side = timesPowerOfTwo(side, -shift);
      exponent += shift;
    }
    value *= side;
    if (!(value > TINY && value < HUGE) || k === at + dimensions - 1) {
      const shift = exponentOf(value);
      value = timesPowerOfTwo(value, -shift);
      exponent += shift;
    }
  }
  return { value, exponent };
}
