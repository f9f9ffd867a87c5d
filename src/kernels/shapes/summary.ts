// The one pass that every box takes as it arrives: its type (the paper's Definition 2), its volume,
// and what the checks on the input need. All state lies in memory, at the address `area`, because
// one thread may summarize and another use the result.

import {
  BOUNDS,
  BOX_COUNT,
  CLASS_NUMBERS,
  FLAT,
  FLAT_COUNT,
  LARGEST,
  MAX_TYPE_ENTRIES,
  MAX_TYPES,
  PLACES,
  SHORTEST,
  SUM,
  TABLE_BITS,
  TOTALS,
  TYPE_COUNT,
  TYPE_TABLE,
  TYPED_COUNT,
  TYPES,
  UNNUMBERED,
  VOLUMES,
} from "./layout.ts";

const TWO_TO_64: f64 = 18446744073709551616.0;
/** 2^-500 and 2^500: products between them are safe from underflow and overflow. */
const TINY: f64 = 3.054936363499605e-151;
const HUGE: f64 = 3.273390607896142e150;
const EXPONENT_BIAS: i32 = 1023;
/** 2^32 over the golden ratio, whose multiples spread evenly. */
const GOLDEN: i32 = -1640531535;

/** Summarizes the boxes at the address `coords`. A volume that is not safe as a double is NaN. */
export function summarize(
  area: i32,
  coords: i32,
  count: i32,
  dimensions: i32,
  findsTypes: bool,
): void {
  store<i32>(area, count, BOX_COUNT);
  store<i32>(area, 0, TYPED_COUNT);
  if (count === 0) return;
  measureBoxes(area, coords, count, dimensions);
  measureColumns(area, coords, count, dimensions);
  if (findsTypes) findTypes(area, coords, count, dimensions);
}

function measureBoxes(area: i32, coords: i32, count: i32, dimensions: i32): void {
  const toMax = 8 * dimensions;
  let largest: f64 = 0;
  let shortest: f64 = Infinity;
  let sum: f64 = 0;
  for (let box = 0, at = coords; box < count; box++, at += toMax) {
    let volume: f64 = 1;
    for (const end = at + toMax; at < end; at += 8) {
      const side = load<f64>(at + toMax) - load<f64>(at);
      volume *= side;
      if (side < shortest) shortest = side;
      if (volume <= TINY || volume >= HUGE) volume = NaN;
    }
    if (volume > largest) largest = volume;
    sum += volume;
    store<f64>(area + 8 * box, volume, VOLUMES);
  }
  store<f64>(area, largest, LARGEST);
  store<f64>(area, shortest, SHORTEST);
  store<f64>(area, sum, SUM);
}

/** The mins' least values, the maxes' greatest, and the sums of all, two coordinates at a time. */
function measureColumns(area: i32, coords: i32, count: i32, dimensions: i32): void {
  const stride = 16 * dimensions;
  const end = coords + stride * count;
  for (let slot = 0; slot < 2 * dimensions; slot += 2) {
    let least = f64x2.splat(Infinity);
    let greatest = f64x2.splat(-Infinity);
    let total = f64x2.splat(0);
    for (let at = coords + 8 * slot; at < end; at += stride) {
      const pair = load<v128>(at);
      least = f64x2.pmin(least, pair);
      greatest = f64x2.pmax(greatest, pair);
      total = f64x2.add(total, pair);
    }
    const to = area + 8 * slot;
    store<f64>(to, f64x2.extract_lane(slot < dimensions ? least : greatest, 0), BOUNDS);
    store<f64>(to, f64x2.extract_lane(slot + 1 < dimensions ? least : greatest, 1), BOUNDS + 8);
    store<v128>(to, total, TOTALS);
  }
}

/** Gives each box the place of its type. It stops early if the table of types is full. */
function findTypes(area: i32, coords: i32, count: i32, dimensions: i32): void {
  const toMax = 8 * dimensions;
  const typeBytes = 2 * dimensions;
  const capacity = min<i32>(MAX_TYPES, MAX_TYPE_ENTRIES / dimensions);
  let known = load<i32>(area, TYPE_COUNT);
  if (2 * known > capacity || known < 0) {
    memory.fill(area + TYPE_TABLE, 0, 2 << TABLE_BITS);
    known = 0;
  }
  let flat = 0;
  let box = 0;
  for (let at = coords; box < count && known < capacity; box++, at += toMax) {
    // The type is written where it would stay if it is new.
    const type = area + TYPES + typeBytes * known;
    let hash = 0;
    let isFlat = false;
    // Its last four axes. Reading back what was just written in parts would stall.
    let tail: u64 = 0;
    for (let to = type; to < type + typeBytes; to += 2, at += 8) {
      const side = load<f64>(at + toMax) - load<f64>(at);
      let exponent = biasedExponent(side);
      if (exponent === 0) {
        if (side === 0) isFlat = true;
        exponent = biasedExponent(side * TWO_TO_64) - 64;
      }
      store<i16>(to, exponent - EXPONENT_BIAS);
      tail = (tail >> 16) | (u64(exponent - EXPONENT_BIAS) << 48);
      hash = (rotl<i32>(hash, 11) + exponent) * GOLDEN;
    }
    const place = isFlat ? FLAT : placeOf(area, known, typeBytes, hash, tail);
    if (place === known) store<i32>(area + 4 * known++, UNNUMBERED, CLASS_NUMBERS);
    store<i32>(area + 4 * box, place, PLACES);
    flat += i32(isFlat);
  }
  store<i32>(area, known, TYPE_COUNT);
  store<i32>(area, box, TYPED_COUNT);
  store<i32>(area, flat, FLAT_COUNT);
}

/** From the bits, because a logarithm misrounds next to powers of two. */
function biasedExponent(x: f64): i32 {
  return i32(reinterpret<u64>(x) >> 52) & 0x7ff;
}

/**
 * The place of the type that was just written at the place `fresh`; that place if it is new. The
 * table uses open addressing, and a slot holds a place plus one, in 16 bits.
 */
function placeOf(area: i32, fresh: i32, typeBytes: i32, hash: i32, tail: u64): i32 {
  const unused = u64(max<i32>(0, 64 - 8 * typeBytes));
  const type = area + typeBytes * fresh;
  let slot = hash >>> (32 - TABLE_BITS);
  while (true) {
    const place = i32(load<u16>(area + 2 * slot, TYPE_TABLE)) - 1;
    if (place < 0) {
      store<u16>(area + 2 * slot, fresh + 1, TYPE_TABLE);
      return fresh;
    }
    const other = area + typeBytes * place;
    let difference = i32((load<u64>(other + typeBytes, TYPES - 8) ^ tail) >> unused !== 0);
    for (let offset = 0; offset < typeBytes - 8; offset += 2) {
      difference |= i32(load<u16>(type + offset, TYPES)) ^ i32(load<u16>(other + offset, TYPES));
    }
    if (difference === 0) return place;
    slot = (slot + 1) & ((1 << TABLE_BITS) - 1);
  }
}

/**
 * Replaces places by class numbers from `box` on. Returns the first box whose type has none yet.
 */
export function numberClasses(area: i32, box: i32): i32 {
  for (const count = load<i32>(area, BOX_COUNT); box < count; box++) {
    const place = load<i32>(area + 4 * box, PLACES);
    if (place === FLAT) continue;
    const number = load<i32>(area + 4 * place, CLASS_NUMBERS);
    if (number === UNNUMBERED) break;
    store<i32>(area + 4 * box, number, PLACES);
  }
  return box;
}

/** Adds the volumes one by one, so that a sum does not depend on where the batches were cut. */
export function addVolumes(area: i32, sum: f64): f64 {
  const end = area + 8 * load<i32>(area, BOX_COUNT);
  for (let at = area; at < end; at += 8) sum += load<f64>(at, VOLUMES);
  return sum;
}
