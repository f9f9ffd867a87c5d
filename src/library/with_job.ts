import { demand } from "../base/errors.ts";
import { readSource } from "../input/read/read_source.ts";
import type { Source } from "../input/read/source.ts";
import { tablesOf } from "../job/driver.ts";
import type { Read } from "../job/job.ts";
import { jobFor } from "../job/job_of.ts";
import type { Options, QuestionSettings } from "../job/options.ts";
import type { Question } from "../job/question.ts";
import { recordsOf } from "../job/table.ts";
import { inLibraryTerms } from "../options/wording.ts";
import { textOfTables } from "../output/formats.ts";
import { runtimeThreads } from "../threads/runtime.ts";
import { WorkerPool } from "../threads/worker_pool.ts";

/**
 * The records of a question, or under `output` the lines of their text. Its workers end with it.
 */
export async function* eachAnswer<T>(
  question: Question,
  read: Read,
  options: Options & QuestionSettings,
): AsyncGenerator<T | string, void, void> {
  let workers: WorkerPool | undefined;
  try {
    const { threads = 1, output = "ndjson" } = options;
    if (threads > 1) workers = new WorkerPool(threads, await runtimeThreads());
    const job = jobFor(question, withoutCommandOptions(options), read, workers);
    const tables = tablesOf(job, question);
    if (output === "ndjson") {
      for await (const table of tables) yield* recordsOf<T>(table);
      return;
    }
    for await (const { text } of textOfTables(tables, output, { job, question })) {
      const lines = typeof text === "string" ? text : new TextDecoder().decode(text);
      yield* lines.split("\n").slice(0, -1);
    }
  } catch (error) {
    throw inLibraryTerms(error);
  } finally {
    workers?.stop();
  }
}

/** The same as a list. */
export async function allAnswers<T>(
  question: Question,
  read: Read,
  options: Options & QuestionSettings,
): Promise<(T | string)[]> {
  const answers: (T | string)[] = [];
  for await (const answer of eachAnswer<T>(question, read, options)) answers.push(answer);
  return answers;
}

export function readerOf(source: Source): Read {
  return (input) => readSource(source, input);
}

/** Results that left out a state would be wrong, so that option is refused and not ignored. */
export function withoutCommandOptions(options: Options): Options {
  const { state, require: _, history: __, ...own } = options as Options & Record<string, unknown>;
  demand(
    state === undefined,
    "only the command keeps a state in a file; use BoxUnion's save and load",
  );
  return own;
}
