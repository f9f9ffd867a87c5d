// What the formats without lists share.

import {
  cellAt,
  coded,
  type CodedColumn,
  type Column,
  type Columns,
  constant,
  listOfColumns,
} from "../job/table.ts";
import { LineTemplate } from "./line_template.ts";

/** A list becomes a column for each of its places, and an object one for each of its members. */
export function flattened([name, column]: Columns[0]): Columns {
  let members: Columns | undefined = "members" in column ? column.members : undefined;
  if (column.kind === "constant" && Array.isArray(column.value)) {
    members = listOfColumns(column.value.map(constant)).members;
  } else if (column.kind === "coded" && column.width) {
    const { valueOf, codes } = column;
    const item = (place: number): Column =>
      coded((code) => (valueOf(code) as unknown[])?.[place], codes);
    members = listOfColumns(Array.from({ length: column.width }, (_, place) =>
      item(place))).members;
  }
  return members?.flatMap(([key, member]) => flattened([`${name}_${key}`, member])) ??
    [[name, column]];
}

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
