// How options name the fields of a record.

import { printable } from "../../base/errors.ts";
import { type FieldRef, membersOf } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { type Path, valueAt } from "../values/values.ts";

/** As `--columns` takes them. A list's name stands for all its elements. */
export function columnsOf(view: RecordView, refs: FieldRef[]): string[] {
  const columns: string[] = [];
  for (let i = 0; i < refs.length; i++) {
    const { path, date, unit } = refs[i];
    const list = path.slice(0, -1);
    const { length } = path.length > 1 && path.at(-1) === 0
      ? membersOf({ ...view.whole, value: valueAt(view.whole.value, { path: list }) })
      : [];
    const isElement = (ref: FieldRef, index: number): boolean =>
      `${ref.path}` === `${[...list, index]}`;
    const isWholeList = length > 0 && i + length <= refs.length &&
      refs.slice(i, i + length).every(isElement);
    const day = date && !date.isOuter ? `${wayTo(view, date.path)}+` : "";
    columns.push(day + wayTo(view, isWholeList ? list : path) + (unit ? ` (${unit})` : ""));
    if (isWholeList) i += length - 1;
  }
  return columns;
}

/** By names, where those can be typed and tell a field from the others; else by a position. */
export function wayTo({ fields }: Pick<RecordView, "fields">, [step, ...inside]: Path): string {
  const position = typeof step === "number" ? step : fields.findIndex(({ name }) => name === step);
  const { name, isNamed } = fields[position] ?? { name: String(step), isNamed: true };
  const isFit = isNamed && name === printable(name.trim()) && !/^\d*$|,/.test(name) &&
    fields.filter((field) => field.name === name).length < 2;
  return [isFit ? name : position + 1, ...inside].join(".");
}
