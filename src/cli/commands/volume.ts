import { VOLUME } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import { type Command, commandOf } from "../command.ts";

export const volume: Command<Job> = commandOf(VOLUME, {
  name: "",
  about: "The volume of a union of boxes, from JSON, CSV, Parquet, BED, GFF or point sets.",
  usage: "[COMMAND] [OPTIONS] [FILE...]",
  examples: ["$ < boxes.ndjson", "$ --group-by image_id --strict < detections.json"],
  highlights: ["columns", "where", "strict", "groupBy", "within", "globe", "epsilon"],
});
