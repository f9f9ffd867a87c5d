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
  options: ["input", "space", "accuracy", "limits", "method", "groupBy", "frame"],

  read: (context) => context.jobOf(context.readerOfPair()),

  async *measure(job) {
    yield { records: await compareJob(job), isFinal: true };
  },
};

export const depth: Command<Job> = {
  name: "depth",
  about: `The volume that lies in exactly k boxes, and in at least k, for each k.

The methods are auto, exact and classes.`,
  usage: "[OPTIONS] [FILE...]",
  examples: ["$ depth --max-depth 30 < reads.bed"],
  options: ["input", "space", "groups", "accuracy", "limits", "method", "maxDepth"],

  read: (context) => context.job(),

  async *measure(job, { flags }) {
    yield { records: await depthJob(job, flags.maxDepth), isFinal: true };
  },
};

export const contributions: Command<Job> = {
  name: "contributions",
  about: "For each box, exactly what the union would lose without it.",
  usage: "[OPTIONS] [FILE...]",
  examples: ["$ contributions --reference 10,10 --label name < front.csv"],
  options: ["input", "space", "groups", "limits", "seed", "label"],

  read: (context) => context.job(),

  async *measure(job) {
    yield { records: await contributionsJob(job), isFinal: true };
  },
};
