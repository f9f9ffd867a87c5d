// Step 4 of Algorithm 2, and Lemma 6. A point of class t's sample is kept if no later class holds
// it. What is kept is a p-sample of the whole union, so its size is Poisson with the mean pV.
import { OptionError } from "../../base/errors.ts";
import { MAX_SAMPLES } from "../../base/limits.ts";
import type { Work } from "../../base/work.ts";
import { timesPowerOfTwo } from "../../geometry/floats.ts";
import type { Random } from "../../sampling/random.ts";
import type { Tally } from "../measurement.ts";
import type { Appears } from "./appears.ts";
import { gridOf } from "./grid.ts";
import type { InClass } from "./in_class.ts";
import { pSample } from "./p_sample.ts";
import type { Partition } from "./partition.ts";

/** Lemma 6: the chance that a run misses by more than epsilon, if the crude estimate was right. */
export const JOIN_FAILURE = 1 / 4;

/** Step 3. With a crude estimate of at most 2V, the mean pV is at least 4 / epsilon^2. */
export function densityFor(crudeVolume: number, epsilon: number): number {
  return 8 / (epsilon ** 2 * crudeVolume);
}

export interface JoinTask {
  appears: Appears;
  inClass: InClass;
  /** Points for each volume of 2^unit. */
  p: number;
  unit: number;
  /** Independent ones, for the median. They go side by side, so each grid is made once. */
  runs: number;
}

export interface JoinedSamples {
  /** Per run, the sum of |S'_t|. */
  sizes: number[];
  /** Over all runs: the points drawn, and by shape those drawn and kept. */
  drawn: number;
  tallies: Map<number, Tally>;
}

export function* joinClasses(
  { boxes, classes }: Partition,
  { appears, inClass, p, unit, runs }: JoinTask,
  random: Random,
): Work<JoinedSamples> {
  const joined: JoinedSamples = { sizes: Array(runs).fill(0), drawn: 0, tallies: new Map() };
  for (const [t, boxClass] of classes.entries()) {
    const grid = gridOf(boxes, boxClass);
    const cellExponent = boxClass.type.reduce((sum, exponent) => sum + exponent, 0);
    const perCell = timesPowerOfTwo(p, cellExponent - unit);
    checkPoints(joined.drawn + runs * perCell * grid.cells.length);
    const tally = { drawn: 0, kept: 0 };
    joined.tallies.set(boxClass.shape, tally);
    for (let run = 0; run < runs; run++) {
      for (const { drawn, points } of pSample(grid, perCell, (x) => inClass(x, t), random)) {
        const kept = points.filter((x) => !appears(x, boxClass.end)).length;
        joined.sizes[run] += kept;
        joined.drawn += drawn;
        tally.drawn += drawn;
        tally.kept += kept;
        yield { phase: "sampling", done: joined.drawn };
      }
    }
  }
  return joined;
}

export function checkPoints(points: number): void {
  if (points <= MAX_SAMPLES) return;
  throw new OptionError(
    "--method paper would take more than the limit of 10^11 samples; " +
      "raise --epsilon, or use --method classes",
  );
}
