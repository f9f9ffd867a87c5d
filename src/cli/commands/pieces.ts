// The commands that write boxes.

import { piecesJob } from "../../engine/compiled.js";
import type { Job } from "../../job/job.ts";
import type { PieceKind } from "../../methods/pieces.ts";
import type { Command } from "../command.ts";

function piecesCommand(kind: PieceKind, about: string, examples: string[]): Command<Job> {
  return {
    name: kind,
    about,
    usage: "[OPTIONS] [FILE...]",
    examples,
    options: ["input", "space", "groups", "limits", "seed", "windows", "grid", "output"],

    read: (context) => context.job(),

    measure: (job, context) => context.formatted(piecesJob(job, kind), job, "pieces"),
  };
}

export const merge: Command<Job> = piecesCommand(
  "merge",
  'Disjoint boxes with the same union, each a line {"min":[...],"max":[...]}.',
  ["$ merge --group-by host < outages.csv", "$ merge --output bed < reads.bed"],
);

export const gaps: Command<Job> = piecesCommand(
  "gaps",
  `Disjoint boxes of what is not covered: of the window or frame, or else of the
bounding box of each union or chromosome.`,
  ["$ gaps --within 2024-03-01,2024-04-01 < shifts.csv"],
);
