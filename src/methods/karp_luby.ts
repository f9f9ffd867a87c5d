// The paper's baseline: Karp, Luby and Madras's algorithm with boxes as its objects, in O(n d /
// epsilon^2).
import type { Work } from "../base/work.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { survey, volumesIn } from "../geometry/survey.ts";
import { coordinateIn } from "../sampling/coordinate.ts";
import { estimateByCoverage, type Family } from "../sampling/coverage.ts";
import type { Random } from "../sampling/random.ts";
import type { Accuracy } from "../sampling/tails.ts";
import type { Measurement } from "./measurement.ts";

export function* measureByKarpLuby(
  boxes: Boxes,
  accuracy: Accuracy,
  random: Random,
): Work<Measurement> {
  const { unit } = survey(boxes);
  const family = new BoxFamily(boxes, volumesIn(unit, boxes), random);
  const { volume, samples } = yield* estimateByCoverage(family, accuracy, random);
  return { method: "karp-luby", volume: { value: volume, exponent: unit }, samples };
}

class BoxFamily implements Family {
  readonly volumes: Float64Array;
  readonly #coords: Float64Array;
  readonly #point: Float64Array;
  readonly #random: Random;

  constructor({ coords, dimensions }: Boxes, volumes: Float64Array, random: Random) {
    this.volumes = volumes;
    this.#coords = coords;
    this.#point = new Float64Array(dimensions);
    this.#random = random;
  }

  sample(box: number): void {
    const coords = this.#coords;
    const point = this.#point;
    const dimensions = point.length;
    const at = 2 * dimensions * box;
    for (let axis = 0; axis < dimensions; axis++) {
      point[axis] = coordinateIn(
        coords[at + axis],
        coords[at + dimensions + axis],
        this.#random.next(),
      );
    }
  }

  contains(box: number): boolean {
    const coords = this.#coords;
    const point = this.#point;
    const dimensions = point.length;
    const at = 2 * dimensions * box;
    // One branch for four axes: which comparison fails cannot be predicted, but that one does can.
    for (let axis = 0; axis < dimensions;) {
      let inside = 1;
      for (const end = Math.min(axis + 4, dimensions); axis < end; axis++) {
        inside &= +(point[axis] >= coords[at + axis]) &
          +(point[axis] < coords[at + dimensions + axis]);
      }
      if (inside === 0) return false;
    }
    return true;
  }
}
