// Passes over the boxes of a cell, each clipped to it.
import {
  bounds,
  boxBytes,
  COUNT,
  counts,
  half,
  hasCorner,
  REACH,
  sides,
  terms,
  toList,
} from "./layout.ts";

/** Set by `findLargest`. */
export let largestVolume: f64 = 0;
export let volumeSum: f64 = 0;

function product(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) * f64x2.extract_lane(pair, 1);
}

/** The volume of a reach of two halves. */
export function volumeOf(reach: i32): f64 {
  const toMins = half;
  let volume = f64x2.splat(1);
  for (let at = reach; at < reach + toMins; at += 16) {
    volume = f64x2.mul(volume, f64x2.add(load<v128>(at), load<v128>(at + toMins)));
  }
  return product(volume);
}

/** The volume of the part of a box within a reach. */
export function volumeWithin(box: i32, reach: i32): f64 {
  const toMins = half;
  // Boxes with a shared corner reach as far there as any cell does.
  const mins = (hasCorner ? reach : box) + toMins;
  let volume = f64x2.splat(1);
  let face = 0;
  do {
    const high = f64x2.pmin(load<v128>(box + face), load<v128>(reach + face));
    const low = f64x2.pmin(load<v128>(mins + face), load<v128>(reach + toMins + face));
    volume = f64x2.mul(volume, f64x2.add(high, low));
    face += 16;
  } while (face < toMins);
  return product(volume);
}

/** The box with the most volume in the cell. */
export function findLargest(cell: i32): i32 {
  const list = cell + toList;
  const end = list + 4 * load<i32>(cell, COUNT);
  let best = load<i32>(list);
  let largest: f64 = 0;
  let sum: f64 = 0;
  for (let entry = list; entry < end; entry += 4) {
    const box = load<i32>(entry);
    const volume = volumeWithin(box, cell + REACH);
    // Volumes are ordered as their bits are, and those are chosen between without a branch.
    const isLarger = reinterpret<i64>(volume) > reinterpret<i64>(largest);
    best = select<i32>(box, best, isLarger);
    largest = reinterpret<f64>(
      select<i64>(reinterpret<i64>(volume), reinterpret<i64>(largest), isLarger),
    );
    sum += volume;
  }
  largestVolume = largest;
  volumeSum = sum;
  return best;
}

/** Writes the boxes' bounding box to `bounds`, and the sums of their sides to `sides`. */
export function findBounds(cell: i32): void {
  const list = cell + toList;
  const end = list + 4 * load<i32>(cell, COUNT);
  const toMins = half;
  for (let face = 0; face < toMins; face += 16) {
    const highLimit = load<v128>(cell + face, REACH);
    const lowLimit = load<v128>(cell + toMins + face, REACH);
    let highest = f64x2.splat(-Infinity);
    let lowest = highest;
    let sum = f64x2.splat(0);
    for (let entry = list; entry < end; entry += 4) {
      const at = load<i32>(entry) + face;
      const high = f64x2.pmin(load<v128>(at), highLimit);
      const low = hasCorner ? lowLimit : f64x2.pmin(load<v128>(at + toMins), lowLimit);
      highest = f64x2.pmax(highest, high);
      lowest = f64x2.pmax(lowest, low);
      sum = f64x2.add(sum, f64x2.add(high, low));
    }
    store<v128>(bounds + face, highest);
    store<v128>(bounds + toMins + face, lowest);
    store<v128>(sides + face, sum);
  }
}

/** Writes to `counts`, in 64 bits a face, how many boxes reach beyond the pivot there. */
export function countBeyond(cell: i32, pivot: i32): void {
  const list = cell + toList;
  const end = list + 4 * load<i32>(cell, COUNT);
  for (let face = 0; face < boxBytes; face += 16) {
    const reach = load<v128>(pivot + face);
    let beyond = i64x2.splat(0);
    for (let entry = list; entry < end; entry += 4) {
      beyond = i64x2.sub(beyond, f64x2.gt(load<v128>(load<i32>(entry) + face), reach));
    }
    store<v128>(counts + face, beyond);
  }
}

/** Set by `unionOfFew`: the intersections that it tried. */
export let termsTried: i32 = 0;

/**
 * By inclusion and exclusion, for at most log2(MAX_TERMS) boxes. No term exceeds the union, so
 * cancelling costs no more bits than there are boxes. A term is a reach and then its sign.
 */
export function unionOfFew(cell: i32): f64 {
  const list = cell + toList;
  const end = list + 4 * load<i32>(cell, COUNT);
  const toMins = half;
  const toSign = boxBytes;
  const termBytes = toSign + 16;
  const zero = f64x2.splat(0);
  // The cell itself is the first term, which every box is clipped to.
  for (let face = 0; face < toSign; face += 16) {
    store<v128>(terms + face, load<v128>(cell + face, REACH));
  }
  store<f64>(terms + toSign, -1);
  let top = terms + termBytes;
  let sum: f64 = 0;
  let tried = 0;
  for (let entry = list; entry < end; entry += 4) {
    const box = load<i32>(entry);
    const earlier = top;
    for (let term = terms; term < earlier; term += termBytes) {
      let volume = f64x2.splat(1);
      let face = 0;
      do {
        const high = f64x2.pmin(load<v128>(box + face), load<v128>(term + face));
        let low = load<v128>(cell + toMins + face, REACH);
        store<v128>(top + face, high);
        if (!hasCorner) {
          low = f64x2.pmin(load<v128>(box + toMins + face), load<v128>(term + toMins + face));
          store<v128>(top + toMins + face, low);
        }
        volume = f64x2.mul(volume, f64x2.pmax(f64x2.add(high, low), zero));
        face += 16;
      } while (face < toMins);
      const sign = -load<f64>(term + toSign);
      const size = product(volume);
      sum += sign * size;
      store<f64>(top + toSign, sign);
      top += termBytes & -i32(size > 0);
      tried++;
    }
  }
  termsTried = tried;
  return sum;
}
