// The self-adjusting coverage algorithm of Karp, Luby and Madras (1989): O(n/epsilon^2) queries to
// n objects.
import type { Work } from "../base/work.ts";
import type { Random } from "./random.ts";
import { type Accuracy, checkSamples, coverageSteps } from "./tails.ts";
import { WeightedChoice } from "./weighted_choice.ts";

/** Numbered objects that answer the three queries, about one current point. */
export interface Family {
  /** Not all zero. */
  volumes: Float64Array;
  /** Makes the current point a uniform one of this object. */
  sample(object: number): void;
  /** Whether this object holds the current point. */
  contains(object: number): boolean;
}

const STEPS_PER_PAUSE = 1 << 14;

/**
 * Each trial draws a point and asks random objects until one holds it. That takes n / coverage
 * steps on average, so the number of trials that fit into a fixed number of steps measures the
 * union.
 */
export function* estimateByCoverage(
  family: Family,
  accuracy: Accuracy,
  random: Random,
): Work<{ volume: number; samples: number }> {
  const objects = family.volumes.length;
  const choice = new WeightedChoice(family.volumes);
  const total = Math.ceil(objects * coverageSteps(accuracy));
  checkSamples(total / objects, accuracy);
  const uniforms = new Float64Array(Math.min(total, STEPS_PER_PAUSE));
  const begin = (): void => family.sample(choice.pick(random.next()));
  const walk = (steps: number): number => {
    let ended = 0;
    random.fill(uniforms, steps);
    for (let step = 0; step < steps; step++) {
      if (!family.contains(uniforms[step] * objects | 0)) continue;
      ended++;
      begin();
    }
    return ended;
  };
  let trials = 0;
  begin();
  for (let done = 0; done < total; done += uniforms.length) {
    yield { phase: "sampling", done, total };
    trials += walk(Math.min(uniforms.length, total - done));
  }
  return { volume: choice.total * (total / (objects * Math.max(1, trials))), samples: trials + 1 };
}
