// Which options are worth a trial. Only the trial tells whether they fit.
import { OptionError } from "../../base/errors.ts";
import { flagsOf } from "../../base/flags.ts";
import { withOptions } from "../../input/infer/candidate.ts";
import { listPaths, starredPaths } from "../../input/infer/record_path.ts";
import { FileError } from "../../input/settings/faults.ts";
import type { InputOptions } from "../../input/settings/options.ts";
import { DateOrder } from "../../kernels/scan/opcodes.ts";
import type { Trial } from "./trial.ts";

export type Attempt = (options: InputOptions) => Promise<Trial>;

/** Each path reads the first records anew, and more would not fit a screen. */
const MAX_PATHS = 6;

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
 * The other readings that names, declarations or doubts point to, and that make boxes of the first
 * records. Each is confirmed by a trial.
 */
export async function otherReadings(first: Trial, attempt: Attempt): Promise<Trial[]> {
  const readings: Trial[] = [];
  for (const change of [...changesFor(first), ...pathChanges(first)]) {
    let trial = await attemptIfValid(attempt, withOptions(first.options, change));
    // Another path or dialect gives other records, which may have an offer of their own.
    const offer = trial?.input.adviceOn(trial.error).offer;
    if (offer) trial = await attemptIfValid(attempt, withOptions(trial!.options, offer.options));
    if (!trial || trial.error || !trial.preview.mapping) continue;
    const isGuess = change.records !== undefined && trial.preview.mapping.isGuessed;
    const isFlat = trial.doubts.some(({ name }) => name === "flat");
    const isKnown = [first, ...readings].some(({ error, outcome, options }) =>
      !error && outcome === trial.outcome && options.records === trial.options.records
    );
    if (!isGuess && !isFlat && !isKnown) readings.push(trial);
  }
  return readings;
}

/** Those that the refusal and the doubts name themselves. */
function changesFor({ error, doubts, input }: Trial): InputOptions[] {
  const { offer } = input.adviceOn(error);
  return [
    ...offer ? [offer.options] : [],
    ...error instanceof FileError ? error.others : [],
    ...doubts.flatMap(({ others = [] }) => others),
  ];
}

function pathChanges({ preview: { values }, input, error, doubts }: Trial): InputOptions[] {
  if (!error && !doubts.some(({ name }) => name === "records")) return [];
  const starred = starredPaths(values, input.settings);
  const whole = listPaths(values, input.settings);
  // Of very many keys, nobody means just one.
  const isMany = starred.length > 0 && whole.length > MAX_PATHS;
  // A key such as a number or a file's name picks one of many records, and leaves the others out.
  const picksOne = (path: string): boolean =>
    /\d|\.(jpe?g|png|tiff?|pdf|wav)\b/i.test(path) &&
    starred.some((pattern) => matchesPath(pattern, path));
  const paths = [...starred, ...isMany ? [] : whole.filter((path) => !picksOne(path))];
  return paths.slice(0, MAX_PATHS).map((records) => ({ records }));
}

function matchesPath(starred: string, path: string): boolean {
  const parts = starred.split("*").map((part) => part.replace(/[^\w]/g, "\\$&"));
  return new RegExp(`^${parts.join(".+")}$`).test(path);
}
