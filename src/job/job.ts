import { workingMemory } from "../base/limits.ts";
import type { Batch } from "../input/batch/batch.ts";
import { information } from "../input/settings/note.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { QuestionJob } from "../methods/questions.ts";
import type { Settings } from "./settings.ts";
import type { WindowSource } from "./windows/source.ts";

/** Checked options, and input that is not read yet. */
export interface Job {
  settings: Settings;
  input: InputState;
  batches: AsyncIterable<Batch> | Batch[];
  /** With `windows` or `grid`: each union gets an answer for each of these. */
  windows?: WindowSource;
}

/** Gives the boxes of a job, and keeps `input` up to date. */
export type Read = (input: InputState) => AsyncGenerator<Batch>;

/** Running results are `partial`. Those of `every` take the faster way. */
export function plannerJobOf(
  settings: Settings,
  input: InputState,
  partial: boolean = false,
): QuestionJob {
  const { epsilon, delta, perClass, discrete = false } = settings;
  return {
    epsilon,
    delta,
    perClass,
    method: settings.method as QuestionJob["method"],
    discrete,
    layered: input.isLayered && input.axes.length === 1,
    memory: workingMemory(settings.maxMemory),
    workers: input.workers,
    prefersExact: !settings.isEpsilonGiven && !(partial && settings.every !== undefined),
    isSorted: settings.sorted,
  };
}

export function noteEstimates({ settings, input }: Pick<Job, "settings" | "input">): void {
  input.notes.say(information(
    `some results are estimates, so differences of less than --epsilon (${settings.epsilon}) ` +
      "between them mean nothing; --method exact ranks them surely",
  ));
}
