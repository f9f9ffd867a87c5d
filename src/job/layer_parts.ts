// Under `--sum-over`, a union's numbers are the sums of those of its layers. Each layer is measured
// as a union of its own, which is as quick as with groups.

import { bucketsOf, identity, withCapacity } from "../base/arrays.ts";
import { PairNumbers } from "../base/pair_numbers.ts";
import { BoxStore } from "../geometry/box_store.ts";
import { layerOfBox, withoutLayers } from "../geometry/layers.ts";
import { BatchBuilder } from "../input/batch/batch.ts";
import { GroupedBoxes } from "./grouped_boxes.ts";
import type { Job } from "./job.ts";
import type { Aggregate } from "./question.ts";
import { sumOfNumbers, type Totals } from "./totals.ts";
import { OTHER_CHROMOSOME, type Unions } from "./unions.ts";

/** The layers of some unions, as unions. */
export interface Parts {
  unions: Unions & { wholeOf: Int32Array };
  wholes: number;
}

/** Nothing if the unions are to be measured whole, with their layers as a further axis. */
export function partsOf(job: Job, aggregate: Aggregate, unions: Unions): Parts | undefined {
  const { boxes, layersOf, count: wholes } = unions;
  if (!boxes) return layersOf && { unions: windowsOnLayers(unions), wholes };
  const { axes } = job.input;
  const mayBeExact = job.settings.method === "auto" || job.settings.method === "exact";
  if (boxes.boxes.dimensions <= Math.max(2, axes.length) || !mayBeExact || !aggregate.sumOf) {
    return undefined;
  }
  if (job.settings.perClass) return undefined;
  for (let union = 0; aggregate.keptAnswer && union < wholes; union++) {
    if (aggregate.keptAnswer(union, unions)) return undefined;
  }
  return { unions: boxesOfLayers(job, unions), wholes };
}

function windowsOnLayers(unions: Unions): Parts["unions"] {
  const { count, windows, groupOf, held } = unions;
  const builder = new BatchBuilder();
  let trackOn = held.intervals!.trackFinder(groupOf[0]);
  for (let union = 0; union < count; union++) {
    if (union > 0 && groupOf[union] !== groupOf[union - 1]) {
      trackOn = held.intervals!.trackFinder(groupOf[union]);
    }
    const isOnOtherChromosome = unions.trackOf![union] === OTHER_CHROMOSOME;
    for (const layer of isOnOtherChromosome ? [] : unions.layersOf!(union)) {
      const track = trackOn(layer);
      if (track !== undefined) builder.add(windows!.coords, 2 * union, 2, union, track, 0);
    }
  }
  const parts = builder.take({ isGrouped: true, isLayered: true, hasLabels: false });
  const [wholeOf, trackOf] = [parts.groupOf!, parts.layerOf!].map((all) =>
    all.subarray(0, parts.count)
  );
  const own = wholeOf.map((whole) => groupOf[whole]);
  return { count: parts.count, groupOf: own, held, windows: parts, trackOf, wholeOf };
}

/** Boxes are copied so many at a time, which stay in the cache. */
const COPIED_AT_ONCE = 1 << 12;

/** The boxes keep their numbers, by which a comparison tells its sets apart. */
function boxesOfLayers({ input }: Job, unions: Unions): Parts["unions"] {
  const { boxes, groups } = unions.boxes!;
  // Boxes of groups that are not yet due stand after all others.
  const count = groups?.order.length ?? boxes.count;
  const partOf = new Int32Array(count);
  let wholeOf = new Int32Array(0);
  const pairs = new PairNumbers();
  for (let union = 0; union < unions.count; union++) {
    const members = unions.boxes!.membersOf(union);
    for (let i = 0, layer = -1, part = 0; i < (members?.length ?? count); i++) {
      const box = members ? members[i] : i;
      if (layerOfBox(boxes, box) !== layer) {
        part = pairs.numberOf(union, layer = layerOfBox(boxes, box));
        (wholeOf = withCapacity(wholeOf, part + 1))[part] = union;
      }
      partOf[box] = part;
    }
  }
  const store = new BoxStore(boxes.dimensions - 1, { isGrouped: true }, input.workers);
  const all = identity(count);
  for (let start = 0; start < count; start += COPIED_AT_ONCE) {
    const plain = withoutLayers(boxes, all.subarray(start, start + COPIED_AT_ONCE));
    const coming = count - start - plain.count;
    store.add({ ...plain, groupOf: partOf.subarray(start), coming }, 0, plain.count, count);
  }
  wholeOf = wholeOf.subarray(0, pairs.count);
  const { held, isPartial, groupOf, firstsOfB } = unions;
  return {
    count: pairs.count,
    groupOf: wholeOf.map((whole) => groupOf[whole]),
    boxes: new GroupedBoxes(store, pairs.count, pairs.count, input.settings.sorted),
    firstsOfB: firstsOfB && Array.from(wholeOf, (whole) => firstsOfB[whole]),
    ...{ held, isPartial, wholeOf },
  };
}

export function addUpParts(
  aggregate: Aggregate,
  ofParts: Totals,
  { unions, wholes }: Parts,
  totals: Totals,
): void {
  const { order, starts } = bucketsOf(unions.wholeOf, wholes);
  for (let whole = 0; whole < wholes; whole++) {
    if (starts[whole] === starts[whole + 1]) continue;
    const parts = Array.from(
      order.subarray(starts[whole], starts[whole + 1]),
      (part) => ofParts.foundOf(part),
    );
    totals.set(whole, unions.boxes ? aggregate.sumOf!(parts) : sumOfNumbers(parts));
  }
}
