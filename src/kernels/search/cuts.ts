// Where to cut.
import { spanningCount } from "./prune.ts";
import { dimensions, pointBytes, toMax } from "./state.ts";

/** Enough probes for a fair cut, and few beside a list's length. */
const BOX_PROBES: i32 = 32;
const POINT_PROBES: i32 = 15;
/** The address where the points' probes are sorted. */
const PROBES: i32 = 2048;

/** Set by `bestAxis`: whether more than three quarters of the boxes cross even that median. */
export let isUseless: bool = false;

/**
 * The axis whose median cuts the fewest of some evenly spaced boxes. After pruning, never one that
 * all boxes span.
 */
export function bestAxis(first: i32, last: i32, start: i32, end: i32, isPruned: bool): i32 {
  const step = (end - start) / (4 * BOX_PROBES) * 4;
  let best = 0;
  let fewest = BOX_PROBES + 1;
  // Starting from another axis each time spreads ties over all of them.
  for (let turn = 0; turn < dimensions && fewest > 0; turn++) {
    const axis = 8 * (((last - first) / pointBytes + turn) % dimensions);
    if (isPruned && spanningCount(axis) === (end - start) >> 2) continue;
    const cut = median(axis, first, last);
    let crossing = 0;
    for (let probe = 0; probe < BOX_PROBES; probe++) {
      const side = load<i32>(start + probe * step) + axis;
      crossing += i32(load<f64>(side) < cut) & i32(load<f64>(side + toMax) > cut);
    }
    if (crossing >= fewest) continue;
    best = axis;
    fewest = crossing;
  }
  isUseless = 4 * fewest > 3 * BOX_PROBES;
  return best;
}

/** The median coordinate of some evenly spaced points. */
export function median(axis: i32, first: i32, last: i32): f64 {
  const step = (last - first) / (pointBytes * POINT_PROBES) * pointBytes;
  for (let probe = 0; probe < POINT_PROBES; probe++) {
    const x = load<f64>(first + probe * step + axis);
    let to = PROBES + 8 * probe;
    for (; to > PROBES && load<f64>(to - 8) > x; to -= 8) store<f64>(to, load<f64>(to - 8));
    store<f64>(to, x);
  }
  return load<f64>(PROBES + 8 * (POINT_PROBES >> 1));
}

/** The least of the points' coordinates that is above `x`. */
export function nextAbove(axis: i32, x: f64, first: i32, last: i32): f64 {
  let next: f64 = Infinity;
  for (let point = first; point < last; point += pointBytes) {
    const other = load<f64>(point + axis);
    if (other > x && other < next) next = other;
  }
  return next;
}

/** Moves the points below `cut` to the front, and returns where the others begin. */
export function splitPoints(axis: i32, cut: f64, first: i32, last: i32): i32 {
  const step = pointBytes;
  let middle = first;
  for (let point = first; point < last; point += step) {
    const isBelow = i32(load<f64>(point + axis) < cut);
    for (let offset = 0; offset < step; offset += 16) {
      const part = load<v128>(point + offset);
      store<v128>(point + offset, load<v128>(middle + offset));
      store<v128>(middle + offset, part);
    }
    middle += step & -isBelow;
  }
  return middle;
}
