import { InputError, quote } from "../../base/errors.ts";
import { resolveLayout } from "../fields/layout.ts";
import { plainName } from "../fields/names.ts";
import { doubtfulMark, evidentMark, looksNumeric, type Mark, numberIn } from "../fields/numbers.ts";
import { shapeOf } from "../fields/record_shape.ts";
import { type Ref, valueAt } from "../fields/fields.ts";
import { type Axis, selectAxes, selectGroup } from "../fields/selection.ts";
import type { Reading } from "../reading.ts";
import { isChromosomeColumn } from "./bed_dialect.ts";
import type { Dialect } from "./dialect.ts";
import { cellsIn, columnsOf, type TableHead, valueOfCell } from "./table_head.ts";

/** Nothing if the table has no rows. A header alone is still checked. */
export function tableDialect(
  table: TableHead,
  reading: Reading,
  format: "csv" | "sets",
): Dialect | undefined {
  const { options } = reading, { separator, header, rows, titles } = table;
  if (!header && rows.length === 0) return undefined;
  const records = rows.map((row) => cellsIn(row, separator)), first = records[0] ?? [];
  let names = header?.names;
  // R's write.table gives the quoted row names no column name.
  if (
    names && first.length === names.length + 1 && header!.line.text[0] === '"' &&
    rows[0].text[0] === '"'
  ) {
    names = ["", ...names];
  }
  const width = names?.length ?? commonest(records.map((cells) => cells.length));
  const fields = columnsOf(names, records.find((cells) => cells.length === width) ?? first);
  // Without a row, nothing shows how many numbers a column of lists holds.
  if (
    rows.length === 0 && !titles[0] && names?.some((name) => /^(bbox|min)$/.test(plainName(name)))
  ) return undefined;
  const group = options.groupBy === undefined ? undefined : selectGroup(fields, options.groupBy);
  const selected = selectAxes(fields, group, options);
  if (rows.length === 0) return undefined;

  const refs = "refs" in selected
    ? selected.refs
    : selected.flatMap(({ low, high }) => high ? [low, high] : [low]);
  const cells = records.map((record) => record.map(valueOfCell)).map((record) =>
    refs.map((ref) => String(valueAt(record, ref) ?? ""))
  );
  const mark = options.decimal
    ? (options.decimal === "comma" ? "," : ".")
    : settleMark(cells.flat(), separator);
  let axes: Axis[];
  if ("refs" in selected) {
    const text = refs.find((_, i) => cells.every((row) => !looksNumeric(row[i])));
    if (text) {
      throw new InputError("this column holds no numbers; pick the coordinates with --columns", {
        field: text.name,
      });
    }
    axes = resolveLayout(
      selected,
      cells.map((row) => row.map((cell) => numberIn(cell, mark))),
      reading,
    );
  } else {
    axes = selected;
  }
  reading.groupAs(format === "sets" || group ? "results" : "none");
  noteSurprises(table, reading, group);
  const shape = shapeOf(reading.align(axes), group, options);
  return {
    format,
    separator,
    mark,
    shape,
    required: width,
    header: header?.names,
    firstRow: rows[0],
  };
}

function noteSurprises(
  { header, rows, titles, separator }: TableHead,
  reading: Reading,
  group?: Ref,
): void {
  for (const title of titles.slice(0, 3)) {
    reading.note(`took ${quote(title.text)} for a title`, title.number);
  }
  const first = cellsIn(rows[0], separator);
  if (!header && first.length > 2 && first.every((cell, i) => cell === String(i))) {
    reading.note(
      "took this line for a record; if it is a header that pandas wrote, remove it",
      rows[0].number,
    );
  }
  const chromosome = header?.names.find(isChromosomeColumn);
  if (chromosome && !group) {
    reading.note(
      `${
        quote(chromosome)
      } is ignored, so all intervals lie on one line; --group-by keeps them apart`,
    );
  }
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => entry[1] > best[1] ? entry : best)[0];
}

/** The decimal mark of the first coordinate that shows one. */
function settleMark(cells: string[], separator: string): Mark {
  for (const cell of cells) {
    const mark = /[.,]/.test(cell) ? evidentMark(cell) : undefined;
    if (mark) return mark;
  }
  // Semicolons come from the countries that write 1.234 for a thousand and more.
  const doubtful = cells.find((cell) =>
    doubtfulMark(cell) === "," || doubtfulMark(cell) && separator === ";"
  );
  if (!doubtful) return undefined;
  throw new InputError(
    `in ${
      quote(doubtful)
    } the mark may set decimals or thousands apart; give --decimal point or --decimal comma`,
  );
}
