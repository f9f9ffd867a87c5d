// Coordinate reference systems, as files declare them. Nothing is ever reprojected.

import { quote } from "../../base/errors.ts";
import { COMPOUND_CODES, DEGREE_CODES } from "./epsg_codes.ts";
import { geoJsonIn } from "./points.ts";
import { asText, isObject, parsedJson, valueAt } from "./values.ts";
import { sridIn } from "./wkb.ts";

export interface Crs {
  /** The code of its horizontal part, such as EPSG:3857; without a code, its whole definition. */
  id: string;
  /** For messages. */
  name: string;
  /** Whether its coordinates are known to be longitudes and latitudes in degrees. */
  isInDegrees: boolean;
  /** The file names none, and its format has this default. */
  isImplied?: boolean;
}

/** The default of GeoJSON, of GeoParquet, and of Parquet's own geometries. */
export const WGS84: Crs = { id: "EPSG:4326", name: "EPSG:4326", isInDegrees: true };

/**
 * These differ from EPSG:4326 only in the order of axes, which these formats fix, or by a height.
 */
const WGS84_IDS = ["EPSG:4326", "EPSG:4979", "OGC:CRS84", "OGC:CRS84H"];
const WGS84_NAME = /^(CRS:?84|WGS ?84)$/i;

/** Made at the first use: each geometry of a file may name its system, and most runs meet none. */
let epsg: { inDegrees: Set<number>; horizontalOf: Map<number, number> } | undefined;

function codesIn(ranges: string): number[] {
  return ranges.trim().split(/[\s,]+/).flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });
}

function crsOfCode(authority: string, code: string): Crs | undefined {
  if (code === "0") return undefined;
  const name = `${authority}:${code}`.toUpperCase().replace("SRID", "EPSG");
  if (WGS84_IDS.includes(name)) return WGS84;
  if (!name.startsWith("EPSG")) return { id: name, name, isInDegrees: /^OGC:CRS\d\d$/.test(name) };
  epsg ??= {
    inDegrees: new Set(codesIn(DEGREE_CODES)),
    horizontalOf: new Map([...COMPOUND_CODES.matchAll(/(\d+):(\S+)/g)].flatMap(
      ([, horizontal, ranges]) => codesIn(ranges).map((compound) => [compound, +horizontal]),
    )),
  };
  const horizontal = epsg.horizontalOf.get(+code) ?? +code;
  return { id: `EPSG:${horizontal}`, name, isInDegrees: epsg.inDegrees.has(horizontal) };
}

/**
 * As in EPSG:3857, srid:3857, urn:ogc:def:crs:OGC:1.3:CRS84 and .../def/crs/EPSG/0/3857. In a
 * compound name such as EPSG:4326+5773, the first is the horizontal one.
 */
const AUTHORITY_AND_CODE = /\b(EPSG|SRID|OGC|ESRI)(?:[:/][\d.]*)?[:/#](\w+)(?:$|[+,&])/i;

/** The code of a system in WKT is its last member. */
const WKT_CODE = /,\s*(?:ID|AUTHORITY)\["(\w+)",\s*"?(\w+)"?\]\s*\]$/i;

/** A compound system adds a height, and a bound one a way to transform it. */
const WKT_WRAPPER = /^(?:(?:COMPD_CS|COMPOUNDCRS)\["[^"]*",|BOUNDCRS\[\s*SOURCECRS\[)\s*/i;

/** From a name, WKT, PROJJSON or the `crs` member of GeoJSON. Nothing if it says "unknown". */
export function crsOf(description: unknown): Crs | undefined {
  if (typeof description === "string") return crsOfText(description.trim());
  if (!isObject(description)) return undefined;
  const { properties, type } = description;
  if (!isObject(properties)) return crsOfProjJson(description);
  return crsOf(properties.name ?? properties.href ?? `${type}:${properties.code}`);
}

function crsOfText(text: string): Crs | undefined {
  if (text[0] === "{") return crsOf(parsedJson(text));
  if (/^\w+\[/.test(text)) return crsOfWkt(text);
  const [, authority, code] = AUTHORITY_AND_CODE.exec(text) ?? [];
  if (code !== undefined) return crsOfCode(authority, code);
  if (/^(unknown|undefined)?$/i.test(text)) return undefined;
  return WGS84_NAME.test(text) ? WGS84 : { id: text, name: quote(text), isInDegrees: false };
}

function crsOfWkt(text: string): Crs | undefined {
  const [wrapper] = WKT_WRAPPER.exec(text) ?? [];
  if (wrapper) return crsOfWkt(firstWktNode(text.slice(wrapper.length)));
  const [, authority, code] = WKT_CODE.exec(text) ?? [];
  if (code !== undefined) return crsOfCode(authority, code);
  const name = /"([^"]*)/.exec(text)?.[1] ?? "";
  const isInDegrees = /^GEOG(CS|CRS)\[.*degree/is.test(text);
  if (isInDegrees && WGS84_NAME.test(name)) return WGS84;
  return { id: text.replace(/\s*([,[\]])\s*/g, "$1"), name: quote(name), isInDegrees };
}

function firstWktNode(text: string): string {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|[[\]]/g)) {
    if (token === "[") depth++;
    if (token === "]" && --depth === 0) return text.slice(0, index + 1);
  }
  return text;
}

function crsOfProjJson(description: Record<string, unknown>): Crs | undefined {
  const at = (...path: (string | number)[]): unknown => valueAt(description, { path });
  const horizontal = at("components", 0) ?? at("source_crs");
  if (horizontal) return crsOf(horizontal);
  const title = asText(at("name"));
  const { authority, code } = Object(at("id") ?? at("ids", 0));
  const named = code === undefined ? crsOfText(title) : crsOfCode(asText(authority), asText(code));
  if (!at("type") || (code !== undefined && (!named || named === WGS84))) return named;
  const unit = at("coordinate_system", "axis", 0, "unit") ?? "degree";
  const hasDegrees = /degree/i.test(asText(isObject(unit) ? unit.name : unit));
  const isInDegrees = /Geographic/.test(asText(at("type"))) && hasDegrees;
  if (code !== undefined) {
    return { id: named!.id, name: `${named!.name} (${quote(title)})`, isInDegrees };
  }
  if (named === WGS84 && isInDegrees) return WGS84;
  return {
    id: JSON.stringify({ ...description, $schema: undefined }),
    name: quote(title),
    isInDegrees,
  };
}

/** That which one geometry names: `SRID=` in WKT, the same in WKB, or `crs` in GeoJSON. */
export function crsOfGeometry(value: unknown): Crs | undefined {
  if (isObject(value)) return crsOf(value.crs);
  if (typeof value === "string" && value[0] === "{") return crsOf(geoJsonIn(value)?.crs);
  const written = typeof value === "string" ? /^\s*SRID=(\d+);/i.exec(value)?.[1] : undefined;
  const srid = written ?? sridIn(value);
  return srid === undefined ? undefined : crsOfCode("EPSG", String(srid));
}
