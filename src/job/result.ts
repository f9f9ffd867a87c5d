import type { ClassifiedBoxes } from "../geometry/boxes.ts";
import { timesPowerOfTwo } from "../geometry/floats.ts";
import type { Scaled } from "../geometry/volumes.ts";
import type { Measurement } from "../methods/measurement.ts";
import type { WindowPlace } from "./answers.ts";

/**
 * The volume of one union. With V the true volume, `|volume - V| <= epsilon * V` and `lower <= V <=
 * upper` hold with probability at least `1 - delta`.
 */
export interface Result extends WindowPlace {
  /** Marks a running result, which is not of the whole input. */
  partial?: true;
  /** With `perFile`: the file's name, or "-". */
  file?: string;
  /** The value of the group field, a list of those of several, or the number of a point set. */
  group?: string | number | boolean | null | (string | number | boolean | null)[];
  /** With `cumulative`: the last value that the result covers. */
  through?: string | number | boolean | null;
  /** With `cumulative`, and without `last`: what that value's boxes have added to the volume. */
  added?: number | null;
  /** Null if no double holds it; `log10Volume` then carries the answer. */
  volume: number | null;
  /** The lower end of the interval that holds V. */
  lower: number | null;
  /** The upper end of the interval that holds V. */
  upper: number | null;
  /** Whether the volume is right up to floating-point rounding. */
  exact: boolean;
  /** The relative error that was asked for. */
  epsilon: number;
  /** The chance of missing it that was asked for. */
  delta: number;
  /** What really ran. `"dnf"` estimates a formula from its literals. */
  method: "classes" | "exact" | "karp-luby" | "paper" | "stream" | "dnf";
  /**
   * The records read as boxes, flat ones too. With `windows` or `grid`, those that overlap the
   * window.
   */
  boxes: number;
  /** 0 if there were no boxes. */
  dimensions: number;
  /** The number of shape classes. Left out by `"stream"`, which keeps none beyond a block. */
  classes?: number;
  /** The points drawn for the estimate. */
  samples: number;
  /** Gives the same result again. */
  seed: string;
  /** Null for a volume of 0. */
  log10Volume: number | null;
  /** With `discrete` and an exact result: the number of integer points, in decimal. */
  count?: string;
  /** With `onError: "skip"`: the bad records in the whole input. */
  skipped?: number;
  /** With `reference: "auto"`: the reference that was used. */
  reference?: number[];
  /** With a window: its volume; null if no double holds it. */
  window?: number | null;
  /** The share of the window that is covered; null for a window of no volume. */
  fraction?: number | null;
  /** Of the volume, where the axes tell it. */
  unit?: "s" | "day" | "bp" | "deg2" | "km2";
  /** With `perClass`: one entry for each shape class. */
  perClass?: ClassResult[];
}

/** One shape class's part in a result. */
export interface ClassResult {
  /** Per axis, the L with 2^L <= side < 2^(L+1). */
  type: number[];
  /** Its boxes; flat boxes have no class. */
  boxes: number;
  /** The points drawn on its behalf. */
  drawn: number;
  /** The points kept in its boxes. */
  kept: number;
}

export const MIN_NORMAL = 2.2250738585072014e-308;

/** A volume as a result shows it. Where no double holds it, only its logarithm is a number. */
export function shownVolume(
  { method, volume: scaled }: Measurement,
  epsilon: number,
  ceiling: number = Infinity,
): Pick<Result, "volume" | "lower" | "upper" | "log10Volume"> {
  const found = timesPowerOfTwo(scaled.value, scaled.exponent);
  const error = method === "exact" ? 0 : epsilon;
  const [volume, lower, upper] = [found, found / (1 + error), found / (1 - error)]
    .map((number) => Math.min(ceiling, number));
  if (scaled.value !== 0 && !(lower >= MIN_NORMAL && upper < Infinity)) {
    return { volume: null, lower: null, upper: null, log10Volume: log10Of(scaled) };
  }
  return { volume, lower, upper, log10Volume: volume > 0 ? Math.log10(volume) : null };
}

function log10Of({ value, exponent }: Scaled): number {
  return Math.log10(value) + exponent * Math.log10(2);
}

export function windowFields(volume: Scaled, window?: Scaled): Pick<Result, "window" | "fraction"> {
  if (!window) return {};
  if (window.value === 0) return { window: 0, fraction: null };
  const size = timesPowerOfTwo(window.value, window.exponent);
  const fraction = timesPowerOfTwo(volume.value / window.value, volume.exponent - window.exponent);
  return {
    window: size >= MIN_NORMAL && size < Infinity ? size : null,
    fraction: Math.min(1, fraction),
  };
}

/**
 * The classes of `boxes` in order of first appearance, with their types on the first `axes` axes.
 */
export function classResults(
  boxes: ClassifiedBoxes,
  axes: number,
  tallies: Measurement["tallies"],
): ClassResult[] {
  const results = new Map<number, ClassResult>();
  for (const shape of boxes.classOf.subarray(0, boxes.count)) {
    let result = results.get(shape);
    if (!result) {
      const type = Array.from(
        boxes.types.subarray(shape * boxes.dimensions, shape * boxes.dimensions + axes),
      );
      result = { type, boxes: 0, drawn: 0, kept: 0, ...tallies?.get(shape) };
      results.set(shape, result);
    }
    result.boxes++;
  }
  return [...results.values()];
}
