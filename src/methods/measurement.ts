import type { Work } from "../base/work.ts";
import type { Scaled } from "../geometry/volumes.ts";

/** What a method found. */
export interface Measurement {
  method: "classes" | "exact" | "karp-luby" | "paper" | "stream" | "dnf";
  volume: Scaled;
  /** The points drawn for the estimate. */
  samples: number;
  /** From `exact` on integer coordinates: the volume without rounding. */
  count?: bigint;
  /** From `paper`, and from `classes` if asked for: by class number, the points drawn and kept. */
  tallies?: Map<number, Tally>;
}

export interface Tally {
  drawn: number;
  kept: number;
}

/** A union without a solid box needs no method. */
export function emptyMeasurement(discrete: boolean | undefined): Measurement {
  return {
    method: "exact",
    volume: { value: 0, exponent: 0 },
    samples: 0,
    count: discrete ? 0n : undefined,
  };
}

/** An estimate that is planned, and the steps that it is likely still to take. */
export interface Estimate<T = Measurement> {
  readonly steps: number;
  measure(): Work<T>;
}
