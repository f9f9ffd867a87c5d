// The steps that make a bounding box of points, as `input/values/bounds.ts` does.
import {
  byteAt,
  CLOSE_ARRAY,
  CLOSE_BRACKET,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isLineBreak,
  OPEN_ARRAY,
  OPEN_BRACKET,
  OPEN_OBJECT,
  POINT,
  POINTS,
  QUOTE,
  SCRATCH,
  SPACE,
  TAB,
} from "./layout.ts";
import { scanNumber } from "./number.ts";
import { Admitted, NEAR_ANTIMERIDIAN, Outcome } from "./opcodes.ts";
import { afterSpaces, end, isNull, LENGTH, start, startsWith } from "./spans.ts";
import { scanValue } from "./values.ts";

const KEYWORD: i32 = 12;

const X_SLOT: i32 = 12;
const Y_SLOT: i32 = 16;
const ADMITTED: i32 = 20;

/** A ring repeats its first corner. */
const RING_POINTS: i32 = 5;
const LOWER_X: i32 = 120;
const LOWER_Y: i32 = 121;

let numbers: i32 = 0;
let minX: f64 = 0;
let minY: f64 = 0;
let maxX: f64 = 0;
let maxY: f64 = 0;

export function beginOutline(): i32 {
  numbers = 0;
  minX = Infinity;
  minY = Infinity;
  maxX = -Infinity;
  maxY = -Infinity;
  return Outcome.kept;
}

/** Numbers are x and y by turns. */
function add(value: f64): void {
  if (numbers < 2 * RING_POINTS) store<f64>(8 * numbers, value, POINTS);
  if ((numbers++ & 1) === 0) {
    minX = min<f64>(minX, value);
    maxX = max<f64>(maxX, value);
  } else {
    minY = min<f64>(minY, value);
    maxY = max<f64>(maxY, value);
  }
}

/** Arguments: those of `scanValue`. */
export function addNumber(step: i32): i32 {
  if (!scanValue(step, SCRATCH)) return Outcome.unsure;
  add(load<f64>(SCRATCH));
  return Outcome.kept;
}

function isSpace(byte: i32): bool {
  return byte === SPACE || byte === TAB || isLineBreak(byte);
}

function afterWhiteSpace(at: i32): i32 {
  while (isSpace(byteAt(at))) at++;
  return at;
}

/**
 * Lists in lists. The innermost hold pairs of numbers, or objects with x and y. Of GeoJSON's
 * `positions`, each innermost list is one point, perhaps with a height.
 */
export function addLists(arePositions: bool): i32 {
  if (byteAt(start) !== OPEN_ARRAY) return Outcome.unsure;
  let depth = 0;
  for (let at = start; at < end;) {
    const byte = byteAt(at);
    if (byte === OPEN_ARRAY || byte === CLOSE_ARRAY) {
      depth += byte === OPEN_ARRAY ? 1 : -1;
      at = afterWhiteSpace(at + 1);
      if (depth === 0) return at >= end ? Outcome.kept : Outcome.unsure;
      if (byte === OPEN_ARRAY && !isBracket(byteAt(at))) at = addInnermost(at, arePositions);
      if (at < 0) return Outcome.unsure;
    } else if (byte === COMMA) {
      at = afterWhiteSpace(at + 1);
      if (byteAt(at) !== OPEN_ARRAY) return Outcome.unsure;
    } else {
      return Outcome.unsure;
    }
  }
  return Outcome.unsure;
}

function isBracket(byte: i32): bool {
  return byte === OPEN_ARRAY || byte === CLOSE_ARRAY;
}

/** Returns where the list's closing bracket stands, or -1. */
function addInnermost(at: i32, arePositions: bool): i32 {
  const hasObjects = byteAt(at) === OPEN_OBJECT && !arePositions;
  let count = 0;
  while (true) {
    count++;
    at = hasObjects ? addVertex(at) : scanNumber(at, POINT, SCRATCH);
    if (at < 0) return -1;
    if (!hasObjects && (count <= 2 || !arePositions)) add(load<f64>(SCRATCH));
    at = afterWhiteSpace(at);
    if (byteAt(at) !== COMMA) return byteAt(at) === CLOSE_ARRAY && (numbers & 1) === 0 ? at : -1;
    at = afterWhiteSpace(at + 1);
  }
}

/** An object with no other keys than x and y. Returns where it ends, or -1. */
function addVertex(at: i32): i32 {
  if (byteAt(at) !== OPEN_OBJECT) return -1;
  let x: f64 = 0;
  let y: f64 = 0;
  at = afterWhiteSpace(at + 1);
  for (let hasMore = byteAt(at) !== CLOSE_OBJECT; hasMore;) {
    const key = byteAt(at + 1);
    if (byteAt(at) !== QUOTE || byteAt(at + 2) !== QUOTE) return -1;
    at = afterWhiteSpace(at + 3);
    if ((key !== LOWER_X && key !== LOWER_Y) || byteAt(at) !== COLON) return -1;
    at = scanNumber(afterWhiteSpace(at + 1), POINT, SCRATCH);
    if (at < 0) return -1;
    if (key === LOWER_X) x = load<f64>(SCRATCH);
    else y = load<f64>(SCRATCH);
    at = afterWhiteSpace(at);
    hasMore = byteAt(at) === COMMA;
    if (hasMore) at = afterWhiteSpace(at + 1);
  }
  add(x);
  add(y);
  return byteAt(at) === CLOSE_OBJECT ? at + 1 : -1;
}

/**
 * No geometry, or WKT in the plane. Argument: the keyword that it must have, if WKT is admitted.
 */
export function addGeometry(step: i32): i32 {
  if (start === end || isNull()) return Outcome.kept;
  if (load<i32>(step, LENGTH) === KEYWORD || !startsWith(start, step + KEYWORD)) {
    return Outcome.unsure;
  }
  let at = afterSpaces(start + load<i32>(step, KEYWORD));
  for (let depth = 0; at < end; at = afterSpaces(at + 1)) {
    for (; byteAt(at) === OPEN_BRACKET; at = afterSpaces(at + 1)) depth++;
    at = depth > 0 ? scanNumber(at, POINT, SCRATCH) : -1;
    if (at < 0 || byteAt(at) !== SPACE) return Outcome.unsure;
    add(load<f64>(SCRATCH));
    at = scanNumber(afterSpaces(at), POINT, SCRATCH);
    if (at < 0) return Outcome.unsure;
    add(load<f64>(SCRATCH));
    for (at = afterSpaces(at); byteAt(at) === CLOSE_BRACKET; at = afterSpaces(at + 1)) {
      if (--depth === 0) return at + 1 === end ? Outcome.kept : Outcome.unsure;
    }
    if (byteAt(at) !== COMMA) return Outcome.unsure;
  }
  return Outcome.unsure;
}

/** Arguments: the slots of the least x and the least y, and which outlines are admitted. */
export function endOutline(step: i32, box: i32): i32 {
  if (numbers === 0) {
    add(0);
    add(0);
  }
  const admitted = load<i32>(step, ADMITTED);
  const isFlat = minX === maxX || minY === maxY;
  if (
    !isFlat && admitted !== Admitted.all && !(admitted === Admitted.rectangles && isRectangle())
  ) return Outcome.unsure;
  const near = f64(NEAR_ANTIMERIDIAN);
  const spansEarth = minX <= -near && minX >= -180 && maxX >= near && maxX <= 180;
  if (spansEarth && numbers > 2 * RING_POINTS) return Outcome.unsure;
  const x = box + 8 * load<i32>(step, X_SLOT);
  const y = box + 8 * load<i32>(step, Y_SLOT);
  store<f64>(x, minX);
  store<f64>(y, minY);
  store<f64>(x, maxX, 16);
  store<f64>(y, maxY, 16);
  return Outcome.kept;
}

/** Whether the points are the four corners of their box and no others. */
function isRectangle(): bool {
  if (numbers > 2 * RING_POINTS) return false;
  let corners = 0;
  for (let at = 0; at < 8 * numbers; at += 16) {
    const x = load<f64>(at, POINTS);
    const y = load<f64>(at, POINTS + 8);
    if ((x !== minX && x !== maxX) || (y !== minY && y !== maxY)) return false;
    corners |= 1 << (2 * i32(x === maxX) + i32(y === maxY));
  }
  return corners === 15;
}
