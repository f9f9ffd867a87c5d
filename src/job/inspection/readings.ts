// Which options are worth a trial. Only the trial tells whether they fit.
import { OptionError } from "../../base/errors.ts";
import { withOptions } from "../../input/infer/candidate.ts";
import { looksLikeYolo } from "../../input/infer/pictures.ts";
import { rankMappings } from "../../input/infer/rank.ts";
import { listPaths, starredPaths } from "../../input/infer/record_path.ts";
import { FileError } from "../../input/settings/faults.ts";
import { flagsOf, type InputOptions } from "../../input/settings/options.ts";
import { DateOrder } from "../../kernels/scan/opcodes.ts";
import type { Trial } from "./trial.ts";

export type Attempt = (options: InputOptions) => Promise<Trial>;

/** Each reads the first records anew, and all together should take a moment. */
const MAX_TRIALS = 80;
const MAX_PATHS = 6;
/** With the rest, they fill a screen. */
export const MAX_READINGS = 8;

/** The options under which the records give the same boxes with no doubt. */
export async function statingOptions(trial: Trial, attempt: Attempt): Promise<InputOptions> {
  const answers = trial.doubts.filter(({ answer }) => !answer?.accept).map(({ answer }) => answer!);
  const { mapping } = trial.preview;
  const explicitOptions = trial.options.columns ? {} : mapping?.explicitOptions ?? {};
  // The first records of another day's file may not show these.
  const notation: InputOptions = {
    decimal: mapping?.mark === "," ? "comma" : undefined,
    dates: (["dmy", "mdy"] as const).find((order) => DateOrder[order] === mapping?.dateOrder),
  };
  for (const parts of [[explicitOptions, notation, ...answers], answers]) {
    const options = parts.reduce(withOptions, trial.options);
    const isSame = flagsOf(options) === flagsOf(trial.options);
    const stated = isSame ? trial : await attemptIfValid(attempt, options);
    if (stated && !stated.error && stated.outcome === trial.outcome) return accepting(stated);
  }
  return accepting(trial);
}

function accepting({ options, doubts }: Trial): InputOptions {
  const accept = [...new Set([...options.accept ?? [], ...doubts.map(({ name }) => name!)])];
  return accept.length > 0 ? { ...options, accept } : options;
}

async function attemptIfValid(attempt: Attempt, options: InputOptions): Promise<Trial | undefined> {
  try {
    return await attempt(options);
  } catch (error) {
    if (error instanceof OptionError) return undefined;
    throw error;
  }
}

/**
 * The other readings that make boxes of the first records, best first. Each is confirmed by a
 * trial.
 */
export async function otherReadings(first: Trial, attempt: Attempt): Promise<Trial[]> {
  const readings: Trial[] = [];
  const outcomes = new Set<string>();
  const tried = new Set([flagsOf(first.options)]);
  const waiting = [...changesFor(first), ...pathChanges(first), ...rankedChanges(first)].map((
    change,
  ) => withOptions(first.options, change));
  for (const options of waiting) {
    if (tried.size > MAX_TRIALS || readings.length > MAX_READINGS) break;
    if (tried.has(flagsOf(options))) continue;
    tried.add(flagsOf(options));
    const trial = await attemptIfValid(attempt, options);
    if (!trial) continue;

    const isFlat = trial.doubts.some(({ name }) => name === "flat");
    // Two paths, or an outline and two corners, may agree on the first records by chance.
    const outcome = `${options.records} ${options.layout === "outline"} ${trial.outcome}`;
    const isNew = !outcomes.has(outcome) && (first.error || trial.outcome !== first.outcome);
    if (!trial.error && trial.preview.mapping && !isFlat && isNew) {
      outcomes.add(outcome);
      readings.push(trial);
    }
    // Another path or dialect gives other records, which may need options of their own.
    if (!trial.error) continue;
    waiting.push(
      ...[...changesFor(trial), ...rankedChanges(trial)].map((change) =>
        withOptions(options, change)
      ),
    );
  }
  return readings;
}

/** Those that the refusal and the doubts name themselves. */
function changesFor({ error, doubts, preview: { fields } }: Trial): InputOptions[] {
  const isAboutLayout = error || doubts.some(({ name }) => name === "layout");
  const isYolo = isAboutLayout && looksLikeYolo([fields.map(({ value }) => Number(value))]);
  return [
    ...error instanceof FileError ? error.others : [],
    ...doubts.flatMap(({ others = [] }) => others),
    ...isYolo ? [{ format: "yolo" as const }] : [],
  ];
}

function rankedChanges({ input: { sample } }: Trial): InputOptions[] {
  const [, ...others] = sample ? rankMappings(sample) : [];
  return others.map(({ options }) => options);
}

function pathChanges(
  { preview: { values }, input: { settings }, error, doubts }: Trial,
): InputOptions[] {
  if (!error && !doubts.some(({ name }) => name === "records")) return [];
  const pathsUnder = (layout: InputOptions["layout"]): string[] => {
    const own = { ...settings, layout };
    const [starred, whole] = [starredPaths(values, own), listPaths(values, own)];
    // Of very many keys, nobody means just one.
    const isMany = starred.length > 0 && whole.length > MAX_PATHS;
    // A key such as a number or a file's name picks one of many records, and leaves the others out.
    const picksOne = (path: string): boolean =>
      starred.length > 0 && /\d|\.(jpe?g|png|tiff?|pdf|wav)\b/i.test(path) &&
      starred.some((pattern) => matchesPath(pattern, path));
    return [...starred, ...isMany ? [] : whole.filter((path) => !picksOne(path))].slice(
      0,
      MAX_PATHS,
    );
  };
  const plain = pathsUnder(settings.layout);
  const drawn = pathsUnder("outline").filter((path) => !plain.includes(path));
  return [
    ...plain.map((records) => ({ records })),
    ...drawn.map((records) => ({ records, layout: "outline" as const })),
  ];
}

function matchesPath(starred: string, path: string): boolean {
  const parts = starred.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  return new RegExp(`^${parts.join(".+")}$`).test(path);
}
