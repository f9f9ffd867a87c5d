import type { Table } from "../job/table.ts";

/** Turns tables into text. To add a format, write one of these and list it in `formats.ts`. */
export interface Writer {
  /** In whole lines. Bytes are valid until the next are asked for. */
  write(table: Table): Iterable<Uint8Array>;
  /** What follows the last table. */
  end?(): string;
}
