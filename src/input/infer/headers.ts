// What a table's syntax asks about its first rows.
import { isChromosomeField } from "../records/fixed_columns.ts";
import { RecordView } from "../records/record_view.ts";
import type { KnownHeader } from "../records/schema.ts";
import type { ReadSettings } from "../settings/options.ts";
import { plainName } from "../values/words.ts";
import { findColumn } from "./chosen.ts";
import { namingOf } from "./names.ts";
import { isGeometryName } from "./outlines.ts";

/** A line with more cells is no header that needs to be told from a title. */
const MAX_NAMES = 20_000;

/** Nothing unless these names hold the coordinates, or try to and are at fault. */
export function recognizeHeader(names: string[], settings: ReadSettings): KnownHeader | undefined {
  const { columns, reference } = settings;
  const complete = (columns: number[]): KnownHeader => ({ isComplete: true, columns });
  const faulty = { isComplete: false, columns: [] };
  const byName = columns?.filter((column) => !/^\d+($|[ .+(])/.test(String(column)));
  if (byName?.length) {
    try {
      const view = new RecordView([], names);
      const fields = byName.map((column) => findColumn(view, column));
      const hasChromosome = columns!.length === 3 && !reference;
      if (fields.includes(undefined)) return undefined;
      return complete(fields.slice(+hasChromosome).map((field) => Number(field!.path[0])));
    } catch {
      return faulty;
    }
  }
  const geometry = reference || columns ? -1 : names.findIndex(isGeometryName);
  if (geometry >= 0) return complete([geometry]);
  if (reference || names.length < 2 || names.length > MAX_NAMES) return undefined;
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
