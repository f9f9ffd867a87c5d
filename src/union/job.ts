import { checkpoint, type Control } from "../base/work.ts";
import type { Batch } from "../input/batch.ts";

import { WaitingPoints } from "../input/auto_reference.ts";
import { InputState } from "../input/input_state.ts";
import type { Crew } from "../threads/crew.ts";
import { Holding } from "./holding.ts";
import { type Options, type Settings, settingsOf } from "./options.ts";

/** Checked options, and input that is not read yet. */
export interface Job {
  settings: Settings;
  input: InputState;
  batches: AsyncIterable<Batch>;
}

export function jobOf(
  options: Options,
  read: (input: InputState) => AsyncGenerator<Batch>,
  crew?: Crew,
): Job {
  const settings = settingsOf(options), input = new InputState(settings, crew);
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
  try {
    for (;;) {
      signal?.throwIfAborted();
      const step =
        await (!signal ? batches.next() : new Promise<IteratorResult<Batch>>((resolve, reject) => {
          interrupt = reject;
          batches.next().then(resolve, reject);
        }));
      if (step.done) return;
      yield step.value;
      const breath = checkpoint({ phase: "reading", done: input.boxes }, control);
      if (breath) await breath;
    }
  } finally {
    signal?.removeEventListener("abort", onAbort);
    const closing = batches.return(undefined).catch(() => {});
    if (!signal?.aborted) await closing;
  }
}

/** Reads all boxes into memory, for a `purpose` that cannot stream. Gives nothing if there are none. */
export async function holdAll(
  { settings, input, batches }: Job,
  purpose: string,
): Promise<Holding | undefined> {
  let holding: Holding | undefined;
  for await (const batch of batches) {
    for (let start = 0, next; start < batch.count; start = next) {
      next = (holding ??= new Holding(input, settings.maxMemory)).add(batch, start, batch.count);
      if (next === start) throw holding.tooManyBoxes(purpose, "give fewer boxes");
    }
  }
  return holding;
}
