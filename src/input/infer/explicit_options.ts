// From a mapping back to the options that say where its coordinates are.
import { type Axis, type AxisKind, refsOf } from "../mapping/mapping.ts";
import type { RecordView } from "../records/record_view.ts";
import type { InputOptions, Layout } from "../settings/options.ts";
import type { Path } from "../values/values.ts";
import { byNames } from "./chosen.ts";
import { columnsOf } from "./column_names.ts";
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
