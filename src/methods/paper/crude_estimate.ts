// Lemma 2 and Algorithm 1: V to within a factor of 2, by Karp and Luby's algorithm.
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { coordinateIn } from "../../sampling/coordinate.ts";
import type { Random } from "../../sampling/random.ts";
import { WeightedChoice } from "../../sampling/weighted_choice.ts";
import type { Appears } from "./appears.ts";

/** V is at least 1/n of the sum of the volumes, so this many trials count on average. */
const TRIALS_PER_BOX = 40;
/** The chance of missing the factor of 2, by Chebyshev's inequality. */
export const CRUDE_FAILURE = 4 / TRIALS_PER_BOX;
const TRIALS_PER_PAUSE = 1 << 14;

/** In the unit of `volumes`, which are those of the boxes. */
export function* crudeEstimate(
  { coords, count, dimensions }: Boxes,
  volumes: Float64Array,
  appears: Appears,
  random: Random,
): Work<number> {
  const byVolume = new WeightedChoice(volumes);
  const trials = TRIALS_PER_BOX * count;
  // All boxes are picked first, so that the queries of one box follow each other in the cache.
  const picks = new Int32Array(count);
  byVolume.tally(picks, trials, random);
  const x = new Float64Array(dimensions);
  let done = 0;
  let counted = 0;
  for (let i = 0; i < count; i++) {
    for (const end = done + picks[i]; done < end; done++) {
      if (done % TRIALS_PER_PAUSE === 0) yield { phase: "planning", done, total: trials };
      for (let axis = 0; axis < dimensions; axis++) {
        const at = 2 * dimensions * i + axis;
        x[axis] = coordinateIn(coords[at], coords[at + dimensions], random.next());
      }
      if (!appears(x, i + 1)) counted++;
    }
  }
  return counted / trials * byVolume.total;
}
