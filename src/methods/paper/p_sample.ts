// Lemma 4: a p-sample of U_t. Take a p-sample of the grid's cells, and keep what lies in the class.
import { coordinateIn } from "../../sampling/coordinate.ts";
import type { Random } from "../../sampling/random.ts";
import type { Grid } from "./grid.ts";

/** A part of a p-sample, which need not fit into memory whole. */
export interface SamplePart {
  /** The points that were drawn from the cells for it. */
  drawn: number;
  points: Float64Array[];
}

const DRAWN_AT_ONCE = 1 << 10;

/** `mean` is p times the volume of the cells. */
export function* pSample(
  { sides, corners, cells }: Grid,
  mean: number,
  isInClass: (x: Float64Array) => boolean,
  random: Random,
): Generator<SamplePart> {
  const x = new Float64Array(sides.length);
  for (let left = poisson(mean, random); left > 0; left -= DRAWN_AT_ONCE) {
    const part: SamplePart = { drawn: Math.min(left, DRAWN_AT_ONCE), points: [] };
    for (let i = 0; i < part.drawn; i++) {
      const cell = cells[Math.floor(random.next() * cells.length)];
      for (let axis = 0; axis < x.length; axis++) {
        const start = corners[cell * x.length + axis];
        x[axis] = coordinateIn(start, start + sides[axis], random.next());
      }
      if (isInClass(x)) part.points.push(x.slice());
    }
    yield part;
  }
}

/** The arrivals of a Poisson process of rate 1 up to the time `mean`. */
function poisson(mean: number, random: Random): number {
  let arrivals = 0;
  for (let time = random.exponential(); time < mean; time += random.exponential()) arrivals++;
  return arrivals;
}
