// From the numbers of a record to a half-open box. The scanner and the parsers both end here.
// Rules are words: the dimensions, the flags, each axis's kind, and then the reference's doubles.
import {
  AxisCode,
  FAULT_SLOT,
  FaultCode,
  MAX_LATITUDE,
  MAX_LONGITUDE,
  RuleFlag,
  SECONDS_A_DAY,
} from "./opcodes.ts";

/** Turns the numbers at the address `box` into mins and maxes, in place. Returns 0, or a fault. */
export function completeBox(rules: i32, box: i32): i32 {
  const dimensions = load<i32>(rules);
  const flags = load<i32>(rules, 4);
  if ((flags & RuleFlag.converts) !== 0) {
    if (load<i32>(rules, 8) >= AxisCode.minimised) {
      return spanToReference(rules, dimensions, flags, box);
    }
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
  const origin: f64 = (flags & RuleFlag.oneBased) !== 0 ? 1 : 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const kind = load<i32>(rules + 4 * axis, 8);
    const upper = dimensions + axis;
    const first = load<f64>(box + 8 * axis);
    const second = load<f64>(box + 8 * upper);
    let low = first;
    let high = second;
    if (kind === AxisCode.size) {
      low = first - origin;
      high = low + second;
    } else if (kind === AxisCode.centre) {
      low = first - second / 2;
      high = first + second / 2;
    } else if (kind === AxisCode.overnight && high < low) {
      high += SECONDS_A_DAY;
    }
    if (low > high && (kind === AxisCode.either || (flags & RuleFlag.unordered) !== 0)) {
      const lesser = high;
      high = low;
      low = lesser;
    }
    const isSized = kind === AxisCode.size || kind === AxisCode.centre;
    if (!isSized) low -= origin;
    if ((flags & RuleFlag.nonnegative) !== 0 && low < 0 && low > -Infinity) {
      return FaultCode.negative + FAULT_SLOT * axis;
    }
    if ((flags & RuleFlag.globe) !== 0 && axis < 2) {
      const maximum = f64(axis === 0 ? MAX_LONGITUDE : MAX_LATITUDE);
      if (abs<f64>(low) > maximum) return FaultCode.offGlobe + FAULT_SLOT * axis;
      if (abs<f64>(high) > maximum) return FaultCode.offGlobe + FAULT_SLOT * upper;
    }
    const isOpen = (flags & RuleFlag.open) !== 0 && low < high;
    if (!isSide(low, high) && !isOpen) return faultOf(low, high, axis, dimensions);
    if (isSized && low === high && second !== 0) return FaultCode.vanishing + FAULT_SLOT * upper;
    if ((flags & RuleFlag.integers) !== 0) {
      if (!isCountable(kind === AxisCode.centre ? low : first)) {
        return FaultCode.inexact + FAULT_SLOT * axis;
      }
      if (!isCountable(second) || !isCountable(high)) return FaultCode.inexact + FAULT_SLOT * upper;
    }
    store<f64>(box + 8 * axis, low);
    store<f64>(box + 8 * upper, (flags & RuleFlag.closed) !== 0 ? high + 1 : high);
  }
  return 0;
}

/** A reference of NaN is not known yet, and leaves the point as it is. */
function spanToReference(rules: i32, dimensions: i32, flags: i32, box: i32): i32 {
  const reference = rules + 8 + 4 * dimensions;
  let dominates = true;
  for (let axis = 0; axis < dimensions; axis++) {
    const isMaximised = load<i32>(rules + 4 * axis, 8) === AxisCode.maximised;
    const corner = load<f64>(reference + 8 * axis);
    let point = load<f64>(box + 8 * axis);
    if (point !== (isMaximised ? -Infinity : Infinity)) {
      if (!(abs<f64>(point) < Infinity)) return FaultCode.infinite + FAULT_SLOT * axis;
      if ((flags & RuleFlag.integers) !== 0 && !isSafeInteger(point)) {
        return FaultCode.inexact + FAULT_SLOT * axis;
      }
    }
    if (corner !== corner) continue;
    if (isMaximised ? point < corner : point > corner) dominates = false;
    if (abs<f64>(point) === Infinity) point = corner;
    const high = point > corner ? point : corner;
    store<f64>(box + 8 * axis, point > corner ? corner : point);
    store<f64>(box + 8 * (dimensions + axis), (flags & RuleFlag.closed) !== 0 ? high + 1 : high);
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
  if (!(abs<f64>(low) < Infinity)) return FaultCode.infinite + FAULT_SLOT * axis;
  return (abs<f64>(high) < Infinity ? FaultCode.inverted : FaultCode.infinite) +
    FAULT_SLOT * (dimensions + axis);
}
