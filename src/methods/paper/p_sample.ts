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

/**
 * `perCell` is p times a cell's volume. The paper draws a Poisson number of points, each from a
 * random cell. A Poisson process along the row of cells is the same, and keeps queries in the
 * cache.
 */
export function* pSample(
  { sides, corners, cells }: Grid,
  perCell: number,
  isInClass: (x: Float64Array) => boolean,
  random: Random,
): Generator<SamplePart> {
  const x = new Float64Array(sides.length);
  let place = random.exponential() / perCell;
  while (place < cells.length) {
    const part: SamplePart = { drawn: 0, points: [] };
    for (; place < cells.length && part.drawn < DRAWN_AT_ONCE; part.drawn++) {
      const cell = cells[Math.floor(place)];
      for (let axis = 0; axis < x.length; axis++) {
        const start = corners[cell * x.length + axis];
        x[axis] = coordinateIn(start, start + sides[axis], random.next());
      }
      if (isInClass(x)) part.points.push(x.slice());
      place += random.exponential() / perCell;
    }
    yield part;
  }
}
