// Longitudes, latitudes and heights, in any format.

import { quote } from "../../base/errors.ts";
import { type Axis, isSized, refsOf } from "../mapping/mapping.ts";
import { type Field, type FieldRef, wordsAlong } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { FileError } from "../settings/faults.ts";
import { doubt, information, type Note } from "../settings/note.ts";
import { hasWindow } from "../settings/options.ts";
import { ANTIMERIDIAN } from "../values/degrees.ts";
import { GEOMETRY_TYPES } from "../values/points.ts";
import { asText, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import { columnsOf } from "./column_names.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstNumbers } from "./evidence.ts";
import { namingOf } from "./names.ts";

export const ROLES: [role: Axis["role"], axisName: RegExp, lowName: RegExp][] = [
  ["longitude", /^(lon|lng|long|longitude)$/, /west$/],
  ["latitude", /^(lat|latitude)$/, /south$/],
  ["height", /^(z|alt|altitude|elev|elevation|height|depth)$/, /^$/],
];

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
  const [role = roleByWords(axis)] =
    (isInBbox ? ROLES[low.path.at(-1) as number] : ROLES.find(isNamedSo)) ?? [];
  return inRole(axis, role, isInBbox);
}

/** A longitude or latitude among the words of a field, as in lat1, sw.lat or geospatial_lat_min. */
function roleOfField(ref: FieldRef): Axis["role"] {
  const words = wordsAlong(ref).map((word) =>
    word.replace(/\d+$|^(sw|ne|nw|se|ll|ur|ul|lr|min|max)(?=l)/g, "")
  );
  const roles = ROLES.slice(0, 2).filter(([, name]) => words.some((word) => name.test(word)));
  return roles.length === 1 ? roles[0][0] : undefined;
}

function roleByWords(axis: Axis): Axis["role"] {
  const role = roleOfField(axis.low);
  return isSized(axis) || role === roleOfField(axis.high!) ? role : undefined;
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
      throw new FileError(`--globe finds no axis for the ${wanted}`);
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
    "the footprint needs only the other two axes";
  return { notes: [doubt("columns", text, { others: [{ columns }] })] };
}

const TURNED_WINDOW = information("on the globe, a window's corners have the longitude first");

/**
 * Tells longitudes, latitudes and heights. Under `--globe`, the first two become the first axes.
 */
export function earthRoles(view: RecordView, { settings }: Evidence, draft: Draft): Partial<Draft> {
  const axes = draft.axes.map((axis) => withRole(axis, view));
  const notes = mixedRoleDoubts(axes);
  if (!settings.globe) return { axes, notes };
  const isTurned = axes.findIndex(({ role }) => role === "longitude") > 0;
  return {
    axes: onGlobe(axes),
    notes: isTurned && hasWindow(settings) ? [...notes, TURNED_WINDOW] : notes,
  };
}

/** `--columns lat1,lat2,lon1,lon2` without a layout pairs a latitude with a longitude. */
function mixedRoleDoubts(axes: Axis[]): Note[] {
  const mixed = axes.find(({ low, high }) => {
    const roles = [roleOfField(low), high && roleOfField(high)];
    return roles[0] && roles[1] && roles[0] !== roles[1];
  });
  if (!mixed) return [];
  const text =
    `${quote(mixed.low.name)} and ${quote(mixed.high!.name)} are read as the ends of one ` +
    "axis, though one is a longitude and the other a latitude; --layout states their order";
  return [doubt("layout", text, { others: [{ layout: "intervals" }, { layout: "corners" }] })];
}

/** A place's own position shows whether its box has the latitudes first. */
export function positionDoubts(
  view: RecordView,
  evidence: Evidence,
  { axes, outline }: Draft,
): Partial<Draft> {
  const [longitude, latitude] = ROLES.map(([role]) => axes.find((axis) => axis.role === role));
  const position = ROLES.slice(0, 2).map(([, name]) => view.called(name));
  if (!longitude || !latitude || outline || position.includes(undefined) || isSized(longitude)) {
    return {};
  }
  const rows = firstNumbers([...refsOf([longitude, latitude]), ...position as Field[]], evidence);
  const holding = (isTurned: boolean): number =>
    rows.filter(([west, south, east, north, lon, lat]) => {
      const [x, y] = isTurned ? [lat, lon] : [lon, lat];
      return west <= x && x <= east && south <= y && y <= north;
    }).length;
  if (holding(true) <= holding(false)) return {};
  const text =
    `the latitude ${quote(position[1]!.name)} lies in the side that is read as longitude; ` +
    "--columns takes the longitude first";
  const columns = columnsOf(view, refsOf([latitude, longitude]));
  return { notes: [doubt("columns", text, { others: [{ columns, layout: "corners" }] })] };
}

/** For a format whose axes are longitude, latitude and height. It needs no option to say so. */
export function onEarth(draft: Draft): Draft {
  const axes = draft.axes.map((axis, i): Axis => {
    const crossing = i === 0 && axis.kind === "ends" ? {} : undefined;
    return { ...axis, role: ROLES[i]?.[0], crossing };
  });
  return { ...draft, axes, explicitOptions: {} };
}

const TYPES = ["Feature", ...GEOMETRY_TYPES];

export function isGeoJson(view: RecordView): boolean {
  const type = view.fields.find(({ name }) => name === "type");
  const mayBe = view.fields.some(({ name }) =>
    /^(bbox|geometry|geometries|coordinates)$/.test(name)
  );
  return type !== undefined && mayBe && view.isAmong(type, TYPES);
}
