import { perform } from "../base/work.ts";
import { recordsFrom } from "../input/batch/batch.ts";
import { UnionAccumulator } from "./union_accumulator.ts";
import type { Job } from "./job.ts";
import type { ResultList } from "./result_list.ts";

/**
 * The running results, if any are asked for, and last the final ones: each time, one for every
 * union.
 */
export async function* measureJob({ settings, input, batches }: Job): AsyncGenerator<ResultList> {
  const accumulator = new UnionAccumulator(settings, input);
  const { every = Infinity } = settings;
  let untilReport = every;
  for await (const batch of batches) {
    for (let start = 0; start < batch.count;) {
      const [end, records] = recordsFrom(batch, start, untilReport);
      await perform(accumulator.add(batch, start, end), settings);
      start = end;
      untilReport -= records;
      if (untilReport > 0) continue;
      untilReport = every;
      yield await perform(accumulator.results(true), settings);
    }
  }
  input.finish(accumulator.held?.flat ?? 0);
  yield await perform(accumulator.results(false), settings);
}
