import { counted, InputError } from "../../base/errors.ts";
import { isComment } from "../bytes/first_lines.ts";
import { lineEnd } from "../bytes/lines.ts";
import { textOf } from "../bytes/text.ts";
import { readBox } from "../fields/record_shape.ts";
import type { Group } from "../groups.ts";
import type { LabelDecoder } from "../label_cache.ts";
import type { LineFormat, ParsedBox } from "../line_format.ts";
import type { Reading } from "../reading.ts";
import type { Chunk } from "../scan/chunk.ts";
import { csvPlan, jsonPlan, type Plan, Role } from "../scan/plan.ts";
import { cellAt, cellsOf, csvRecordEnd, loadQuoteParser } from "./cells.ts";
import { bedCells, isBedPreamble } from "./bed_dialect.ts";
import type { Dialect } from "./dialect.ts";
import { cellsIn, valueOfCell } from "./table_head.ts";

/** Tables, BED and point sets: fields apart by a separator. */
export class CsvFormat implements LineFormat {
  readonly plan: Plan;
  readonly label?: LabelDecoder;
  readonly currentGroup?: () => Group;
  readonly loadParser?: () => Promise<void>;
  readonly #dialect: Dialect;
  /** The number of the point set being read; undefined between two sets. */
  #set?: number;

  constructor(dialect: Dialect, reading: Reading) {
    this.#dialect = dialect;
    this.plan = planFor(dialect);
    if (dialect.format !== "bed") this.loadParser = loadQuoteParser;
    if (dialect.shape.group) this.label = cellAt;
    else if (dialect.format === "sets") {
      this.currentGroup = () => this.#set ??= reading.groups.values.length + 1;
    }
  }

  recordEnd(chunk: Chunk, at: number): number {
    if (this.#dialect.format === "bed") return lineEnd(chunk.bytes, at, chunk.end);
    return csvRecordEnd(chunk, at, this.#dialect.separator.charCodeAt(0));
  }

  parse({ bytes }: Chunk, start: number, end: number): ParsedBox | undefined {
    const { format, separator, header } = this.#dialect,
      text = textOf(bytes, start, end).replace(/^\ufeff/, "");
    if (isComment({ text })) {
      if (format === "csv") this.#refuseIfRecord(text);
      return this.#set = undefined;
    }
    if (format === "bed" && isBedPreamble(text)) return undefined;
    const cells = format === "bed" ? bedCells(text, separator) : cellsOf(text, separator);
    if (cells.every((cell) => cell === "")) return this.#set = undefined;
    // Files that were joined with cat repeat their header.
    if (
      header && cells.every((cell, i) => cell === (header[i] ?? "")) &&
      cells.length >= header.length
    ) {
      return undefined;
    }
    return this.#boxOf(cells);
  }

  #boxOf(cells: string[]): ParsedBox {
    const { shape, mark, required, separator } = this.#dialect;
    const filled = cells.findLastIndex((cell) => cell !== "") + 1;
    if (cells.length < required || filled > required) {
      const missing = shape.slots.find((ref) => ref && +ref.path[0] >= cells.length);
      const cause = cells.length < required
        ? "it may be cut off"
        : `a ${JSON.stringify(separator)} inside a value needs quotes`;
      throw new InputError(
        `the record has ${
          counted(Math.min(cells.length, Math.max(filled, required)), "field")
        }, not ${required}: ` +
          `${cause}, or the dimension changes; correct the record, or pass over such records with --on-error skip`,
        missing && { field: missing.name },
      );
    }
    const coords = new Float64Array(shape.slots.length);
    readBox(shape, cells.map(valueOfCell), mark, coords, 0);
    return { coords, group: shape.group && cells[+shape.group.path[0]] };
  }

  /** "#ff0000,0,0,1,1" under a header that begins with a label may be a record as well as a comment. */
  #refuseIfRecord(text: string): void {
    if (/^\s*#\s/.test(text)) return;
    try {
      this.#boxOf(cellsIn({ text }, this.#dialect.separator));
    } catch {
      return;
    }
    throw new InputError(
      "this line begins with # but reads as a record; put its first field in quotes, or a space after the # of a comment",
    );
  }
}

function planFor({ shape, separator, mark, required, format }: Dialect): Plan {
  const roles = Array<number>(required).fill(Role.ignored), refs = [...shape.slots, shape.group];
  for (const [slot, ref] of refs.entries()) {
    if (!ref) continue;
    // Lists inside a cell, and a column with two uses, are left to the parser.
    if (ref.path.length > 1 || roles[+ref.path[0]] !== Role.ignored) return jsonPlan([]);
    roles[+ref.path[0]] = slot < shape.slots.length ? slot : Role.label;
  }
  return csvPlan({
    separator,
    mark: mark ?? ".",
    roles,
    format,
    rules: shape.rules,
  });
}
