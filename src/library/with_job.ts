import { type Job, jobOf, type Read } from "../job/job.ts";
import type { Options } from "../job/options.ts";
import { inLibraryTerms } from "../options/wording.ts";
import { runtimeThreads } from "../threads/runtime.ts";
import { WorkerPool } from "../threads/worker_pool.ts";

/** A job with the workers that its options ask for. They end with it. */
export async function* eachOfJob<T>(
  options: Options,
  read: Read,
  run: (job: Job) => AsyncIterable<T>,
): AsyncGenerator<T> {
  let workers: WorkerPool | undefined;
  try {
    const { threads = 1 } = options;
    if (threads > 1) workers = new WorkerPool(threads, await runtimeThreads());
    yield* run(jobOf(options, read, workers));
  } catch (error) {
    throw inLibraryTerms(error);
  } finally {
    workers?.stop();
  }
}

/** The same, for a job that gives all its answers at the end. */
export async function answersOfJob<T>(
  options: Options,
  read: Read,
  run: (job: Job) => Promise<Iterable<T>>,
): Promise<T[]> {
  const lists = eachOfJob(options, read, async function* (job) {
    yield [...await run(job)];
  });
  let answers: T[] = [];
  for await (answers of lists);
  return answers;
}
