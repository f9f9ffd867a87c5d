// The fields of a record, and references to them.

import { checkDimensions } from "../../base/limits.ts";
import type { CalendarUnit } from "../values/calendar.ts";
import { isObject, isVector, type Path, unfolded } from "../values/values.ts";
import { isIndexName, wordsOf } from "../values/words.ts";
import type { Zone } from "../values/zone.ts";

/** The way to a value inside a record, and its name for messages. */
export interface FieldRef {
  path: Path;
  name: string;
  /** It is no field of the record, but of the objects around it, where it is found by its name. */
  isOuter?: boolean;
  /** It is this key among the GFF attributes at the path's end. */
  attribute?: string;
  /** It is a column of GFF, unless the record has an attribute with this key. */
  attributeIfAny?: string;
  /**
   * Its last step is a part of a region such as chr1:101-200, which only the parser takes apart.
   */
  isInRegion?: boolean;
  /** A record may lack this label. */
  isOptional?: boolean;
  /** It is a clock time on the day that this field gives. */
  date?: FieldRef;
  /** Its label is the cell of the calendar that its time lies in. */
  calendar?: CalendarRule;
  /** As the options state it. */
  unit?: string;
}

/** The calendar and the order of dates that a field's times are labelled by. */
export interface CalendarRule {
  unit: CalendarUnit;
  zone?: Zone;
  dateOrder: number;
}

/** A column or key with its value in one record. A column without a header is not named. */
export interface Field extends FieldRef {
  value: unknown;
  isNamed: boolean;
}

export function isList({ value }: Field): boolean {
  return isVector(unfolded(value));
}

/** As `RecordView.open`, but without recording the look in the view's structure. */
export function membersOf(parent: Field): Field[] {
  const container = unfolded(parent.value);
  if (isObject(container)) {
    return Object.entries(container).map(([name, value]) => {
      return { path: [...parent.path, name], name, value, isNamed: true };
    });
  }
  if (!isVector(container)) return [];
  checkDimensions(container.length / 2);
  return Array.from(container, (value, index) => {
    const name = parent.name ? `${parent.name}[${index}]` : String(index + 1);
    return { path: [...parent.path, index], name, value, isNamed: false };
  });
}

export function isSameField(first: FieldRef, second: FieldRef): boolean {
  return first.attribute === second.attribute && first.path.length === second.path.length &&
    first.path.every((step, i) => step === second.path[i]);
}

/** Without the column of row numbers that pandas and R write. */
export function withoutIndex(fields: Field[]): Field[] {
  return fields.filter(({ name }) => !isIndexName(name));
}

/** The fields, with each object among them replaced by its members, down to `levels`. */
export function leavesOf(fields: Field[], levels: number): Field[] {
  return fields.flatMap((field) =>
    isObject(field.value) && levels > 1 ? leavesOf(membersOf(field), levels - 1) : field
  );
}

/** The words of a field's name, and of the keys on the way to it. */
export function wordsAlong({ path, name }: FieldRef): string[] {
  return [...path.slice(0, -1), name].flatMap((key) => wordsOf(String(key)));
}
