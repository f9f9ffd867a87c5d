import { perform } from "../base/work.ts";
import { formulaResults, takesFormulas } from "./formulas.ts";
import { answersOf } from "./holding.ts";
import type { Job } from "./job.ts";
import type { Records } from "./records.ts";
import type { Result } from "./result.ts";
import { UnionAccumulator } from "./union_accumulator.ts";
import { windowVolumes } from "./windows/volumes.ts";

/** The running results, if any are asked for, and the final ones. */
export async function* measureJob(job: Job): AsyncGenerator<Records<Result>> {
  const { settings, input } = job;
  if (job.windows) return yield* windowVolumes(job);
  if (takesFormulas(settings)) input.formulas = [];
  const accumulator = new UnionAccumulator(settings, input);
  yield* answersOf(job, accumulator, async function* (held, occasion) {
    if (input.formulas?.length) yield await perform(formulaResults(job), settings);
    // The total of all chromosomes is one result.
    else if (occasion === "finished" && !held.isGrouped) accumulator.addFinishedChromosomes();
    else yield await perform(accumulator.results(occasion === "running"), settings);
  });
}
