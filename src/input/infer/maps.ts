// GeoJSON (RFC 7946), and longitudes in any format.
import { quote } from "../../base/errors.ts";
import { type Axis, type Outline, refsOf } from "../mapping/mapping.ts";
import { type Field, isList } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { FileError, SEE_INSPECT } from "../settings/faults.ts";
import { doubt, information } from "../settings/note.ts";
import { flagsOf, hasWindow } from "../settings/options.ts";
import { ANTIMERIDIAN } from "../values/degrees.ts";
import { AREA_TYPES, GEOMETRY_TYPES } from "../values/points.ts";
import { asText, isVector, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import type { Draft } from "./draft.ts";
import type { Evidence } from "./evidence.ts";
import { columnsOf } from "./explicit_options.ts";
import { boxField, hasPlanarAxes, namedAxes } from "./named.ts";
import { namingOf } from "./names.ts";
import { outlineDraft } from "./outlines.ts";
import { arrange } from "./unnamed.ts";

const TYPES = ["Feature", ...GEOMETRY_TYPES];
const ROLES: [role: Axis["role"], axisName: RegExp, lowName: RegExp][] = [
  ["longitude", /^(lon|lng|long|longitude)$/, /west$/],
  ["latitude", /^(lat|latitude)$/, /south$/],
  ["height", /^(z|alt|altitude|elev|elevation|height|depth)$/, /^$/],
];

export function isGeoJson(view: RecordView): boolean {
  const type = view.fields.find(({ name }) => name === "type");
  const mayBe = view.fields.some(({ name }) =>
    /^(bbox|geometry|geometries|coordinates)$/.test(name)
  );
  return type !== undefined && mayBe && view.isAmong(type, TYPES);
}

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
  return { ...draft, notes: members.length > 0 ? [information(draft.outline!.note.text)] : [] };
}

/** Empty geometries have no numbers for their box, or infinite ones. */
const NO_BOUND = ["", "NaN", "Infinity", "-Infinity"];

/** The box of a record whose file declares its geometry. A box of its own wins over the outline. */
export function declaredAxes(view: RecordView, evidence: Evidence): Draft | undefined {
  const { geometry, settings: { layout }, parent } = evidence;
  const source = geometry && !parent ? fieldIn(view.fields, geometry.name) : undefined;
  if (!source) return undefined;
  const { covering, hasPoints, isOpen, isInDegrees } = geometry!;
  const placed = (draft: Draft): Draft =>
    isInDegrees ? onEarth(draft) : { ...draft, explicitOptions: {} };
  const corners = (layout === "outline" ? undefined : covering)?.map(([key, ...keys]) =>
    keys.reduce((field, key) => field && fieldIn(view.open(field), key), fieldIn(view.fields, key))
  );
  if (corners?.every((field) => field && !view.isAmong(field, NO_BOUND))) {
    return placed({ axes: arrange(corners as Field[], "corners").map(byPosition) });
  }
  const box = covering || layout === "outline" ? undefined : boxField(view.fields);
  if (box && view.open(box).length > 0) return placed(namedAxes(view, [box], evidence)!);
  if (!covering && layout !== "outline" && hasPlanarAxes(view.fields)) return undefined;
  const kind = hasPoints ? "points" : "geometry";
  const dimensions = evidence.prior.dimensions ?? (covering?.length ?? 4) / 2;
  return placed(
    outlineDraft({ kind, sources: [source], isOpen }, evidence, {
      subject: "a geometry",
      dimensions,
    }),
  );
}

function byPosition(axis: Axis, position: number): Axis {
  return { ...axis, name: "xyz"[position] };
}

/** Altitudes count only if the file's own boxes have them. */
function dimensionsOfFirstBbox(evidence: Evidence): number {
  const boxes = evidence.firstRecords().map((record) => valueAt(record, { path: ["bbox"] }));
  return boxes.find(isVector)?.length === 6 ? 3 : 2;
}

/** For a format whose axes are longitude, latitude and height. It needs no option to say so. */
export function onEarth(draft: Draft): Draft {
  const axes = draft.axes.map((axis, i): Axis => {
    const crossing = i === 0 && axis.kind === "ends" ? {} : undefined;
    return { ...axis, role: ROLES[i]?.[0], crossing };
  });
  return { ...draft, axes, explicitOptions: {} };
}

/** Gives the axis its role, if its fields' names say it or they are part of GeoJSON's `bbox`. */
function withRole(axis: Axis, view: RecordView): Axis {
  const { low, high, role: known } = axis;
  if (known || !high) return axis;
  const isInBbox = low.path.at(-2) === "bbox" && isGeoJson(view);
  const { name = "" } = low.path.length > 1 && !isNaN(Number(low.path.at(-1)))
    ? {}
    : namingOf([low.name, high.name]).axes[0] ?? {};
  const isNamedSo = ([, axisName, lowName]: typeof ROLES[number]): boolean =>
    axisName.test(name || axis.name) || lowName.test(plainName(low.name) || " ");
  const [role] = (isInBbox ? ROLES[low.path.at(-1) as number] : ROLES.find(isNamedSo)) ?? [];
  return inRole(axis, role, isInBbox);
}

function inRole(axis: Axis, role: Axis["role"], isInBbox: boolean): Axis {
  const { low, high, kind } = axis;
  if (role !== "longitude" || kind !== "ends") return { ...axis, role };
  if (isInBbox || plainName(low.name).endsWith("west")) return { ...axis, role, crossing: {} };
  const text =
    `where ${quote(low.name)} is above ${quote(high!.name)}, the box is taken to cross ` +
    "the antimeridian; if the two are swapped, give --unordered";
  const note = doubt("antimeridian", text, { others: [{ unordered: true }] });
  return { ...axis, role, crossing: { note } };
}

/** Under `--globe` the first two axes: those that names tell, or else the first without a role. */
function onGlobe(named: Axis[]): Axis[] {
  const others = [...named];
  const first = ([["longitude", "lon"], ["latitude", "lat"]] as const).map(([wanted, name]) => {
    const own = others.findIndex(({ role }) => role === wanted);
    const place = own >= 0 ? own : others.findIndex(({ role }) => role === undefined);
    if (place < 0) {
      throw new FileError(`--globe finds no axis for the ${wanted}; ${SEE_INSPECT}`);
    }
    const [axis] = others.splice(place, 1);
    return { ...own >= 0 ? axis : inRole(axis, wanted, false), name };
  });
  return [...first, ...others];
}

/** Square degrees times metres mean nothing. Beside a further axis, a depth is meant to be one. */
export function heightDoubts(
  view: RecordView,
  { settings }: Evidence,
  { axes, outline }: Draft,
): Partial<Draft> {
  if (outline) return {};
  const [longitude, latitude, height] = ROLES.map(([role]) =>
    axes.find((axis) => axis.role === role)
  );
  if (!longitude || !latitude || !height || (axes.length > 3 && height.name === "depth")) return {};
  const south = Number(asText(valueAt(view.whole.value, latitude.low)));
  if (Math.abs(south) > ANTIMERIDIAN / 2) return {};
  const columns = columnsOf(view, refsOf([longitude, latitude]));
  const unit = settings.globe ? "km²" : "square degrees";
  const text = `the volume is in ${unit} times the unit of ${quote(height.low.name)}; ` +
    `${flagsOf({ columns })} gives the footprint`;
  return { notes: [doubt("columns", text, { others: [{ columns }] })] };
}

const TURNED_WINDOW = information("on the globe, a window's corners have the longitude first");

/** Tells longitudes, latitudes and heights. Under `--globe`, the first two become the first axes. */
export function earthRoles(view: RecordView, { settings }: Evidence, draft: Draft): Partial<Draft> {
  const axes = draft.axes.map((axis) => withRole(axis, view));
  if (!settings.globe) return { axes };
  const isTurned = axes.findIndex(({ role }) => role === "longitude") > 0;
  return { axes: onGlobe(axes), notes: isTurned && hasWindow(settings) ? [TURNED_WINDOW] : [] };
}
