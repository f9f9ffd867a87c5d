// Coordinate reference systems, as files declare them. Nothing is ever reprojected.

import { quote } from "../../base/errors.ts";
import { geoJsonIn } from "./points.ts";
import { asText, isObject, valueAt } from "./values.ts";
import { sridIn } from "./wkb.ts";

export interface Crs {
  /** The same for all spellings of one system. */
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

/**
 * The ranges of codes with only geographic systems in degrees, in version 10.076 of the EPSG
 * dataset.
 */
const DEGREE_CODES = `
  3819-3824 3888-3889 3906 4001-4025 4027-4036 4040-4047 4052-4055 4074-4081 4120-4216 4218-4388
  4463-4466 4469-4470 4472 4475-4483 4490 4555-4558 4600-4646 4657-4765 4801-4806 4808-4809
  4813-4815 4817-4820 4823-4824 4883-4900 4903-5013 5132 5228-5233 5245-5246 5251-5252 5263-5264
  5323-5324 5340-5342 5353-5354 5359-5360 5364-5365 5370-5381 5392-5393 5451 5464 5467 5488-5489
  5498-5500 5524-5527 5545-5546 5560-5561 5592-5593 5628 5681 5830 5885-5886 5942 6134-6135 6144
  6207 6310-6311 6318-6325 6349 6364-6365 6649-6668 6696-6700 6705-6706 6782-6783 6881-6883
  6892-6894 6917 6979-6983 6986-6990 7034-7042 7072-7073 7084-7088 7133-7139 7372-7373 7404-7423
  7657-7686 7797-7798 7816 7843-7844 7880-7881 7885-7886 7900-7931 8042-8043 8085-8086 8231-8255
  8349-8351 8360 8399-8431 8449 8542-8545 8684-8685 8694-8818 8860-8902 8906-8907 8916-8949
  8972-9019 9053-9140 9147-9148 9152-9153 9183-9184 9248 9251 9253 9267 9286-9294 9299 9308-9309
  9332-9333 9364 9372 9379-9384 9403 9422-9453 9462-9470 9474-9475 9500-9657 9695-9696 9701-9707
  9723-9739 9754-9758 9763 9776-9785 9866 9871 9883-9893 9907-9939 9948-9964 9969 9974 9989-9990`;

/** Made at the first use: each geometry of a file may name its system, and most runs meet none. */
let degreeRanges: number[][] | undefined;

function isDegreeCode(code: number): boolean {
  degreeRanges ??= DEGREE_CODES.trim().split(/\s+/).map((range) => range.split("-").map(Number));
  return degreeRanges.some((range) => range[0] <= code && code <= range.at(-1)!);
}

/** As in EPSG:3857, srid:3857, urn:ogc:def:crs:OGC:1.3:CRS84 and .../def/crs/EPSG/0/3857. */
const AUTHORITY_AND_CODE = /\b(EPSG|SRID|OGC|ESRI)(?:[:/][\d.]*)?[:/#](\w+)$/i;

/** From a name, WKT, PROJJSON or the `crs` member of GeoJSON. Nothing if it says "unknown". */
export function crsOf(description: unknown): Crs | undefined {
  if (typeof description === "string") return crsOfText(description.trim());
  if (!isObject(description)) return undefined;
  const { properties, type } = description;
  if (!isObject(properties)) return crsOfProjJson(description);
  return crsOf(properties.name ?? properties.href ?? `${type}:${properties.code}`);
}

function crsOfText(text: string): Crs | undefined {
  const [, authority, code] = AUTHORITY_AND_CODE.exec(text) ?? [];
  if (text === "" || code === "0") return undefined;
  if (code === undefined) {
    const name = /^\w+\["([^"]*)/.exec(text)?.[1] ?? text;
    if (/^(CRS:?84|WGS ?84)$/i.test(name)) return WGS84;
    return { id: name, name: quote(name), isInDegrees: /^GEOG(CS|CRS)\[.*degree/is.test(text) };
  }
  const id = `${authority}:${code}`.toUpperCase().replace("SRID", "EPSG");
  if (WGS84_IDS.includes(id)) return WGS84;
  const isInDegrees = id.startsWith("EPSG") ? isDegreeCode(Number(code)) : /^OGC:CRS\d\d$/.test(id);
  return { id, name: id, isInDegrees };
}

function crsOfProjJson(description: Record<string, unknown>): Crs | undefined {
  const at = (...path: (string | number)[]): unknown => valueAt(description, { path });
  // A compound system adds a height, and a bound one a way to transform it.
  const horizontal = at("components", 0) ?? at("source_crs");
  if (horizontal) return crsOf(horizontal);
  const title = asText(at("name"));
  const code = at("id") && `${at("id", "authority")}:${at("id", "code")}`;
  const named = crsOfText(asText(code) || title);
  if (!named || named === WGS84) return named;
  const unit = at("coordinate_system", "axis", 0, "unit") ?? "degree";
  const hasDegrees = /degree/i.test(asText(isObject(unit) ? unit.name : unit));
  return {
    id: named.id,
    name: code && title ? `${named.name} (${quote(title)})` : named.name,
    isInDegrees: at("type")
      ? /Geographic/.test(asText(at("type"))) && hasDegrees
      : named.isInDegrees,
  };
}

/** That which one geometry names: `SRID=` in WKT, the same in WKB, or `crs` in GeoJSON. */
export function crsOfGeometry(value: unknown): Crs | undefined {
  if (isObject(value)) return crsOf(value.crs);
  if (typeof value === "string" && value[0] === "{") return crsOf(geoJsonIn(value)?.crs);
  const written = typeof value === "string" ? /^\s*SRID=(\d+);/i.exec(value)?.[1] : undefined;
  const srid = written ?? sridIn(value);
  return srid === undefined ? undefined : crsOfText(`EPSG:${srid}`);
}
