// A picture of how much of each window is covered.

import { demand, InputError, LimitError } from "../base/errors.ts";
import { tablesOf } from "../job/driver.ts";
import type { Job } from "../job/job.ts";
import { VOLUME } from "../job/questions/volume.ts";
import type { Result } from "../job/result.ts";
import { recordAt } from "../job/table.ts";
import { sidesOfWindow } from "../job/windows/window_boxes.ts";
import { whole } from "./captions.ts";
import type { Scene } from "./scene.ts";
import { ONE_UNION, rectangleAt, type ShownAxis, shownAxisOf } from "./view.ts";

/** Keeps a picture under 10 MB. Smaller cells would be less than two pixels wide. */
const MAX_DRAWN = 120_000;

/**
 * From the least covered to the most. Each colour is darker than the last, so they tell in grey
 * too.
 */
const STEPS = [
  { upTo: 0, label: "0", colour: "#f2f2f2" },
  { upTo: 0.2, label: "up to 20%", colour: "#cfe3f3" },
  { upTo: 0.4, label: "up to 40%", colour: "#9cc4e4" },
  { upTo: 0.6, label: "up to 60%", colour: "#66a1d2" },
  { upTo: 0.8, label: "up to 80%", colour: "#377bb8" },
  { upTo: 1 - 1e-9, label: "under 100%", colour: "#1b5591" },
  { upTo: 1, label: "100%", colour: "#0a2f5c" },
];

export async function heatMapScene(job: Job): Promise<Scene> {
  const { input } = job;
  const boxes: Scene["boxes"] = [];
  const counts = STEPS.map(() => 0);
  /** Windows on a line are drawn in a row for each group and chromosome. */
  const rows = new Map<string, number>();
  let dimensions = 0;
  let hasEstimates = false;
  for await (const table of tablesOf(job, VOLUME)) {
    const { windows } = table;
    if (!windows) throw new LimitError("the boxes of a heat map fill --max-memory; raise that");
    dimensions = windows.dimensions;
    demand(dimensions <= 2, "a heat map has one axis or two; pick them with --columns");
    for (let window = 0; window < table.rows; window++) {
      const { group, chrom, fraction, exact } = recordAt<Result>(table.columns, window);
      if (typeof fraction !== "number") continue;
      const row = [...new Set([group, chrom].flat().filter((label) => label !== undefined))].join(
        " ",
      );
      if (!rows.has(row)) rows.set(row, rows.size);
      demand(dimensions === 1 || rows.size === 1, ONE_UNION);
      const step = STEPS.findIndex(({ upTo }) => fraction <= upTo);
      counts[step]++;
      hasEstimates ||= !exact;
      for (const part of sidesOfWindow(windows, window)) {
        const { min, max } = rectangleAt(part, 0, dimensions);
        if (dimensions === 1) [min[1], max[1]] = [rows.get(row)!, rows.get(row)! + 1];
        boxes.push({ min, max, colour: STEPS[step].colour });
      }
      if (boxes.length > MAX_DRAWN) {
        throw new LimitError(
          `a heat map has at most ${whole(MAX_DRAWN)} cells; give larger ones, or fewer`,
        );
      }
    }
  }
  if (boxes.length === 0) throw new InputError("there is no window to draw");

  const axes = [0, 1].map((axis): ShownAxis => ({
    ...axis < input.axes.length || input.isLayered
      ? shownAxisOf(input.space.first, axis)
      : { name: "" },
    range: [
      boxes.reduce((least, { min }) => Math.min(least, min[axis]), Infinity),
      boxes.reduce((greatest, { max }) => Math.max(greatest, max[axis]), -Infinity),
    ],
  }));
  const noun = job.settings.grid === undefined ? "window" : "cell";
  const total = counts.reduce((sum, count) => sum + count);
  return {
    heading: {
      title: `The share of each ${noun} that is covered`,
      subtitle: `${whole(total)} ${noun}s; ${
        hasEstimates ? `some are estimates (ε = ${job.settings.epsilon})` : "exact"
      }`,
    },
    axes,
    layers: dimensions === 1 ? [...rows.keys()] : undefined,
    windows: [],
    boxes,
    points: [],
    legend: {
      title: "Covered",
      subtitle: "fraction",
      counted: `${noun}s`,
      entries: STEPS.map(({ colour, label }, step) => ({ colour, label, boxes: counts[step] })),
    },
    notes: [],
    isHeatMap: true,
  };
}
