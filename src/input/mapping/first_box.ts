import { isSameField } from "../records/field.ts";
import type { ValueKind } from "../values/times.ts";
import { type Axis, hasChromosomeLayers, type Mapping, type Unit } from "./mapping.ts";
import { volumeUnitOf } from "./slots.ts";

/** What the first box fixes. All others must match. */
export interface FirstBox {
  axes: Axis[];
  kinds: ValueKind[];
  /** Whether layers are a further axis: chromosomes, the values of `--sum-over`, or both. */
  isLayered: boolean;
  hasChromosomeLayers: boolean;
  /** The titles of the group fields, and of the mapping's `extras`. */
  groupTitles: string[];
  extraTitles: string[];
  groupFields: number;
  hasChromosomes: boolean;
  /** Whether records have a label of their own. */
  hasLabel: boolean;
  /** For `--cumulative`: what that label is, if it is no plain field. */
  labelKind?: "file" | "set" | "calendar";
  /** Whether the second axis points down, as on a page. */
  isYDown: boolean;
  /** The place of the chromosome among those, or -1. */
  chromosomeField: number;
  unit?: Unit;
  /** What was taken from each min and added to each max, to make the boxes half-open. */
  taken: number;
  added: number;
  areWhole: boolean;
}

export function firstBoxOf(
  mapping: Mapping,
  { kinds, box, groupFields, isLayered }: Pick<FirstBox, "kinds" | "groupFields" | "isLayered"> & {
    box: Float64Array;
  },
): FirstBox {
  const { axes, rules, groups, chromosome } = mapping;
  return {
    axes,
    kinds,
    isLayered,
    hasChromosomeLayers: hasChromosomeLayers(mapping),
    groupTitles: groups.map(({ title }) => title),
    extraTitles: mapping.extras.map(({ title }) => title),
    hasChromosomes: chromosome !== undefined,
    hasLabel: mapping.label !== undefined,
    isYDown: mapping.isYDown ?? false,
    groupFields,
    chromosomeField: groups.findIndex((ref) => chromosome && isSameField(ref, chromosome)),
    unit: rules.reference.length > 0 ? undefined : volumeUnitOf(mapping, kinds, box),
    taken: Number(rules.oneBased),
    added: Number(rules.closed),
    areWhole: rules.integers ?? false,
  };
}

/** How the input writes and counts the ends of a side. */
export type Counting = Pick<FirstBox, "kinds" | "taken" | "added">;
