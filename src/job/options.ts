import { demand } from "../base/errors.ts";
import type { Control } from "../base/work.ts";
import { type InputOptions, type ReadSettings, readSettingsOf } from "../input/settings/options.ts";
import { checkOptions } from "../options/check.ts";
import { defaultOf } from "../options/definitions.ts";
import { freshSeed } from "../sampling/random.ts";
import { type Accuracy, accuracyOf, checkSamples, keptFor } from "../sampling/tails.ts";

/**
 * How to read boxes and how to measure their union. Each option is the command line's flag of the
 * same name.
 */
export interface Options extends InputOptions, Control {
  /** The relative error, between 0 and 1. The default is 0.01. */
  epsilon?: number;
  /** The chance of missing it, between 0 and 1. The default is 0.01. */
  delta?: number;
  /**
   * The same input, options and seed give the same result. By default a fresh seed is drawn, and
   * reported.
   */
  seed?: string | number;
  /**
   * The default, `"auto"`, is exact where that is quick; with an `epsilon`, where that is faster.
   */
  method?: "auto" | "classes" | "exact" | "karp-luby" | "paper" | "stream";
  /** Adds `perClass` to the result. With `"auto"` it selects `"classes"`. */
  perClass?: boolean;
  /**
   * The bytes that the boxes held may take; past it `"auto"` goes on as `"stream"`. The default is
   * 2 GiB.
   */
  maxMemory?: number;
  /** Gives a running result, marked `partial`, after each so many boxes. */
  every?: number;
  /** The threads to use, on Deno and Node. The default is 1, and the result is the same for any. */
  threads?: number;
}

/** How to read boxes, and how many points to draw: give either `count` or `density`. */
export interface SampleOptions
  extends Omit<Options, "epsilon" | "delta" | "method" | "perClass" | "every"> {
  /** Exactly this many points (of each group, if there are groups). */
  count?: number;
  /** The paper's p-sample: a Poisson number of points, with this mean for each unit of volume. */
  density?: number;
}

/** How to read boxes, and how to write the pieces of `merge` or `gaps`. */
export interface PieceOptions extends Omit<SampleOptions, "count" | "density"> {
  /** With `"bed"`, genome intervals come as lines of BED. The default is `"ndjson"`: records. */
  output?: "ndjson" | "bed";
}

/** Options that are checked, with their defaults filled in. */
export type Settings =
  & Omit<Options, keyof InputOptions>
  & ReadSettings
  & Accuracy
  & Required<Pick<Options, "method" | "maxMemory">>
  & {
    seed: string;
    isEpsilonGiven: boolean;
  };

export function settingsOf(options: Options): Settings {
  checkOptions(options);
  const { perClass, maxMemory = defaultOf<number>("maxMemory"), seed = freshSeed() } = options;
  const reading = readSettingsOf(options);
  demand(
    options.reference !== "auto" || options.every === undefined,
    "--reference auto is known only at the end, too late for --every; give it as numbers",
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
  };
}
