// What a picture shows, chosen from boxes of any number.
import { demand, InputError, quote } from "../base/errors.ts";
import { perform } from "../base/work.ts";
import { sortWithOrder } from "../geometry/sorted_order.ts";
import { survey, volumesIn } from "../geometry/survey.ts";
import { plainName } from "../input/meaning/words.ts";
import type { Axis } from "../input/meaning/plan.ts";
import { measureByClasses } from "../methods/classes.ts";
import { Random } from "../sampling/random.ts";
import { UnionSampler } from "../sampling/union_sampler.ts";
import { holdAll, type Job } from "../union/job.ts";
import { type Result, resultOf } from "../union/result.ts";

const MOST_BOXES = 10_000;
const MOST_POINTS = 1200;

export interface Scene {
  result: Result;
  /** The horizontal axis, and the vertical one unless the boxes are intervals. */
  axes: { name: string; range: [number, number] }[];
  /** For BED, the chromosome of each unit of the vertical axis. */
  layers?: string[];
  /** Those with the most volume, in that order. */
  classes: { type: number[]; boxes: number }[];
  /** The largest first, with their ends on the axes shown, and their place in `classes`. */
  boxes: { min: number[]; max: number[]; rank: number }[];
  solidBoxes: number;
  points: { at: number[]; isKept: boolean }[];
}

/** Reads the job's boxes and measures them by `classes`. `wanted` holds two axes' names or 1-based positions. */
export async function sceneOf(job: Job, wanted?: string[]): Promise<Scene> {
  const { settings, input } = job, holding = await holdAll(job, "plot");
  if (!holding?.store.count) throw new InputError("there is no solid box to draw");
  demand(holding.unions === 1, "plot draws one union; give it one point set");
  input.noteEnd(holding.flat);
  const { boxes, classes } = holding.store,
    { dimensions, count } = boxes,
    isLayered = input.isLayered;
  const shown = isLayered ? [0, 1] : pickAxes(input.axes, wanted);
  // The picture shows points from all over the union, so the estimate is made from such points too.
  const classesJob = {
    ...settings,
    perClass: true,
    memory: settings.maxMemory,
    workers: input.crew,
  };
  const random = new Random(settings.seed, "volume", "");
  const measurement = await perform(measureByClasses(boxes, classesJob, random), settings);
  const skipped = settings.onError === "skip" ? input.skipped : undefined;
  const result = resultOf(measurement, settings, {
    boxes: holding.read,
    dimensions: input.axes.length,
    classes,
    skipped,
  });

  const { bounds, unit } = survey(boxes), volumes = volumesIn(unit, boxes);
  const sizes = new Int32Array(classes),
    classVolumes = new Float64Array(classes),
    rankOf = new Int32Array(classes);
  for (let box = 0; box < count; box++) {
    sizes[boxes.classOf[box]]++;
    classVolumes[boxes.classOf[box]] += volumes[box];
  }
  const ranked = sortWithOrder(classVolumes).reverse();
  ranked.forEach((shape, rank) => rankOf[shape] = rank);
  // Half of the boxes drawn are the largest, which shape the union, and half are spread evenly over the rest.
  const byVolume = sortWithOrder(volumes).reverse(), half = MOST_BOXES / 2;
  const drawn = count <= MOST_BOXES
    ? Array.from(byVolume)
    : Array.from({ length: MOST_BOXES }, (_, i) =>
      byVolume[i < half ? i : half + Math.floor((i - half) / half * (count - half))]);
  const draw = new UnionSampler(boxes, new Random(settings.seed, "plot")).draw(
      Math.min(MOST_POINTS, result.samples),
    ),
    on = (from: Float64Array, at: number): number[] => shown.map((axis) => from[at + axis]);
  return {
    result,
    axes: shown.map((axis) => ({
      name: titleOf(input.axes[axis], axis),
      range: [bounds[axis], bounds[dimensions + axis]],
    })),
    layers: isLayered ? input.chromosomes.values.map(String) : undefined,
    classes: Array.from(ranked.subarray(0, 100), (shape) => ({
      type: Array.from(
        boxes.types.subarray(shape * dimensions, shape * dimensions + input.axes.length),
      ),
      boxes: sizes[shape],
    })),
    boxes: drawn.map((box) => ({
      min: on(boxes.coords, 2 * dimensions * box),
      max: on(boxes.coords, 2 * dimensions * box + dimensions),
      rank: rankOf[boxes.classOf[box]],
    })),
    solidBoxes: count,
    points: Array.from(
      draw.isKept,
      (isKept, i) => ({ at: on(draw.points, i * dimensions), isKept: isKept === 1 }),
    ),
  };
}

function pickAxes(axes: Axis[], wanted?: string[]): number[] {
  if (!wanted) return axes.length > 1 ? [0, 1] : [0];
  const picked = wanted.map((name) => {
    const axis = /^\d+$/.test(name)
      ? +name - 1
      : axes.findIndex((axis) => plainName(axis.name) === plainName(name));
    demand(
      axis in axes,
      `--axes asks for ${quote(name)}; give names of axes, or positions from 1 to ${axes.length}`,
    );
    return axis;
  });
  demand(
    picked.length === Math.min(2, axes.length) && picked[0] !== picked[1],
    "--axes must be two different axes, such as 1,3",
  );
  return picked;
}

/** The fields that the axis came from, as the input spells them. */
function titleOf(axis: Axis | undefined, position: number): string {
  if (!axis) return "chromosome";
  const fields = [axis.low.name, axis.high?.name].filter(Boolean).map((name) =>
    name!.length > 30 ? `${name!.slice(0, 29)}…` : name
  );
  return `axis ${position + 1}: ${fields.join(", ")}`;
}
