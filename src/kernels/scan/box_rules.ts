// From the numbers of a record to a half-open box. The scanners and the parsers both end here.
// Rules are words: the dimensions, the flags, each axis's kind, and then the reference's doubles.

const CONVERTS: i32 = 1, INTEGERS: i32 = 2, CLOSED: i32 = 4, MAXIMIZE: i32 = 8;
const SIZE: i32 = 1, EITHER: i32 = 2, POINT: i32 = 3;
/** A fault is one of these, plus eight times the slot of the number at fault. */
const INFINITE: i32 = 1, INVERTED: i32 = 2, INEXACT: i32 = 3, VANISHING: i32 = 4;

/** Turns the numbers at the address `box` into mins and maxes, in place. Returns 0, or a fault. */
export function completeBox(rules: i32, box: i32): i32 {
  const dimensions = load<i32>(rules), flags = load<i32>(rules, 4);
  if ((flags & CONVERTS) !== 0) return convert(rules, dimensions, flags, box);
  for (let axis = 0; axis < dimensions; axis++) {
    const low = load<f64>(box + 8 * axis), high = load<f64>(box + 8 * (dimensions + axis));
    if (!isSide(low, high)) return faultOf(low, high, axis, dimensions);
  }
  return 0;
}

function convert(rules: i32, dimensions: i32, flags: i32, box: i32): i32 {
  let dominates = true;
  for (let axis = 0; axis < dimensions; axis++) {
    const kind = load<i32>(rules + 4 * axis, 8),
      first = load<f64>(box + 8 * axis),
      upper = dimensions + axis;
    const second = load<f64>(
      kind === POINT ? rules + 8 + 4 * dimensions + 8 * axis : box + 8 * upper,
    );
    let low = first, high = kind === SIZE ? first + second : second;
    if (kind === POINT && ((flags & MAXIMIZE) !== 0 ? first < second : first > second)) {
      dominates = false;
    }
    if ((kind === EITHER || kind === POINT) && low > high) {
      low = second;
      high = first;
    }
    if (!isSide(low, high)) return faultOf(first, kind === SIZE ? high : second, axis, dimensions);
    if (kind === SIZE && low === high && second !== 0) return VANISHING + 8 * upper;
    if ((flags & INTEGERS) !== 0) {
      if (!isSafeInteger(first)) return INEXACT + 8 * axis;
      if (!isSafeInteger(second) || !isSafeInteger(high)) return INEXACT + 8 * upper;
    }
    store<f64>(box + 8 * axis, low);
    store<f64>(box + 8 * upper, (flags & CLOSED) !== 0 ? high + 1 : high);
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

function faultOf(first: f64, second: f64, axis: i32, dimensions: i32): i32 {
  if (!(abs<f64>(first) < Infinity)) return INFINITE + 8 * axis;
  return (abs<f64>(second) < Infinity ? INVERTED : INFINITE) + 8 * (dimensions + axis);
}
