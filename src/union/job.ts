import { counted } from "../base/errors.ts";
import { checkpoint, type Control } from "../base/work.ts";
import type { Batch } from "../input/reading.ts";
import { Reading } from "../input/reading.ts";
import type { Crew } from "../threads/crew.ts";
import { Holding } from "./holding.ts";
import { type Options, type Settings, settingsOf } from "./options.ts";

/** Checked options, and input that is not read yet. */
export interface Job {
  settings: Settings;
  reading: Reading;
  batches: AsyncIterable<Batch>;
}

export function jobOf(
  options: Options,
  read: (reading: Reading) => AsyncGenerator<Batch>,
  crew?: Crew,
): Job {
  const settings = settingsOf(options), reading = new Reading(settings, crew);
  return { settings, reading, batches: watched(read(reading), reading, settings) };
}

/** Reports progress, and honours the signal even while the source is silent. */
async function* watched(
  batches: AsyncGenerator<Batch>,
  reading: Reading,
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
      const breath = checkpoint({ phase: "reading", done: reading.boxes }, control);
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
  { settings, reading, batches }: Job,
  purpose: string,
): Promise<Holding | undefined> {
  let holding: Holding | undefined;
  for await (const batch of batches) {
    for (let start = 0, next; start < batch.count; start = next) {
      next = (holding ??= new Holding(reading, settings.maxMemory)).add(batch, start, batch.count);
      if (next === start) throw holding.tooManyBoxes(purpose, "give fewer boxes");
    }
  }
  return holding;
}

/** What someone should know who sees only the result. */
export function noteEnd(
  { options, skipped }: Reading,
  { read = 0, flat = 0 }: Partial<Holding> = {},
): void {
  if (skipped > 0) options.onNote?.(`skipped ${counted(skipped, "bad record")} in all`);
  if (read === 0) options.onNote?.("the input holds no boxes");
  if (!options.reference || flat === 0) return;
  const remedy = options.maximize
    ? "drop --maximize if less is better"
    : "give --maximize if more is better";
  options.onNote?.(
    flat === read
      ? `no point dominates the reference; ${remedy}`
      : `${flat} of ${read} points ${
        flat === 1 ? "does" : "do"
      } not dominate the reference, adding nothing`,
  );
}
