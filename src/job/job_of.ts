// From options and a way to read to a job.

import { checkpoint, type Control } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { WaitingPoints } from "../input/read/auto_reference.ts";
import { readSource } from "../input/read/read_source.ts";
import { InputState } from "../input/state/input_state.ts";
import type { Preview } from "../input/state/preview.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import type { Job, Read } from "./job.ts";
import { type Options, type Settings, settingsOf } from "./options.ts";
import { Grid } from "./windows/grid.ts";
import type { WindowSource } from "./windows/source.ts";
import { WindowFile } from "./windows/window_file.ts";

export function jobOf(
  options: Options,
  read: Read,
  workers?: WorkerPool,
  preview?: Preview,
): Job {
  const settings = settingsOf(options);
  const input = new InputState(settings, workers, preview);
  const windows = windowSourceOf(settings, input);
  if (windows && input.globe) input.globe.keepsDegrees = true;
  const batches = watched(windows ? suiting(windows, read(input)) : read(input), input, settings);
  if (settings.reference !== "auto") return { settings, input, batches, windows };
  return {
    settings,
    input,
    batches: afterAll(batches, new WaitingPoints(input, settings.maxMemory)),
  };
}

function windowSourceOf(settings: Settings, input: InputState): WindowSource | undefined {
  const { windows, grid } = settings;
  if (grid !== undefined) return new Grid(grid, input);
  if (windows === undefined) return undefined;
  // The command line hands over its own way to read a file.
  const read = typeof windows === "function"
    ? windows as Read
    : (own: InputState) => readSource(windows, own);
  return new WindowFile(read, input);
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
