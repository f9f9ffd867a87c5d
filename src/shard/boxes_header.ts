// What `shard split` writes for `shard groups`.

import type { Scaled } from "../geometry/volumes.ts";
import type { Unit } from "../input/mapping/mapping.ts";
import type { Group } from "../input/state/groups.ts";
import type { Crs } from "../input/values/crs.ts";
import type { ValueKind } from "../input/values/times.ts";
import type { Label } from "../input/values/values.ts";

/**
 * A group as one shard first meets it: its number there, its label, and its window if it has one.
 */
export interface GroupEntry {
  number: number;
  label: Group;
  window?: Scaled & { box: number[] };
}

/**
 * Its bytes are per box its coordinates as doubles, then its group, its chromosome and its
 * continuation as words.
 */
export interface BoxesHeader {
  boxvol: "boxes";
  shard: number;
  shards: number;
  /** The number of its partition of the groups, from 1. */
  part: number;
  /** Its place among the files of this shard for this partition, from 0. */
  sequence: number;
  count: number;
  /** Those that no earlier one of these files has listed. */
  groups: GroupEntry[];
  /** Only in the last of them: what the whole shard has shown. */
  summary?: ShardSummary;
}

export interface ShardSummary {
  /** What all shards with boxes must agree on. */
  space?: { axes: string[]; kinds: ValueKind[]; isLayered: boolean; groupFields: number };
  crs?: Crs;
  unit?: Unit;
  isDiscrete: boolean;
  chromosomes: Label[];
  groups: number;
  skipped?: number;
}
