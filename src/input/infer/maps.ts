// The boxes of GeoJSON (RFC 7946) and of GeoParquet.
import type { Axis, Outline } from "../mapping/mapping.ts";
import { type Field, isList } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt, information } from "../settings/note.ts";
import { crsOf, WGS84 } from "../values/crs.ts";
import { AREA_TYPES } from "../values/points.ts";
import { asText, isVector, valueAt } from "../values/values.ts";
import { amended, type Draft } from "./draft.ts";
import { isGeoJson, onEarth } from "./earth.ts";
import type { Evidence } from "./evidence.ts";
import { boxField, hasPlanarAxes, namedAxes } from "./named.ts";
import { firstShapes, outlineDraft } from "./outlines.ts";
import { arrange } from "./unnamed.ts";

function fieldIn(fields: Field[], wanted: string): Field | undefined {
  return fields.find(({ name }) => name === wanted);
}

/** The box of a GeoJSON object; nothing if it is none, or has coordinates under other names. */
export function mapAxes(view: RecordView, evidence: Evidence): Draft | undefined {
  if (!isGeoJson(view)) return undefined;
  const bbox = fieldIn(view.fields, "bbox");
  const parts = bbox ? view.open(bbox) : [];
  if (bbox && isList(bbox)) {
    const { layout = "corners" } = evidence.settings;
    return onEarth({ axes: arrange(parts, layout === "outline" ? "corners" : layout) });
  }
  if (parts.length > 0 || hasPlanarAxes(view.fields) || evidence.names) return undefined;
  const geometry = fieldIn(view.fields, "geometry");
  const isBare = view.fields.some(({ name }) => name === "coordinates" || name === "geometries");
  return geometry || isBare
    ? onEarth(geometryAxes(view, geometry ?? view.whole, evidence))
    : undefined;
}

const NO_GEOMETRY = information(
  "some features have no geometry and no bounding box, and add nothing",
);

function geometryAxes(view: RecordView, geometry: Field, evidence: Evidence): Draft {
  const members = view.open(geometry);
  const dimensions = evidence.prior.dimensions ?? dimensionsOfFirstBbox(evidence);
  const [bbox, type, coordinates] = ["bbox", "type", "coordinates"]
    .map((name) => fieldIn(members, name));
  const parts = bbox ? view.open(bbox) : [];
  if (bbox && isList(bbox)) return { axes: arrange(parts, "corners").slice(0, dimensions) };
  const outline: Omit<Outline, "note"> = type && coordinates
    ? { kind: "positions", sources: [coordinates], isOpen: !view.isAmong(type, AREA_TYPES) }
    : { kind: "geometry", sources: [geometry] };
  const subject = "without a bbox, a geometry";
  const draft = outlineDraft(outline, evidence, { subject, dimensions });
  return { ...draft, notes: members.length > 0 ? [] : [NO_GEOMETRY] };
}

/** Empty geometries have no numbers for their box, or infinite ones. */
const NO_BOUND = ["", "NaN", "Infinity", "-Infinity"];

const CURVED_EDGES = doubt(
  "edges",
  "the file's edges are geodesics on the sphere, which may bulge beyond the bounding box of their " +
    "ends; that box is taken, unless you write the file with a covering",
);

/** The box that a record has beside its geometry: the covering, or else a field such as `bbox`. */
function ownBox(view: RecordView, evidence: Evidence): Draft | undefined {
  const corners = evidence.geometry!.covering?.map(([key, ...keys]) =>
    keys.reduce((field, key) => field && fieldIn(view.open(field), key), fieldIn(view.fields, key))
  );
  if (corners) {
    const isSet = corners.every((field) => field && !view.isAmong(field, NO_BOUND));
    return isSet ? { axes: arrange(corners as Field[], "corners").map(byPosition) } : undefined;
  }
  const box = boxField(view.fields);
  return box && view.open(box).length > 0 ? namedAxes(view, [box], evidence) : undefined;
}

/** The box of a record whose file declares its geometry.  */
export function declaredAxes(view: RecordView, evidence: Evidence): Draft | undefined {
  const { geometry, settings: { layout }, parent } = evidence;
  const source = geometry && !parent ? fieldIn(view.fields, geometry.name) : undefined;
  if (!source) return undefined;
  const { covering, hasPoints, isOpen, crs, hasCurvedEdges } = geometry!;
  const placed = (draft: Draft): Draft =>
    crs?.isInDegrees ? onEarth(draft) : { ...draft, explicitOptions: {} };
  const drawn = outlineDraft(
    { kind: hasPoints ? "points" : "geometry", sources: [source], isOpen },
    evidence,
    {
      subject: "a geometry",
      dimensions: evidence.prior.dimensions ?? (covering?.length ?? 4) / 2,
    },
  );
  const byGeometry = placed(amended(drawn, { notes: hasCurvedEdges ? [CURVED_EDGES] : [] }));
  if (layout === "outline" && !(hasCurvedEdges && covering)) return byGeometry;

  const shapes = firstShapes(drawn.outline!, evidence).filter(({ isFlat }) => !isFlat);
  const own = ownBox(view, evidence);
  if (!own) {
    // Points and lines along an axis have no area, so other fields must be meant for the box.
    return !covering && shapes.length === 0 && hasPlanarAxes(view.fields) ? undefined : byGeometry;
  }
  if (shapes.some(({ isRectangle }) => !isRectangle)) {
    return placed(amended(own, { notes: [drawn.outline!.note] }));
  }
  // Rectangles are their own boxes. Only reading them shows a later shape that is none.
  const areRectangles = covering?.length === 4 && shapes.length > 0 && !hasCurvedEdges;
  return areRectangles ? byGeometry : placed(own);
}

function byPosition(axis: Axis, position: number): Axis {
  return { ...axis, name: "xyz"[position] };
}

/** Altitudes count only if the file's own boxes have them. */
function dimensionsOfFirstBbox(evidence: Evidence): number {
  const boxes = evidence.firstRecords().map((record) => valueAt(record, { path: ["bbox"] }));
  return boxes.find(isVector)?.length === 6 ? 3 : 2;
}

/**
 * The system that a feature or its geometry names, as GeoJSON of 2008 may; else that of RFC 7946.
 */
export function geoJsonCrs(view: RecordView, { parent, geometry }: Evidence): Partial<Draft> {
  if (geometry || !isGeoJson(view)) return {};
  const name = ["crs", "geometry.crs"].map((way) => view.find(`${way}.properties.name`)).find(
    Boolean,
  );
  // A record that names another system then gets a mapping of its own.
  if (name) view.isAmong(name, [asText(name.value)]);
  const isNamedAround = parent?.valueOf("crs") !== undefined;
  return {
    crs: name ? crsOf(name.value) : isNamedAround ? undefined : { ...WGS84, isImplied: true },
  };
}
