// The volume that lies in exactly so many boxes. A union's numbers are those from depth 1 on.

import { withCapacity } from "../../base/arrays.ts";
import { addDepths, type DepthBins, DepthIndex } from "../../methods/exact/track_depths.ts";
import { measureDepths } from "../../methods/questions.ts";
import { defaultOf } from "../../options/definitions.ts";
import type { Aggregate, Question, Rows } from "../question.ts";
import type { Settings } from "../settings.ts";
import { accuracyFields } from "../shared_fields.ts";
import { coded, numbers } from "../table.ts";
import { sumOfNumbers, type Totals } from "../totals.ts";
import type { Unions } from "../unions.ts";
import { depthsAt } from "./depths_at.ts";

export const DEPTH: Question = {
  name: "depth",
  takes: [
    "input",
    "space",
    "groups",
    "accuracy",
    "limits",
    "method",
    "at",
    "maxDepth",
    "windows",
    "grid",
    "output",
    "results",
  ],
  methods: ["auto", "exact", "classes"],
  begin(job): Aggregate {
    const { settings } = job;
    if (settings.at !== undefined) return depthsAt(job);
    const { method, maxDepth = defaultOf<number>("maxDepth") } = settings;
    const bins: DepthBins = { binOf: (depth) => Math.min(depth, maxDepth) - 1 };
    const index = new DepthIndex(bins);
    return {
      needs: { intervals: method === "classes" ? undefined : "depth", depth: maxDepth },
      recursion: () => ({ kind: "depth", bound: maxDepth }),
      ofBoxes: (boxes, turn) => measureDepths(boxes, maxDepth, turn.job, turn),
      ofTrack: (track, sums) => addDepths(track.sorted(), bins, sums),
      sumOf: sumOfNumbers,
      indexOf: (track) => index.load(track.sorted()),
      volumeOf: (totals, union) => totals.numbersOf(union).reduce((sum, volume) => sum + volume, 0),
      rowsOf: (totals, unions) => depthRows(totals, unions, { ...settings, maxDepth }),
    };
  },
};

/** Of the boxes that hold a whole window, only one was measured. The others add to every depth. */
function deepened(volumes: Float64Array, covers: number, maxDepth: number): Float64Array {
  if (covers <= 1) return volumes;
  const all = new Float64Array(Math.min(maxDepth, volumes.length + covers - 1));
  volumes.forEach((volume, i) => all[Math.min(i + covers, maxDepth) - 1] += volume);
  return all;
}

/** A row for each depth up to the greatest that a union has, and at least one. */
function depthRows(
  totals: Totals,
  { covers }: Unions,
  settings: Settings & { maxDepth: number },
): Rows {
  let unionOf = new Int32Array(0);
  let depths = new Int32Array(0);
  let volumes = new Float64Array(0);
  let atLeast = new Float64Array(0);
  let rows = 0;
  for (let union = 0; union < totals.count; union++) {
    const own = deepened(totals.numbersOf(union), covers?.[union] ?? 0, settings.maxDepth);
    let deepest = Math.max(1, own.length);
    while (deepest > 1 && own[deepest - 1] === 0) deepest--;
    unionOf = withCapacity(unionOf, rows + deepest);
    depths = withCapacity(depths, rows + deepest);
    volumes = withCapacity(volumes, rows + deepest);
    atLeast = withCapacity(atLeast, rows + deepest);
    for (let i = deepest - 1, sum = 0; i >= 0; i--) {
      unionOf[rows + i] = union;
      depths[rows + i] = i + 1;
      volumes[rows + i] = i < own.length ? own[i] : 0;
      atLeast[rows + i] = sum += volumes[rows + i];
    }
    rows += deepest;
  }
  const own = { depth: numbers(depths), volume: numbers(volumes), atLeast: numbers(atLeast) };
  return {
    fields: {
      ...own,
      orMore: coded((depth) => depth === settings.maxDepth || undefined, depths),
      ...accuracyFields(settings, totals, unionOf),
    },
    unionOf: unionOf.subarray(0, rows),
    covered: volumes.subarray(0, rows),
    headline: Object.keys(own),
  };
}
