import { amountOf, sampleJob } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import type { Command } from "../command.ts";

export const sample: Command<Job> = {
  name: "sample",
  about: `Independent uniform points of the union, each a line {"point":[...]}.

They come in random order, so any prefix is a uniform sample too.`,
  usage: "--count N|--density P [OPTIONS] [FILE...]",
  examples: ["$ sample --count 1000 < boxes.ndjson", "$ sample --density 0.5 --seed 7 < tiles.csv"],
  options: ["input", "space", "groups", "limits", "count", "density", "seed", "output"],

  read: (context) => context.job(),

  async *measure(job, context) {
    const { flags, reporter } = context;
    let isSeedKnown = flags.seed !== undefined;
    for await (const output of context.formatted(sampleJob(job, amountOf(flags)), job, "points")) {
      if (!isSeedKnown) reporter.note(`--seed ${job.settings.seed} gives these points again`);
      isSeedKnown = true;
      yield output;
    }
  },
};
