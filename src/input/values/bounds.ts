// From points to their bounding box. Lists, GeoJSON, WKT and WKB only supply the points.

import { NEAR_ANTIMERIDIAN } from "../../kernels/scan/opcodes.ts";
import { ANTIMERIDIAN } from "./degrees.ts";

/** A ring repeats its first corner. */
const RING_POINTS = 5;

export class Bounds {
  /** All mins, then all maxes. */
  readonly #box: Float64Array;
  readonly dimensions: number;
  /** Cleared by points that enclose nothing, such as those of a line. */
  isArea = true;
  #count = 0;
  /** The least x from 0 up, and the greatest below 0. */
  #nearestEast = Infinity;
  #nearestWest = -Infinity;
  /** Of the first points: x and y by turns. */
  readonly #first = new Float64Array(2 * RING_POINTS);

  constructor(dimensions: number = 2) {
    this.dimensions = dimensions;
    this.#box = new Float64Array(2 * dimensions);
    this.clear();
  }

  clear(): void {
    const { dimensions } = this;
    for (let k = 0; k < 2 * dimensions; k++) this.#box[k] = k < dimensions ? Infinity : -Infinity;
    this.#count = 0;
    this.#nearestEast = Infinity;
    this.#nearestWest = -Infinity;
    this.isArea = true;
  }

  /** `z` counts only in three dimensions. */
  add(x: number, y: number, z: number = NaN): void {
    const box = this.#box;
    const { dimensions } = this;
    if (this.#count < RING_POINTS) {
      this.#first[2 * this.#count] = x;
      this.#first[2 * this.#count + 1] = y;
    }
    this.#count++;
    if (x < 0) this.#nearestWest = Math.max(this.#nearestWest, x);
    else this.#nearestEast = Math.min(this.#nearestEast, x);
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[dimensions] = Math.max(box[dimensions], x);
    box[dimensions + 1] = Math.max(box[dimensions + 1], y);
    if (dimensions === 2) return;
    box[2] = Math.min(box[2], z);
    box[5] = Math.max(box[5], z);
  }

  /** A flat one if there is no point. */
  get box(): Float64Array {
    return this.#count > 0 ? this.#box : this.#box.map(() => 0);
  }

  get isFlat(): boolean {
    const { box, dimensions } = this;
    return box[0] === box[dimensions] || box[1] === box[dimensions + 1];
  }

  /** Whether it has points near both -180 and 180, and none on half of the Earth between them. */
  get isCutAtAntimeridian(): boolean {
    const isNear = (x: number): boolean => x >= NEAR_ANTIMERIDIAN && x <= ANTIMERIDIAN;
    // One ring of four corners is a band around the Earth.
    return isNear(-this.#box[0]) && isNear(this.#box[this.dimensions]) &&
      this.#count > RING_POINTS &&
      this.#nearestEast - this.#nearestWest > ANTIMERIDIAN;
  }

  /** Whether the points are the four corners of their box and no others. */
  get isRectangle(): boolean {
    if (this.#count > RING_POINTS || this.dimensions > 2 || !this.isArea) return false;
    const box = this.#box;
    let corners = 0;
    for (let at = 0; at < 2 * this.#count; at += 2) {
      const x = this.#first[at];
      const y = this.#first[at + 1];
      if ((x !== box[0] && x !== box[2]) || (y !== box[1] && y !== box[3])) return false;
      corners |= 1 << (2 * +(x === box[2]) + +(y === box[3]));
    }
    return corners === 0b1111;
  }

  /** Whether there are four points, and the way round them turns to one side only. */
  get isQuadrangle(): boolean {
    if (this.#count !== 4) return false;
    const at = (i: number): number => this.#first[i % 8];
    const turns = [0, 2, 4, 6].map((i) =>
      (at(i + 2) - at(i)) * (at(i + 5) - at(i + 3)) -
      (at(i + 3) - at(i + 1)) * (at(i + 4) - at(i + 2))
    );
    return turns.every((turn) => turn > 0) || turns.every((turn) => turn < 0);
  }
}
