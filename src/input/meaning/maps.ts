// GeoJSON (RFC 7946), and longitudes in any format.
import { InputError, quote } from "../../base/errors.ts";
import type { Context } from "./evidence.ts";
import { type Field, type Form, isList } from "./form.ts";
import { hasPlanarAxes } from "./named.ts";
import type { Axis, Finding } from "./plan.ts";
import { arrange } from "./unnamed.ts";
import { isObject, isVector, valueAt } from "./values.ts";
import { plainName } from "./words.ts";

const TYPES = [
  "Feature",
  "Point",
  "MultiPoint",
  "LineString",
  "MultiLineString",
  "Polygon",
  "MultiPolygon",
  "GeometryCollection",
];
const ANTIMERIDIAN = 180;

export function isGeoJson(form: Form): boolean {
  const type = form.fields.find(({ name }) => name === "type");
  const mayBe = form.fields.some(({ name }) =>
    /^(bbox|geometry|geometries|coordinates)$/.test(name)
  );
  return type !== undefined && mayBe && form.isAmong(type, TYPES);
}

/** The box of a GeoJSON object; nothing if it is none, or has coordinates under other names. */
export function mapAxes(form: Form, context: Context): Finding | undefined {
  if (!isGeoJson(form)) return undefined;
  const field = (wanted: string): Field | undefined =>
    form.fields.find(({ name }) => name === wanted);
  const bbox = field("bbox");
  const parts = bbox ? form.open(bbox) : [];
  if (bbox && isList(bbox)) {
    const axes = arrange(parts, context.settings.layout ?? "corners");
    if (axes[0].kind === "ends") axes[0].longitude = {};
    return { axes };
  }
  if (parts.length > 0 || hasPlanarAxes(form.fields) || context.names) return undefined;
  const geometry = field("geometry");
  const source = geometry ?? field("coordinates") ?? field("geometries");
  if (!source) return undefined;
  const dimensions = context.precedent.dimensions ?? dimensionsOfFirstBbox(context);
  return {
    axes: arrange(Array(2 * dimensions).fill(source), "corners"),
    locate: (record) => boundsOf(geometry ? valueAt(record, geometry) : record, dimensions),
    watches: [{
      ref: source,
      note: "without a bbox, a geometry counts as its whole bounding box, which may be far larger",
      judge: (value) => value === null ? "fine" : "doubt",
    }],
  };
}

/** Altitudes count only if the file's own boxes have them. */
function dimensionsOfFirstBbox(context: Context): number {
  const boxes = context.firstRecords().map((record) => valueAt(record, { path: ["bbox"] }));
  return boxes.find(isVector)?.length === 6 ? 3 : 2;
}

/** All mins, then all maxes; a flat box if the geometry has no position. */
function boundsOf(geometry: unknown, dimensions: number): number[] {
  const bounds = Array<number>(2 * dimensions).fill(Infinity).fill(-Infinity, dimensions);
  const fault = (): InputError =>
    new InputError(`expected positions of ${dimensions} numbers`, { field: "coordinates" });
  function addPositions(list: unknown): void {
    if (!Array.isArray(list)) throw fault();
    if (list.length === 0 || Array.isArray(list[0])) return list.forEach(addPositions);
    for (let axis = 0; axis < dimensions; axis++) {
      if (typeof list[axis] !== "number") throw fault();
      bounds[axis] = Math.min(bounds[axis], list[axis]);
      bounds[dimensions + axis] = Math.max(bounds[dimensions + axis], list[axis]);
    }
  }
  function add(part: unknown): void {
    if (part === null) return;
    if (!isObject(part)) throw fault();
    if (Array.isArray(part.geometries)) part.geometries.forEach(add);
    else addPositions(part.coordinates);
  }
  add(geometry);
  return bounds[0] === Infinity ? bounds.fill(0) : bounds;
}

/** Marks the axis as a longitude if its fields' names say so. */
export function withLongitude(axis: Axis): Axis {
  if (axis.kind !== "ends" || axis.longitude) return axis;
  if (plainName(axis.low.name).endsWith("west")) return { ...axis, longitude: {} };
  if (!/^(lon|lng|long|longitude)$/.test(axis.name)) return axis;
  const note = `where ${quote(axis.low.name)} is above ${quote(axis.high!.name)}, ` +
    "the box is taken to cross the antimeridian; if the two are swapped, correct them";
  return { ...axis, longitude: { note } };
}

/** The two sides of a box that crosses the antimeridian; nothing if it does not. */
export function sidesAcross(west: number, east: number): [number, number][] | undefined {
  const crosses = west > east && west <= ANTIMERIDIAN && east >= -ANTIMERIDIAN;
  return crosses ? [[west, ANTIMERIDIAN], [-ANTIMERIDIAN, east]] : undefined;
}
