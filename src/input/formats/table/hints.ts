// What dialect detection is told from outside. It knows nothing else about boxes.
import type { KnownHeader } from "../../records/schema.ts";
import { type Format, positionsIn, type ReadSettings } from "../../settings/options.ts";

export interface TableHints {
  settings: ReadSettings;
  /** The format and the extension that the file's name gives. */
  format?: Format;
  extension?: string;
  /** For rows that a program has split already, or a delimiter that the options state. */
  delimiter?: string;
  recognizeHeader(names: string[], settings: ReadSettings): KnownHeader | undefined;
}

/** The columns that `--columns` picks as coordinates by position, counted from 0. */
export function askedColumns({ columns = [], reference }: ReadSettings): number[] {
  const hasChromosome = columns.length === 3 && !reference;
  return positionsIn(columns.slice(+hasChromosome)).map((position) => position - 1);
}
