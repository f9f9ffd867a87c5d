// Algorithm 2 of Bringmann, Larsen, Nusser, Rotenberg and Wang (SoCG 2025): O((n + 1/epsilon^2) log^O(d) n) expected.
import type { Work } from "../base/work.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { volumesIn } from "../geometry/survey.ts";
import { plannedTrials } from "../sampling/pilot.ts";
import type { Random } from "../sampling/random.ts";
import { type Accuracy, checkSamples } from "../sampling/tails.ts";
import { type Draw, UnionSampler } from "../sampling/union_sampler.ts";
import type { Measurement, Tally } from "./measurement.ts";

/** A sampler, and how many of its points meet the accuracy. */
export interface Plan {
  sampler: UnionSampler;
  accuracy: Accuracy;
  trials: number;
}

export function* planClasses(
  boxes: ClassifiedBoxes,
  accuracy: Accuracy,
  random: Random,
): Work<Plan> {
  yield { phase: "planning", done: 0 };
  const sampler = new UnionSampler(boxes, random);
  return { sampler, accuracy, trials: yield* plannedTrials(sampler, accuracy) };
}

/** Draws the planned points. The share that is kept, times the regions' volume, is an unbiased estimate. */
export function* measureByClasses(
  { sampler, accuracy, trials }: Plan,
  perClass: boolean,
): Work<Measurement> {
  checkSamples(trials, accuracy);
  const tallies = perClass ? new Map<number, Tally>() : undefined,
    tally = tallies && tallier(sampler, tallies);
  let kept = 0;
  for (let done = 0; done < trials;) {
    yield { phase: "sampling", done, total: trials };
    const left = trials - done,
      draw = sampler.draw(Math.ceil(left / Math.ceil(left / sampler.batchSize)));
    tally?.(draw);
    kept += draw.kept;
    done += draw.count;
  }
  const volume = { value: kept / trials * sampler.weight, exponent: sampler.unit };
  return { method: "classes", volume, samples: trials, tallies };
}

/** A kept point counts for the class of its first box; a discarded one for that of its region's largest box. */
function tallier(
  { boxes, regionOf, unit }: UnionSampler,
  tallies: Map<number, Tally>,
): (draw: Draw) => void {
  const largestOf = new Int32Array(boxes.count).fill(-1), volumes = volumesIn(unit, boxes);
  regionOf.forEach((region, box) => {
    if (largestOf[region] < 0 || volumes[box] > volumes[largestOf[region]]) largestOf[region] = box;
  });
  return ({ count, isKept, owners, regions }) => {
    for (let i = 0; i < count; i++) {
      const shape = boxes.classOf[isKept[i] ? owners[i] : largestOf[regions[i]]];
      let tally = tallies.get(shape);
      if (!tally) tallies.set(shape, tally = { drawn: 0, kept: 0 });
      tally.drawn++;
      tally.kept += isKept[i];
    }
  };
}
