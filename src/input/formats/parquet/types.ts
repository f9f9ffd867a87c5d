// What the bytes of Parquet's types stand for: as a record's value, and as a coordinate.
import { LimitError } from "../../../base/errors.ts";
import { MAX_RECORD_BYTES, sizeText } from "../../../base/limits.ts";
import { SECONDS_A_DAY, Spelling } from "../../../kernels/scan/opcodes.ts";
import { timeText } from "../../values/time_text.ts";
import { Timestamp } from "../../values/times.ts";
import { hexOf } from "../../values/values.ts";
import { wkbIn } from "../../values/wkb.ts";
import type { Values } from "./pages/values.ts";
import { annotationOf, type Leaf } from "./schema.ts";

export interface Type {
  /** As a JSON record would have it. Times are `Timestamp`s, and geometries bytes. */
  valueOf(values: Values, index: number): unknown;
  /** For numbers and times: the same as a number or in seconds. NaN leaves it to `valueOf`. */
  numberOf?(values: Values, index: number): number;
  /** One of `Spelling`. */
  spelling: number;
  /** The array whose layout its values have, if there is one. */
  Flat?: Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
}

type NumberOf = (values: Values, index: number) => number;

const PER_SECOND = { SECONDS: 1, MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
const WORD = 2 ** 32;
/** The Julian day of 1 January 1970. */
const JULIAN_EPOCH = 2_440_588;
/** A `Date` holds no more seconds. */
const MAX_SECONDS = 8.64e12;

export function typeOf(leaf: Leaf): Type {
  const { element, width } = leaf;
  const { type, logical_type: logical } = element;
  const annotation = annotationOf(element);
  const isInteger = type === "INT32" || type === "INT64";
  if (annotation === "DECIMAL") {
    return decimalType(leaf, (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0);
  }
  if (annotation === "DATE" && type === "INT32") return timeType(daysAt, "date");
  if (annotation.startsWith("TIME") && isInteger) {
    const unit = logical && "unit" in logical ? logical.unit : annotation.split("_")[1] as "MILLIS";
    const split = countsOf(PER_SECOND[unit], width);
    if (!annotation.startsWith("TIMESTAMP")) return timeType(split, "clock");
    return timeType(
      split,
      logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC ? "local" : "zoned",
    );
  }
  if (type === "INT96") return timeType(julianAt, "zoned");
  if (type === "DOUBLE") {
    return numberType(({ view }, i) => view.getFloat64(8 * i, true), Float64Array);
  }
  if (type === "FLOAT") {
    return numberType(({ view }, i) => view.getFloat32(4 * i, true), Float32Array);
  }
  const isUnsigned = logical?.type === "INTEGER"
    ? !logical.isSigned
    : annotation.startsWith("UINT");
  if (type === "INT64") return longType(isUnsigned);
  if (type === "INT32" && isUnsigned) {
    return numberType(({ view }, i) => view.getUint32(4 * i, true));
  }
  if (type === "INT32") return numberType(({ view }, i) => view.getInt32(4 * i, true), Int32Array);
  if (annotation === "FLOAT16" && width === 2) return numberType(halfAt);
  return { valueOf: otherValues(leaf, annotation), spelling: Spelling.number };
}

function numberType(numberOf: NumberOf, Flat?: Type["Flat"]): Type {
  return { valueOf: numberOf, numberOf, spelling: Spelling.number, Flat };
}

function longAt({ view }: Values, index: number): number {
  return WORD * view.getInt32(8 * index + 4, true) + view.getUint32(8 * index, true);
}

function longType(isUnsigned: boolean): Type {
  const unsignedAt: NumberOf = ({ view }, index) =>
    WORD * view.getUint32(8 * index + 4, true) + view.getUint32(8 * index, true);
  const numberOf = isUnsigned ? unsignedAt : longAt;
  function valueOf(values: Values, index: number): number | bigint {
    const number = numberOf(values, index);
    if (Number.isSafeInteger(number)) return number;
    return values.view[isUnsigned ? "getBigUint64" : "getBigInt64"](8 * index, true);
  }
  return { valueOf, numberOf, spelling: Spelling.number };
}

function halfAt({ view }: Values, index: number): number {
  const bits = view.getUint16(2 * index, true);
  const exponent = bits >> 10 & 31;
  const fraction = bits & 1023;
  const size = exponent === 0
    ? fraction / (1 << 24)
    : (1024 + fraction) * (1 << exponent) / (1 << 25);
  const special = fraction === 0 ? Infinity : NaN;
  return (bits >> 15 ? -1 : 1) * (exponent === 31 ? special : size);
}

/**
 * Up to here, whole numbers and powers of ten are exact doubles, so their quotient is the nearest.
 */
const MAX_EXACT_DIGITS = 15;
const MAX_EXACT_SCALE = 22;
/** Far beyond any database's, and short enough to spell out. */
const MAX_DECIMAL_BYTES = 512;

/** One with more digits than a double holds is a text, so that a label keeps them all. */
function decimalType({ element: { type }, width }: Leaf, scale: number): Type {
  const power = scale >= 0 && scale <= MAX_EXACT_SCALE ? Number(`1e${scale}`) : NaN;
  const largest = Number(`1e${MAX_EXACT_DIGITS}`);
  const isInteger = type === "INT32" || type === "INT64";

  function quickly(values: Values, index: number): number {
    let digits = 0;
    if (isInteger) {
      digits = width === 8 ? longAt(values, index) : values.view.getInt32(4 * index, true);
    } else {
      const start = values.startOf(index);
      for (let at = start; at < values.startOf(index + 1); at++) {
        digits = 256 * digits + (at === start ? values.view.getInt8(at) : values.bytes[at]);
      }
    }
    return Math.abs(digits) < largest ? digits / power : NaN;
  }

  function valueOf(values: Values, index: number): number | string {
    const number = quickly(values, index);
    if (!Number.isNaN(number)) return number;
    const bytes = values.bytesOf(index);
    if (bytes.length > MAX_DECIMAL_BYTES || !(scale >= 0 && scale < 3 * MAX_DECIMAL_BYTES)) {
      return NaN;
    }
    const hex = hexOf(isInteger ? bytes.toReversed() : bytes);
    const whole = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${hex}`));
    const digits = String(whole < 0 ? -whole : whole).padStart(scale + 1, "0");
    const point = digits.length - scale;
    const text = `${whole < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`.replace(
      /\.?0*$/,
      "",
    );
    const isExact = text.replace(/^[-0.]*|\./g, "").length <= MAX_EXACT_DIGITS;
    return isExact ? Number(text) : text;
  }

  function numberOf(values: Values, index: number): number {
    const number = quickly(values, index);
    return Number.isNaN(number) ? Number(valueOf(values, index)) : number;
  }
  return { valueOf, numberOf, spelling: Spelling.number };
}

/** Gives a time's whole seconds, and leaves the rest in `fraction`. */
type Split = NumberOf;
let fraction = 0;

function timeType(split: Split, kind: "date" | "local" | "zoned" | "clock"): Type {
  function numberOf(values: Values, index: number): number {
    const whole = split(values, index);
    if (Math.abs(whole) === Infinity) return whole;
    return Math.abs(whole) <= MAX_SECONDS && (kind !== "clock" || whole >= 0)
      ? whole + fraction
      : NaN;
  }
  function valueOf(values: Values, index: number): unknown {
    const whole = split(values, index);
    if (Math.abs(whole) === Infinity) return whole;
    if (kind !== "clock") return new Timestamp(whole, fraction, kind);
    const clock = timeText(whole, "clock");
    return clock === undefined ? `${whole + fraction} s` : clock + Timestamp.decimalsOf(fraction);
  }
  return { valueOf, numberOf, spelling: Spelling[kind] };
}

/** Databases write "infinity" as the greatest count, here and for timestamps. */
function daysAt({ view }: Values, index: number): number {
  const days = view.getInt32(4 * index, true);
  fraction = 0;
  return SECONDS_A_DAY * (Math.abs(days) >= 2 ** 31 - 1 ? days * Infinity : days);
}

/** Long division in steps of 16 bits, because a count of nanoseconds is no exact double. */
function divided(high: number, low: number, perSecond: number): number {
  const upper = Math.floor(high / perSecond);
  const middle = 65536 * (high - upper * perSecond) + (low >>> 16);
  const inner = Math.floor(middle / perSecond);
  const last = 65536 * (middle - inner * perSecond) + (low & 65535);
  const lower = Math.floor(last / perSecond);
  fraction = (last - lower * perSecond) / perSecond;
  return WORD * upper + 65536 * inner + lower;
}

function countsOf(perSecond: number, width: number): Split {
  return ({ view }, index) => {
    const low = view.getInt32(width * index, true);
    const high = width === 8 ? view.getInt32(8 * index + 4, true) : low >> 31;
    if (high === 2 ** 31 - 1 && low === -1) return Infinity;
    return high === -(2 ** 31) && low >>> 1 === 0 ? -Infinity : divided(high, low, perSecond);
  };
}

/** The nanoseconds of a day, and its Julian number. */
function julianAt({ view }: Values, index: number): number {
  const at = 12 * index;
  const seconds = divided(view.getInt32(at + 4, true), view.getInt32(at, true), PER_SECOND.NANOS);
  return SECONDS_A_DAY * (view.getInt32(at + 8, true) - JULIAN_EPOCH) + seconds;
}

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Bytes that are no text are spelled out as PostgreSQL does, so that labels stay distinct. */
function textOf(bytes: Uint8Array, isText: boolean): string {
  if (bytes.length > MAX_RECORD_BYTES) {
    throw new LimitError(`a text is longer than the limit of ${sizeText(MAX_RECORD_BYTES)}`);
  }
  try {
    const text = utf8.decode(bytes);
    if (isText || !text.startsWith("\\x")) return text;
  } catch { /* They are no UTF-8. */ }
  return `\\x${hexOf(bytes)}`;
}

function otherValues(
  { element: { type }, width, isBinary }: Leaf,
  annotation: string,
): Type["valueOf"] {
  if (type === "BOOLEAN") return ({ bytes }, index) => bytes[index] === 1;
  if (isBinary) return (values, index) => values.bytesOf(index).slice();
  if (annotation === "UUID") {
    return (values, index) =>
      hexOf(values.bytesOf(index)).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }
  if (annotation === "INTERVAL" && width === 12) {
    return ({ view }, index) => {
      const [months, days, millis] = [0, 4, 8].map((at) => view.getUint32(12 * index + at, true));
      return `P${months}M${days}DT${millis / 1000}S`;
    };
  }
  if (annotation === "JSON") return (values, index) => parsed(textOf(values.bytesOf(index), true));
  return (values, index) => {
    const bytes = values.bytesOf(index);
    const mayBeWkb = annotation === "" && width === 0;
    return mayBeWkb && wkbIn(bytes) ? bytes.slice() : textOf(bytes, annotation !== "");
  };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
