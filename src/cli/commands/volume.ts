import { measureJob } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import type { Command } from "../command.ts";

export const volume: Command<Job> = {
  name: "",
  about: "The volume of a union of boxes, from JSON, CSV, Parquet, BED, GFF or point sets.",
  usage: "[COMMAND] [OPTIONS] [FILE...]",
  examples: [`echo '{"min":[0,0],"max":[2,1]}' | $`, "$ --group-by image_id < detections.json"],
  options: [
    "input",
    "space",
    "groups",
    "accuracy",
    "limits",
    "method",
    "perClass",
    "every",
    "windows",
    "grid",
    "output",
  ],
  highlights: ["epsilon", "groupBy", "within", "reference"],

  read: (context) => context.job(),

  measure: (job, context) => context.formatted(measureJob(job), job, "volumes"),
};
