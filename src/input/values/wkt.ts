// Well-known text (OGC Simple Features), with PostGIS's SRID and BOX.
import { InputError, quote } from "../../base/errors.ts";
import type { Bounds } from "./bounds.ts";

const STRAIGHT = "(?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION|LINEARRING|" +
  "TRIANGLE|TIN|POLYHEDRALSURFACE|BOX(?:3D)?";
const CURVED = "CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|MULTICURVE|MULTISURFACE";
const BEGINNING = new RegExp(
  String.raw`^\s{0,9}(?:SRID=\d{1,9};)?(${STRAIGHT}|${CURVED}) {0,9}(?:ZM|Z|M)? {0,9}(?:\(|EMPTY)`,
  "i",
);
const KEYWORD = new RegExp(`^(?:${STRAIGHT})?(?:ZM|Z|M)?$`, "i");
const TOKEN =
  /\s*(?:([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)(?=[\s,)])|([a-z][a-z\d]*)|([(),]))/iy;
const MAX_ORDINATES = 4;

/** The word for its type, if the text begins as WKT does. */
export function wktKeyword(text: string): string | undefined {
  return BEGINNING.exec(text)?.[1];
}

export function isAreaKeyword(keyword: string): boolean {
  return /^(MULTI)?POLYGON$/i.test(keyword);
}

/** One pass over the tokens. Heights and measures are left out. */
export function addWkt(bounds: Bounds, whole: string): void {
  const text = whole.trim();
  const keyword = wktKeyword(text) ?? "";
  const position: number[] = [];
  let depth = 0;
  /** Whether a member of the list that is open has just ended. */
  let hasMember = false;
  let at = text.search(/^SRID=/i) === 0 ? text.indexOf(";") + 1 : 0;
  const fault = (): InputError =>
    new InputError(
      at < text.length
        ? `the WKT is not valid at ${quote(text.slice(at))}; correct the record`
        : "the WKT is cut off; correct the record",
    );
  bounds.isArea &&= isAreaKeyword(keyword) || /^BOX/i.test(keyword);
  for (; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const [token, number, word, sign] = TOKEN.exec(text) ?? [];
    if (token === undefined || (hasMember && depth === 0)) throw fault();
    if (number !== undefined) {
      if (hasMember || depth === 0 || position.push(Number(number)) > MAX_ORDINATES) throw fault();
    } else if (sign === "," || sign === ")") {
      if (position.length === 1 || (position.length === 0 && !hasMember)) throw fault();
      if (position.length > 0) bounds.add(position[0], position[1]);
      position.length = 0;
      hasMember = sign === ")";
      depth -= +hasMember;
    } else if (hasMember || position.length > 0) {
      throw fault();
    } else if (sign === "(") {
      depth++;
    } else if (word.toUpperCase() === "EMPTY") {
      hasMember = true;
    } else if (!KEYWORD.test(word)) {
      throw new RegExp(`^(${CURVED})`, "i").test(word) ? curveFault() : fault();
    }
  }
  if (depth > 0 || !hasMember) throw fault();
  if (!/^BOX/i.test(keyword)) return;
  const [minX, minY, maxX, maxY] = bounds.box;
  bounds.add(minX, maxY);
  bounds.add(maxX, minY);
}

export function curveFault(): InputError {
  return new InputError("a curve may reach beyond its points; give its bounding box instead");
}
