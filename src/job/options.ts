import { demand } from "../base/errors.ts";
import type { Control } from "../base/work.ts";
import type { Source } from "../input/read/source.ts";
import { type Condition, conditionOf } from "../input/settings/conditions.ts";
import { type InputOptions, type ReadSettings, readSettingsOf } from "../input/settings/options.ts";
import { DateOrder } from "../kernels/scan/opcodes.ts";
import { checkOptions } from "../options/check.ts";
import { defaultOf } from "../options/definitions.ts";
import { freshSeed } from "../sampling/random.ts";
import { type Accuracy, accuracyOf, checkSamples, keptFor } from "../sampling/tails.ts";
import type { History } from "./history/history.ts";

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
  /**
   * Gives a result for each value of this field, of all boxes up to and including it. Without such
   * a field, `"file"` and `"set"` are the record's file and point set.
   */
  cumulative?: string | number;
  /** With `cumulative`: only so many last values, or a duration such as `"30d"`. */
  last?: number | string;
  /** Gives a result for each box of this source, in its order: of what the union covers of it. */
  windows?: Source;
  /**
   * Gives a result for each cell of a grid: one size for all axes, or one for each. For times, a
   * duration such as `"1d"`, or a cell of the calendar such as `"month"`.
   */
  grid?: number | string | (number | string)[];
  /**
   * Only these fields, in this order. They may be a result's own, those of `groupBy`, or those of
   * the windows.
   */
  fields?: string[];
  /** The threads to use, on Deno and Node. The default is 1, and the result is the same for any. */
  threads?: number;
}

/** How to read boxes, and how many points to draw: give either `count` or `density`. */
export interface SampleOptions extends
  Omit<
    Options,
    | "epsilon"
    | "delta"
    | "method"
    | "perClass"
    | "every"
    | "cumulative"
    | "last"
    | "windows"
    | "grid"
  > {
  /** Exactly this many points (of each group, if there are groups). */
  count?: number;
  /** The paper's p-sample: a Poisson number of points, with this mean for each unit of volume. */
  density?: number;
}

/** How to read boxes, and how to write the pieces of `merge` or `gaps`. */
export interface PieceOptions
  extends Omit<SampleOptions, "count" | "density">, Pick<Options, "windows" | "grid"> {
  /** A place counts as covered where at least so many boxes overlap. The default is 1. */
  minDepth?: number;
  /** For `merge`: each piece has one `depth`. */
  byDepth?: boolean;
  /** With another format than the default `"ndjson"`, the pieces come as its lines of text. */
  output?: "ndjson" | TextFormat;
}

/**
 * The formats in which a function gives lines of text, without their line breaks, in the place of
 * records.
 */
export type TextFormat = "csv" | "geojson" | "bed";

/** The options that only some questions take. */
export interface QuestionSettings
  extends Pick<SampleOptions, "count" | "density">, Pick<PieceOptions, "minDepth" | "byDepth"> {
  maxDepth?: number;
  at?: number | number[];
  output?: "ndjson" | TextFormat;
}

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
