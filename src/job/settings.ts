// From options to settings. They stand apart, so that the package's types need none of its insides.

import { demand } from "../base/errors.ts";
import { type Condition, conditionOf } from "../input/settings/conditions.ts";
import { type InputOptions, type ReadSettings, readSettingsOf } from "../input/settings/options.ts";
import { DateOrder } from "../kernels/scan/opcodes.ts";
import { checkOptions } from "../options/check.ts";
import { defaultOf } from "../options/definitions.ts";
import { freshSeed } from "../sampling/random.ts";
import { type Accuracy, accuracyOf, checkSamples, keptFor } from "../sampling/tails.ts";
import type { History } from "./history/history.ts";
import type { Options, QuestionSettings } from "./options.ts";

/** Options that are checked, with their defaults filled in. */
export type Settings =
  & Omit<Options, keyof InputOptions>
  & QuestionSettings
  & ReadSettings
  & Accuracy
  & Required<Pick<Options, "method" | "maxMemory">>
  & {
    seed: string;
    isEpsilonGiven: boolean;
    requirements: Requirement[];
    /** What earlier runs have left. The job brings it up to date. */
    history?: History;
  };

/** A condition of `--require`, and how it was written. */
export type Requirement = Condition & { text: string };

export function settingsOf(options: Options): Settings {
  checkOptions(options);
  const { perClass, maxMemory = defaultOf<number>("maxMemory"), seed = freshSeed() } = options;
  const reading = readSettingsOf(options);
  demand(
    options.reference !== "auto" || options.every === undefined,
    "--reference auto is known only at the end, too late for --every; give it as numbers",
  );

  checkWindowOptions(options);
  const { fields = ["volume"] } = options;
  demand(
    Array.isArray(fields) && fields.length > 0 && !fields.includes("") &&
      new Set(fields).size === fields.length,
    "--fields must be a list of different names, such as group,volume",
  );
  const accuracy = accuracyOf(options);
  const asked = options.method ?? defaultOf<Settings["method"]>("method");
  const method = perClass && asked === "auto" ? "classes" : asked;
  demand(
    !perClass || ["classes", "exact", "paper"].includes(method),
    `--method ${method} keeps no classes; drop --per-class`,
  );
  if (method !== "auto" && method !== "exact") checkSamples(keptFor(accuracy), accuracy);
  return {
    ...reading,
    ...accuracy,
    method,
    maxMemory,
    seed: String(seed),
    isEpsilonGiven: options.epsilon !== undefined,
    requirements: [(options as { require?: string[] }).require ?? []].flat().map((text) => ({
      ...conditionOf(text, DateOrder.unknown, "--require"),
      text,
    })),
  };
}

function checkWindowOptions(
  { windows, grid, within, frame, every, perClass, method, reference }: Options,
): void {
  if (windows === undefined && grid === undefined) return;
  const flag = grid === undefined ? "--windows" : "--grid";
  demand(
    windows === undefined || (grid ?? within ?? frame) === undefined,
    "--windows gives the windows, and so do --grid, --within and --frame; drop one",
  );
  demand(every === undefined && !perClass, `${flag} takes no --every or --per-class`);
  demand(method !== "stream", `${flag} holds the boxes, and so takes no --method stream`);
  demand(reference !== "auto", `${flag} needs --reference as numbers`);
}
