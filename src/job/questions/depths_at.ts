// `depth --at`: one record for each union, with its mean depth and the volumes that are at least so
// deep.

import { demand } from "../../base/errors.ts";
import { countBelow } from "../../geometry/sorted_intervals.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import { Sum } from "../../methods/exact/sum.ts";
import { addDepths, type DepthBins, DepthIndex } from "../../methods/exact/track_depths.ts";
import { measureDepths } from "../../methods/questions.ts";
import type { GroupedBoxes } from "../grouped_boxes.ts";
import type { Job } from "../job.ts";
import type { Aggregate, Rows } from "../question.ts";
import { accuracyFields, windowSizes } from "../shared_fields.ts";
import { type Columns, type Fields, numbers } from "../table.ts";
import { sumOfNumbers, type Totals } from "../totals.ts";
import type { Unions } from "../unions.ts";

/**
 * On intervals, a union's numbers are the sum of its boxes' volumes, and then the volume from each
 * threshold up to the next. On other boxes they are the volumes at each depth from 1 on.
 */
export function depthsAt(job: Job): Aggregate {
  const { method, at, maxDepth } = job.settings;
  demand(maxDepth === undefined, "--at has no cap, and so takes no --max-depth");
  const asked = [...new Set([at!].flat())];
  const thresholds = Float64Array.from(new Set([1, ...asked])).sort();
  const deepest = thresholds.at(-1)!;
  const binOf = (depth: number): number =>
    countBelow(thresholds, 0, thresholds.length, depth + 1) - 1;
  const bins: DepthBins = { binOf, hasMass: true };
  const index = new DepthIndex(bins);
  let isOnTracks = false;
  return {
    // The mean needs every box that meets a window.
    needs: { intervals: method === "classes" ? undefined : "depth", depth: Infinity },
    recursion: () => ({ kind: "depth", bound: deepest }),
    ofBoxes: (boxes, turn) => measureDepths(boxes, deepest, turn.job, turn),
    ofTrack(track, sums): void {
      isOnTracks = true;
      addDepths(track.sorted(), bins, sums);
    },
    sumOf: sumOfNumbers,
    indexOf: (track) => index.load(track.sorted()),
    volumeOf: (totals, union) =>
      totals.numbersOf(union).subarray(+isOnTracks).reduce((sum, volume) => sum + volume, 0),
    rowsOf: (totals, unions) => rowsAt(job, { totals, unions }, { asked, thresholds, binOf }),
  };
}

interface Thresholds extends DepthBins {
  asked: number[];
  /** Those, and 1, in ascending order. */
  thresholds: Float64Array;
}

function rowsAt(
  job: Job,
  { totals, unions }: { totals: Totals; unions: Unions },
  { asked, thresholds, binOf }: Thresholds,
): Rows {
  const { count, boxes, covers } = unions;
  const stride = thresholds.length;
  const windows = windowSizes(job, unions)?.values;
  const atLeast = new Float64Array(stride * count);
  const means = new Float64Array(count);
  for (let union = 0, at = 0; union < count; union++, at += stride) {
    const own = totals.numbersOf(union);
    // Of the boxes that hold a whole window, only one was measured.
    const hidden = Math.max(0, (covers?.[union] ?? 0) - 1);
    for (let i = boxes ? 0 : 1; i < own.length; i++) {
      atLeast[at + (boxes ? binOf(i + 1 + hidden) : i - 1)] += own[i];
    }
    for (let bin = stride - 2; bin >= 0; bin--) atLeast[at + bin] += atLeast[at + bin + 1];
    const mass = boxes ? massOf(boxes, union) : own[0] ?? 0;
    means[union] = hidden + mass / (windows ? windows[union] : atLeast[at]);
  }
  const fractions = windows &&
    atLeast.map((volume, at) => Math.min(1, volume / windows[Math.floor(at / stride)]));
  const named = (name: string, values: Float64Array): Columns =>
    asked.map((
      depth,
    ) => [name + depth, numbers(values, { offset: thresholds.indexOf(depth), stride })]);
  const own: Fields = Object.fromEntries([
    ["meanDepth", numbers(means)],
    ...named("atLeast", atLeast),
    ...fractions ? named("fraction", fractions) : [],
  ]);
  return {
    fields: { ...own, ...accuracyFields(job.settings, totals) },
    headline: Object.keys(own),
  };
}

/** The sum of the volumes of a union's boxes. */
function massOf(grouped: GroupedBoxes, union: number): number {
  const { coords, dimensions } = grouped.boxes;
  const members = grouped.membersOf(union);
  const mass = new Sum();
  for (let i = 0; i < grouped.sizeOf(union); i++) {
    mass.add(volumeIn(0, coords, 2 * dimensions * (members ? members[i] : i), dimensions));
  }
  return mass.value;
}
