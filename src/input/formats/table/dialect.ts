import type { Note } from "../../settings/note.ts";
import type { Format } from "../../settings/options.ts";
import type { Splitting } from "./cells.ts";
import type { Header } from "./header.ts";

/** How a table is written. It is detected once, from the first lines. */
export interface Dialect extends Splitting {
  format: Format;
  header?: Header;
  /** Of the columns: their names, or their positions. */
  names: (string | number)[];
  /** The fields that a record must have, and may have. */
  minFields: number;
  maxFields: number;
  /** Where rows may differ in width: the fewest fields that a first row has. */
  fewest?: number;
  /** Whether a rule of dashes stands above the first record. Then no such line is a record. */
  hasRule?: boolean;
  /** Records begin after this line. */
  lastLine: number;
  /** The first records, and the line of the first. */
  rows: string[][];
  firstLine?: number;
  notes: { note: Note; line: number }[];
}
