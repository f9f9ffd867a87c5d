// What a picture shows: one union with its shape classes and samples, or two sets.
import { checkpoint, perform } from "../base/work.ts";
import { sortWithOrder } from "../geometry/sorted_order.ts";
import type { Comparison } from "../job/answers.ts";
import { Driver } from "../job/driver.ts";
import { BoxKeeper, holdAll } from "../job/holding.ts";
import { type Job, plannerJobOf } from "../job/job.ts";
import { COMPARE, comparisonOf } from "../job/questions/compare.ts";
import { singleVolume } from "../job/questions/volume_fields.ts";
import type { Result } from "../job/result.ts";
import { constant, recordAt } from "../job/table.ts";
import { measureAutomatically } from "../methods/planner.ts";
import { Random } from "../sampling/random.ts";
import { UnionSampler } from "../sampling/union_sampler.ts";
import { type Heading, omissions, pairHeading, unionHeading, whole } from "./captions.ts";
import { type Gaps, gapsOf } from "./gaps.ts";
import { PALETTE } from "./svg.ts";
import { type Rectangle, type ShownAxis, View } from "./view.ts";

/** More would hide the boxes. */
const MAX_POINTS = 1200;
/** The sides of a shape class that fit into the legend. */
const MAX_SIDES = 4;
/** In degrees. Steps of it keep any few neighbouring hues apart. */
const GOLDEN_ANGLE = 137.5;

export interface Legend {
  title: string;
  subtitle: string;
  entries: { colour: string; label: string; boxes: number }[];
  /** What the entries count, if not boxes. */
  counted?: string;
}

export interface Scene {
  heading: Heading;
  axes: ShownAxis[];
  /** For BED, the chromosome of each unit of the vertical axis. */
  layers?: string[];
  windows: Rectangle[];
  gaps?: Gaps;
  boxes: (Rectangle & { colour: string })[];
  points: { at: number[]; isKept: boolean }[];
  legend: Legend;
  notes: string[];
  /** Its boxes are windows, which are drawn solid. */
  isHeatMap?: boolean;
}

export interface Wishes {
  axes?: string[];
  gaps?: boolean;
}

/** Reads the job's boxes and measures them as `auto` does. */
export async function unionScene(job: Job, wishes: Wishes): Promise<Scene> {
  const view = new View(await holdAll(job, new BoxKeeper(job, "plot")), job.input, wishes.axes);
  const result = await measure(job, view);
  const { boxes } = view.held.store;
  const { legend, colours } = classLegend(view, result.dimensions);
  const sampler = new UnionSampler(boxes, new Random(job.settings.seed, "plot"));
  const draw = sampler.draw(result.exact ? MAX_POINTS : Math.min(MAX_POINTS, result.samples));
  const points = Array.from(draw.isKept, (isKept, i) => ({
    at: view.pointAt(draw.points, i * boxes.dimensions),
    isKept: isKept === 1,
  }));
  const scene = await sceneOf(job, view, wishes, (box) => colours[boxes.classOf[box]]);
  scene.notes.push(
    `${whole(points.length)} sampled points are shown; ` +
      (result.exact
        ? "the exact value needs none."
        : `the estimate rests on ${whole(result.samples)}.`),
  );
  return { ...scene, heading: unionHeading(result), legend, points };
}

/** Reads two sets and compares them. */
export async function pairScene(job: Job, wishes: Wishes): Promise<Scene> {
  const aggregate = comparisonOf(job);
  const driver = new Driver(job, { ...COMPARE, begin: () => aggregate });
  const pair = aggregate.keeper;
  const view = new View(await holdAll(job, pair), job.input, wishes.axes);
  let comparison!: Comparison;
  for (const step of driver.steps("last")) {
    if ("columns" in step) comparison = recordAt(step.columns, view.union);
    else await checkpoint(step, job.settings);
  }
  const [first, second] = PALETTE;
  const entries = [
    { colour: first, label: "A, the first", boxes: pair.firstOfB },
    { colour: second, label: "B, the second", boxes: view.held.store.count - pair.firstOfB },
  ];
  return {
    ...await sceneOf(job, view, wishes, (box) => box < pair.firstOfB ? first : second),
    heading: pairHeading(comparison, job.input.axes.length),
    legend: { title: "Sets", subtitle: "the colours mix where they overlap", entries },
    points: [],
  };
}

async function sceneOf(
  job: Job,
  view: View,
  wishes: Wishes,
  colourOf: (box: number) => string,
): Promise<Omit<Scene, "heading" | "legend" | "points">> {
  const { input } = job;
  const gaps = wishes.gaps ? await gapsOf(job, view) : undefined;
  const boxes = view.drawnBoxes.map((box) => ({ ...view.rectangleOf(box), colour: colourOf(box) }));
  const { store, flat } = view.held;
  return {
    axes: view.axes,
    layers: input.isLayered ? input.chromosomes.values.map(String) : undefined,
    windows: view.windows,
    gaps,
    boxes,
    notes: omissions({
      dimensions: input.axes.length,
      drawn: boxes.length,
      solid: store.count,
      flat,
      skipped: input.skipped,
      isClipped: view.windows.length > 0,
      gaps,
    }),
  };
}

async function measure({ settings, input }: Job, { held, union }: View): Promise<Result> {
  const random = (): Random => new Random(settings.seed, "volume", "");
  const work = measureAutomatically(held.store.boxes, plannerJobOf(settings, input), {
    share: 1,
    random,
  });
  const measurement = await perform(work, settings);
  const { columns } = singleVolume(measurement, {
    ...settings,
    boxes: constant(held.read),
    dimensions: input.axes.length,
    classes: constant(held.store.classes),
    window: input.windowVolumeOf(union),
    unit: input.space.unit,
  });
  return recordAt(columns, 0);
}

/** The classes with the most volume get the palette's colours, and the others pale ones. */
function classLegend(view: View, axes: number): { legend: Legend; colours: string[] } {
  const { boxes, classes } = view.held.store;
  const sizes = new Int32Array(classes);
  const volumes = new Float64Array(classes);
  for (let box = 0; box < boxes.count; box++) {
    sizes[boxes.classOf[box]]++;
    volumes[boxes.classOf[box]] += view.volumes[box];
  }
  const ranked = sortWithOrder(volumes).reverse();
  const colours = new Array<string>(classes);
  ranked.forEach((shape, rank) => colours[shape] = PALETTE[rank] ?? paleColour(rank));
  const entries = Array.from(ranked.subarray(0, PALETTE.length), (shape) => {
    const start = shape * boxes.dimensions;
    const sides = boxes.types.subarray(start, start + Math.min(axes, MAX_SIDES)).join(", ");
    const label = axes > MAX_SIDES ? `${sides}, …` : sides;
    return { colour: colours[shape], label, boxes: sizes[shape] };
  });
  if (classes > entries.length) {
    entries.push({
      colour: paleColour(PALETTE.length),
      label: `${whole(classes - entries.length)} more, pale`,
      boxes: entries.reduce((left, entry) => left - entry.boxes, boxes.count),
    });
  }
  const title = "Shape classes, by volume";
  return { legend: { title, subtitle: "log₂ of the sides, rounded down", entries }, colours };
}

function paleColour(rank: number): string {
  return `hsl(${Math.round(rank * GOLDEN_ANGLE % 360)},22%,62%)`;
}
