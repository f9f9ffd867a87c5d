// The points of an outline, in each way that they are written.
import { InputError, quote } from "../../base/errors.ts";
import { MAX_NESTING } from "../../base/limits.ts";
import type { Bounds } from "./bounds.ts";
import { type Mark, numberIn } from "./numbers.ts";
import { asText, isMissing, isObject, isVector, unfolded } from "./values.ts";
import { addWkb, wkbIn } from "./wkb.ts";
import { addWkt, wktKeyword } from "./wkt.ts";

export const AREA_TYPES = ["Polygon", "MultiPolygon"];
export const GEOMETRY_TYPES = [
  ...["Point", "MultiPoint", "LineString", "MultiLineString", "GeometryCollection"],
  ...AREA_TYPES,
];

/** Whether the value is a geometry as WKT, WKB or GeoJSON has it. */
export function isGeometry(value: unknown): boolean {
  if (typeof value === "string" && wktKeyword(value)) return true;
  return wkbIn(value) !== undefined || geoJsonIn(value) !== undefined;
}

/** Databases write a GeoJSON geometry into a cell as text. */
export function geoJsonIn(value: unknown): Record<string, unknown> | undefined {
  if (typeof value === "string" && value[0] === "{") {
    try {
      return geoJsonIn(JSON.parse(value));
    } catch {
      return undefined;
    }
  }
  if (!isObject(value) || !GEOMETRY_TYPES.includes(value.type as string)) return undefined;
  return Array.isArray(value.coordinates ?? value.geometries) ? value : undefined;
}

export function addGeometry(bounds: Bounds, value: unknown, levels: number = MAX_NESTING): void {
  if (isMissing(value)) return;
  if (typeof value === "string" && wktKeyword(value)) return addWkt(bounds, value);
  const bytes = wkbIn(value);
  if (bytes) return addWkb(bounds, new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length);
  const geometry = isObject(value) ? value : geoJsonIn(value);
  if (!geometry || levels === 0) {
    throw new InputError("this is no geometry as WKT, WKB or GeoJSON has it; correct the record");
  }
  bounds.isArea &&= AREA_TYPES.includes(geometry.type as string);
  if (!Array.isArray(geometry.geometries)) return addPositions(bounds, geometry.coordinates);
  for (const member of geometry.geometries) addGeometry(bounds, member, levels - 1);
}

export function addPositions(bounds: Bounds, list: unknown, levels: number = MAX_NESTING): void {
  if (Array.isArray(list) && levels > 0 && (list.length === 0 || Array.isArray(list[0]))) {
    for (const member of list) addPositions(bounds, member, levels - 1);
    return;
  }
  const { dimensions } = bounds;
  const isPosition = Array.isArray(list) && typeof list[0] === "number" &&
    typeof list[1] === "number" && typeof list[dimensions - 1] === "number";
  if (!isPosition) throw new InputError(`expected positions of ${dimensions} numbers`);
  bounds.add(list[0], list[1], list[2]);
}

export function addPoints(bounds: Bounds, written: unknown, levels: number = MAX_NESTING): void {
  const value = unfolded(written);
  if (levels === MAX_NESTING && isMissing(value)) return;
  if (typeof value === "string" && value.trim() !== "") {
    // As SVG has them: "0,0 4,0 4,2".
    return addPairs(bounds, value.trim().split(/[\s,;]+/), ".");
  }
  if (isObject(value)) return addVertex(bounds, value);
  if (!isVector(value) || levels === 0) throw new InputError("expected the points of an outline");
  if (!isVector(value[0]) && !isObject(value[0])) return addPairs(bounds, value, ".");
  for (let i = 0; i < value.length; i++) addPoints(bounds, value[i], levels - 1);
}

/** Writers that follow Protocol Buffers leave out a coordinate of 0. */
function addVertex(bounds: Bounds, vertex: Record<string, unknown>): void {
  const x = vertex.x ?? vertex.X;
  const y = vertex.y ?? vertex.Y;
  const isOrigin = Object.keys(vertex).every((key) => /^[xy]$/i.test(key));
  if (x === undefined && y === undefined && !isOrigin) {
    throw new InputError("expected points with x and y");
  }
  // An empty point is written as NaN.
  if (!Number.isNaN(x) || !Number.isNaN(y)) addPairs(bounds, [x ?? 0, y ?? 0], ".");
}

export function addPairs(bounds: Bounds, values: ArrayLike<unknown>, mark: Mark): void {
  if (values.length % 2 !== 0) {
    throw new InputError(
      `an outline needs an x and a y for each point, not ${values.length} numbers`,
    );
  }
  for (let i = 0; i < values.length; i += 2) {
    bounds.add(ordinateOf(values[i], mark), ordinateOf(values[i + 1], mark));
  }
}

function ordinateOf(value: unknown, mark: Mark): number {
  const number = typeof value === "number" ? value : numberIn(asText(value), mark);
  if (!Number.isNaN(number)) return number;
  throw new InputError(
    `${quote(asText(value))} in the outline is not a number; correct the record`,
  );
}
