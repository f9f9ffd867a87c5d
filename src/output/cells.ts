// What the formats without lists share.

import { cellAt, type CodedColumn, type Column } from "../job/table.ts";
import type { LineTemplate } from "./line_template.ts";

/** `spell` writes any value that is not in a column of numbers. */
export function addCell(
  line: LineTemplate,
  column: Column,
  spell: (value: unknown) => string,
): void {
  if (column.kind === "constant") line.addFixed(spell(column.value));
  else if (column.kind === "numbers") line.addNumber(column);
  else line.addText((row) => spell(cellAt(column, row)), (column as CodedColumn).codes);
}
