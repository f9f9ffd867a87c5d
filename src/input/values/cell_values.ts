// Whether a table's cell holds a value, before anything is known about its column.

import { Spelling } from "../../kernels/scan/opcodes.ts";
import { looksNumeric } from "./numbers.ts";
import { isGeometry } from "./points.ts";
import { timeIn } from "./times.ts";
import { asText, isObject, unfolded } from "./values.ts";

/** Whether a cell could be a coordinate. */
export function isCoordinate(cell: string): boolean {
  const value = unfolded(cell);
  if (isObject(value) && Object.values(value).some((member) => typeof member === "number")) {
    return true;
  }
  const first = asText([value].flat(3)[0]);
  if (looksNumeric(first) || isGeometry(cell)) return true;
  // Half of a timestamp that is cut at its space must not count.
  return (timeIn(first)?.spelling ?? Spelling.shortClock) !== Spelling.shortClock;
}

/** A coordinate, or a clock time such as 9:30, which a date or a unit may make one. */
export function isValue(cell: string): boolean {
  return isCoordinate(cell) || timeIn(cell) !== undefined;
}
