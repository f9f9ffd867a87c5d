// The commands of the questions other than the volume.

import { CONTRIBUTIONS, DEPTH, GAPS, MERGE, SAMPLE } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import { type Command, commandOf } from "../command.ts";
import { compare } from "./compare.ts";

export const QUESTION_COMMANDS: Command<Job>[] = [
  compare,
  commandOf(DEPTH, {
    summary: "how much is covered once, twice or more",
    about: "The volume that lies in exactly k boxes, and in at least k, for each k.",
    examples: ["$ depth --at 10,20,30 --windows targets.bed < reads.bed"],
  }),
  commandOf(CONTRIBUTIONS, {
    summary: "what would be lost without each box",
    about: "For each box, exactly what the union would lose without it.",
    examples: ["$ contributions --reference 10,10 --label name < front.csv"],
  }),
  commandOf(MERGE, {
    summary: "the union as disjoint boxes",
    about: 'Disjoint boxes with the same union, each a line {"min":[...],"max":[...]}.',
    examples: ["$ merge --group-by host < outages.csv", "$ merge --output bed < reads.bed"],
  }),
  commandOf(GAPS, {
    summary: "what is not covered, as disjoint boxes",
    about: `Disjoint boxes of what is not covered: of the window or frame, or else of the
bounding box of each union or chromosome.`,
    examples: ["$ gaps --within 2024-03-01,2024-04-01 < shifts.csv"],
  }),
  commandOf(SAMPLE, {
    summary: "uniform points of the union",
    about: `Independent uniform points of the union, each a line {"point":[...]}.
They come in random order, so any prefix is a uniform sample too.`,
    usage: "--count N|--density P [OPTIONS] [FILE...]",
    examples: [
      "$ sample --count 1000 < boxes.ndjson",
      "$ sample --density 0.5 --seed 7 < tiles.csv",
    ],
    async *measure(job, context) {
      let isSeedKnown = context.flags.seed !== undefined;
      for await (const output of context.answers(job, SAMPLE)) {
        if (!isSeedKnown) {
          context.reporter.note(`--seed ${job.settings.seed} gives these points again`);
        }
        isSeedKnown = true;
        yield output;
      }
    },
  }),
];
