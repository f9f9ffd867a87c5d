// GeoJSON (RFC 7946), and longitudes in any format.
import { quote } from "../../base/errors.ts";
import type { Context } from "./evidence.ts";
import { SEE_INSPECT, UnsettledError } from "./faults.ts";
import { type Field, type Form, isList } from "./form.ts";
import { boxField, hasPlanarAxes, namedAxes } from "./named.ts";
import { namingOf } from "./names.ts";
import { doubt, information, type Note } from "./note.ts";
import { flagsOf } from "./options.ts";
import { outlineFinding } from "./outlines.ts";
import { type Axis, type Finding, type Outline, refsOf } from "./plan.ts";
import { AREA_TYPES, GEOMETRY_TYPES } from "./points.ts";
import { columnsOf } from "./statement.ts";
import { arrange } from "./unnamed.ts";
import { asText, isVector, valueAt } from "./values.ts";
import { plainName } from "./words.ts";

const TYPES = ["Feature", ...GEOMETRY_TYPES];
export const TURN = 360;
const ANTIMERIDIAN = TURN / 2;
/** Under `--globe`, as `kernels/scan/box_rules.ts` has them. One turn brings a longitude home. */
export const MOST_DEGREES = { longitude: ANTIMERIDIAN + TURN, latitude: 90 };
const ROLES: [role: Axis["role"], axisName: RegExp, lowName: RegExp][] = [
  ["longitude", /^(lon|lng|long|longitude)$/, /west$/],
  ["latitude", /^(lat|latitude)$/, /south$/],
  ["height", /^(z|alt|altitude|elev|elevation|height|depth)$/, /^$/],
];

export function isGeoJson(form: Form): boolean {
  const type = form.fields.find(({ name }) => name === "type");
  const mayBe = form.fields.some(({ name }) =>
    /^(bbox|geometry|geometries|coordinates)$/.test(name)
  );
  return type !== undefined && mayBe && form.isAmong(type, TYPES);
}

function fieldIn(fields: Field[], wanted: string): Field | undefined {
  return fields.find(({ name }) => name === wanted);
}

/** The box of a GeoJSON object; nothing if it is none, or has coordinates under other names. */
export function mapAxes(form: Form, context: Context): Finding | undefined {
  if (!isGeoJson(form)) return undefined;
  const bbox = fieldIn(form.fields, "bbox");
  const parts = bbox ? form.open(bbox) : [];
  if (bbox && isList(bbox)) {
    const { layout = "corners" } = context.settings;
    return onEarth({ axes: arrange(parts, layout === "outline" ? "corners" : layout) });
  }
  if (parts.length > 0 || hasPlanarAxes(form.fields) || context.names) return undefined;
  const geometry = fieldIn(form.fields, "geometry");
  const isBare = form.fields.some(({ name }) => name === "coordinates" || name === "geometries");
  return geometry || isBare
    ? onEarth(geometryAxes(form, geometry ?? form.whole, context))
    : undefined;
}

function geometryAxes(form: Form, geometry: Field, context: Context): Finding {
  const members = form.open(geometry);
  const dimensions = context.precedent.dimensions ?? dimensionsOfFirstBbox(context);
  const [bbox, type, coordinates] = ["bbox", "type", "coordinates"]
    .map((name) => fieldIn(members, name));
  const parts = bbox ? form.open(bbox) : [];
  if (bbox && isList(bbox)) return { axes: arrange(parts, "corners").slice(0, dimensions) };
  const outline: Omit<Outline, "note"> = type && coordinates
    ? { kind: "positions", sources: [coordinates], isOpen: !form.isAmong(type, AREA_TYPES) }
    : { kind: "geometry", sources: [geometry] };
  const subject = "without a bbox, a geometry";
  const finding = outlineFinding(outline, context, { subject, dimensions });
  return { ...finding, notes: members.length > 0 ? [information(finding.outline!.note.text)] : [] };
}

/** Empty geometries have no numbers for their box, or infinite ones. */
const NO_BOUND = ["", "NaN", "Infinity", "-Infinity"];

/** The box of a record whose file declares its geometry. A box of its own wins over the outline. */
export function declaredAxes(form: Form, context: Context): Finding | undefined {
  const { geometry, settings: { layout }, around } = context;
  const source = geometry && !around ? fieldIn(form.fields, geometry.name) : undefined;
  if (!source) return undefined;
  const { covering, hasPoints, isOpen, isInDegrees } = geometry!;
  const placed = (finding: Finding): Finding =>
    isInDegrees ? onEarth(finding) : { ...finding, statement: {} };
  const corners = (layout === "outline" ? undefined : covering)?.map(([key, ...keys]) =>
    keys.reduce((field, key) => field && fieldIn(form.open(field), key), fieldIn(form.fields, key))
  );
  if (corners?.every((field) => field && !form.isAmong(field, NO_BOUND))) {
    return placed({ axes: arrange(corners as Field[], "corners").map(byPosition) });
  }
  const box = covering || layout === "outline" ? undefined : boxField(form.fields);
  if (box && form.open(box).length > 0) return placed(namedAxes(form, [box], context)!);
  if (!covering && layout !== "outline" && hasPlanarAxes(form.fields)) return undefined;
  const kind = hasPoints ? "points" : "geometry";
  const dimensions = context.precedent.dimensions ?? (covering?.length ?? 4) / 2;
  return placed(
    outlineFinding({ kind, sources: [source], isOpen }, context, {
      subject: "a geometry",
      dimensions,
    }),
  );
}

function byPosition(axis: Axis, position: number): Axis {
  return { ...axis, name: "xyz"[position] };
}

/** Altitudes count only if the file's own boxes have them. */
function dimensionsOfFirstBbox(context: Context): number {
  const boxes = context.firstRecords().map((record) => valueAt(record, { path: ["bbox"] }));
  return boxes.find(isVector)?.length === 6 ? 3 : 2;
}

/** For a format whose axes are longitude, latitude and height. It needs no option to say so. */
export function onEarth(finding: Finding): Finding {
  const axes = finding.axes.map((axis, i): Axis => {
    const crossing = i === 0 && axis.kind === "ends" ? {} : undefined;
    return { ...axis, role: ROLES[i]?.[0], crossing };
  });
  return { ...finding, axes, statement: {} };
}

/** Gives the axis its role, if its fields' names say it or they are part of GeoJSON's `bbox`. */
export function withRole(axis: Axis, form: Form): Axis {
  const { low, high, role: known } = axis;
  if (known || !high) return axis;
  const isInBbox = low.path.at(-2) === "bbox" && isGeoJson(form);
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
export function onGlobe(named: Axis[]): Axis[] {
  const others = [...named];
  const first = ([["longitude", "lon"], ["latitude", "lat"]] as const).map(([wanted, name]) => {
    const own = others.findIndex(({ role }) => role === wanted);
    const place = own >= 0 ? own : others.findIndex(({ role }) => role === undefined);
    if (place < 0) {
      throw new UnsettledError(`--globe finds no axis for the ${wanted}; ${SEE_INSPECT}`);
    }
    const [axis] = others.splice(place, 1);
    return { ...own >= 0 ? axis : inRole(axis, wanted, false), name };
  });
  return [...first, ...others];
}

/** Square degrees times metres mean nothing. Beside a further axis, a depth is meant to be one. */
export function heightDoubts(form: Form, axes: Axis[], { settings }: Context): Note[] {
  const [longitude, latitude, height] = ROLES.map(([role]) =>
    axes.find((axis) => axis.role === role)
  );
  if (!longitude || !latitude || !height || (axes.length > 3 && height.name === "depth")) return [];
  const south = Number(asText(valueAt(form.whole.value, latitude.low)));
  if (Math.abs(south) > ANTIMERIDIAN / 2) return [];
  const columns = columnsOf(form, refsOf([longitude, latitude]));
  const unit = settings.globe ? "km²" : "square degrees";
  const text = `the volume is in ${unit} times the unit of ${quote(height.low.name)}; ` +
    `${flagsOf({ columns })} gives the footprint`;
  return [doubt("columns", text, { others: [{ columns }] })];
}

/**
 * The two sides of a box that crosses the antimeridian; nothing if it does not. On the globe,
 * longitudes that run to 360 may cross the prime meridian.
 */
export function sidesAcross(
  west: number,
  east: number,
  isOnGlobe: boolean,
): [number, number][] | undefined {
  const edge = isOnGlobe && west > ANTIMERIDIAN ? 0 : -ANTIMERIDIAN;
  const crosses = west > east && west <= edge + TURN && east >= edge;
  return crosses ? [[west, edge + TURN], [edge, east]] : undefined;
}
