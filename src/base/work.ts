/** How far a run has come. */
export interface Progress {
  /** What is going on. */
  phase: "reading" | "planning" | "sampling" | "exact" | "groups";
  /**
   * What is finished: boxes while reading, points while planning or sampling, groups, or a share of
   * 1 for `exact`.
   */
  done: number;
  /** What `done` will reach, where that is known. */
  total?: number;
}

/** Ways to watch and to stop a run. */
export interface Control {
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called between the steps of a run. */
  onProgress?: (progress: Progress) => void;
}

/** A computation that pauses now and then, so that its caller can report on it or give it up. */
export type Work<T> = Generator<Progress, T, void>;

/** An abort is heard this soon, and the timers cost next to nothing. */
const BREATH_MILLISECONDS = 50;
let lastBreath = 0;

/**
 * Reports progress and honours the signal. A promise, if one is returned, lets the event loop
 * deliver an abort.
 */
export function checkpoint(
  progress: Progress,
  { signal, onProgress }: Control,
): Promise<void> | undefined {
  onProgress?.(progress);
  signal?.throwIfAborted();
  if (!signal || performance.now() - lastBreath < BREATH_MILLISECONDS) return undefined;
  return new Promise((resolve) => setTimeout(resolve)).then(() => {
    lastBreath = performance.now();
    signal.throwIfAborted();
  });
}

/** Runs `work` to its end under `control`. */
export async function perform<T>(work: Work<T>, control: Control): Promise<T> {
  control.signal?.throwIfAborted();
  while (true) {
    const step = work.next();
    if (step.done) return step.value;
    const breath = checkpoint(step.value, control);
    if (breath) await breath;
  }
}

/** Runs `work` to its end without a pause. */
export function performNow<T>(work: Work<T>): T {
  while (true) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs `work` as one step of something larger, whose `progress` it reports instead of its own. */
export function* asStep<T>(progress: Progress, work: Work<T>): Work<T> {
  while (true) {
    const step = work.next();
    if (step.done) return step.value;
    yield progress;
  }
}

/** Work that has nothing left to do. */
// deno-lint-ignore require-yield
export function* done<T>(value: T): Work<T> {
  return value;
}
