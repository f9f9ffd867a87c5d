import type { Work } from "../base/work.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { measureByClasses } from "./classes.ts";
import { measureExactly } from "./exact.ts";
import { measureByKarpLuby } from "./karp_luby.ts";
import type { Measurement } from "./measurement.ts";
import { measureByPaper } from "./paper/measure.ts";
import { measureAutomatically, type Part, type PlannerJob } from "./planner.ts";

/** The volume of solid boxes that are all at hand, by the method that `--method` names. */
export function measureByMethod(
  boxes: ClassifiedBoxes,
  method: "auto" | "exact" | "karp-luby" | "paper" | "classes",
  job: PlannerJob,
  part: Part,
): Work<Measurement> {
  if (method === "exact") return measureExactly(boxes, job, job);
  if (method === "karp-luby") return measureByKarpLuby(boxes, job, part.random());
  if (method === "paper") return measureByPaper(boxes, job, part.random());
  if (method === "classes") return measureByClasses(boxes, job, part.random());
  return measureAutomatically(boxes, job, part);
}
