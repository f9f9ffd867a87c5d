// Which values of a record are its coordinates, and in what role.
import { counted, InputError, quote } from "../../base/errors.ts";
import type { InputOptions, Layout } from "../options.ts";
import type { AxisKind } from "../scan/plan.ts";
import {
  checkDimensions,
  type Field,
  fieldsOf,
  findField,
  isObject,
  isVector,
  type Ref,
} from "./fields.ts";
import { axesOf, type NamedAxis, plainName } from "./names.ts";

export interface Axis {
  name: string;
  kind: AxisKind;
  low: Ref;
  /** Left out for a point's coordinate. */
  high?: Ref;
}

/** Numbers whose order is not known yet, with the layouts that their number and nesting allow. */
export interface Unnamed {
  refs: Ref[];
  layouts: Layout[];
}

function requireField(fields: Field[], wanted: string | number, option: string): Field {
  const field = findField(fields, wanted);
  if (field) return field;
  throw new InputError(`${option} asks for ${quote(String(wanted))}, but ${listed(fields)}`);
}

function listed(fields: Field[]): string {
  if (!fields.some(({ isNamed }) => isNamed)) {
    return `the record has ${counted(fields.length, "unnamed field")}`;
  }
  return `the fields are ${fields.slice(0, 12).map(({ name }) => quote(name)).join(", ")}${
    fields[12] ? ", ..." : ""
  }`;
}

/** The group field. A GeoJSON Feature's may stand among its properties. */
export function selectGroup(fields: Field[], groupBy: string | number): Field {
  const properties = fields.find(({ name, value }) => name === "properties" && isObject(value));
  const inside = properties && typeof groupBy === "string" && !findField(fields, groupBy);
  return inside && findField(fieldsOf(properties.value, properties), groupBy) ||
    requireField(fields, groupBy, "--group-by");
}

/** A vector's elements, or the field itself. */
function spread(field: Field, levels: number = 1): Field[] {
  if (levels === 0 || !isVector(field.value)) return [field];
  return fieldsOf(field.value, field).flatMap((element) => spread(element, levels - 1));
}

/** The coordinates among `all` the fields of a record. */
export function selectAxes(
  all: Field[],
  group: Ref | undefined,
  options: InputOptions,
): Axis[] | Unnamed {
  const { columns, reference, layout } = options;
  const chosen = columns?.flatMap((column) => spread(requireField(all, column, "--columns"), 2));
  const fields = all.filter((field) => field.path[0] !== group?.path[0]);
  if (reference) {
    return pointAxes(chosen ?? pointFields(fields, reference.length), reference.length);
  }
  if (chosen) return arrange(chosen, layout ?? "corners");
  if (!fields.some(({ isNamed }) => isNamed)) return unnamed(fields);

  const named = namedAxes(all);
  if (named.length > 0) return named;
  const bbox = fields.find(({ name }) => plainName(name) === "bbox");
  if (bbox) return bboxAxes(bbox, all, layout);
  const isColumns = typeof fields[0].path[0] === "number";
  if (layout && isColumns) return arrange(fields.filter(({ name }) => name !== ""), layout);
  throw new InputError(
    `no coordinates found: ${
      listed(all)
    }; use names such as min and max or xmin, ymin, xmax and ymax, ` +
      "or pick the fields with --columns (for points, give --reference)",
  );
}

const knownNames = new Map<string, NamedAxis[]>();

function namedAxes(fields: Field[]): Axis[] {
  const names = fields.map(({ name }) => name),
    key = JSON.stringify(names),
    pairs = knownNames.get(key) ?? axesOf(names);
  if (knownNames.size >= 1000) knownNames.clear();
  if (key.length < 10_000) knownNames.set(key, pairs);
  const axes = pairs.flatMap(({ name, kind, low, high }): Axis[] => {
    if (!isVector(fields[low].value) && !isVector(fields[high].value)) {
      return [{ name, kind, low: fields[low], high: fields[high] }];
    }
    const lows = spread(fields[low]), highs = spread(fields[high]);
    if (lows.length !== highs.length || lows.length === 0) {
      const lengths = `${counted(lows.length, "number")} and ${
        quote(fields[high].name)
      } ${highs.length}`;
      throw new InputError(
        `${quote(fields[low].name)} has ${lengths}; both need one for each dimension`,
      );
    }
    return lows.map((low, i) => ({ name: name + i, kind, low, high: highs[i] }));
  });
  checkDimensions(axes.length);
  return axes;
}

function bboxAxes(bbox: Field, fields: Field[], layout: Layout | undefined): Axis[] | Unnamed {
  const parts = fieldsOf(bbox.value, bbox), named = isObject(bbox.value) ? namedAxes(parts) : [];
  if (named.length > 0) return named;
  if (!isVector(bbox.value)) {
    throw new InputError("expected a list of numbers", { field: bbox.name });
  }
  if (fields.some(({ name }) => plainName(name) === "imageid")) {
    return arrange(parts, layout ?? "xywh");
  }
  const isFeature = fields.some(({ name, value }) => name === "type" && value === "Feature");
  return isFeature ? arrange(parts, layout ?? "corners") : unnamed(parts);
}

function unnamed(fields: Field[]): Unnamed {
  const refs = fields.flatMap((field) => spread(field)),
    widths = fields.map((field) => spread(field).length);
  checkPairs(refs);
  if (!fields.some(({ value }) => isVector(value))) {
    return { refs, layouts: ["corners", "intervals"] };
  }
  const layouts: Layout[] = [];
  if (widths.length === 2 && widths[0] === widths[1]) layouts.push("corners");
  if (widths.every((width) => width === 2)) layouts.push("intervals");
  if (layouts.length > 0) return { refs, layouts };
  throw new InputError(
    "expected two corners of the same dimension, or a pair of numbers for each axis",
  );
}

function checkPairs(refs: Ref[]): void {
  checkDimensions(refs.length / 2);
  if (refs.length > 0 && refs.length % 2 === 0) return;
  throw new InputError(
    `a box needs two numbers for each dimension, not ${refs.length} in all; ` +
      "pick the fields with --columns, or give --reference for points or --format bed for genome intervals",
  );
}

export function arrange(refs: Ref[], layout: Layout): Axis[] {
  checkPairs(refs);
  const dimensions = refs.length / 2;
  return Array.from({ length: dimensions }, (_, axis) => ({
    name: String(axis),
    kind: layout === "xywh" ? "size" : "ends",
    low: refs[layout === "intervals" ? 2 * axis : axis],
    high: refs[layout === "intervals" ? 2 * axis + 1 : dimensions + axis],
  }));
}

/** All fields but an unnamed index column; if those are too many, the one vector among them, or those without text. */
function pointFields(fields: Field[], dimensions: number): Field[] {
  const present = fields.filter(({ name }) => name !== ""),
    vectors = present.filter(({ value }) => isVector(value));
  if (vectors.length === 1) return spread(vectors[0]);
  const isText = ({ value }: Field): boolean =>
    typeof value === "string" && /\p{L}/u.test(value) &&
    !/^([\d.,+-]+e[+-]?\d+|n\/?a|[+-]?(nan|inf\w*)|null|none)$/i.test(value);
  return present.length > dimensions ? present.filter((field) => !isText(field)) : present;
}

function pointAxes(fields: Field[], dimensions: number): Axis[] {
  if (fields.length === dimensions) {
    return fields.map((low, axis) => ({
      name: typeof low.path.at(-1) === "string" ? low.name : String(axis),
      kind: "point",
      low,
    }));
  }
  throw new InputError(
    `--reference has ${counted(dimensions, "dimension")} and this point ${fields.length}; ` +
      "give one value for each, or pick the fields with --columns",
  );
}
