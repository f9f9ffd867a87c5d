import { State, tablesOf, VOLUME } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import type { Options } from "../../job/options.ts";
import { type Command, commandOf } from "../command.ts";

export const volume: Command<{ job: Job; state?: State }> = {
  ...commandOf(VOLUME, {
    name: "",
    about: "The volume of a union of boxes, from JSON, CSV, Parquet, BED, GFF or point sets.",
    usage: "[COMMAND] [OPTIONS] [FILE...]",
    examples: ["$ < boxes.ndjson", "$ --group-by image_id --strict < detections.json"],
    highlights: ["columns", "where", "strict", "groupBy", "within", "globe", "epsilon"],
  }),

  async read(context) {
    const { flags, host } = context;
    const state = flags.state === undefined ? undefined : await State.open(flags.state, host);
    return {
      state,
      job: context.jobFor(VOLUME, undefined, { history: state?.history } as Options),
    };
  },

  measure: ({ job, state }, context) =>
    context.answers(job, VOLUME, state?.saving(tablesOf(job, VOLUME))),
};
