// What a table's syntax asks about its first rows.
import type { KnownHeader } from "../table/hints.ts";
import { findColumn } from "./chosen.ts";
import { Form } from "./form.ts";
import { isChromosomeField } from "./genomes.ts";
import { namingOf } from "./names.ts";
import { looksNumeric } from "./numbers.ts";
import type { ReadSettings } from "./options.ts";
import { isGeometryName } from "./outlines.ts";
import { isGeometry } from "./points.ts";
import { Spelling, timeIn } from "./times.ts";
import { asText, unfolded } from "./values.ts";
import { plainName } from "./words.ts";

/** A line with more cells is no header that needs to be told from a title. */
const MOST_NAMES = 20_000;

/** Nothing unless these names hold the coordinates, or try to and are at fault. */
export function recognizeHeader(names: string[], settings: ReadSettings): KnownHeader | undefined {
  const { columns, reference } = settings;
  const complete = (columns: number[]): KnownHeader => ({ isComplete: true, columns });
  const faulty = { isComplete: false, columns: [] };
  const byName = columns?.filter((column) => !/^\d+($|[ .+(])/.test(String(column)));
  if (byName?.length) {
    try {
      const form = new Form([], names);
      const fields = byName.map((column) => findColumn(form, column));
      const hasChromosome = columns!.length === 3 && !reference;
      if (fields.includes(undefined)) return undefined;
      return complete(fields.slice(+hasChromosome).map((field) => Number(field!.path[0])));
    } catch {
      return faulty;
    }
  }
  const geometry = reference || columns ? -1 : names.findIndex(isGeometryName);
  if (geometry >= 0) return complete([geometry]);
  if (reference || names.length < 2 || names.length > MOST_NAMES) return undefined;
  const { axes, fault } = namingOf(names);
  const ends = axes.flatMap(({ low, high }) => [low, high]);
  if (axes.length > 0 && names.some(isChromosomeField)) return complete(ends);
  if (columns) return undefined;
  const bbox = names.findIndex((name) => plainName(name) === "bbox");
  if (bbox >= 0) return complete([bbox]);
  if (!fault) return axes.length > 0 ? complete(ends) : undefined;
  // The error comes again, with its line, when the fields are mapped to a box.
  return names.some((name) => /[,;|\t]/.test(name)) ? undefined : faulty;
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
