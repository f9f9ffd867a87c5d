import { type Job, jobOf, type Read } from "../job/job.ts";
import type { Options } from "../job/options.ts";
import { runtimeThreads } from "../threads/runtime.ts";
import { WorkerPool } from "../threads/worker_pool.ts";

/** A job with the workers that its options ask for. They end with it. */
export async function* eachOfJob<T>(
  options: Options,
  read: Read,
  run: (job: Job) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const { threads = 1 } = options;
  const workers = threads > 1 ? new WorkerPool(threads, await runtimeThreads()) : undefined;
  try {
    yield* run(jobOf(options, read, workers));
  } finally {
    workers?.stop();
  }
}

export async function withJob<T>(
  options: Options,
  read: Read,
  run: (job: Job) => Promise<T>,
): Promise<T> {
  const results = eachOfJob(options, read, async function* (job) {
    yield await run(job);
  });
  const { value } = await results.next();
  await results.return(undefined);
  return value;
}
