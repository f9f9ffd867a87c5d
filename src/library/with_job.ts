import { readSource } from "../input/read/read_source.ts";
import type { Source } from "../input/read/source.ts";
import type { Job, Read } from "../job/job.ts";
import { jobOf } from "../job/job_of.ts";
import type { Options, TextFormat } from "../job/options.ts";
import type { Records } from "../job/records.ts";
import { inLibraryTerms } from "../options/wording.ts";
import { type RecordKind, textOfRecords } from "../output/formats.ts";
import { runtimeThreads } from "../threads/runtime.ts";
import { WorkerPool } from "../threads/worker_pool.ts";

/**
 * What a job gives: lists of records, of which `kind` tells what an output format can do with them.
 */
export interface JobRun<T extends object> {
  read: Read;
  run(job: Job): AsyncIterable<Records<T>>;
  kind?: RecordKind;
}

/** The records of a job, or under `output` the lines of their text. Its workers end with it. */
export async function* eachOfJob<T extends object>(
  options: Options & { output?: "ndjson" | TextFormat },
  { read, run, kind }: JobRun<T>,
): AsyncGenerator<T | string, void, void> {
  let workers: WorkerPool | undefined;
  try {
    const { threads = 1, output: format = "ndjson" } = options;
    if (threads > 1) workers = new WorkerPool(threads, await runtimeThreads());
    const job = jobOf(options, read, workers);
    if (format === "ndjson") {
      for await (const records of run(job)) yield* records;
      return;
    }
    for await (const { text } of textOfRecords(run(job), { format, job, kind })) {
      yield* (typeof text === "string" ? text : new TextDecoder().decode(text)).split("\n").slice(
        0,
        -1,
      );
    }
  } catch (error) {
    throw inLibraryTerms(error);
  } finally {
    workers?.stop();
  }
}

/** The same as a list. */
export async function answersOfJob<T extends object>(
  options: Options,
  job: JobRun<T>,
): Promise<(T | string)[]> {
  const answers: (T | string)[] = [];
  for await (const answer of eachOfJob(options, job)) answers.push(answer);
  return answers;
}

export function readerOf(source: Source): Read {
  return (input) => readSource(source, input);
}
