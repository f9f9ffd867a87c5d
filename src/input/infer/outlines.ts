// Records that count as the bounding box of their points.
import { InputError, quote } from "../../base/errors.ts";
import { boundsOf } from "../decode/outline.ts";
import { type Axis, isSized, type Outline, refsOf } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isList, membersOf, withoutIndex } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt, information } from "../settings/note.ts";
import type { Bounds } from "../values/bounds.ts";
import { looksNumeric } from "../values/numbers.ts";
import { isGeometry } from "../values/points.ts";
import { asText, isMissing, isObject, isVector, unfolded, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstNumbers, firstValue } from "./evidence.ts";

const LARGER = "counts as its bounding box, which is larger unless it is an upright rectangle";
const GEOMETRY_NAME = /^(geometry|geom|thegeom|wkt|wkb|wkbgeometry)$/;
const OUTLINE_NAME = /poly|box|points|vertices|outline|quad|corners|segmentation|coord/;
/** Enough for `boundingPoly.vertices` inside one more object. */
const MAX_POINTS_DEPTH = 3;

export function outlineDraft(
  outline: Omit<Outline, "note">,
  { settings }: Evidence,
  { subject = "an outline", dimensions = 2 }: { subject?: string; dimensions?: number } = {},
): Draft {
  const text = `${subject} ${LARGER}`;
  const note = settings.layout === "outline"
    ? information(text)
    : doubt("outline", text, { answer: { layout: "outline" } });
  const [source] = outline.sources;
  if (!source) {
    throw new InputError("no field is left for the points of an outline");
  }
  const axes = Array.from({ length: dimensions }, (_, axis): Axis => {
    return { name: String(axis), kind: "ends", low: source, high: source };
  });
  return { axes, outline: { ...outline, note } };
}

/** The outline whose points these fields hold. */
export function outlineIn(fields: Field[], evidence: Evidence): Draft {
  const values = fields.map((field) => firstValue(field, evidence));
  const isNumber = (value: unknown): boolean => isMissing(value) || looksNumeric(asText(value));
  if (fields.length === 1 && (isGeometry(values[0]) || isMissing(values[0]))) {
    return outlineDraft({ kind: "geometry", sources: fields }, evidence);
  }
  if (fields.length > 1 && values.every(isNumber)) {
    return outlineDraft({ kind: "numbers", sources: fields }, evidence);
  }
  const sources = fields.map((field, i) => {
    const inner = isObject(values[i]) ? pointFields(membersOf(field)) : [];
    return inner.length === 1 ? inner[0] : field;
  });
  return outlineDraft({ kind: "points", sources }, evidence);
}

export function isGeometryName(name: string): boolean {
  return GEOMETRY_NAME.test(plainName(name));
}

/** The fields with a geometry, or those of them that are named for one. */
export function geometryFields(fields: Field[], evidence: Evidence): Field[] {
  const isNamed = ({ name }: Field): boolean => isGeometryName(name);
  const isLaterOne = (field: Field): boolean =>
    (typeof field.value === "string" || isMissing(field.value)) &&
    evidence.firstRecords().some((record) => isGeometry(valueAt(record, field)));
  const all = fields.filter((field) =>
    isGeometry(field.value) || (isNamed(field) && isLaterOne(field))
  );
  return all.some(isNamed) ? all.filter(isNamed) : all;
}

/** The one geometry of a record, if it has any. */
export function geometryOutline(geometries: Field[], evidence: Evidence): Draft | undefined {
  if (geometries.length > 1) {
    const [first, second] = geometries.map(({ name }) => quote(name));
    throw new InputError(`both ${first} and ${second} hold a geometry; pick one with --columns`);
  }
  if (geometries.length === 0) return undefined;
  const options = { subject: "a geometry" };
  return outlineDraft({ kind: "geometry", sources: geometries }, evidence, options);
}

/** The fields with lists of points, here or else in the objects further inside. */
export function pointFields(fields: Field[], levels: number = MAX_POINTS_DEPTH): Field[] {
  const own = fields.filter(holdsPoints);
  const named = own.filter(({ name }) => OUTLINE_NAME.test(plainName(name)));
  if (named.length > 0) return named;
  if (own.length > 0 && levels === MAX_POINTS_DEPTH) return own;
  const objects = fields.filter(({ value }) => levels > 1 && isObject(value));
  return objects.length > 0 ? pointFields(objects.flatMap(membersOf), levels - 1) : [];
}

function holdsPoints(field: Field): boolean {
  const value = unfolded(field.value);
  if (typeof value === "string") return /^\s*[\d.-]+,[\d.-]+[ ;][\d.-]/.test(value);
  if (!isVector(value) || value.length === 0) return false;
  // Four numbers are a box, or something else.
  if (value.length <= 4 && !isVector(value[0]) && !isObject(value[0])) return false;
  // A record with an x and a y has more to it than a point has.
  if (isObject(value[0]) && Object.keys(value[0]).length > 3) return false;
  return tryBounds(field.value, { kind: "points", sources: [{ ...field, path: [] }] }) !==
    undefined;
}

/** Under `--layout outline`, the points that a record has. */
export function statedOutline(
  view: RecordView,
  evidence: Evidence,
  fields: Field[],
): Draft | undefined {
  if (evidence.settings.layout !== "outline") return undefined;
  const data = withoutIndex(fields);
  if (data.every(({ isNamed }) => !isNamed) && !evidence.names) {
    return outlineIn(
      evidence.settings.groupBy.length + evidence.settings.sumOver.length > 0 ? data : [view.whole],
      evidence,
    );
  }
  const geometry = geometryOutline(geometryFields(data, evidence), evidence);
  if (geometry) return geometry;
  const lists = pointFields(data);
  if (lists.length === 1) return outlineIn(lists, evidence);
  const numbered = data.filter(({ name }) => /^[xy]\d+$/.test(plainName(name)));
  const byPoint = (field: Field): string =>
    plainName(field.name).replace(/(.)(.*)/, "$2$1").padStart(9);
  if (lists.length === 0 && numbered.length > 0) {
    return outlineIn(numbered.sort((a, b) => byPoint(a) < byPoint(b) ? -1 : 1), evidence);
  }
  const isRow = evidence.names || data.every(({ value }) => typeof value === "number");
  if (lists.length === 0 && isRow) return outlineIn(data, evidence);
  const problem = lists.length > 1 ? "several fields hold" : "no field holds";
  throw new InputError(`${problem} the points of an outline`);
}

function tryBounds(record: unknown, outline: Omit<Outline, "note">): Bounds | undefined {
  try {
    return boundsOf(record, outline);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The bounds of those of the first records that have any. */
export function firstShapes(outline: Omit<Outline, "note">, evidence: Evidence): Bounds[] {
  return evidence.firstRecords().flatMap((record) => tryBounds(record, outline) ?? []);
}

/** Of the first records, the shares that are upright rectangles, and that are any four corners. */
export function cornerShares(
  sources: FieldRef[],
  evidence: Evidence,
): { upright: number; any: number } {
  const all = firstShapes({ kind: sources.length > 1 ? "numbers" : "points", sources }, evidence)
    .filter((bounds) => !bounds.isFlat);
  const shareOf = (test: (bounds: Bounds) => boolean): number =>
    all.filter(test).length / Math.max(1, all.length);
  return {
    upright: shareOf((bounds) => bounds.isRectangle),
    any: shareOf((bounds) => bounds.isRectangle || bounds.isQuadrangle),
  };
}

/** Whether a list has the length of four or five points: flat, in pairs, or as objects. */
export function mayBeFourCorners(field: Field): boolean {
  const members = membersOf(field);
  const isPair = (member: Field): boolean =>
    isObject(member.value) || membersOf(member).length === 2;
  if (!isList(field)) return false;
  return members.every(isPair)
    ? members.length === 4 || members.length === 5
    : members.length === 8;
}

/** Fields may round a geometry's corners, which moves its area by less than this share. */
const AREA_TOLERANCE = 1e-3;

/** Whether a first record's geometry has an area, and another bounding box than its fields give. */
export function differsFromGeometry({ axes }: Draft, geometry: Field, evidence: Evidence): boolean {
  if (axes.length !== 2 || axes.some(isSized)) return false;
  const rows = firstNumbers(refsOf(axes), evidence);
  const areaOf = ([x0, y0, x1, y1]: Iterable<number>): number => Math.abs((x1 - x0) * (y1 - y0));
  return evidence.firstRecords().some((record, i) => {
    const bounds = tryBounds(record, { kind: "geometry", sources: [geometry] });
    return bounds && !bounds.isFlat &&
      Math.abs(areaOf(bounds.box) / areaOf(rows[i]) - 1) > AREA_TOLERANCE;
  });
}
