// The paper's crude estimate (Lemma 2), made one-sided: only a lower bound on the volume sizes the
// sample.
import { type Accuracy, keptFor, minRate } from "./tails.ts";

/** The kept points at which a longer pilot costs as much as it saves. */
export function pilotSize(accuracy: Accuracy): number {
  return Math.ceil((2 * keptFor(accuracy)) ** (2 / 3)) + TELLING_KEPT;
}

/** So many kept points show the volume well enough to plan with. */
export const TELLING_KEPT = 16;
/** A Poisson mean lies this far above the count seen less than once in a million times. */
const SURE_DEVIATIONS = 5;
const SURE_COUNT = 15;

/** Points of which each is kept with the chance (volume - settled) / weight. */
export interface Round {
  trials: number;
  kept: number;
  weight: number;
  settled?: number;
}

/** What rounds of points have shown about a volume. They take no part in the estimate. */
export class Pilot {
  /** It is wrong, after any number of rounds, with no more than planning's share of delta. */
  minVolume: number;
  /** These two only steer the cost. */
  likelyVolume: number;
  maxVolume = Infinity;
  last: Round = { trials: 0, kept: 0, weight: 0 };
  #rounds = 0;
  readonly #delta: number;

  /** `largestBox` is a lower bound for certain. */
  constructor(largestBox: number, { delta }: Accuracy) {
    this.minVolume = largestBox;
    this.likelyVolume = largestBox;
    this.#delta = delta;
  }

  /** The round's size must have been fixed before it. */
  observe(round: Round): void {
    const { trials, kept, weight, settled = 0 } = round;
    const volumeAt = (rate: number): number => settled + weight * Math.min(1, rate);
    this.last = round;
    this.#rounds++;
    this.minVolume = Math.max(
      this.minVolume,
      volumeAt(minRate(round, this.#rounds, this.#delta)),
    );
    this.likelyVolume = Math.max(this.minVolume, volumeAt((kept + 1) / trials));
    const maxKept = kept + SURE_DEVIATIONS * Math.sqrt(kept) + SURE_COUNT;
    this.maxVolume = Math.max(this.minVolume, volumeAt(maxKept / trials));
  }
}
