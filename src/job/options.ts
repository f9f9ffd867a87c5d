import type { Control } from "../base/work.ts";
import type { Source } from "../input/read/source.ts";
import type { InputOptions } from "../input/settings/options.ts";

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
