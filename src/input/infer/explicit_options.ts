// From a mapping back to the options that say where its coordinates are.
import { printable } from "../../base/errors.ts";
import { type Axis, type AxisKind, refsOf } from "../mapping/mapping.ts";
import { type FieldRef, membersOf } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import type { InputOptions, Layout } from "../settings/options.ts";
import { type Path, valueAt } from "../values/values.ts";
import { byNames } from "./chosen.ts";
import type { Draft } from "./draft.ts";

const LAYOUT_OF_KIND: Partial<Record<AxisKind, Layout>> = {
  ends: "corners",
  overnight: "corners",
  size: "xywh",
  centre: "cxcywh",
};

export function explicitOptionsOf(view: RecordView, { axes, outline }: Draft): InputOptions {
  if (outline) {
    const isWhole = outline.sources[0].path.length === 0;
    return { columns: isWhole ? undefined : columnsOf(view, outline.sources), layout: "outline" };
  }
  const refs = refsOf(axes);
  const columns = columnsOf(view, refs);
  if (!axes[0].high) return { columns };
  const layoutOf = ({ kind }: Axis): string => LAYOUT_OF_KIND[kind] ?? kind;
  const named = byNames(refs);
  const isNamedSo = !named.notes && refs.every(({ path }) => path.length === 1 || !isIndex(path)) &&
    named.axes.every((axis, i) => axis.low === axes[i].low && layoutOf(axis) === layoutOf(axes[i]));
  const isUniform = axes.every((axis) => layoutOf(axis) === layoutOf(axes[0]));
  return isNamedSo || !isUniform ? { columns } : { columns, layout: LAYOUT_OF_KIND[axes[0].kind] };
}

function isIndex(path: Path): boolean {
  return typeof path.at(-1) === "number";
}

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
