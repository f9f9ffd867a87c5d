// From the numbers of a record to a half-open box. The scanner and the parsers both end here.
// Rules are words: the dimensions, the flags, each axis's kind, and then the reference's doubles.
import { SECONDS_A_DAY } from "./time.ts";

/** Flags. Without the first, all axes are plain ends. */
const CONVERTS: i32 = 1;
const INTEGERS: i32 = 2;
const CLOSED: i32 = 4;
const NONNEGATIVE: i32 = 8;
const ONE_BASED: i32 = 16;
const UNORDERED: i32 = 32;
/** Ends may be infinite, because a window will clip them. */
const OPEN: i32 = 64;
/** The first two axes are a longitude and a latitude. */
const GLOBE: i32 = 128;
const MOST_LONGITUDE: f64 = 540;
const MOST_LATITUDE: f64 = 90;

/** Kinds of axis, in the order of `AXIS_KINDS`. */
const SIZE: i32 = 1;
const CENTRE: i32 = 2;
const EITHER: i32 = 3;
const OVERNIGHT: i32 = 4;
const MINIMISED: i32 = 5;
const MAXIMISED: i32 = 6;

/** A fault is one of these, plus eight times the slot of the number at fault. */
const INFINITE: i32 = 1;
const INVERTED: i32 = 2;
const INEXACT: i32 = 3;
const VANISHING: i32 = 4;
const NEGATIVE: i32 = 5;
const ASTRAY: i32 = 6;

/** Turns the numbers at the address `box` into mins and maxes, in place. Returns 0, or a fault. */
export function completeBox(rules: i32, box: i32): i32 {
  const dimensions = load<i32>(rules);
  const flags = load<i32>(rules, 4);
  if ((flags & CONVERTS) !== 0) {
    if (load<i32>(rules, 8) >= MINIMISED) return spanToReference(rules, dimensions, flags, box);
    return convert(rules, dimensions, flags, box);
  }
  for (let axis = 0; axis < dimensions; axis++) {
    const low = load<f64>(box + 8 * axis);
    const high = load<f64>(box + 8 * (dimensions + axis));
    if (!isSide(low, high)) return faultOf(low, high, axis, dimensions);
  }
  return 0;
}

function convert(rules: i32, dimensions: i32, flags: i32, box: i32): i32 {
  const origin: f64 = (flags & ONE_BASED) !== 0 ? 1 : 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const kind = load<i32>(rules + 4 * axis, 8);
    const upper = dimensions + axis;
    const first = load<f64>(box + 8 * axis);
    const second = load<f64>(box + 8 * upper);
    let low = first;
    let high = second;
    if (kind === SIZE) {
      low = first - origin;
      high = low + second;
    } else if (kind === CENTRE) {
      low = first - second / 2;
      high = first + second / 2;
    } else if (kind === OVERNIGHT && high < low) {
      high += SECONDS_A_DAY;
    }
    if (low > high && (kind === EITHER || (flags & UNORDERED) !== 0)) {
      const lesser = high;
      high = low;
      low = lesser;
    }
    const isSized = kind === SIZE || kind === CENTRE;
    if (!isSized) low -= origin;
    if ((flags & NONNEGATIVE) !== 0 && low < 0 && low > -Infinity) return NEGATIVE + 8 * axis;
    if ((flags & GLOBE) !== 0 && axis < 2) {
      const most = axis === 0 ? MOST_LONGITUDE : MOST_LATITUDE;
      if (abs<f64>(low) > most) return ASTRAY + 8 * axis;
      if (abs<f64>(high) > most) return ASTRAY + 8 * upper;
    }
    const isOpen = (flags & OPEN) !== 0 && low < high;
    if (!isSide(low, high) && !isOpen) return faultOf(low, high, axis, dimensions);
    if (isSized && low === high && second !== 0) return VANISHING + 8 * upper;
    if ((flags & INTEGERS) !== 0) {
      if (!isCountable(kind === CENTRE ? low : first)) return INEXACT + 8 * axis;
      if (!isCountable(second) || !isCountable(high)) return INEXACT + 8 * upper;
    }
    store<f64>(box + 8 * axis, low);
    store<f64>(box + 8 * upper, (flags & CLOSED) !== 0 ? high + 1 : high);
  }
  return 0;
}

/** A reference of NaN is not known yet, and leaves the point as it is. */
function spanToReference(rules: i32, dimensions: i32, flags: i32, box: i32): i32 {
  const reference = rules + 8 + 4 * dimensions;
  let dominates = true;
  for (let axis = 0; axis < dimensions; axis++) {
    const isMaximised = load<i32>(rules + 4 * axis, 8) === MAXIMISED;
    const corner = load<f64>(reference + 8 * axis);
    let point = load<f64>(box + 8 * axis);
    if (point !== (isMaximised ? -Infinity : Infinity)) {
      if (!(abs<f64>(point) < Infinity)) return INFINITE + 8 * axis;
      if ((flags & INTEGERS) !== 0 && !isSafeInteger(point)) return INEXACT + 8 * axis;
    }
    if (corner !== corner) continue;
    if (isMaximised ? point < corner : point > corner) dominates = false;
    if (abs<f64>(point) === Infinity) point = corner;
    const high = point > corner ? point : corner;
    store<f64>(box + 8 * axis, point > corner ? corner : point);
    store<f64>(box + 8 * (dimensions + axis), (flags & CLOSED) !== 0 ? high + 1 : high);
  }
  // A flat box: it counts as read, and adds nothing.
  if (!dominates) store<f64>(box + 8 * dimensions, load<f64>(box));
  return 0;
}

function isSide(low: f64, high: f64): bool {
  return low <= high && low > -Infinity && high < Infinity;
}

function isSafeInteger(x: f64): bool {
  return trunc<f64>(x) === x && abs<f64>(x) <= 9007199254740991;
}

/** An infinite end has passed as an open one by now. */
function isCountable(x: f64): bool {
  return isSafeInteger(x) || abs<f64>(x) === Infinity;
}

function faultOf(low: f64, high: f64, axis: i32, dimensions: i32): i32 {
  if (!(abs<f64>(low) < Infinity)) return INFINITE + 8 * axis;
  return (abs<f64>(high) < Infinity ? INVERTED : INFINITE) + 8 * (dimensions + axis);
}
