// Which options are worth a trial. Only the trial tells whether they fit.
import { OptionError } from "../../base/errors.ts";
import { UnsettledError } from "../../input/meaning/faults.ts";
import { type Field, isList } from "../../input/meaning/form.ts";
import { looksNumeric } from "../../input/meaning/numbers.ts";
import { flagsOf, INPUT_CHOICES, type InputOptions } from "../../input/meaning/options.ts";
import { looksLikeYolo } from "../../input/meaning/pictures.ts";
import { wayTo } from "../../input/meaning/statement.ts";
import { DateOrder, timeIn } from "../../input/meaning/times.ts";
import { asText } from "../../input/meaning/values.ts";
import { listPaths, starredPaths } from "../../input/nested/record_path.ts";
import type { Trial } from "./trial.ts";

export type Attempt = (options: InputOptions) => Promise<Trial>;

/** Each reads the first records anew, and all together should take a moment. */
const MOST_TRIALS = 80;
const MOST_PATHS = 6;
/** With the rest, they fill a screen. */
const MOST_READINGS = 8;

/** The options under which the records give the same boxes with no doubt. */
export async function statingOptions(trial: Trial, attempt: Attempt): Promise<InputOptions> {
  const answers = trial.doubts.filter(({ answer }) => !answer?.accept).map(({ answer }) => answer!);
  const { plan } = trial.witness;
  const statement = trial.options.columns ? {} : plan?.statement ?? {};
  // The first records of another day's file may not show these.
  const notation: InputOptions = {
    decimal: plan?.mark === "," ? "comma" : undefined,
    dates: (["dmy", "mdy"] as const).find((order) => DateOrder[order] === plan?.dateOrder),
  };
  for (const parts of [[statement, notation, ...answers], answers]) {
    const options = parts.reduce(joined, trial.options);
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

function joined(options: InputOptions, more: InputOptions): InputOptions {
  const given = Object.entries(more).filter(([, value]) => value !== undefined);
  return { ...options, ...Object.fromEntries(given) };
}

async function attemptIfValid(attempt: Attempt, options: InputOptions): Promise<Trial | undefined> {
  try {
    return await attempt(options);
  } catch (error) {
    if (error instanceof OptionError) return undefined;
    throw error;
  }
}

/** The other readings that make boxes of the first records, those with the fewest options first. */
export async function otherReadings(first: Trial, attempt: Attempt): Promise<Trial[]> {
  const readings: Trial[] = [];
  const outcomes = new Set<string>();
  const tried = new Set([flagsOf(first.options)]);
  const waiting = changesFor(first, first).map((change) => joined(first.options, change));
  for (const options of waiting) {
    if (tried.size > MOST_TRIALS || readings.length === MOST_READINGS) break;
    if (tried.has(flagsOf(options))) continue;
    tried.add(flagsOf(options));
    const trial = await attemptIfValid(attempt, options);
    if (!trial) continue;
    const isFlat = trial.doubts.some(({ name }) => name === "flat");
    // Two paths, or an outline and two corners, may agree on the first records by chance.
    const outcome = `${options.records} ${options.layout === "outline"} ${trial.outcome}`;
    const isNew = !outcomes.has(outcome) && (first.error || trial.outcome !== first.outcome);
    if (!trial.error && trial.witness.plan && !isFlat && isNew) {
      outcomes.add(outcome);
      readings.push(trial);
    }
    // A path or a choice of fields may need a layout too. A layout that fails is simply wrong.
    const isLayout = options.layout !== first.options.layout ||
      options.unordered !== first.options.unordered;
    if (!trial.error || (isLayout && !(trial.error instanceof UnsettledError))) continue;
    waiting.push(...changesFor(trial, first).map((change) => joined(options, change)));
  }
  return readings;
}

function changesFor(trial: Trial, first: Trial): InputOptions[] {
  const { error, doubts, options } = trial;
  const named = [...error instanceof UnsettledError ? error.others : []]
    .concat(doubts.flatMap(({ others = [] }) => others));
  const isAbout = (...names: string[]): boolean =>
    error !== undefined || doubts.some(({ name }) => names.includes(name!));
  const hasOwnLayout = options.layout !== first.options.layout;
  const paths = trial === first && isAbout("records") ? pathChanges(trial) : [];
  const needsColumns = error && !options.columns && !hasOwnLayout && paths.length === 0;
  return [
    ...named,
    ...paths,
    ...!hasOwnLayout && isAbout("layout", "outline") ? layoutChanges(trial) : [],
    ...needsColumns ? columnChanges(trial.witness.fields) : [],
  ];
}

function pathChanges({ witness: { values }, input: { settings } }: Trial): InputOptions[] {
  const pathsUnder = (layout: InputOptions["layout"]): string[] => {
    const own = { ...settings, layout };
    const [starred, whole] = [starredPaths(values, own), listPaths(values, own)];
    // Of very many keys, nobody means just one.
    const isMany = starred.length > 0 && whole.length > MOST_PATHS;
    return [...starred, ...isMany ? [] : whole].slice(0, MOST_PATHS);
  };
  const plain = pathsUnder(settings.layout);
  const drawn = pathsUnder("outline").filter((path) => !plain.includes(path));
  return [
    ...plain.map((records) => ({ records })),
    ...drawn.map((records) => ({ records, layout: "outline" as const })),
  ];
}

function layoutChanges({ witness: { fields }, error }: Trial): InputOptions[] {
  const isYolo = looksLikeYolo([fields.map(({ value }) => Number(value))]);
  const unordered = (["corners", "intervals"] as const).map((layout) => ({
    layout,
    unordered: true,
  }));
  return [
    ...isYolo ? [{ format: "yolo" as const }] : [],
    ...INPUT_CHOICES.layout.map((layout) => ({ layout })),
    ...error ? [{ unordered: true }, ...unordered] : [],
  ];
}

/** All times, all numbers, or one list. */
function columnChanges(fields: Field[]): InputOptions[] {
  const times = fields.filter(({ value }) => timeIn(value));
  const numbers = fields.filter(({ name, value }) => name !== "" && looksNumeric(asText(value)));
  const sets = [times, numbers].filter(({ length }) => [2, 4, 6, 8].includes(length));
  const lists = fields.filter(isList).slice(0, MOST_PATHS).map((field) => [field]);
  return [...sets, ...lists].filter(({ length }) => length < fields.length || length === 1)
    .map((set) => ({ columns: set.map(({ path }) => wayTo({ fields }, path)) }));
}
