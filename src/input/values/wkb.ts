// Well-known binary, as ISO and PostGIS write it, in bytes or in hexadecimal.
import { InputError } from "../../base/errors.ts";
import type { Bounds } from "./bounds.ts";
import { curveFault } from "./wkt.ts";

const Type = {
  point: 1,
  line: 2,
  polygon: 3,
  multiPolygon: 6,
  collection: 7,
  triangle: 17,
} as const;
/** The types after a collection and before these are curves. */
const FIRST_SURFACE = 15;
/** PostGIS's flags in a type. ISO adds 1000 for a height and 2000 for a measure. */
const HAS_HEIGHT = 0x80000000;
const HAS_MEASURE = 0x40000000;
const HAS_SRID = 0x20000000;
const ISO_TYPE = 0x0fffffff;
/** The byte order, the type and a count. */
const MIN_BYTES = 9;

/** The bytes of a value that begins as WKB does. */
export function wkbIn(value: unknown): Uint8Array | undefined {
  const isHex = typeof value === "string" && value.length >= 2 * MIN_BYTES &&
    /^(\\x)?0[01]/.test(value) && value.length % 2 === 0 && !/[^\da-f]/i.test(value.slice(2));
  const bytes = isHex ? bytesOfHex(value.replace("\\x", "")) : value;
  if (!(bytes instanceof Uint8Array) || bytes.length < MIN_BYTES || bytes[0] > 1) {
    return undefined;
  }
  const type = new DataView(bytes.buffer, bytes.byteOffset).getUint32(1, bytes[0] === 1) & ISO_TYPE;
  return type < 4000 && type % 1000 >= Type.point && type % 1000 <= Type.triangle
    ? bytes
    : undefined;
}

/**
 * The number of the reference system that PostGIS writes after a geometry's type, if it is there.
 */
export function sridIn(value: unknown): number | undefined {
  const bytes = wkbIn(typeof value === "string" ? value.slice(0, 2 * MIN_BYTES + 2) : value);
  return bytes && sridAt(new DataView(bytes.buffer, bytes.byteOffset), 0);
}

export function sridAt(view: DataView, at: number): number | undefined {
  const isLittle = view.getUint8(at) === 1;
  return view.getUint32(at + 1, isLittle) & HAS_SRID ? view.getUint32(at + 5, isLittle) : undefined;
}

function bytesOfHex(text: string): Uint8Array {
  const digit = (at: number): number => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = 16 * digit(2 * i) + digit(2 * i + 1);
  return bytes;
}

/** The geometry from `at` up to `end`. Heights and measures are left out. */
export function addWkb(bounds: Bounds, view: DataView, at: number, end: number): void {
  // The members of a collection simply follow it, so counting them takes the place of recursion.
  for (let pending = 1; pending > 0; pending--) {
    if (at + MIN_BYTES > end || view.getUint8(at) > 1) throw damage();
    const isLittle = view.getUint8(at) === 1;
    const code = view.getUint32(at + 1, isLittle);
    const type = (code & ISO_TYPE) % 1000;
    const extras = Math.floor((code & ISO_TYPE) / 1000) | +!!(code & HAS_HEIGHT) |
      2 * +!!(code & HAS_MEASURE);
    const pointBytes = 8 * (2 + (extras & 1) + (extras >> 1));
    at += code & HAS_SRID ? 9 : 5;
    if (type < Type.point || type > Type.triangle || extras > 3 || at + 4 > end) throw damage();
    if (type > Type.collection && type < FIRST_SURFACE) throw curveFault();
    bounds.isArea &&= type === Type.polygon || type === Type.multiPolygon;
    let rings = 1;
    if (type !== Type.point && type !== Type.line) {
      rings = view.getUint32(at, isLittle);
      at += 4;
    }
    if (type > Type.polygon && type !== Type.triangle) {
      pending += rings;
      continue;
    }
    for (; rings > 0; rings--) {
      if (at + 4 > end) throw damage();
      const points = type === Type.point ? 1 : view.getUint32(at, isLittle);
      at += type === Type.point ? 0 : 4;
      const last = at + points * pointBytes;
      if (last > end) throw damage();
      for (; at < last; at += pointBytes) {
        const x = view.getFloat64(at, isLittle);
        // An empty point is written as NaN.
        if (type !== Type.point || !Number.isNaN(x)) {
          bounds.add(x, view.getFloat64(at + 8, isLittle));
        }
      }
    }
  }
  if (at !== end) throw damage();
}

function damage(): InputError {
  return new InputError("the WKB is cut off or damaged; correct the record");
}
