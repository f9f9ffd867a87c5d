import type { Boxes } from "../../geometry/boxes.ts";
import { exponentOf, timesPowerOfTwo } from "../../geometry/floats.ts";
import { type Survey, survey } from "../../geometry/survey.ts";
import type { Scaled } from "../../geometry/volumes.ts";
import { Sum } from "./sum.ts";

const FRACTION_BITS = 52;
/** So many bits of a big integer round to the same double as all of them, or its neighbour. */
const LEADING_BITS = 128;

/** The numbers that an exact method computes with, and the total that it adds up. */
export interface Arithmetic<T> {
  readonly zero: T;
  readonly one: T;
  length(axis: number, min: number, max: number): T;
  plus(first: T, second: T): T;
  times(first: T, second: T): T;
  addToTotal(volume: T, sign: 1 | -1): void;
}

/**
 * Whether doubles give the volume up to rounding: no product of sides can overflow, and none that
 * matters can vanish. With `integers`, whether they give it with no rounding at all.
 */
export function doublesSuffice(boxes: Boxes, integers: boolean): boolean {
  return productsStayBelow(integers ? 2 ** FRACTION_BITS : SAFE_PRODUCT, boxes);
}

/** The same for the recursion around pivots, whose inclusion and exclusion adds up to 2^7 terms. */
export function pivotsSuffice(boxes: Boxes, integers: boolean): boolean {
  return productsStayBelow(integers ? 2 ** (FRACTION_BITS - 7) : SAFE_PRODUCT, boxes);
}

/** Small enough not to overflow with the sum of any number of products, and for the bits of one. */
const SAFE_PRODUCT = 2 ** 900;

function productsStayBelow(limit: number, boxes: Boxes): boolean {
  const sizes = survey(boxes);
  const greatest = greatestProduct(sizes);
  return sizes.unit === 0 && greatest < limit && sizes.largest > greatest / SAFE_PRODUCT;
}

/** A union of some of the boxes that is larger than this has lost nothing that matters. */
export function minReliableVolume(boxes: Boxes): number {
  return greatestProduct(survey(boxes)) / SAFE_PRODUCT;
}

/** Of any sides of the bounding box. */
function greatestProduct({ bounds }: Survey): number {
  const dimensions = bounds.length / 2;
  let product = 1;
  for (let axis = 0; axis < dimensions; axis++) {
    product *= Math.max(1, bounds[dimensions + axis] - bounds[axis]);
  }
  return product;
}

export class Doubles implements Arithmetic<number> {
  readonly zero = 0;
  readonly one = 1;
  readonly total = new Sum();

  length(_axis: number, min: number, max: number): number {
    return max - min;
  }

  plus(first: number, second: number): number {
    return first + second;
  }

  times(first: number, second: number): number {
    return first * second;
  }

  addToTotal(volume: number, sign: 1 | -1): void {
    this.total.add(sign * volume);
  }
}

/**
 * Every double is an integer times a power of two, so big integers hold any volume without
 * rounding.
 */
export class BigIntegers implements Arithmetic<bigint> {
  readonly zero = 0n;
  readonly one = 1n;
  /** In the product of the axes' units, which is 1 if all coordinates are integers. */
  total = 0n;
  /** Per axis, the exponent of a power of two, at most 1, that divides all its coordinates. */
  readonly #units: Int32Array;

  constructor({ coords, count, dimensions }: Boxes) {
    const units = new Int32Array(dimensions);
    this.#units = units;
    for (let i = 0; i < 2 * dimensions * count; i++) {
      if (Number.isInteger(coords[i])) continue;
      units[i % dimensions] = Math.min(
        units[i % dimensions],
        exponentOf(Math.abs(coords[i])) - FRACTION_BITS,
      );
    }
  }

  length(axis: number, min: number, max: number): bigint {
    return this.#inUnits(axis, max) - this.#inUnits(axis, min);
  }

  #inUnits(axis: number, x: number): bigint {
    const exponent = Number.isInteger(x) ? 0 : exponentOf(Math.abs(x)) - FRACTION_BITS;
    return BigInt(timesPowerOfTwo(x, -exponent)) << BigInt(exponent - this.#units[axis]);
  }

  plus(first: bigint, second: bigint): bigint {
    return first + second;
  }

  times(first: bigint, second: bigint): bigint {
    return first * second;
  }

  addToTotal(volume: bigint, sign: 1 | -1): void {
    this.total += sign > 0 ? volume : -volume;
  }

  get volume(): Scaled {
    const dropped = Math.max(0, 4 * this.total.toString(16).length - LEADING_BITS);
    return {
      value: Number(this.total >> BigInt(dropped)),
      exponent: this.#units.reduce((sum, unit) => sum + unit, dropped),
    };
  }
}
