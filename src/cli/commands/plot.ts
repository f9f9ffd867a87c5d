import { demand, draw, heatMapScene, pairScene, unionScene } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import type { Command } from "../command.ts";

const PLOT_OPTIONS: Command["options"] = [
  "input",
  "space",
  "accuracy",
  "limits",
  "groupBy",
  "frame",
  "axes",
  "gaps",
];

function drawable(job: Job): Job {
  demand(
    job.settings.sumOver.length === 0,
    "a picture has no axis for the values of --sum-over; pick one with --where",
  );
  return job;
}

export const plot: Command<Job> = {
  name: "plot",
  summary: "an SVG picture, or a heat map",
  about: `An SVG picture of the boxes, the sampled points and the volume. Of many boxes,
10,000 are drawn and all are measured. With --grid or --windows, a heat map of
the share that is covered. plot compare draws two sets.`,
  usage: "[OPTIONS] [FILE...]",
  examples: [
    "$ plot < boxes.ndjson > boxes.svg",
    "$ plot --axes lon,depth < events.csv > side.svg",
  ],
  options: [...PLOT_OPTIONS, "sorted", "windows", "grid"],
  read: (context) => drawable(context.job()),

  async *measure(job, { flags }) {
    yield {
      text: draw(await (job.windows ? heatMapScene(job) : unionScene(job, flags))),
      isFinal: true,
    };
  },
};

export const plotCompare: Command<Job> = {
  name: "plot compare",
  about: "An SVG picture of two sets in two colours, under the numbers of compare.",
  usage: "[OPTIONS] A B",
  examples: ["$ plot compare truth.bed calls.bed > both.svg"],
  options: PLOT_OPTIONS,

  read: (context) => drawable(context.jobOf(context.readerOfPair())),

  async *measure(job, { flags }) {
    yield { text: draw(await pairScene(job, flags)), isFinal: true };
  },
};
