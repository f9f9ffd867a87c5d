import { harmlessJson } from "../base/errors.ts";
import { TextBytes } from "../base/text_bytes.ts";
import { cellAt, type Column, type Columns, recordAt, type Table } from "../job/table.ts";
import type { Writer } from "./format.ts";
import { LineTemplate } from "./line_template.ts";

export function jsonOf(value: unknown): string {
  const json = JSON.stringify(value);
  return typeof value === "number" ? json : harmlessJson(json);
}

/** One JSON object a line. */
export class NdjsonWriter implements Writer {
  readonly #text = new TextBytes();

  write({ rows, columns, chosen = columns }: Table): Iterable<Uint8Array> {
    return addJsonObject(new LineTemplate("null"), chosen).lines(rows, this.#text);
  }
}

/**
 * A coded field may be missing from a row, and so must bring its own comma: after it until a field
 * that every row has, and before it from there on.
 */
export function addJsonObject(line: LineTemplate, columns: Columns): LineTemplate {
  const present = columns.filter(([, column]) =>
    column.kind !== "constant" || column.value !== undefined
  );
  const firstSure = present.findIndex(([, column]) => column.kind !== "coded");
  if (firstSure < 0) return line.addText((row) => jsonOf(recordAt(present, row)));
  line.addFixed("{");
  for (const [place, [name, column]] of present.entries()) {
    const key = `${place > firstSure ? "," : ""}${jsonOf(name)}:`;
    if (column.kind !== "coded") {
      addJsonValue(line.addFixed(key), column);
      continue;
    }
    const after = place < firstSure ? "," : "";
    line.addText((row) => {
      const value = cellAt(column, row);
      return value === undefined ? "" : key + jsonOf(value) + after;
    }, column.codes);
  }
  return line.addFixed("}");
}

function addJsonValue(line: LineTemplate, column: Column): LineTemplate {
  if (column.kind === "constant") return line.addFixed(jsonOf(column.value));
  if (column.kind === "numbers") return line.addNumber(column);
  if (column.kind === "coded") {
    return line.addText((row) => jsonOf(cellAt(column, row)), column.codes);
  }
  if (column.kind === "object") return addJsonObject(line, column.members);
  line.addFixed("[");
  for (const [place, [, item]] of column.members.entries()) {
    addJsonValue(line.addFixed(place > 0 ? "," : ""), item);
  }
  return line.addFixed("]");
}
