import { BoxvolError, printable, quote } from "../base/errors.ts";
import { TextBytes } from "../base/text_bytes.ts";
import { ABSENT, cellAt, type Column, flattened, type Table } from "../job/table.ts";
import { addCell } from "./cells.ts";
import type { Writer } from "./format.ts";
import { LineTemplate } from "./line_template.ts";

/** A table under one header (RFC 4180). Lists become numbered columns, such as min_0 and min_1. */
export class CsvWriter implements Writer {
  readonly #text = new TextBytes();
  #header?: string[];

  *write({ rows, columns, chosen }: Table): Generator<Uint8Array> {
    const flat = new Map((chosen ?? columns).flatMap(flattened));
    if (!this.#header) {
      this.#header = chosen ? [...flat.keys()] : headerOf(flat, rows);
      this.#text.addText(`${this.#header.map(cellOf)}\n`);
      if (rows === 0) yield this.#text.take();
    }
    const lost = [...flat.keys()].find((name) => !this.#header!.includes(name));
    if (lost) {
      throw new BoxvolError(
        `a later result has ${quote(lost)}, which the table has no column for; drop --output csv`,
      );
    }
    const line = new LineTemplate("");
    for (const [place, name] of this.#header.entries()) {
      addCell(line.addFixed(place > 0 ? "," : ""), flat.get(name) ?? ABSENT, cellOf);
    }
    yield* line.lines(rows, this.#text);
  }
}

/** The group comes first. The fields that the first row lacks come last, and so does `orMore`. */
function headerOf(flat: Map<string, Column>, rows: number): string[] {
  const rankOf = (name: string): number => {
    if (/^group(_\d+)?$/.test(name)) return 0;
    if (name === "orMore") return 3;
    return rows > 0 && cellAt(flat.get(name)!, 0) === undefined ? 2 + +(name === "classes") : 1;
  };
  return [...flat.keys()].sort((first, second) => rankOf(first) - rankOf(second));
}

function cellOf(value: unknown): string {
  // Such as the list of classes, whose length differs from row to row.
  if (typeof value === "object" && value !== null) return cellOf(JSON.stringify(value));
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run it as a formula, and a terminal act on a control character.
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(value) && !/^(-\d+(\.\d+)?|[+-])$/.test(value);
  const text = (isFormula ? "'" : "") + value.replace(/[^\t\r\n -~]/gu, printable);
  return /[",;\t\r\n]|^[#\s]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
