// Numbers that have no names to tell their order.
import { InputError } from "../../base/errors.ts";
import { hasWindow } from "./options.ts";
import { type Context, firstNumbers } from "./evidence.ts";
import { SEE_INSPECT, UnsettledError } from "./faults.ts";
import { checkDimensions, type Field, type Form, isList } from "./form.ts";
import { doubt, type Note } from "./note.ts";
import { looksNumeric } from "./numbers.ts";
import { cornerShares } from "./outlines.ts";
import { looksLikeYolo } from "./pictures.ts";
import { type Axis, type AxisKind, type Finding, type Layout, type Ref, refsOf } from "./plan.ts";
import { spelledTime, timeFault } from "./times.ts";
import { isOpenEnd, valueAt } from "./values.ts";

const KINDS: Record<Layout, AxisKind> = {
  corners: "ends",
  intervals: "ends",
  xywh: "size",
  cxcywh: "centre",
};
/** Of the first records, so many must be four corners before a message says that they may be. */
const MOST_ARE = 0.9;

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

function checkPairs({ length }: Ref[], otherwise: () => string = () => ""): void {
  checkDimensions(length / 2);
  if (length > 0 && length % 2 === 0) return;
  throw new InputError(
    `a box needs two numbers for each dimension, not ${length} in all${otherwise()}; ` +
      `${SEE_INSPECT}, and --columns picks`,
  );
}

/** Arranges the numbers in `fields` as the options say, or as the first records show. */
export function unnamedAxes(form: Form, fields: Field[], context: Context): Finding {
  const parts = fields.map((field) => form.spread(field));
  const refs = parts.flat();
  const rows = (): number[][] =>
    firstNumbers(refs, context).filter((row) => row.every(Number.isFinite));
  const otherwise = (): string => otherReading(refs, rows(), context);
  checkPairs(refs, otherwise);
  const layouts = fields.some(isList) ? nestedLayouts(parts) : ["corners", "intervals"] as const;
  if (context.names) refuseText(refs, context);
  const { layout = context.layout } = context.settings;
  if ((layout && layout !== "outline") || refs.length === 2) {
    const axes = arrange(refs, layout as Layout ?? "corners");
    // A program that hands over flat arrays knows what they are.
    return { axes, notes: context.layout ? [] : statedDoubts(axes, rows, context) };
  }

  const earlier = layouts.find((layout) => layout === context.precedent.layout);
  if (earlier) return { axes: arrange(refs, earlier), guessedLayout: earlier };
  const guessedLayout = guessLayout(layouts, rows(), otherwise());
  const axes = arrange(refs, guessedLayout);
  const text = `the numbers have no names; read them as --layout ${guessedLayout}${otherwise()}`;
  const guess = doubt("layout", text, { answer: { layout: guessedLayout } });
  return { axes, guessedLayout, notes: [guess, ...flagDoubts(axes, rows)] };
}

/** What else the first records bear out. */
function otherReading(refs: Ref[], rows: number[][], context: Context): string {
  if (looksLikeYolo(rows)) return "; lines of class cx cy w h need --format yolo";
  const areCorners = refs.length === 8 && cornerShares(refs, context).any >= MOST_ARE;
  return areCorners ? "; four corners in the plane need --layout outline" : "";
}

/** A layout that was stated may still be the wrong question. */
function statedDoubts(axes: Axis[], rows: () => number[][], context: Context): Note[] {
  if (axes.length !== 4) return flagDoubts(axes, rows);
  const refs = refsOf(axes).sort((a, b) => `${a.path}`.localeCompare(`${b.path}`));
  const { upright, any } = cornerShares(refs, context);
  if ((axes[0].kind === "ends" ? upright : any) < MOST_ARE) return flagDoubts(axes, rows);
  const text = "the numbers are read as a box of four dimensions, but they are four corners in " +
    "the plane too; --layout outline measures their bounding box";
  return [doubt("outline", text)];
}

/** Labels and flags are small whole numbers. */
const LARGEST_FLAG = 1000;

/** A few columns of whole numbers among fractions, such as a class and the flags of key points. */
function flagDoubts(axes: Axis[], rowsOfRefs: () => number[][]): Note[] {
  const rows = axes.length > 3 ? rowsOfRefs() : [];
  if (rows.length === 0) return [];
  const isFlag = (x: number): boolean => Number.isInteger(x) && Math.abs(x) <= LARGEST_FLAG;
  const flags = rows[0].map((_, column) => rows.every((row) => isFlag(row[column])));
  const hasFractions = rows[0].map((_, column) => rows.some((row) => row[column] % 1 !== 0));
  const isInterleaved = axes[0].high!.path.at(-1) === Number(axes[0].low.path.at(-1)) + 1;
  const partnerOf = (column: number): number =>
    isInterleaved ? column ^ 1 : (column + axes.length) % flags.length;
  const strays = flags.filter((isSet, column) => isSet && hasFractions[partnerOf(column)]).length;
  if (strays < 2 || flags.filter(Boolean).length >= axes.length) return [];
  const text = `the numbers are read as ${axes.length} axes, though ${strays} columns hold only ` +
    "whole numbers, as labels and flags do; inspect shows them, and --columns picks the box";
  return [doubt("columns", text)];
}

function nestedLayouts(parts: Field[][]): Layout[] {
  const layouts: Layout[] = [];
  if (parts.length === 2 && parts[0].length === parts[1].length) layouts.push("corners");
  if (parts.every(({ length }) => length === 2)) layouts.push("intervals");
  if (layouts.length > 0) return layouts;
  throw new InputError(
    `expected two corners of the same dimension, or a pair of numbers for each axis; ${SEE_INSPECT}`,
  );
}

function refuseText(refs: Ref[], context: Context): void {
  const isValue = (text: string): boolean =>
    looksNumeric(text) || spelledTime(text) !== undefined || timeFault(text) !== undefined ||
    (hasWindow(context.settings) && isOpenEnd(text));
  const records = context.firstRecords();
  const text = refs.find((ref) => !records.some((row) => isValue(String(valueAt(row, ref)))));
  if (!text) return;
  throw new UnsettledError(`this column holds no numbers; ${SEE_INSPECT}, and --columns picks`, {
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
      `the numbers have no names and ${finding}${otherwise}; inspect shows the readings that fit, ` +
        "--layout states one, and points need --reference",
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
