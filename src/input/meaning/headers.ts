// What a table's syntax asks about its first rows.
import type { ReadSettings } from "./options.ts";
import { findColumn } from "./chosen.ts";
import { Form } from "./form.ts";
import { isChromosomeField } from "./genomes.ts";
import { namingOf } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import { isGeometryName } from "./outlines.ts";
import { isGeometry } from "./points.ts";
import { Spelling, timeIn } from "./times.ts";
import { asText, unfolded } from "./values.ts";
import { plainName } from "./words.ts";

/** A line with more cells is no header that needs to be told from a title. */
const MOST_NAMES = 20_000;

/** Whether these names hold the coordinates, or try to and are at fault, as a title may seem to. */
export function rateNames(names: string[], settings: ReadSettings): "whole" | "faulty" | undefined {
  const { columns, reference } = settings;
  const byName = columns?.filter((column) => !/^\d+($|[ .+(])/.test(String(column)));
  if (byName?.length) {
    try {
      const form = new Form([], names);
      return byName.every((column) => findColumn(form, column)) ? "whole" : undefined;
    } catch {
      return "faulty";
    }
  }
  if (!reference && !columns && names.some(isGeometryName)) return "whole";
  if (reference || names.length < 2 || names.length > MOST_NAMES) return undefined;
  const { axes, fault } = namingOf(names);
  const isGenome = axes.length > 0 && names.some(isChromosomeField);
  if (columns) return isGenome ? "whole" : undefined;
  if (isGenome || names.some((name) => plainName(name) === "bbox")) return "whole";
  if (!fault) return axes.length > 0 ? "whole" : undefined;
  // The error comes again, with its line, when the fields are given their meaning.
  return names.some((name) => /[,;|\t]/.test(name)) ? undefined : "faulty";
}

/** Whether a cell could be a coordinate. */
export function isCoordinate(cell: string): boolean {
  const first = asText([unfolded(cell)].flat(3)[0]);
  if (looksNumeric(first) || isGeometry(cell)) return true;
  // Half of a timestamp that is cut at its space must not count.
  return (timeIn(first)?.spelling ?? Spelling.shortClock) !== Spelling.shortClock;
}

/** A coordinate, or a clock time such as 9:30, which a date or a unit may make one. */
export function isValue(cell: string): boolean {
  return isCoordinate(cell) || timeIn(cell) !== undefined;
}
