// The paper's crude estimate (Lemma 2), made one-sided: a lower bound on the volume is all that sizes the sample.
import type { Work } from "../base/work.ts";
import { type Accuracy, keptFor, leastRate, trialsFor } from "./tails.ts";
import type { UnionSampler } from "./union_sampler.ts";

/** The kept points at which a longer pilot costs as much as it saves. */
export function pilotSize(accuracy: Accuracy): number {
  return Math.ceil((2 * keptFor(accuracy)) ** (2 / 3)) + 16;
}

/**
 * Where most points are kept, the first pass over many boxes can locate all that the estimate needs. Deep overlap calls
 * for fewer: more of them are kept, and each costs more.
 */
function pointsAhead({ boxes, boxVolumes, weight }: UnionSampler, accuracy: Accuracy): number {
  return Math.floor(
    Math.min(boxes.count / 32, keptFor(accuracy) / 2.8) /
      Math.max(1, Math.log2(boxVolumes / weight) / 2),
  );
}

/** The number of fresh points that meets `accuracy`. The pilot's own points take no part in the estimate. */
export function* plannedTrials(sampler: UnionSampler, accuracy: Accuracy): Work<number> {
  const enough = pilotSize(accuracy);
  let leastVolume = sampler.largestVolume, done = 0;
  for (let round = 1, trials = enough;; round++) {
    let kept = 0;
    for (let left = trials; left > 0;) {
      const draw = sampler.draw(
        Math.min(left, sampler.batchSize),
        done === 0 ? pointsAhead(sampler, accuracy) : 0,
      );
      kept += draw.kept;
      left -= draw.count;
      yield { phase: "planning", done: done += draw.count };
    }
    leastVolume = Math.max(
      leastVolume,
      sampler.weight * leastRate({ kept, trials }, round, accuracy.delta),
    );
    const likelyVolume = Math.max(leastVolume, sampler.weight * Math.min(1, (kept + 1) / trials));
    sampler.prepareFor(
      trialsFor(likelyVolume / sampler.weight, accuracy),
      likelyVolume / sampler.weight,
    );

    const planned = trialsFor(leastVolume / sampler.weight, accuracy),
      likelyRate = likelyVolume / sampler.weight;
    trials = Math.ceil(enough / Math.min(1, likelyRate));
    // A round also costs a pass over the boxes, and a box takes about a quarter of a point's time.
    const saving = planned - trialsFor(likelyRate, accuracy);
    if (2 * kept >= enough || saving < 2 * trials + sampler.boxes.count / 4) return planned;
  }
}
