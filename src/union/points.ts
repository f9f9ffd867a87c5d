import { demand, InputError } from "../base/errors.ts";
import { MAX_SAMPLES } from "../base/limits.ts";
import { checkpoint } from "../base/work.ts";
import { Random } from "../sampling/random.ts";
import { type Amount, uniformDraws } from "../sampling/uniform_points.ts";
import { holdAll, type Job, noteEnd } from "./job.ts";
import type { Options } from "./options.ts";

/** How to read boxes, and how many points to draw: give either `count` or `density`. */
export interface SampleOptions
  extends Omit<Options, "epsilon" | "delta" | "method" | "perClass" | "every"> {
  /** Exactly this many points (of each group, if there are groups). */
  count?: number;
  /** The paper's p-sample: a Poisson number of points, with this mean for each unit of volume. */
  density?: number;
}

/** A uniform point of a union. */
export interface SamplePoint {
  /** Its coordinates; integers with `discrete`. */
  point: number[];
  /** Its group, or its chromosome. */
  group?: string | number | boolean | null;
}

const POINTS_AT_ONCE = 2048;

export function amountOf({ count, density }: SampleOptions): Amount {
  demand(
    (count === undefined) !== (density === undefined),
    "sample needs either --count N or --density P",
  );
  if (count === undefined) {
    demand(density! > 0 && density! < Infinity, "--density must be a positive number");
    return { density: density! };
  }
  demand(
    Number.isInteger(count) && count >= 0 && count <= MAX_SAMPLES,
    "--count must be a whole number up to 10^11",
  );
  return { count };
}

/** Independent uniform points, a few at a time, group after group. */
export async function* sampleJob(job: Job, amount: Amount): AsyncGenerator<SamplePoint[]> {
  const { settings, reading } = job,
    holding = await holdAll(job, "sample"),
    axes = reading.axes.length;
  const each = "count" in amount ? amount.count : undefined,
    total = each && holding && each * holding.unions;
  if (each && !holding?.store.count) {
    throw new InputError("the union is empty, so it has no points to draw");
  }
  noteEnd(reading, holding);
  let done = 0;
  for (const { boxes, group } of holding?.eachUnion() ?? []) {
    if (boxes.count === 0) {
      if (each) settings.onNote?.("a group has only flat boxes, and so no points");
      continue;
    }
    for (
      const draw of uniformDraws(
        boxes,
        amount,
        new Random(settings.seed, "sample", JSON.stringify(group) ?? ""),
      )
    ) {
      let points: SamplePoint[] = [];
      for (let i = 0, at = 0; i < draw.count; i++, at += boxes.dimensions) {
        if (!draw.isKept[i]) continue;
        const point: number[] = [];
        for (let k = at; k < at + axes; k++) {
          point.push(settings.discrete ? Math.floor(draw.points[k]) : draw.points[k]);
        }
        const label = reading.grouping === "layers"
          ? reading.groups.values[Math.floor(draw.points[at + 1])]
          : group;
        if (
          points.push(label === undefined ? { point } : { point, group: label }) * axes <
            POINTS_AT_ONCE
        ) continue;
        yield points;
        points = [];
      }
      yield points;
      await checkpoint({ phase: "sampling", done: done += draw.kept, total }, settings);
    }
  }
}
