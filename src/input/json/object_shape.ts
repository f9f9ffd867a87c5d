import { InputError } from "../../base/errors.ts";
import { resolveLayout } from "../fields/layout.ts";
import { numberIn } from "../fields/numbers.ts";
import { type RecordShape, shapeOf } from "../fields/record_shape.ts";
import { fieldsOf, valueAt } from "../fields/fields.ts";
import { selectAxes, selectGroup, type Unnamed } from "../fields/selection.ts";
import type { Reading } from "../reading.ts";

/** The shape of a parsed record. If its numbers are unnamed, it and the `firstRecords` decide their layout. */
export function shapeOfObject(
  record: unknown,
  reading: Reading,
  firstRecords: unknown[] = [],
): RecordShape {
  const { options } = reading, fields = fieldsOf(record);
  if (fields.length === 0) {
    throw new InputError('this record is no box; write one as {"min":[0,0],"max":[2,1]}');
  }
  const group = options.groupBy === undefined ? undefined : selectGroup(fields, options.groupBy);
  if (
    typeof group?.value === "object" && group.value !== null || group && group.value === undefined
  ) {
    throw new InputError("a group must be a text, a number, true, false or null", {
      field: group.name,
    });
  }
  const selected = selectAxes(fields, group, options);
  const rows = ({ refs }: Unnamed): number[][] =>
    (reading.guessedLayout ? [record] : [record, ...firstRecords]).map((other) =>
      refs.map((ref) => valueAt(other, ref)).map((value) =>
        typeof value === "number" ? value : numberIn(String(value), ".")
      )
    );
  const axes = "refs" in selected ? resolveLayout(selected, rows(selected), reading) : selected;
  return shapeOf(reading.align(axes), group, options);
}

/** Whether the record's numbers need a layout that the options do not give. */
export function needsLayout(record: unknown, { options }: Reading): boolean {
  try {
    const fields = fieldsOf(record),
      group = options.groupBy === undefined ? undefined : selectGroup(fields, options.groupBy);
    return !options.layout && "refs" in selectAxes(fields, group, options);
  } catch {
    return false;
  }
}

/**
 * Settles the layout of unnamed numbers before any record is read, so that a refusal is never skipped as a bad record.
 */
export function settleLayout(firstRecords: unknown[], reading: Reading): void {
  const unnamed = firstRecords.filter((record) => needsLayout(record, reading));
  if (unnamed.length > 0 && unnamed[0] === firstRecords[0]) {
    shapeOfObject(unnamed[0], reading, unnamed.slice(1));
  }
}
