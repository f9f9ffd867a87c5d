import { demand, OptionError, quote } from "../base/errors.ts";
import { MAX_DIMENSIONS } from "../base/limits.ts";
import type { Control } from "../base/work.ts";
import type { InputOptions } from "../input/options.ts";
import { freshSeed } from "../sampling/random.ts";
import { type Accuracy, accuracyOf, checkSamples, keptFor } from "../sampling/tails.ts";

/** How to read boxes and how to measure their union. Each option is the command line's flag of the same name. */
export interface Options extends InputOptions, Control {
  /** The relative error, between 0 and 1. The default is 0.01. */
  epsilon?: number;
  /** The chance of missing it, between 0 and 1. The default is 0.01. */
  delta?: number;
  /** The same input, options and seed give the same result. By default a fresh seed is drawn, and reported. */
  seed?: string | number;
  /** The default, `"auto"`, is exact where that costs about as little as sampling. */
  method?: "auto" | "classes" | "exact" | "karp-luby" | "stream";
  /** Adds `perClass` to the result. With `"auto"` it selects `"classes"`. */
  perClass?: boolean;
  /** The bytes that the boxes held may take; past it `"auto"` goes on as `"stream"`. The default is 2 GiB. */
  maxMemory?: number;
  /** Gives a running result, marked `partial`, after each so many boxes. */
  every?: number;
}

/** Options that are checked, with their defaults filled in. */
export type Settings = Options & Accuracy & Required<Pick<Options, "method" | "maxMemory">> & {
  seed: string;
};

export const CHOICES = {
  method: ["auto", "classes", "exact", "karp-luby", "stream"],
  format: ["ndjson", "json", "csv", "bed", "sets"],
  layout: ["corners", "intervals", "xywh"],
  onError: ["fail", "skip"],
  decimal: ["point", "comma"],
} as const;

export function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function settingsOf(options: Options): Settings {
  const { reference, columns, perClass, format, maxMemory = 2 ** 31, seed = freshSeed() } = options;
  for (const [name, choices] of Object.entries<readonly string[]>(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    if (value === undefined || choices.includes(value)) continue;
    throw new OptionError(
      `${flagOf(name)} must be one of ${choices.join(", ")}, not ${quote(String(value))}`,
    );
  }
  for (
    const [name, value] of Object.entries({ every: options.every, dimensions: options.dimensions })
  ) {
    demand(
      value === undefined || Number.isSafeInteger(value) && value > 0,
      `--${name} must be a whole number from 1 up`,
    );
  }
  demand(maxMemory >= 1, "--max-memory must be a size such as 256M or 4G");
  if (reference) {
    demand(
      reference.length > 0 && reference.every(Number.isFinite),
      "--reference must be finite numbers, such as 10,10",
    );
    demand(
      reference.length <= MAX_DIMENSIONS,
      "--reference has more than the limit of 1,024 dimensions",
    );
    demand(
      !options.discrete || reference.every(Number.isSafeInteger),
      "with --discrete, --reference must be integers",
    );
    demand(
      !options.layout,
      "--layout orders the numbers of boxes, and with --reference rows are points; drop one",
    );
  }
  demand(!options.maximize || !!reference, "--maximize needs --reference");
  demand(format !== "sets" || !!reference, "--format sets holds points, and needs --reference");
  demand(
    format !== "sets" || options.groupBy === undefined,
    "--format sets gives one result a set; drop --group-by",
  );
  demand(
    !columns || columns.length > 0 && !columns.includes(""),
    "--columns must be names or positions, such as 2,3,4,5",
  );

  const accuracy = accuracyOf(options), asked = options.method ?? "auto";
  const method = perClass && asked === "auto" ? "classes" : asked;
  demand(
    !perClass || method === "classes" || method === "exact",
    `--method ${method} keeps no classes; drop --per-class`,
  );
  if (method !== "auto" && method !== "exact") checkSamples(keptFor(accuracy), accuracy);
  return { ...options, ...accuracy, method, maxMemory, seed: String(seed) };
}
