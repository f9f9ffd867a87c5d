// A mapping and a record give a box, or an error. This is the only judge of what a record means:
// the scanners read what they are sure of, and leave the rest to it.

import { MAX_DIMENSIONS } from "../../base/limits.ts";
import type { Mapping } from "../mapping/mapping.ts";
import type { Nesting } from "../records/nesting.ts";
import type { Note } from "../settings/note.ts";
import { sidesAcross } from "../values/degrees.ts";
import type { ValueKind } from "../values/times.ts";
import { splitIntoBlocks } from "./blocks.ts";
import { completeBox, type Fault } from "./complete_box.ts";
import { checkKinds, kindsOfAxes, readNumbers } from "./coordinates.ts";
import { explain, type SlotValues } from "./explanations.ts";
import { readOutline } from "./outline.ts";

/** A reader decodes one record at a time, each into the same object. */
export interface Decoded extends SlotValues {
  /** All mins, then all maxes. It is longer than the box. */
  box: Float64Array;
  /** If the record stands for several disjoint boxes, those. */
  parts?: number[][];
  /** The record is an outline that is no upright rectangle, or crosses the antimeridian. */
  note?: Note;
  /** It is a geometry with parts on both sides of the antimeridian. */
  isCut?: boolean;
}

/** The kinds of value on the job's axes. Before its first box, only a window may hint at them. */
export interface ExpectedKinds {
  kinds: ValueKind[];
  areFixed: boolean;
}

export function newDecoded(): Decoded {
  return {
    numbers: new Float64Array(2 * MAX_DIMENSIONS),
    box: new Float64Array(2 * MAX_DIMENSIONS),
    kinds: [],
    spellings: [],
    parts: undefined,
    note: undefined,
    isCut: undefined,
  };
}

export function decodeBox(
  mapping: Mapping,
  record: unknown,
  { expected: { kinds, areFixed }, nesting, decoded }: {
    expected: ExpectedKinds;
    nesting?: Nesting;
    decoded: Decoded;
  },
): Decoded {
  const { outline, blocks, rules, slots } = mapping;
  const bounds = outline && readOutline(mapping, record, decoded);
  const hasTimes = !outline && readNumbers(mapping, record, decoded, nesting);
  if (hasTimes || kinds.some(isTimeKind)) {
    checkKinds(mapping, decoded, areFixed ? kinds : kindsOfAxes(mapping, decoded, kinds));
  }
  decoded.note = bounds && !bounds.isFlat && !bounds.isRectangle ? outline.note : undefined;
  decoded.isCut = bounds?.isCutAtAntimeridian && /geometry|positions/.test(outline!.kind);
  decoded.parts = undefined;
  const fault = completeBox(rules, decoded.numbers, decoded.box);
  if (fault) {
    decoded.parts = partsAcrossAntimeridian(mapping, fault, decoded);
  } else if (blocks?.areMeasured) {
    decoded.parts = splitIntoBlocks(record, blocks, decoded.box.subarray(0, slots.length));
  }
  return decoded;
}

/** A copy of the boxes that the record stands for. */
export function boxesOf({ parts, box }: Decoded, { slots }: Mapping): number[][] {
  return parts ?? [Array.from(box.subarray(0, slots.length))];
}

function isTimeKind(kind: ValueKind): boolean {
  return kind !== "number";
}

/** A west beyond the east is a box across the antimeridian. Any other fault is thrown. */
function partsAcrossAntimeridian(mapping: Mapping, fault: Fault, decoded: Decoded): number[][] {
  const { axes, rules } = mapping;
  const { numbers, box } = decoded;
  const axis = fault.slot % axes.length;
  const { crossing } = axes[axis];
  const sides = crossing &&
    sidesAcross(numbers[axis], numbers[axes.length + axis], rules.globe ?? false);
  if (!sides) throw explain(fault, mapping, decoded);
  decoded.note = crossing.note;
  return sides.map(([west, east]) => {
    numbers[axis] = west;
    numbers[axes.length + axis] = east;
    const otherFault = completeBox(rules, numbers, box);
    if (otherFault) throw explain(otherFault, mapping, decoded);
    return Array.from(box.subarray(0, 2 * axes.length));
  });
}
