// The exact volume, by whichever algorithm suits the boxes.
import { LimitError } from "../base/errors.ts";
import type { Work } from "../base/work.ts";
import { type Boxes, sharesCorner } from "../geometry/boxes.ts";
import { chanStep, frontSteps, healthySteps, stalledSteps, sweepSteps } from "./costs.ts";
import { BigIntegers, Doubles, doublesSuffice, pivotsSuffice } from "./exact/arithmetic.ts";
import { addUnionByCuts } from "./exact/chan.ts";
import { frontVolume } from "./exact/front.ts";
import { unionLength } from "./exact/intervals.ts";
import { type Means, UNION } from "./exact/pivot.ts";
import { Recursion } from "./exact/recursion.ts";
import { Sum } from "./exact/sum.ts";
import { addUnionArea } from "./exact/sweep.ts";
import { measureWideArea } from "./exact/wide_area.ts";
import type { Measurement } from "./measurement.ts";

/** What is known about the boxes besides their coordinates. */
export interface SpaceKind {
  /** All coordinates are integers, and the volume is wanted as a count. */
  discrete: boolean;
  /** The boxes are intervals in layers (chromosomes): their second side is [layer, layer + 1). */
  layered: boolean;
}

/** Up to this many intervals are merged with no word of progress. */
const QUICK_INTERVALS = 1 << 12;
/** Chan's cost shows only by trying. A try takes at most this share of what is at stake. */
const CHAN_SHARE = 1 / 16;
/**
 * Chan's recursion wins where boxes are slabs across most axes, which is rare in more than these.
 */
const MAX_DIMENSIONS_FOR_CHAN = 6;
/** For fewer points, the recursion is over before a sweep's arrays are made. */
const MIN_FRONT_POINTS = 256;

export function suitsChan(boxes: Boxes): boolean {
  return boxes.dimensions <= MAX_DIMENSIONS_FOR_CHAN && !sharesCorner(boxes);
}

export function exactMeasurement(
  volume: number,
  { discrete }: Pick<SpaceKind, "discrete">,
): Measurement {
  const count = discrete ? BigInt(volume) : undefined;
  return { method: "exact", volume: { value: volume, exponent: 0 }, samples: 0, count };
}

export function* measureExactly(boxes: Boxes, space: SpaceKind, means: Means): Work<Measurement> {
  const measurement = yield* new ExactAttempts(boxes, space, means).attempt(Infinity);
  if (measurement) return measurement;
  throw new LimitError(
    "the exact method needs more working memory than --max-memory; " +
      "raise that, or let boxvol estimate",
  );
}

/** Tries for the exact volume of one union, perhaps again with more steps. */
export class ExactAttempts {
  readonly #boxes: Boxes;
  readonly #space: SpaceKind;
  readonly #means: Means;
  readonly #recursion: Recursion;

  constructor(boxes: Boxes, space: SpaceKind, means: Means) {
    this.#boxes = boxes;
    this.#space = space;
    this.#means = means;
    this.#recursion = new Recursion(boxes, UNION, means);
  }

  /** Nothing if it is unlikely to fit into `allowance` steps. Intervals always fit. */
  *attempt(allowance: number): Work<Measurement | undefined> {
    const boxes = this.#boxes;
    const space = this.#space;
    const { count, dimensions } = boxes;
    const isLine = dimensions === 1 || space.layered;
    if (!doublesSuffice(boxes, space.discrete)) {
      if (dimensions === 2 && !isLine) {
        return 2 * sweepSteps(boxes) <= allowance
          ? yield* measureWideArea(boxes, space.discrete)
          : undefined;
      }
      return yield* this.#byBigIntegers(isLine ? Infinity : allowance / 2);
    }
    if (isLine) {
      if (count > QUICK_INTERVALS) yield { phase: "exact", done: 0, total: 1 };
      return exactMeasurement(unionLength(boxes), space);
    }
    const mayBeFront = dimensions <= 3 && count >= MIN_FRONT_POINTS &&
      frontSteps(boxes) <= allowance;
    if (mayBeFront && sharesCorner(boxes)) {
      yield { phase: "exact", done: 0, total: 1 };
      return exactMeasurement(frontVolume(boxes), space);
    }
    const volume = yield* (dimensions === 2 ? this.#area(allowance) : this.#volume(allowance));
    return volume === undefined ? undefined : exactMeasurement(volume, space);
  }

  *#area(allowance: number): Work<number | undefined> {
    const sweep = sweepSteps(this.#boxes);
    const totals = pivotsSuffice(this.#boxes, this.#space.discrete)
      ? yield* this.#recursion.attempt(Math.min(allowance, sweep))
      : undefined;
    if (totals) return totals[0];
    if (sweep > allowance) return undefined;
    const area = new Sum();
    yield* addUnionArea(this.#boxes, { add: (width, height) => area.add(width * height) });
    return area.value;
  }

  *#volume(allowance: number): Work<number | undefined> {
    const boxes = this.#boxes;
    if (!pivotsSuffice(boxes, this.#space.discrete)) return yield* this.#byCuts(allowance / 2);
    const recursion = this.#recursion;
    const isFit = suitsChan(boxes);
    const healthy = isFit ? healthySteps(boxes) : Infinity;
    const maximum = Math.min(allowance, stalledSteps(boxes));
    let totals = yield* recursion.attempt(Math.min(maximum, healthy));
    if (!totals && isFit) {
      const atStake = allowance < Infinity ? allowance : yield* recursion.predict(maximum);
      const volume = yield* this.#byCuts(CHAN_SHARE * Math.min(atStake, maximum));
      if (volume !== undefined) return volume;
      if (healthy < maximum) totals = yield* recursion.attempt(maximum);
    }
    if (totals) return totals[0];
    return allowance === Infinity ? yield* this.#byCuts(Infinity) : undefined;
  }

  *#byCuts(steps: number): Work<number | undefined> {
    const doubles = new Doubles();
    const budget = { steps: steps / chanStep(this.#boxes, false), memory: this.#means.memory };
    return (yield* addUnionByCuts(this.#boxes, doubles, budget)) ? doubles.total.value : undefined;
  }

  *#byBigIntegers(steps: number): Work<Measurement | undefined> {
    const integers = new BigIntegers(this.#boxes);
    const budget = { steps: steps / chanStep(this.#boxes, true), memory: this.#means.memory };
    if (!(yield* addUnionByCuts(this.#boxes, integers, budget))) return undefined;
    const count = this.#space.discrete ? integers.total : undefined;
    return { method: "exact", volume: integers.volume, samples: 0, count };
  }
}
