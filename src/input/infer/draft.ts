import type { Axis, Mapping } from "../mapping/mapping.ts";
import type { Field } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";

/** What the rules of inference have found so far. `inferMapping` makes a mapping of it. */
export interface Draft extends
  Partial<
    Pick<
      Mapping,
      | "outline"
      | "crs"
      | "isYDown"
      | "chromosome"
      | "blocks"
      | "groups"
      | "checks"
      | "sources"
      | "notes"
      | "explicitOptions"
      | "guessedLayout"
      | "isGuessed"
      | "countsFromOne"
    >
  > {
  axes: Axis[];
  /** The fields that the coordinates stand among, if those are inside an object of the record. */
  siblings?: Field[];
  /** Positions count from 1, and both ends are included. */
  isOneBased?: boolean;
  /** Positions on chromosomes need not be whole numbers. */
  mayBeFractional?: boolean;
}

/** The record's fields, and those beside its coordinates. */
export function fieldsNear(view: RecordView, { siblings = [] }: Draft): Field[] {
  return [...new Set([...siblings, ...view.fields])];
}

/** Notes and checks add up. Anything else in `changes` replaces what the draft had. */
export function amended(draft: Draft, changes: Partial<Draft> = {}): Draft {
  const notes = [...draft.notes ?? [], ...changes.notes ?? []];
  const checks = [...draft.checks ?? [], ...changes.checks ?? []];
  return { ...draft, ...changes, notes, checks };
}

/**
 * All boxes on a genome or on the Earth lie in one space, whatever file or picture they are from.
 */
export function hasOwnSpace({ chromosome, axes }: Draft): boolean {
  return chromosome !== undefined || axes.some(({ role }) => role === "longitude");
}
