import { COMPARE, filesOf, HeldFiles, tablesOfPairs } from "../../engine/compiled.js";
import type { Job, Read } from "../../job/job.ts";
import { type Command, commandOf } from "../command.ts";
import type { CommandContext } from "../command_context.ts";
import type { Output } from "../../output/formats.ts";

export const compare: Command<Job> = commandOf(COMPARE, {
  summary: "how much two or more sets of boxes overlap",
  about: `How two unions overlap: intersection, union, onlyA, onlyB and jaccard. More
files give each pair. One may be -. Groups are matched by their values.`,
  usage: "[OPTIONS] A B [C...]",
  examples: [
    "$ compare truth.bed calls.bed",
    "$ compare --sum-over image_id truth.json found.json",
  ],
  read: (context) =>
    context.jobFor(COMPARE, context.operands.length > 2 ? undefined : context.readerOfPair()),
  measure: (job, context) =>
    context.operands.length > 2 ? allPairs(job, context) : context.answers(job, COMPARE),
});

/** `checked` is a job with the same options, which is never read. */
function allPairs(checked: Job, context: CommandContext): AsyncIterable<Output> {
  const { flags, operands, host } = context;
  filesOf(operands, host);
  const held = new HeldFiles(checked.settings.maxMemory);
  const readerOf = (path: string): Read => held.readerOf(filesOf([path], host));
  const said = new Set<string>();
  const overrides = {
    seed: checked.settings.seed,
    windows: flags.windows === undefined ? undefined : readerOf(flags.windows),
    onNote: (note: string) => said.has(note) || (said.add(note) && context.reporter.note(note)),
  };
  const sides = operands.map((name) => ({ name, read: readerOf(name) }));
  // The writer asks the job in hand how its rows are laid out.
  const current = { ...checked };
  const jobOf = (read: Read): Job => ({
    ...Object.assign(current, context.jobFor(COMPARE, read, overrides)),
  });
  return context.answers(current, COMPARE, tablesOfPairs(sides, jobOf));
}
