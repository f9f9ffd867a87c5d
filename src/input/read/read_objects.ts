import type { Batch } from "../batch/batch.ts";
import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import type { InputState } from "../state/input_state.ts";
import { copyOf } from "./replay.ts";
import { ObjectReader } from "./object_reader.ts";

export async function* readObjects(
  runs: AsyncIterable<unknown[]>,
  input: InputState,
): AsyncGenerator<Batch> {
  const reader = new ObjectReader(input);
  /** The first items wait here while their mapping is inferred. */
  let waiting: unknown[] | undefined = [];
  let nextTrial = 1;

  function* add(items: unknown[]): Generator<Batch> {
    for (const item of items) {
      const batches = reader.add(item);
      if (batches) yield* batches;
    }
    yield* reader.values.records.pause();
  }

  /** As many as a file of lines would wait for. */
  function isSampleComplete(items: unknown[]): boolean {
    for (; nextTrial <= items.length; nextTrial = Math.min(4 * nextTrial, SAMPLE_ROWS)) {
      if (reader.values.takeSample(items.slice(0, nextTrial), nextTrial < SAMPLE_ROWS)) return true;
    }
    return false;
  }

  for await (const run of runs) {
    const items: unknown[] = waiting ? [...waiting, ...run] : run;
    if (waiting && !reader.isFlat(items[0]) && !isSampleComplete(items)) {
      waiting.push(...run.map(copyOf));
      continue;
    }
    waiting = undefined;
    for (const batch of add(items)) yield batch;
  }
  if (waiting) reader.values.takeSample(waiting, false);
  yield* add(waiting ?? []);
  yield* reader.values.finish();
}
