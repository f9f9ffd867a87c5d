import { workingMemory } from "../base/limits.ts";
import { checkpoint, type Control } from "../base/work.ts";
import type { Batch } from "../input/batch/batch.ts";
import { WaitingPoints } from "../input/read/auto_reference.ts";
import { information } from "../input/settings/note.ts";
import type { Preview } from "../input/state/preview.ts";
import { InputState } from "../input/state/input_state.ts";
import type { PlannerJob } from "../methods/planner.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { HeldBoxes } from "./held_boxes.ts";
import { type Options, type Settings, settingsOf } from "./options.ts";

/** Checked options, and input that is not read yet. */
export interface Job {
  settings: Settings;
  input: InputState;
  batches: AsyncIterable<Batch>;
}

/** Gives the boxes of a job, and keeps `input` up to date. */
export type Read = (input: InputState) => AsyncGenerator<Batch>;

export function jobOf(
  options: Options,
  read: Read,
  workers?: WorkerPool,
  preview?: Preview,
): Job {
  const settings = settingsOf(options);
  const input = new InputState(settings, workers, preview);
  const batches = watched(read(input), input, settings);
  if (settings.reference !== "auto") return { settings, input, batches };
  return {
    settings,
    input,
    batches: afterAll(batches, new WaitingPoints(input, settings.maxMemory)),
  };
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

/**
 * Reads all boxes into memory, for a `purpose` that cannot stream. Gives nothing if there are none.
 * `nextStop` sees each batch before its boxes from `start` on are added, and says how far to add.
 */
export async function holdAll(
  { settings, input, batches }: Job,
  purpose: string,
  nextStop: (batch: Batch, start: number, held: HeldBoxes) => number = ({ count }) => count,
): Promise<HeldBoxes | undefined> {
  let held: HeldBoxes | undefined;
  for await (const batch of batches) {
    held ??= new HeldBoxes(input, settings.maxMemory);
    for (let start = 0; start < batch.count;) {
      const end = held.add(batch, start, nextStop(batch, start, held));
      if (end === start) throw held.tooManyBoxes(purpose, "give fewer boxes");
      start = end;
    }
  }
  return held;
}

/** Running results are `partial`, and take the faster way. */
export function plannerJobOf(
  settings: Settings,
  input: InputState,
  partial: boolean = false,
): PlannerJob {
  const { epsilon, delta, perClass, discrete = false } = settings;
  return {
    epsilon,
    delta,
    perClass,
    discrete,
    layered: input.isLayered,
    memory: workingMemory(settings.maxMemory),
    workers: input.workers,
    prefersExact: !settings.isEpsilonGiven && !partial,
  };
}

export function noteEstimates({ settings, input }: Pick<Job, "settings" | "input">): void {
  input.notes.say(information(
    `some results are estimates, so differences of less than --epsilon (${settings.epsilon}) ` +
      "between them mean nothing; --method exact ranks them surely",
  ));
}
