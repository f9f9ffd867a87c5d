// What dialect detection is told from outside. It knows nothing else about boxes.
import { type Format, positionsIn, type ReadSettings } from "../meaning/options.ts";

/** A line whose names are those of coordinates. */
export interface KnownHeader {
  /** False if the names are at fault, such as a min without its max. A title may look like that. */
  isComplete: boolean;
  /** The columns that hold the coordinates, counted from 0. */
  columns: number[];
}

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
