// A reading of the input's first records, by the same code as a whole run.
import { BoxvolError } from "../../base/errors.ts";
import type { Batch } from "../../input/batch/batch.ts";
import type { Note } from "../../input/settings/note.ts";
import type { InputOptions } from "../../input/settings/options.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { ENOUGH, Preview } from "../../input/state/preview.ts";
import { tablesOf } from "../driver.ts";
import type { Job, Read } from "../job.ts";
import { jobWith } from "../job_of.ts";
import type { Options } from "../options.ts";
import { VOLUME } from "../questions/volume.ts";
import type { Result } from "../result.ts";
import { settingsOf } from "../settings.ts";
import { recordsOf } from "../table.ts";

export interface Trial {
  options: InputOptions;
  input: InputState;
  preview: Preview;
  /** Why a run would stop within these records. */
  error?: BoxvolError;
  doubts: Note[];
  /** The same for trials that give the same boxes in the same unions. */
  outcome: string;
  /** Of all those unions together, roughly, once `withTotal` has measured it. */
  total?: number;
}

/** Only whether rounding matters depends on the volume, and a rough one tells that. */
const ROUGH: Options = { epsilon: 0.1, seed: "inspect" };

/** `read` must begin anew each time. Options that contradict each other are thrown. */
export async function tryReading(
  read: Read,
  options: InputOptions,
  limits: Options,
): Promise<Trial> {
  const jobOptions = { ...options, ...ROUGH, signal: limits.signal, maxMemory: limits.maxMemory };
  const newJob = (): Job => previewJob(jobOptions, read);
  const trial = await tryJob(newJob(), readAll);
  const needsVolume = !trial.error && trial.input.rounding.hasCoarseBoxes;
  return { ...needsVolume ? await tryJob(newJob(), measureAll) : trial, options };
}

/** The trial with the sum of the volumes of its unions, if they can be measured. */
export async function withTotal(trial: Trial, read: Read, limits: Options): Promise<Trial> {
  if (!trial.preview.mapping) return trial;
  const options = {
    ...trial.options,
    seed: ROUGH.seed,
    signal: limits.signal,
    maxMemory: limits.maxMemory,
  };
  let total = 0;
  const { error } = await tryJob(previewJob(options, read), async (job) => {
    for await (const table of tablesOf(job, VOLUME)) {
      for (const { volume, log10Volume } of recordsOf<Result>(table)) {
        total += volume ?? 10 ** log10Volume!;
      }
    }
  });
  return error ? trial : { ...trial, total };
}

function previewJob(options: Options, read: Read): Job {
  return jobWith(settingsOf(options), firstRecordsOf(read), { preview: new Preview() });
}

function firstRecordsOf(read: Read): Read {
  return async function* (input) {
    try {
      yield* read(input);
    } catch (thrown) {
      if (thrown !== ENOUGH) throw thrown;
    }
  };
}

async function tryJob(job: Job, run: (job: Job) => Promise<void>): Promise<Omit<Trial, "options">> {
  const { input } = job;
  const preview = input.preview!;
  let error: BoxvolError | undefined;
  try {
    await run(job);
  } catch (thrown) {
    if (!(thrown instanceof BoxvolError)) throw thrown;
    error = thrown;
  }
  const doubts = input.notes.all.filter(({ kind }) => kind === "doubt");
  const unions = [input.groups.values.length, input.chromosomes.values.length];
  return { input, preview, error, doubts, outcome: `${unions}: ${preview.boxes.join(" ")}` };
}

async function readAll({ input, batches }: Job): Promise<void> {
  let flat = 0;
  for await (const batch of batches) flat += flatBoxesIn(batch);
  input.finish(flat);
}

async function measureAll(job: Job): Promise<void> {
  for await (const _ of tablesOf(job, VOLUME));
}

function flatBoxesIn({ coords, count, dimensions }: Batch): number {
  let flat = 0;
  for (let at = 0; at < 2 * dimensions * count; at += 2 * dimensions) {
    const mins = coords.subarray(at, at + dimensions);
    if (mins.some((min, axis) => min === coords[at + dimensions + axis])) flat++;
  }
  return flat;
}
