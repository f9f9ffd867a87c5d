// What earlier runs have left.

import type { FirstBox } from "../../input/mapping/first_box.ts";
import type { Axis } from "../../input/mapping/mapping.ts";
import type { Group } from "../../input/state/groups.ts";
import type { Crs } from "../../input/values/crs.ts";
import type { Label } from "../../input/values/values.ts";
import type { PeriodKind } from "./period_order.ts";
import type { Series } from "./series.ts";

/** By their names in the library. */
export type SharedOptions = Record<string, unknown>;

/** What the first box of the first run has fixed. */
export type StoredSpace = Omit<FirstBox, "axes" | "hasLabel"> & {
  axes: Pick<Axis, "name" | "kind" | "role">[];
};

/** It is plain data. `state_file.ts` writes and reads it. */
export interface History {
  /** How many runs have gone into it. Each draws other random numbers, whatever the seed. */
  runs: number;
  options?: SharedOptions;
  space?: StoredSpace;
  crs?: Crs;
  periodKind?: PeriodKind;
  /** In the order of their numbers: the chromosomes; and per summed layer, its chromosome and values. */
  chromosomes: Label[];
  layers: [chromosome: number, values: Label[]][];
  /** One for each group, in their order. Without groups, there is at most one. */
  series: (Series & { group?: Group })[];
}

export function newHistory(): History {
  return { runs: 0, chromosomes: [], layers: [], series: [] };
}
