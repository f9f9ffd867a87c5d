// The records of `compare`, `depth`, `contributions`, `sample`, `merge` and `gaps`.

/** With `windows` or `grid`: the window that an answer is about, written as a piece is. */
export interface WindowPlace {
  /** Its chromosome. */
  chrom?: string;
  /** Its lower corner. */
  min?: (number | string)[];
  /** Its upper corner. */
  max?: (number | string)[];
  /** Both ends count because the format says so, as in GFF. */
  oneBased?: true;
  /** From a field `name` or `id` of the windows, if they have one. */
  name?: string | number | boolean | null;
}

/** What the answer to any question may carry. */
export interface Answer {
  /** With `perFile`: the file's name, or "-". */
  file?: string;
  /** The value of the group field, a list of those of several, or the number of a point set. */
  group?: string | number | boolean | null | (string | number | boolean | null)[];
  /**
   * With `within`: the window's volume, and the share of it that this record's volume or union is.
   */
  window?: number | null;
  /** See `window`. It is null for a window of no volume. */
  fraction?: number | null;
  /** With `reference: "auto"`: the reference that was used. */
  reference?: number[];
  /** With `onError: "skip"`: the bad records in the whole input. */
  skipped?: number;
  /** Of the volumes, where the axes tell it. */
  unit?: "s" | "day" | "bp" | "deg2" | "km2";
}

/** An answer that may be an estimate. */
export interface MeasuredAnswer extends Answer {
  /** Whether the numbers are right up to floating-point rounding. */
  exact: boolean;
  /** The relative error that was asked for. */
  epsilon: number;
  /** The chance that any number of an estimate misses its bound. */
  delta: number;
  /** The points drawn for the estimate. */
  samples: number;
  /** Gives the same answer again. */
  seed: string;
}

/** How two unions overlap. */
export interface Comparison extends MeasuredAnswer, WindowPlace {
  /** The volume of the first. An estimate is within epsilon of itself, as are `b` and `union`. */
  a: number;
  /** The volume of the second. */
  b: number;
  /** The volume in both. An estimate is within epsilon times the less of `a` and `b`. */
  intersection: number;
  /** The volume in either. */
  union: number;
  /** The volume in the first alone. An estimate is within epsilon times `a`. */
  onlyA: number;
  /** The volume in the second alone. An estimate is within epsilon times `b`. */
  onlyB: number;
  /** `intersection / union`; null if both are empty. */
  jaccard: number | null;
  /** For each of these numbers, an interval that holds its true value. */
  bounds: Record<
    "a" | "b" | "intersection" | "union" | "onlyA" | "onlyB" | "jaccard",
    [number, number]
  >;
}

/** The volume at one depth. An estimate of `atLeast` is within epsilon times the union's volume. */
export interface Depth extends MeasuredAnswer, WindowPlace {
  /** A number of boxes, from 1. */
  depth: number;
  /** The volume in exactly so many boxes; at `maxDepth`, in so many or more. */
  volume: number;
  /** The volume in so many boxes or more. */
  atLeast: number;
  /** Marks the record at `maxDepth`, which stands for greater depths too. */
  orMore?: true;
}

/** The depths of one union. An estimate of `atLeastK` is within epsilon times the union's volume. */
export interface DepthSummary extends MeasuredAnswer, WindowPlace {
  /** Over the window, or else over the union; null if that has no volume. It has no cap. */
  meanDepth: number | null;
  /** For each K of `at`: the volume in at least K boxes. */
  [atLeastK: `atLeast${number}`]: number;
  /** With a window: the share of it that this is. */
  [fractionK: `fraction${number}`]: number | null;
}

/** What the union would lose without one box. It is always exact. */
export interface Contribution extends Answer {
  /** The box's place among those read, from 1. */
  index: number;
  /** With `label`: the value of that field. */
  label?: string | number | boolean | null;
  /** The volume that no other box covers. */
  volume: number;
}

/** A uniform point of a union. */
export interface SamplePoint {
  /** Its coordinates; integers with `discrete`. */
  point: number[];
  /** With `perFile`: its file. */
  file?: string;
  /** Its group; without groups, its chromosome. */
  group?: string | number | boolean | null | (string | number | boolean | null)[];
  /** Its chromosome, if it has a group too. */
  chrom?: string;
}

/** A box of `merge` or `gaps`, as the input would write it: times are ISO 8601. */
export interface Piece {
  /** With `perFile`: its file. */
  file?: string;
  /** Its group. */
  group?: string | number | boolean | null | (string | number | boolean | null)[];
  /** Its chromosome. */
  chrom?: string;
  /** Its lower corner. */
  min: (number | string)[];
  /** Its upper corner. */
  max: (number | string)[];
  /** Both ends count because the format says so, as in GFF. boxvol reads this back. */
  oneBased?: true;
  /** With `byDepth`: how many boxes hold it. */
  depth?: number;
  /** With `windows`: the name of the window that it lies in, if they have names. */
  name?: string | number | boolean | null;
}
