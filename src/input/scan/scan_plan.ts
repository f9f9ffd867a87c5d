// What a scanner must do to read records as the parser does, whatever their syntax. `text` and
// `parquet` each compile a plan, with the layout of an example record, into a program of their own.

import type { SlotValues } from "../decode/explanations.ts";
import type { Filter, Mapping } from "../mapping/mapping.ts";
import { factorAt, spellingsAt } from "../mapping/slots.ts";
import type { FieldRef } from "../records/field.ts";
import type { Guard, StructureNode } from "../records/structure.ts";
import type { Condition } from "../settings/conditions.ts";
import type { Note } from "../settings/note.ts";
import type { Ratio } from "../values/durations.ts";
import type { Mark } from "../values/numbers.ts";
import type { ValueKind } from "../values/times.ts";

/** What earlier records of the file have shown about the field of a `--where` condition. */
export interface FieldHistory {
  /** A record had the field. */
  isSeen: boolean;
  /** The user has been told that records without a number there are dropped. */
  dropsIncomparable: boolean;
}

export interface PlannedTest extends FieldHistory {
  ref: FieldRef;
  condition: Condition;
  dateOrder: number;
}

/** How to read the number of one slot of a box. */
export interface PlannedCoordinate {
  slot: number;
  ref: FieldRef;
  /** The sum of the spellings that mean what the example's value does. */
  spellings: number;
  factor: Ratio;
  /** That of the axis. */
  kind: ValueKind;
  /** The example has an open or infinite end here. */
  isOpen: boolean;
}

export interface BoxPlan {
  mapping: Mapping;
  /**
   * The fields of open checks. A record with another value than the example's is for the parser.
   */
  constants: FieldRef[];
  /** None for an outline. */
  coordinates: PlannedCoordinate[];
  /** Until the note on outlines is said, one that is no upright rectangle is for the parser. */
  admitsAnyOutline: boolean;
}

export interface ScanPlan {
  mark: Mark;
  /** The objects and lists that must be as the example has them. */
  nodes: StructureNode[];
  /** These come first, and then the tests. */
  guards: Guard[];
  tests: PlannedTest[];
  /** For the records that pass the tests. Without it, those are for the parser. */
  box?: BoxPlan;
}

export function filterPlanOf(
  filter: Filter | undefined,
  history: FieldHistory[],
  mark: Mark,
): ScanPlan {
  if (!filter) return { mark, nodes: [], guards: [], tests: [] };
  const { structure, dateOrder } = filter;
  const tests = filter.tests.map((test, i) => ({ ...test, ...history[i], dateOrder }));
  // Only the parser can tell that a field has turned up at last.
  const unseen = tests.filter(({ isSeen }) => !isSeen).map(({ ref }) => mustBeEmpty(ref));
  const guards = [...structure.guards, ...unseen];
  return { mark, nodes: structure.nodes, guards, tests: tests.filter(({ isWaived }) => !isWaived) };
}

export function mustBeEmpty(ref: FieldRef): Guard {
  return { ...ref, texts: [""], isAmong: true };
}

/**
 * `example` is what a record of the mapping had in its slots, and `kinds` are those of the axes.
 */
export function withBoxPlan(
  plan: ScanPlan,
  mapping: Mapping,
  { example, kinds, hasEnded }: {
    example: SlotValues;
    kinds: ValueKind[];
    hasEnded(note: Note): boolean;
  },
): ScanPlan {
  const { outline, slots, checks, structure } = mapping;
  if (mapping.blocks?.areMeasured) return plan;

  const coordinates = (outline ? [] : slots).flatMap((ref, slot) => {
    if (!ref) return [];
    const kind = kinds[slot % kinds.length];
    const own = example.spellings[slot];
    const spellings = spellingsAt(mapping, slot, own, kind);
    const isOpen = example.kinds[slot] === undefined;
    return { slot, ref, spellings, factor: factorAt(mapping, slot, own), kind, isOpen };
  });
  const constants = checks.filter(({ note }) => !hasEnded(note)).map(({ ref }) => ref);
  const admitsAnyOutline = outline !== undefined && hasEnded(outline.note);
  return {
    ...plan,
    mark: mapping.mark ?? plan.mark,
    nodes: [...plan.nodes, ...structure.nodes],
    box: { mapping, constants, coordinates, admitsAnyOutline },
  };
}
