// Where a document's records are, if nobody says.
import { InputError, quote, shortList } from "../../base/errors.ts";
import { type Field, isList } from "../records/field.ts";
import { RecordView } from "../records/record_view.ts";
import { FileError } from "../settings/faults.ts";
import { doubt } from "../settings/note.ts";
import type { ReadSettings } from "../settings/options.ts";
import { isGeometry } from "../values/points.ts";
import { isObject, isVector } from "../values/values.ts";
import { findColumn } from "./chosen.ts";
import type { Draft } from "./draft.ts";
import { isGeoJson } from "./earth.ts";
import type { Evidence } from "./evidence.ts";
import { boxField, hasAxes, nestedBoxes } from "./named.ts";
import { pointFields } from "./outlines.ts";

/** The elements of a list that are looked at. */
const MAX_PROBED = 1000;
const MAX_LIST_DEPTH = 8;
const PATHS_SHOWN = 6;

/** Whether the value is a list whose elements are lists or objects, or that has none. */
export function isListOfRecords(value: unknown): value is unknown[] {
  return Array.isArray(value) &&
    typeof (value.find((element) => element !== null) ?? []) === "object";
}

/** The path to the records of a collection: GeoJSON's, COCO's, or a plain list of objects. */
export function containedPath(value: unknown, settings: ReadSettings): string | undefined {
  if (Array.isArray(value)) return isObject(value[0]) ? "" : undefined;
  if (!isObject(value) || (value.features ?? value.annotations) === undefined) return undefined;
  const keys = ["annotations", "features"].filter((key) => isListOfRecords(value[key]));
  if (keys.length === 0) return undefined;
  // A record may have a list of features too, and a collection may have a bbox or a time span.
  const isCollection = "images" in value || value.type === "FeatureCollection";
  if (!isCollection && evidenceOfBox(value, settings) === "own") return undefined;
  if (keys.length === 1) return keys[0];
  throw new FileError(
    "the document has both annotations and features; pick one with --records",
    {},
    keys.map((records) => ({ records })),
  );
}

/** Whether a value is a record as it stands, or a collection of a known kind. */
export function needsNoPath(value: unknown, settings: ReadSettings): boolean {
  if (isVector(value)) {
    const objects = Array.isArray(value) ? value.slice(0, MAX_PROBED).flat().filter(isObject) : [];
    return objects.length === 0 || objects.some((object) => needsNoPath(object, settings));
  }
  if (!isObject(value)) return false;
  if (containedPath(value, settings) !== undefined) return true;
  const evidence = evidenceOfBox(value, settings);
  return evidence === "own" || (evidence === "inner" && listPaths([value], settings).length === 0);
}

/** The paths of the lists inside `values` whose records have coordinates. */
export function listPaths(values: unknown[], settings: ReadSettings): string[] {
  const named = new Set<string>();
  const unnamed = new Set<string>();
  function visit(value: unknown, path: string[]): void {
    if (path.length > MAX_LIST_DEPTH) return;
    if (isObject(value)) {
      for (const [key, member] of Object.entries(value)) visit(member, [...path, key]);
      return;
    }
    const name = path.join(".");
    for (const element of Array.isArray(value) ? value.slice(0, MAX_PROBED) : []) {
      if (typeof element !== "object" || element === null) continue;
      if (name && isNumbers(element)) unnamed.add(name);
      if (name && !named.has(name) && isObject(element) && evidenceOfBox(element, settings)) {
        named.add(name);
      }
      visit(element, path);
    }
  }
  /** A polygon's pairs are no boxes. */
  function isNumbers(list: unknown): boolean {
    if (!Array.isArray(list) || !list.every((x) => typeof x === "number")) return false;
    return settings.reference !== undefined || list.length === 4 || list.length === 6;
  }
  for (const value of values) visit(value, []);
  return [...named.size > 0 ? named : unnamed];
}

/** The paths on which `*` stands for the keys of an object whose members are all alike. */
export function starredPaths(values: unknown[], settings: ReadSettings): string[] {
  const paths = new Set<string>();
  function visit(value: unknown, path: string[]): void {
    const [first] = Array.isArray(value) ? value.filter((element) => element !== null) : [value];
    // A list that begins with a plain value is one record, as a row of a table is.
    const isRow = Array.isArray(value) && first !== undefined && typeof first !== "object";
    if (isRow && path.at(-1) === "*") paths.add(path.join("."));
    if (path.length > MAX_LIST_DEPTH || typeof first !== "object" || first === null) return;
    const isRecord = isObject(first) ? evidenceOfBox(first, settings) === "own" : true;
    if (isRecord && path.includes("*")) paths.add(path.join("."));
    if (!isObject(first) || isRecord) return;
    const isKeyed = areAlike(Object.values(first)) ||
      Object.keys(first).every((key) => /^\d+$/.test(key));
    for (const [key, member] of Object.entries(first).slice(0, MAX_PROBED)) {
      visit(member, [...path, isKeyed ? "*" : key]);
    }
  }
  for (const value of values) visit(value, []);
  return [...paths];
}

/** Whether there are several, and all are lists, or all objects with the same first key. */
function areAlike(members: unknown[]): boolean {
  const kindOf = (member: unknown): string | boolean =>
    isObject(member) ? `{${Object.keys(member)[0]}` : isVector(member);
  return members.length > 1 && kindOf(members[0]) !== false &&
    members.every((member) => kindOf(member) === kindOf(members[0]));
}

export function listed(paths: string[]): string {
  return shortList(paths.map(quote), PATHS_SHOWN);
}

/** The path to the one list with coordinates in a file's first values; "" if they need none. */
export function findPath(values: unknown[], settings: ReadSettings): string {
  if (values.some((value) => needsNoPath(value, settings))) return "";
  const paths = listPaths(values, settings);
  if (paths.length <= 1) return paths[0] ?? "";
  const all = listed([...starredPaths(values, settings), ...paths]);
  throw new InputError(`several lists hold coordinates: ${all}; pick with --records`);
}

/**
 * Whether an object has coordinates of its own, or only further inside. It is for finding the
 * records of a document, and promises no valid box.
 */
export function evidenceOfBox(
  object: unknown,
  settings: ReadSettings,
): "own" | "inner" | undefined {
  const { columns, reference, layout } = settings;
  const view = new RecordView(object);
  const { fields } = view;
  if (columns) return columns.every((column) => findColumn(view, column)) ? "own" : undefined;
  if (reference) {
    const holdsRecords = ({ value }: Field): boolean =>
      isVector(value) && typeof (value[0] ?? []) === "object";
    const hasNumbers = fields.some((field) => isList(field) || typeof field.value !== "object");
    return hasNumbers && !fields.some(holdsRecords) ? "own" : undefined;
  }
  if (hasAxes(fields) || boxField(fields) || isGeoJson(view)) return "own";
  const isDrawn = fields.some(({ value }) => isGeometry(value)) ||
    (layout === "outline" && pointFields(fields).length > 0);
  return isDrawn || nestedBoxes(fields).length > 0 ? "inner" : undefined;
}

/** A record with a box of its own may only be the frame around the boxes that are meant. */
export function innerListDoubts({ fields }: RecordView, { settings }: Evidence): Partial<Draft> {
  if (settings.records !== undefined) return {};
  const list = fields.find(({ value }) =>
    Array.isArray(value) && isObject(value[0]) && evidenceOfBox(value[0], settings) === "own"
  );
  if (!list) return {};
  const text = `took each record's own box, not those in ${
    quote(list.name)
  }; --records picks those`;
  return { notes: [doubt("records", text, { others: [{ records: list.name }] })] };
}
