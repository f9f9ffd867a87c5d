// Numbers that have no names to tell their order.
import { InputError } from "../../base/errors.ts";
import { UnsettledError } from "./faults.ts";
import { type Context, firstNumbers } from "./evidence.ts";
import { checkDimensions, type Field, type Form, isList } from "./form.ts";
import { looksNumeric } from "./numbers.ts";
import { looksLikeYolo } from "./pictures.ts";
import type { Axis, AxisKind, Finding, Layout, Ref } from "./plan.ts";
import { timeAdvice, timeIn } from "./times.ts";
import { valueAt } from "./values.ts";

const KINDS: Record<Layout, AxisKind> = {
  corners: "ends",
  intervals: "ends",
  xywh: "size",
  cxcywh: "centre",
};
const YOLO_ADVICE = "--format yolo for lines of class cx cy w h";

export function arrange(refs: Ref[], layout: Layout): Axis[] {
  checkPairs(refs);
  const dimensions = refs.length / 2;
  return Array.from({ length: dimensions }, (_, axis) => ({
    name: String(axis),
    kind: KINDS[layout],
    low: refs[layout === "intervals" ? 2 * axis : axis],
    high: refs[layout === "intervals" ? 2 * axis + 1 : dimensions + axis],
  }));
}

function checkPairs({ length }: Ref[], mayBeYolo: boolean = true): void {
  checkDimensions(length / 2);
  if (length > 0 && length % 2 === 0) return;
  const likely = length === 5 && mayBeYolo ? YOLO_ADVICE : "--format bed for genome intervals";
  throw new InputError(
    `a box needs two numbers for each dimension, not ${length} in all; give ${likely}, ` +
      "--reference for points, or pick the fields with --columns",
  );
}

/** Arranges the numbers in `fields` as the options say, or as the first records show. */
export function unnamedAxes(form: Form, fields: Field[], context: Context): Finding {
  const parts = fields.map((field) => form.spread(field));
  const refs = parts.flat();
  checkPairs(refs, refs.every(({ value }) => looksNumeric(String(value))));
  const layouts = fields.some(isList) ? nestedLayouts(parts) : ["corners", "intervals"] as const;
  if (context.names) refuseText(refs, context);
  const { layout = context.layout } = context.settings;
  if (layout || refs.length === 2) return { axes: arrange(refs, layout ?? "corners") };

  const earlier = layouts.find((layout) => layout === context.precedent.layout);
  if (earlier) return { axes: arrange(refs, earlier), guessedLayout: earlier };
  const rows = firstNumbers(refs, context).filter((row) => row.every(Number.isFinite));
  const otherwise = looksLikeYolo(rows) ? `; or give ${YOLO_ADVICE}` : "";
  const guessedLayout = guessLayout(layouts, rows, otherwise);
  const note = `the numbers have no names; read them as --layout ${guessedLayout}${otherwise}`;
  return { axes: arrange(refs, guessedLayout), guessedLayout, notes: [note] };
}

function nestedLayouts(parts: Field[][]): Layout[] {
  const layouts: Layout[] = [];
  if (parts.length === 2 && parts[0].length === parts[1].length) layouts.push("corners");
  if (parts.every(({ length }) => length === 2)) layouts.push("intervals");
  if (layouts.length > 0) return layouts;
  throw new InputError(
    "expected two corners of the same dimension, or a pair of numbers for each axis",
  );
}

function refuseText(refs: Ref[], context: Context): void {
  const isValue = (text: string): boolean =>
    looksNumeric(text) || timeIn(text) !== undefined || timeAdvice(text) !== undefined;
  const records = context.firstRecords();
  const text = refs.find((ref) => !records.some((row) => isValue(String(valueAt(row, ref)))));
  if (!text) return;
  throw new UnsettledError("this column holds no numbers; pick the coordinates with --columns", {
    field: text.name,
  });
}

/** Real data has a few flat boxes. A wrong layout of whole numbers makes many. */
const MOST_FLAT_SHARE = 1 / 10;

/**
 * The one of `layouts` that makes solid boxes of all `rows`. If none does, the one that inverts no
 * box and leaves at most a tenth flat. Anything less clear is refused.
 */
function guessLayout(layouts: readonly Layout[], rows: number[][], otherwise: string): Layout {
  const refusal = (finding: string): InputError =>
    new UnsettledError(
      `the numbers have no names and ${finding}; give --layout corners (all mins, all maxes), ` +
        "intervals (min and max per axis), xywh (all mins, all sizes) or cxcywh (all centres, " +
        `all sizes), or --reference if they are points${otherwise}`,
    );
  for (const mostFlat of [0, MOST_FLAT_SHARE * rows.length]) {
    const fitting = layouts.filter((layout) => {
      const signs = rows.map((row) => leastSign(row, layout));
      return !signs.includes(-1) && signs.filter((sign) => sign === 0).length <= mostFlat;
    });
    if (fitting.length === 1) return fitting[0];
    if (fitting.length > 1) throw refusal("fit both corners and intervals");
  }
  throw refusal("make solid boxes neither as corners nor as intervals");
}

/** 1 if the row is a solid box, 0 if it is flat, -1 if a min is above its max. */
function leastSign(row: number[], layout: Layout): number {
  const dimensions = row.length / 2;
  let least = 1;
  for (let axis = 0; axis < dimensions; axis++) {
    const low = layout === "intervals" ? 2 * axis : axis;
    const high = layout === "intervals" ? low + 1 : low + dimensions;
    least = Math.min(least, Math.sign(row[high] - row[low]));
  }
  return least;
}
