// The values that a record is grouped, framed or labelled by.

import { InputError, LimitError, quote } from "../../base/errors.ts";
import { keyFields, type Mapping } from "../mapping/mapping.ts";
import type { FieldRef } from "../records/field.ts";
import { labelsAt, type Nesting } from "../records/nesting.ts";
import { DamagedRecordError } from "../settings/faults.ts";
import { asText, type Label, valueAt } from "../values/values.ts";
import { calendarLabel } from "./calendar_labels.ts";

/** Its copies wait in one batch, outside the memory budget. */
const MAX_GROUPS_OF_RECORD = 1 << 16;

export interface RecordLabels {
  /** For each group that the record is in, the values of the mapping's `keyFields`. */
  keys: Label[][];
  chromosome?: string;
  label?: Label;
  extras: Label[];
}

export function decodeLabels(mapping: Mapping, record: unknown, nesting?: Nesting): RecordLabels {
  const { label, chromosome } = mapping;
  return {
    keys: combinationsOf(keyFields(mapping).map((ref) => groupLabels(record, ref, nesting))),
    label: label && oneLabel(groupLabels(record, label, nesting)),
    extras: mapping.extras.map((ref) => oneLabel(groupLabels(record, ref, nesting))),
    chromosome: chromosome && chromosomeName(record, chromosome),
  };
}

/** Each way to take one of each field's labels. */
function combinationsOf(labels: Label[][]): Label[][] {
  if (labels.every(({ length }) => length === 1)) return [labels.map(([label]) => label)];
  if (labels.reduce((count, { length }) => count * length, 1) > MAX_GROUPS_OF_RECORD) {
    throw new LimitError("a record is in more than the limit of 65,536 groups");
  }
  return labels.reduce<Label[][]>(
    (earlier, own) => earlier.flatMap((start) => own.map((label) => [...start, label])),
    [[]],
  );
}

function oneLabel(labels: Label[]): Label {
  return labels.length > 1 ? labels.join() : labels[0];
}

function groupLabels(record: unknown, ref: FieldRef, nesting?: Nesting): Label[] {
  const values = labelsAt(record, ref, nesting);
  const [value] = values;
  if (value === undefined && ref.isOptional) return [null];
  if (value === undefined) {
    throw new InputError(
      `this record has no ${
        quote(ref.name)
      } to group, frame or label it by; --where can leave it out`,
    );
  }
  if (typeof value !== "object" || value === null) {
    return (values as Label[]).map((label) => ref.calendar ? calendarLabel(label, ref) : label);
  }
  throw new InputError("a group or a frame must be a text, a number, true, false or null", {
    field: ref.name,
  });
}

function chromosomeName(record: unknown, ref: FieldRef): string {
  const name = asText(valueAt(record, ref));
  if (name !== "") return name;
  throw new DamagedRecordError("the chromosome is missing", {
    field: ref.name,
  });
}
