import { type Job, jobOf, type Read } from "../job/job.ts";
import type { Options } from "../job/options.ts";
import { runtimeThreads } from "../threads/runtime.ts";
import { WorkerPool } from "../threads/worker_pool.ts";

async function workersFor({ threads = 1 }: Options): Promise<WorkerPool | undefined> {
  return threads > 1 ? new WorkerPool(threads, await runtimeThreads()) : undefined;
}

/** A job with the workers that its options ask for. They end with it. */
export async function* eachOfJob<T>(
  options: Options,
  read: Read,
  run: (job: Job) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const workers = await workersFor(options);
  try {
    yield* run(jobOf(options, read, workers));
  } finally {
    workers?.stop();
  }
}

/** The same, for a job with one answer. */
export async function withJob<T>(
  options: Options,
  read: Read,
  run: (job: Job) => Promise<T>,
): Promise<T> {
  const workers = await workersFor(options);
  try {
    return await run(jobOf(options, read, workers));
  } finally {
    workers?.stop();
  }
}
