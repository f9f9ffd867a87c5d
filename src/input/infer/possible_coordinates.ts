// The fields of a file's first records that could be coordinates, whatever they are called.

import { type Field, membersOf } from "../records/field.ts";
import { isValue } from "../values/cell_values.ts";
import { isGeometry } from "../values/points.ts";
import { regionIn } from "../values/regions.ts";
import { timeFault } from "../values/times.ts";
import { asText, isObject, isVector, unfolded } from "../values/values.ts";
import { wayTo } from "./column_names.ts";
import { Mapper, type Sample } from "./mapper.ts";

/** Enough for `start.dateTime` inside two more objects. */
const MAX_DEPTH = 4;

/** A field that is empty in the first record most often has a value in one of the next. */
const MAX_RECORDS = 100;
const MAX_ELEMENTS = 5;

export interface PossibleCoordinate extends Field {
  /** As `--columns` takes it. `a[].b` is the field b of the records in the list a. */
  column: string;
  isInList: boolean;
}

/** The numbers, times and lists, each with the first value that a record has for it. */
export function possibleCoordinates({ settings, schema, records }: Sample): PossibleCoordinate[] {
  const mapper = new Mapper(settings, schema);
  const found = new Map<string, PossibleCoordinate | undefined>();

  function visit(field: Field, column: string, depth: number): void {
    const value = unfolded(field.value);
    const isListOfObjects = Array.isArray(value) && isObject(value[0]);
    if ((isListOfObjects || isObject(value)) && depth < MAX_DEPTH && !isGeometry(field.value)) {
      const prefix = isListOfObjects ? `${column}[].` : `${column}.`;
      const objects = isListOfObjects ? value.slice(0, MAX_ELEMENTS) : [value];
      for (const member of objects.flatMap((value) => membersOf({ ...field, value }))) {
        visit(member, prefix + member.name, depth + 1);
      }
    } else if (!found.get(column)) {
      // An empty field keeps its place in the order.
      const isInList = column.includes("[].");
      found.set(column, couldBeCoordinate(value) ? { ...field, column, isInList } : undefined);
    }
  }

  for (const { record } of records.slice(0, MAX_RECORDS)) {
    const view = mapper.viewOf(record);
    for (const field of view.fields) visit(field, wayTo(view, field.path), 1);
    // Telling the names of very many fields apart is slow, and one such record shows enough.
    if (view.fields.length > MAX_RECORDS) break;
  }
  return [...found.values()].filter((field) => field !== undefined);
}

function couldBeCoordinate(value: unknown): boolean {
  if (isVector(value)) return couldBeCoordinate(value[0]) || isGeometry(value);
  const text = asText(value);
  return isObject(value) || isValue(text) || Boolean(regionIn(text) ?? timeFault(text));
}
