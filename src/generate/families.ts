import type { Random } from "../sampling/random.ts";

/** Writes the next box into `box`: all mins, then all maxes. Coordinates are never negative. */
export type BoxMaker = (box: Float64Array) => void;

export interface Family {
  summary: string;
  minDimensions: number;
  maker(dimensions: number, count: number, random: Random): BoxMaker;
}

const PILES = 200;

/** Lower corners that are uniform in the unit cube, with sides from `side`. */
function scattered(
  dimensions: number,
  random: Random,
  side: (uniform: number) => number,
): BoxMaker {
  return (box) => {
    random.fill(box, 2 * dimensions);
    for (let axis = 0; axis < dimensions; axis++) {
      box[dimensions + axis] = box[axis] + side(box[dimensions + axis]);
    }
  };
}

export const FAMILIES: ReadonlyMap<string, Family> = new Map(Object.entries<Family>({
  uniform: {
    summary: "similar boxes spread evenly; a point lies in about two",
    minDimensions: 1,
    maker(dimensions, count, random) {
      const mean = (2 / count) ** (1 / dimensions);
      return scattered(dimensions, random, (uniform) => mean * (0.5 + uniform));
    },
  },
  multiscale: {
    summary: "each side spans twelve binary orders of magnitude",
    minDimensions: 1,
    maker(dimensions, count, random) {
      const longest = 8 * (4 / count) ** (1 / dimensions);
      return scattered(dimensions, random, (uniform) => longest * 2 ** (-12 * uniform));
    },
  },
  piles: {
    summary: "near-duplicates in 200 small, far-apart piles",
    minDimensions: 1,
    maker(dimensions, _count, random) {
      const centres = new Float64Array(PILES * dimensions);
      random.fill(centres, centres.length);
      return (box) => {
        const centre = dimensions * Math.floor(PILES * random.next());
        for (let axis = 0; axis < dimensions; axis++) {
          box[axis] = centres[centre + axis] + 0.0005 * random.next();
          box[dimensions + axis] = box[axis] + 0.001 * (1 + random.next());
        }
      };
    },
  },
  rods: {
    summary: "long thin rods along every axis",
    minDimensions: 2,
    maker(dimensions, count, random) {
      const width = count ** (-1 / (dimensions - 1));
      const stub = scattered(dimensions, random, (uniform) => width * (0.5 + uniform));
      return (box) => {
        stub(box);
        const axis = Math.floor(dimensions * random.next());
        box[axis] = 0.1 * random.next();
        box[dimensions + axis] = 1 - 0.1 * random.next();
      };
    },
  },
  front: {
    summary: "from the origin to points of a sphere, as a Pareto front",
    minDimensions: 1,
    maker: (dimensions, _count, random) => (box) => {
      let squares = 0;
      for (let k = dimensions; k < 2 * dimensions; k++) {
        // Box and Muller's transform, folded to the positive side.
        box[k] = Math.sqrt(2 * random.exponential()) * Math.cos(Math.PI / 2 * random.next());
        squares += box[k] * box[k];
      }
      for (let axis = 0; axis < dimensions; axis++) {
        box[axis] = 0;
        box[dimensions + axis] /= Math.sqrt(squares);
      }
    },
  },
}));
