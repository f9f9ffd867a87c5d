// Numbers that have no names to tell their order.
import { InputError } from "../../base/errors.ts";
import { checkDimensions } from "../../base/limits.ts";
import { type Axis, type AxisKind, refsOf } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isList } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { FileError } from "../settings/faults.ts";
import { doubt, type Note } from "../settings/note.ts";
import { hasWindow, type Layout } from "../settings/options.ts";
import { looksNumeric } from "../values/numbers.ts";
import { spelledTime, timeFault } from "../values/times.ts";
import { isOpenEnd, valueAt } from "../values/values.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstNumbers } from "./evidence.ts";
import { cornerShares } from "./outlines.ts";
import { looksLikeYolo } from "./pictures.ts";

const KINDS: Record<Layout, AxisKind> = {
  corners: "ends",
  intervals: "ends",
  xywh: "size",
  cxcywh: "centre",
};
/** Of the first records, so many must be four corners before a message says that they may be. */
const MIN_CORNER_SHARE = 0.9;

export function arrange(refs: FieldRef[], layout: Layout): Axis[] {
  checkPairs(refs);
  const dimensions = refs.length / 2;
  return Array.from({ length: dimensions }, (_, axis) => ({
    name: String(axis),
    kind: KINDS[layout],
    low: refs[layout === "intervals" ? 2 * axis : axis],
    high: refs[layout === "intervals" ? 2 * axis + 1 : dimensions + axis],
  }));
}

function checkPairs({ length }: FieldRef[], otherwise: () => string = () => ""): void {
  checkDimensions(length / 2);
  if (length > 0 && length % 2 === 0) return;
  throw new InputError(
    `a box needs two numbers for each dimension, not ${length} in all${otherwise()}`,
  );
}

/** Arranges the numbers in `fields` as the options say, or as the first records show. */
export function unnamedAxes(view: RecordView, fields: Field[], evidence: Evidence): Draft {
  const parts = fields.map((field) => view.spread(field));
  const refs = parts.flat();
  const rows = (): number[][] =>
    firstNumbers(refs, evidence).filter((row) => row.every(Number.isFinite));
  const otherwise = (): string => otherReading(refs, rows(), evidence);
  checkPairs(refs, otherwise);
  const layouts = fields.some(isList) ? nestedLayouts(parts) : ["corners", "intervals"] as const;
  if (evidence.names) refuseText(refs, evidence);
  const { layout = evidence.layout } = evidence.settings;
  if ((layout && layout !== "outline") || refs.length === 2) {
    const axes = arrange(refs, layout as Layout ?? "corners");
    // A program that hands over flat arrays knows what they are.
    const notes = evidence.layout ? [] : statedDoubts(axes, rows, evidence);
    return { axes, notes, isGuessed: !layout };
  }

  const earlier = layouts.find((layout) => layout === evidence.prior.layout);
  if (earlier) return { axes: arrange(refs, earlier), guessedLayout: earlier, isGuessed: true };
  const guessedLayout = guessLayout(layouts, rows(), otherwise());
  const axes = arrange(refs, guessedLayout);
  const text = `the numbers have no names; read them as --layout ${guessedLayout}${otherwise()}`;
  const notes = [doubt("layout", text), ...flagDoubts(axes, rows)];
  return { axes, guessedLayout, notes, isGuessed: true };
}

/** What else the first records bear out. */
function otherReading(refs: FieldRef[], rows: number[][], evidence: Evidence): string {
  if (looksLikeYolo(rows)) return "; lines of class cx cy w h need --format yolo";
  const areCorners = refs.length === 8 && cornerShares(refs, evidence).any >= MIN_CORNER_SHARE;
  return areCorners ? "; four corners in the plane need --layout outline" : "";
}

/** Even under a stated layout, the numbers may look like something other than a box. */
function statedDoubts(axes: Axis[], rows: () => number[][], evidence: Evidence): Note[] {
  if (axes.length !== 4) return flagDoubts(axes, rows);
  const refs = refsOf(axes).sort((a, b) => `${a.path}`.localeCompare(`${b.path}`));
  const { upright, any } = cornerShares(refs, evidence);
  if ((axes[0].kind === "ends" ? upright : any) < MIN_CORNER_SHARE) return flagDoubts(axes, rows);
  const text = "the numbers are read as a box of four dimensions, but they are four corners in " +
    "the plane too; --layout outline measures their bounding box";
  return [doubt("outline", text)];
}

/** Labels and flags are small whole numbers. */
const MAX_FLAG = 1000;

/** A few columns of whole numbers among fractions, such as a class and the flags of key points. */
function flagDoubts(axes: Axis[], rowsOfRefs: () => number[][]): Note[] {
  const rows = axes.length > 3 ? rowsOfRefs() : [];
  if (rows.length === 0) return [];
  const isFlag = (x: number): boolean => Number.isInteger(x) && Math.abs(x) <= MAX_FLAG;
  const flags = rows[0].map((_, column) => rows.every((row) => isFlag(row[column])));
  const hasFractions = rows[0].map((_, column) => rows.some((row) => row[column] % 1 !== 0));
  const isInterleaved = axes[0].high!.path.at(-1) === Number(axes[0].low.path.at(-1)) + 1;
  const partnerOf = (column: number): number =>
    isInterleaved ? column ^ 1 : (column + axes.length) % flags.length;
  const strays = flags.filter((isSet, column) => isSet && hasFractions[partnerOf(column)]).length;
  if (strays < 2 || flags.filter(Boolean).length >= axes.length) return [];
  const text = `the numbers are read as ${axes.length} axes, though ${strays} columns hold only ` +
    "whole numbers, as labels and flags do";
  return [doubt("columns", text)];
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

function refuseText(refs: FieldRef[], evidence: Evidence): void {
  const isValue = (text: string): boolean =>
    looksNumeric(text) || spelledTime(text) !== undefined || timeFault(text) !== undefined ||
    (hasWindow(evidence.settings) && isOpenEnd(text));
  const records = evidence.firstRecords();
  const text = refs.find((ref) => !records.some((row) => isValue(String(valueAt(row, ref)))));
  if (!text) return;
  throw new FileError("this column holds no numbers", { field: text.name });
}

/** Real data has a few flat boxes. A wrong layout of whole numbers makes many. */
const MAX_FLAT_SHARE = 1 / 10;

/**
 * The one of `layouts` that makes solid boxes of all `rows`. If none does, the one that inverts no
 * box and leaves at most a tenth flat. Anything less clear is refused.
 */
function guessLayout(layouts: readonly Layout[], rows: number[][], otherwise: string): Layout {
  const refusal = (problem: string): InputError =>
    new FileError(`the numbers have no names and ${problem}${otherwise}`);
  for (const maxFlat of [0, MAX_FLAT_SHARE * rows.length]) {
    const fitting = layouts.filter((layout) => {
      const signs = rows.map((row) => leastSign(row, layout));
      return !signs.includes(-1) && signs.filter((sign) => sign === 0).length <= maxFlat;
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
