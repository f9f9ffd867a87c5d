// The commands that hold all their boxes and answer at the end.

import { compareJob, contributionsJob, depthJob } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import type { Command } from "../command.ts";

export const compare: Command<Job> = {
  name: "compare",
  about: `How two unions overlap: intersection, union, onlyA, onlyB and jaccard.

A or B may be - for standard input. Groups are matched by their values.
The methods are auto, exact and classes.`,
  usage: "[OPTIONS] A B",
  examples: [
    "$ compare truth.bed calls.bed",
    "$ compare --group-by image_id truth.json found.json",
  ],
  options: ["input", "space", "accuracy", "limits", "method", "groupBy", "frame", "output"],

  read: (context) => context.jobOf(context.readerOfPair()),

  measure: (job, context) => context.formatted(compareJob(job), job),
};

export const depth: Command<Job> = {
  name: "depth",
  about: `The volume that lies in exactly k boxes, and in at least k, for each k.

The methods are auto, exact and classes.`,
  usage: "[OPTIONS] [FILE...]",
  examples: ["$ depth --max-depth 30 < reads.bed"],
  options: [
    "input",
    "space",
    "groups",
    "accuracy",
    "limits",
    "method",
    "maxDepth",
    "windows",
    "grid",
    "output",
  ],

  read: (context) => context.job(),

  measure: (job, context) => context.formatted(depthJob(job, context.flags.maxDepth), job),
};

export const contributions: Command<Job> = {
  name: "contributions",
  about: "For each box, exactly what the union would lose without it.",
  usage: "[OPTIONS] [FILE...]",
  examples: ["$ contributions --reference 10,10 --label name < front.csv"],
  options: ["input", "space", "groups", "limits", "seed", "label", "output"],

  read: (context) => context.job(),

  measure: (job, context) => context.formatted(contributionsJob(job), job),
};
