// Coordinates that are found by their names: in the record itself, or in a box inside it.
import { counted, InputError, quote, shortList } from "../../base/errors.ts";
import { checkDimensions } from "../../base/limits.ts";
import { type Axis, refsOf } from "../mapping/mapping.ts";
import { type Field, isList, membersOf } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { FileError } from "../settings/faults.ts";
import { doubt, type Note } from "../settings/note.ts";
import { timeIn } from "../values/times.ts";
import { isObject, isVector, unfolded } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import { withoutDatesOfClocks } from "./clocks.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstNumbers } from "./evidence.ts";
import { givenTwice, isFree, isPlanar, type NamedAxis, namingOf } from "./names.ts";
import { cornerShares, mayBeFourCorners, outlineIn, pointFields } from "./outlines.ts";
import { bboxLayout } from "./pictures.ts";
import { arrange, unnamedAxes } from "./unnamed.ts";

const BOX_NAME = /^(bbox|box|boundingbox|bounds|rect|rectangle|extent|envelope)$/;
/** Enough for `Geometry.BoundingBox` inside one more object. */
const MAX_BOX_DEPTH = 3;
/** Among many boxes of four dimensions, a few are four corners by chance. */
const MIN_UPRIGHT_SHARE = 0.5;
/** So that a note stays a line or two. */
const PAIRS_SHOWN = 6;

function namingIn(fields: Field[]): ReturnType<typeof namingOf> {
  return namingOf(fields.map(({ name }) => name));
}

/** Whether the names of these fields give an axis, or try to. */
export function hasAxes(fields: Field[]): boolean {
  return namingIn(fields).axes.length > 0;
}

export function hasPlanarAxes(fields: Field[]): boolean {
  return namingIn(fields).axes.some(isPlanar);
}

/** Whether names give a box, or whole axes. */
export function hasOwnBox(fields: Field[]): boolean {
  const { axes, fault } = namingIn(fields);
  const box = boxField(fields);
  const hasPairs = axes.length > 0 && (!fault || axes.some(isPlanar));
  return hasPairs || (box !== undefined && holdsBox(box));
}

export function isBoxName(name: string): boolean {
  return BOX_NAME.test(plainName(name));
}

/** The field that holds the record's box by its name. */
export function boxField(fields: Field[]): Field | undefined {
  const boxes = fields.filter(({ name, isNamed }) => isNamed && isBoxName(name));
  return boxes.find(({ name }) => plainName(name) === "bbox") ?? boxes.find(holdsBox);
}

function holdsBox(field: Field): boolean {
  const value = unfolded(field.value);
  if (isVector(value) && !isObject(value[0])) return value.length > 0;
  return hasAxes(membersOf(field)) || cornersIn(field) !== undefined;
}

/** The list that may be four corners: the field, or its one member as in `boundingBox.vertices`. */
function cornersIn(box: Field): Field | undefined {
  const lists = isList(box) ? pointFields([box]) : pointFields(membersOf(box));
  return lists.length === 1 && mayBeFourCorners(lists[0]) ? lists[0] : undefined;
}

/** The ways to the objects inside `fields` that hold a box, each as the fields to go through. */
export function nestedBoxes(fields: Field[], levels: number = MAX_BOX_DEPTH): Field[][] {
  return fields.filter(({ value }) => levels > 0 && isObject(value)).flatMap((field) => {
    const members = membersOf(field);
    const box = boxField(members);
    if (hasAxes(members) || (box && holdsBox(box))) return [[field]];
    return nestedBoxes(members, levels - 1).map((way) => [field, ...way]);
  });
}

/** The coordinates among `fields`, and the fields that they stand among; nothing if none. */
export function namedAxes(
  view: RecordView,
  siblings: Field[],
  evidence: Evidence,
): Draft | undefined {
  const fields = withOpenEnd(withoutDatesOfClocks(siblings, evidence), evidence);
  const naming = namingIn(fields);
  const box = boxField(fields);
  if (box) view.open(box);
  const pairs = naming.axes.filter(({ name }) => name !== "zoom");
  const isCanonical = ({ name, low }: NamedAxis): boolean => name === "" && isList(fields[low]);
  const hasPlanarPairs = pairs.some((axis) => axis.name ? isPlanar(axis) : isCanonical(axis));
  const isBbox = box !== undefined && plainName(box.name) === "bbox";
  const names = pairs.map(({ low, high }) => pairName(fields[low], fields[high])).join(", ");

  if (box && holdsBox(box) && !hasPlanarPairs && (isBbox || pairs.length === 0)) {
    const draft = boxAxes(view, box, fields, evidence);
    const text = `took ${quote(box.name)} for the box, and ${names} for no axis`;
    return {
      ...draft,
      notes: [...draft.notes ?? [], ...names ? [doubt("columns", text)] : []],
    };
  }
  // A naming is cached, and each error gets its own place and remedies.
  if (naming.fault) throw new InputError(naming.fault.reason, { ...naming.fault.place });
  if (naming.axes.length > 0) {
    const draft = pairedAxes(view, fields, naming.axes, evidence);
    if (box && holdsBox(box) && !hasPlanarPairs) {
      const text = `took ${names} for the box, not ${quote(box.name)}`;
      draft.notes.push(doubt("columns", text));
    }
    return { ...draft, siblings };
  }
  if (box) throw new InputError("expected a list of numbers", { field: box.name });
  return innerAxes(view, fields, evidence);
}

/** A writer of JSON may leave out the end of a time that is still open, where a table is empty. */
function withOpenEnd(fields: Field[], evidence: Evidence): Field[] {
  const { fault, axes } = namingIn(fields);
  const isOpen = (fault || axes.length === 0) && !evidence.names &&
    fields.every(({ path }) => path.length === 1) && fields.some(({ value }) => timeIn(value));
  const names = new Set(fields.map(({ name }) => name));
  for (const record of isOpen ? evidence.firstRecords().filter(isObject) : []) {
    const keys = Object.keys(record);
    const missing = namingOf(keys).axes
      .filter(({ low, high }) => names.has(keys[low]) && !names.has(keys[high]))
      .map(({ high }) => keys[high]);
    if (missing.length !== 1) continue;
    return [...fields, { path: missing, name: missing[0], value: undefined, isNamed: true }];
  }
  return fields;
}

/** The axes of a field that holds a whole box. */
export function boxAxes(
  view: RecordView,
  box: Field,
  siblings: Field[],
  evidence: Evidence,
): Draft {
  const parts = view.open(box);
  const asOutline = (points: Field): Draft => {
    return { ...outlineIn([points], evidence), guessedLayout: "outline", siblings };
  };
  if (hasAxes(parts)) return namedAxes(view, parts, evidence)!;
  const corners = cornersIn(box);
  if (evidence.prior.layout === "outline") return asOutline(corners ?? box);
  const areVertices = !isList(box) || isObject(parts[0]?.value);
  if (corners && areVertices) return asOutline(corners);
  const { upright = 0 } = corners && !evidence.settings.layout ? cornerShares([box], evidence) : {};
  if (upright >= MIN_UPRIGHT_SHARE) return asOutline(box);
  try {
    const layout = corners ? undefined : bboxLayout(view, box, siblings, evidence);
    const draft = layout ? { axes: arrange(parts, layout) } : unnamedAxes(view, parts, evidence);
    return { ...draft, siblings };
  } catch (error) {
    if (upright > 0 && error instanceof InputError) return asOutline(box);
    throw error;
  }
}

function innerAxes(
  view: RecordView,
  fields: Field[],
  evidence: Evidence,
): Draft | undefined {
  let ways = nestedBoxes(fields);
  const isBox = (way: Field[]): boolean => isBoxName(way.at(-1)!.name);
  if (ways.some(isBox)) ways = ways.filter(isBox);
  if (ways.length > 1) {
    const [first, second] = ways.map((way) => quote(way.map(({ name }) => name).join(".")));
    throw new InputError(
      `both ${first} and ${second} hold coordinates; name the fields with --columns, ` +
        "or the object with --records",
    );
  }
  if (ways.length === 0) return undefined;
  const members = ways[0].map((field) => view.open(field)).at(-1)!;
  return namedAxes(view, members, evidence);
}

function pairName(low: { name: string }, high: { name: string }): string {
  return `${quote(low.name)}/${quote(high.name)}`;
}

function pairedAxes(
  view: RecordView,
  fields: Field[],
  pairs: NamedAxis[],
  evidence: Evidence,
): Draft & { notes: Note[] } {
  const notes: Note[] = [];
  const byName = new Map<string, Axis>();
  const free: string[] = [];
  for (const pair of pairs) {
    const low = fields[pair.low];
    const high = fields[pair.high];
    const isCentre = evidence.settings.layout === "cxcywh" && plainName(low.name) === pair.name;
    const whole: Axis = { name: pair.name, kind: isCentre ? "centre" : pair.kind, low, high };
    const parts = partsOf(view, whole, low, high);
    if (parts.length > 1 && pair.name !== "") {
      const text = `took the lists ${pairName(low, high)} for the axes of one box; ` +
        "if they are columns of many, write a record for each row";
      notes.push(doubt("columns", text));
    } else if (isFree(pair)) {
      free.push(pairName(low, high));
    }
    for (const axis of parts) {
      const twin = byName.get(axis.name);
      if (twin) checkTwins(twin, axis, evidence);
      else byName.set(axis.name, axis);
    }
  }
  checkDimensions(byName.size);
  if (free.length > 0 && byName.size > 1) {
    const listed = shortList(free, PAIRS_SHOWN);
    const role = `${free.length > 1 ? "axes" : "an axis"} of ${byName.size}-dimensional boxes`;
    notes.push(doubt("columns", `took ${listed} for ${role}`));
  }
  return { axes: [...byName.values()], notes };
}

/** The axes of two vectors or of two points such as `{ x, y }`; else the axis itself. */
function partsOf(view: RecordView, axis: Axis, low: Field, high: Field): Axis[] {
  const lows = view.open(low);
  const highs = view.open(high);
  if (isObject(low.value) && axis.name === "" && lows.every(({ name }) => /^[xyz]$/i.test(name))) {
    const partners = lows.map((field) => highs.find(({ name }) => name === field.name));
    if (lows.length === 0 || lows.length !== highs.length || partners.includes(undefined)) {
      return [axis];
    }
    return lows.map((low, i) => ({ ...axis, name: plainName(low.name), low, high: partners[i] }));
  }
  if (!isList(low) && !isList(high)) return [axis];
  const [lowCount, highCount] = [low, high].map((end) => isList(end) ? membersOf(end).length : 1);
  if (lowCount !== highCount || lowCount === 0) {
    throw new InputError(
      `${quote(low.name)} has ${counted(lowCount, "number")} and ${quote(high.name)} ` +
        `${highCount}; both need one for each dimension`,
    );
  }
  return Array.from({ length: lowCount }, (_, i) => {
    return { ...axis, name: axis.name + i, low: lows[i] ?? low, high: highs[i] ?? high };
  });
}

/**
 * Sides that differ by less than these shares, of a side and of a coordinate, differ by rounding.
 */
const SIDE_TOLERANCE = 1e-6;
const COORDINATE_TOLERANCE = 1e-12;

/** An axis may be given twice, such as from the top and from the bottom, if its sides agree. */
function checkTwins(first: Axis, second: Axis, evidence: Evidence): void {
  const rows = firstNumbers(refsOf([first, second]), evidence)
    .filter((row) => row.every(Number.isFinite));
  const agree = rows.every(([low, otherLow, high, otherHigh]) => {
    const side = Math.abs(high - low);
    const rounding = COORDINATE_TOLERANCE * (Math.abs(low) + Math.abs(otherLow));
    return Math.abs(side - Math.abs(otherHigh - otherLow)) <= SIDE_TOLERANCE * side + rounding;
  });
  if (!agree) throw new FileError(givenTwice(first.low.name, second.low.name).reason);
}
