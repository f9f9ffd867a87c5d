// What a Parquet file says about its rows besides their values.
import { setField } from "../../../base/objects.ts";
import type { GeometryColumn, Schema } from "../../records/schema.ts";
import { crsOf, WGS84 } from "../../values/crs.ts";
import { isObject, parsedJson } from "../../values/values.ts";
import { plainName } from "../../values/words.ts";
import type { ParquetFile } from "./footer.ts";
import type { Row } from "./rows.ts";
import { annotationOf, type Node } from "./schema.ts";

/** The significant bits of FLOAT and FLOAT16. */
const SINGLE_BITS = 24;
const HALF_BITS = 11;

/** The names and values of a table's columns that one of its files does not hold. */
export type TableFields = [name: string, value: string | null][];

export function declarationsOf(file: ParquetFile): Schema {
  const precisions = new Map<string, number>();
  function visit(node: Node, name: string): void {
    if (node.kind === "leaf") {
      const isHalf = annotationOf(node.element) === "FLOAT16";
      const bits = node.element.type === "FLOAT" ? SINGLE_BITS : isHalf ? HALF_BITS : Infinity;
      precisions.set(name, Math.max(bits, precisions.get(name) ?? 0));
    } else if ("element" in node) {
      visit(node.element, name);
    } else {
      for (const member of node.members) visit(member, plainName(member.name));
    }
  }
  visit(file.root, "");
  const narrow = [...precisions].filter(([, bits]) => bits < Infinity);
  return { format: "parquet", precisions: new Map(narrow), geometry: geometryOf(file) };
}

function memberAt(value: unknown, ...keys: unknown[]): unknown {
  return keys.reduce((part, key) => isObject(part) ? part[String(key)] : undefined, value);
}

/** By GeoParquet's metadata, or else the first column of Parquet's own type for geometries. */
function geometryOf({ metadata, root }: ParquetFile): GeometryColumn | undefined {
  const description = parsedJson(metadata.get("geo") ?? "");
  const primary = memberAt(description, "primary_column");
  const node = root.members.find(({ name }) => name === primary) ??
    root.members.find((node) => node.kind === "leaf" && /^GEO/.test(annotationOf(node.element)));
  if (!node) return undefined;
  const column = memberAt(description, "columns", node.name);
  const logical = node.kind === "leaf" ? node.element.logical_type : undefined;
  const crs = column ? memberAt(column, "crs") : memberAt(logical, "crs");
  // Parquet's own type may only point to a description in the file's metadata.
  const described = metadata.get(String(crs).replace(/^projjson:/, "")) ?? crs;
  const edges = memberAt(column, "edges") ??
    (logical?.type === "GEOGRAPHY" ? "spherical" : "planar");
  const corners = ["xmin", "ymin", "zmin", "xmax", "ymax", "zmax"]
    .map((name) => memberAt(column, "covering", "bbox", name))
    .filter((path) => Array.isArray(path) && hasLeaf(root, path));
  return {
    name: node.name,
    hasPoints: node.kind !== "leaf",
    isOpen: node.kind !== "leaf" && !/polygon/i.test(String(memberAt(column, "encoding"))),
    covering: corners.length === 4 || corners.length === 6 ? corners as string[][] : undefined,
    // Without a word on it, the coordinates are longitudes and latitudes.
    crs: crs === undefined ? WGS84 : crsOf(described),
    hasCurvedEdges: edges !== "planar",
  };
}

function hasLeaf(node: Node | undefined, [key, ...rest]: unknown[]): boolean {
  if (key === undefined) return node?.kind === "leaf";
  return node?.kind === "struct" && hasLeaf(node.members.find(({ name }) => name === key), rest);
}

/**
 * The fields that all rows of a file share, but for its own columns: the `key=value` among the
 * folders of its path, and then those that its table's log states.
 */
export function constantsOf(
  { root: { members }, writer }: ParquetFile,
  path: string,
  stated: TableFields = [],
): Row {
  // Hive has its own word for null, so its NULL is a text. Earlier DuckDB wrote NULL for null.
  const nulls = ["__HIVE_DEFAULT_PARTITION__", .../^DuckDB/.test(writer) ? ["NULL"] : []];
  const folders = path.split(/[\\/]/).slice(0, -1)
    .map((folder) => /^([^=]+)=(.*)$/s.exec(folder)?.slice(1).map(unescaped) ?? []);
  const fields: Row = {};
  for (const [key, text] of [...folders, ...stated]) {
    if (key === undefined || members.some(({ name }) => name === key)) continue;
    const isWhole = Number.isSafeInteger(Number(text)) && String(Number(text)) === text;
    const value = isWhole ? Number(text) : text;
    setField(fields, key, nulls.includes(text!) ? null : value);
  }
  return fields;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
