import type { Work } from "../base/work.ts";
import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { measureByClasses } from "./classes.ts";
import { measureExactly } from "./exact.ts";
import { measureByKarpLuby } from "./karp_luby.ts";
import type { Measurement } from "./measurement.ts";
import { measureByPaper } from "./paper/measure.ts";
import { measureAutomatically, type PlannerJob, type Turn } from "./planner.ts";

/** The volume of solid boxes that are all at hand, by the method that `--method` names. */
export function measureByMethod(
  boxes: ClassifiedBoxes,
  method: "auto" | "exact" | "karp-luby" | "paper" | "classes",
  job: PlannerJob,
  turn: Turn,
): Work<Measurement> {
  if (method === "exact") return measureExactly(boxes, job, job);
  if (method === "karp-luby") return measureByKarpLuby(boxes, job, turn.random());
  if (method === "paper") return measureByPaper(boxes, job, turn.random());
  if (method === "classes") return measureByClasses(boxes, job, turn.random());
  return measureAutomatically(boxes, job, turn);
}
