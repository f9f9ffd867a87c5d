// From options and a way to read to a job.

import { demand } from "../base/errors.ts";
import { flagOf } from "../base/flags.ts";
import { checkpoint, type Control } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { WaitingPoints } from "../input/read/auto_reference.ts";
import { readSource } from "../input/read/read_source.ts";
import { InputState } from "../input/state/input_state.ts";
import type { Preview } from "../input/state/preview.ts";
import { checkOptions } from "../options/check.ts";
import { definitionOf, OPTION_NAMES } from "../options/definitions.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { resume } from "./history/resume.ts";
import type { Job, Read } from "./job.ts";
import { namedFields } from "./named_fields.ts";
import type { Options } from "./options.ts";
import { optionsTaken, type Question } from "./question.ts";
import { type Settings, settingsOf } from "./settings.ts";
import { Grid } from "./windows/grid.ts";
import type { WindowSource } from "./windows/source.ts";
import { WindowFile } from "./windows/window_file.ts";

/** The job of a question. An option that the question has no use for does not reach it. */
export function jobFor(
  question: Question,
  options: Options,
  read: Read,
  workers?: WorkerPool,
): Job {
  const settings = settingsOf(optionsFor(question, options));
  return jobWith({ ...settings, ...question.wants?.(settings) }, read, { workers });
}

/** A job that reads boxes for some other use than a question. */
export function jobOf(options: Options, read: Read, workers?: WorkerPool): Job {
  return jobWith(settingsOf(options), read, { workers });
}

export function jobWith(
  settings: Settings,
  read: Read,
  { workers, preview }: { workers?: WorkerPool; preview?: Preview },
): Job {
  const hasManyWindows = (settings.windows ?? settings.grid) !== undefined;
  const keepsDegrees = settings.keepsDegrees || hasManyWindows;
  const input = new InputState({ ...settings, keepsDegrees, hasManyWindows }, workers, preview);
  if (settings.history) resume(settings.history, { settings, input });
  const windows = windowSourceOf(settings, input);
  const batches = watched(windows ? suiting(windows, read(input)) : read(input), input, settings);
  if (settings.reference !== "auto") return { settings, input, batches, windows };
  const points = new WaitingPoints(input, settings.maxMemory);
  return { settings, input, batches: afterAll(batches, points) };
}

/**
 * A program may pass one object of options to several functions, so those that the question does
 * not take are dropped. But one that asks for other unions than it can give is refused.
 */
export function optionsFor({ name, takes, methods }: Question, options: Options): Options {
  checkOptions(options);
  const taken = optionsTaken(takes);
  const own: Record<string, unknown> = { ...options };
  for (const option of OPTION_NAMES.filter((option) => !taken.includes(option))) {
    const isAsked = own[option] !== undefined && own[option] !== false;
    demand(!isAsked || !definitionOf(option).makesUnions, `${name} takes no ${flagOf(option)}`);
    delete own[option];
  }
  if (!taken.includes("state")) delete own.history;
  if (!taken.includes("method")) return { ...own, method: methods?.[0] };
  demand(
    !methods || methods.includes(options.method ?? "auto"),
    `${name} takes --method ${methods?.slice(0, -1).join(", ")} or ${methods?.at(-1)}`,
  );
  return own;
}

function windowSourceOf(settings: Settings, input: InputState): WindowSource | undefined {
  const { windows, grid } = settings;
  if (grid !== undefined) return new Grid(grid, input);
  if (windows === undefined) return undefined;
  // The command line hands over its own way to read a file.
  const read = typeof windows === "function"
    ? windows as Read
    : (own: InputState) => readSource(windows, own);
  return new WindowFile(read, input, namedFields(settings));
}

/** Windows that do not suit the boxes are refused before the input is read to its end. */
async function* suiting(
  windows: WindowSource,
  batches: AsyncGenerator<Batch>,
): AsyncGenerator<Batch> {
  await windows.prepare();
  for await (const batch of batches) {
    windows.check(batch);
    yield batch;
  }
}

async function* afterAll(
  batches: AsyncIterable<Batch>,
  points: WaitingPoints,
): AsyncGenerator<Batch> {
  for await (const batch of batches) points.add(batch);
  yield* points.boxes();
}

/** Reports progress, and honours the signal even while the source is silent. */
async function* watched(
  batches: AsyncGenerator<Batch>,
  input: InputState,
  control: Control,
): AsyncGenerator<Batch> {
  const { signal } = control;
  let interrupt: ((reason: unknown) => void) | undefined;
  const onAbort = (): void => interrupt?.(signal!.reason);
  signal?.addEventListener("abort", onAbort);
  function nextUnlessAborted(): Promise<IteratorResult<Batch>> {
    return new Promise((resolve, reject) => {
      interrupt = reject;
      batches.next().then(resolve, reject);
    });
  }
  try {
    while (true) {
      signal?.throwIfAborted();
      const step = await (signal ? nextUnlessAborted() : batches.next());
      if (step.done) return;
      yield step.value;
      const breath = checkpoint({ phase: "reading", done: input.counts.boxes }, control);
      if (breath) await breath;
    }
  } catch (error) {
    throw input.advised(error);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    const closing = batches.return(undefined).catch(() => {});
    if (!signal?.aborted) await closing;
  }
}
