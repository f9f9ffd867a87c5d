/// <reference path="../assemblyscript.d.ts" />
// The two passes that every box takes as it arrives: its type (the paper's Definition 2), and its
// size.
import {
  BLOCK,
  CLASS_OF,
  MOST_TYPES,
  NUMBERS,
  SURVEY,
  TABLE,
  TABLE_BITS,
  TYPE_ENTRIES,
  TYPES,
} from "./layout.ts";

export { BLOCK, BLOCK_COORDINATES, CLASS_OF, NUMBERS, SURVEY, TYPES } from "./layout.ts";

const TWO_TO_64: f64 = 18446744073709551616.0;
const BOUNDS: i32 = SURVEY + 24;

/** The number of types at `TYPES`. */
let known: i32 = 0;

export function forget(): void {
  if (known > 0) memory.fill(TABLE, 0, 2 << TABLE_BITS);
  known = 0;
}

/**
 * Makes room for a block's types, forgetting the earlier ones if it must. Returns how many it still
 * knows.
 */
export function makeRoom(count: i32, dimensions: i32): i32 {
  if (known + count > MOST_TYPES || (known + count) * dimensions > TYPE_ENTRIES) forget();
  return known;
}

/**
 * Gives each box the place of its type at `TYPES`, or -1 if it is flat. Returns how many types it
 * now knows.
 */
export function findTypes(count: i32, dimensions: i32): i32 {
  const toMax = 8 * dimensions;
  const typeBytes = 2 * dimensions;
  for (let box = 0, at = BLOCK; box < count; box++, at += toMax) {
    // The type is written where it would stay if it is new.
    const type = TYPES + typeBytes * known;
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
      store<i16>(to, exponent - 1023);
      tail = (tail >> 16) | (u64(exponent - 1023) << 48);
      hash = (rotl<i32>(hash, 11) + exponent) * -1640531535;
    }
    store<i32>(4 * box, isFlat ? -1 : placeOf(type, typeBytes, hash, tail), CLASS_OF);
  }
  return known;
}

/** From the bits, because a logarithm misrounds next to powers of two. */
function biasedExponent(x: f64): i32 {
  return i32(reinterpret<u64>(x) >> 52) & 0x7ff;
}

/** Open addressing. A slot holds a place plus one, in 16 bits. */
function placeOf(type: i32, typeBytes: i32, hash: i32, tail: u64): i32 {
  const unused = u64(max<i32>(0, 64 - 8 * typeBytes));
  let slot = hash >>> (32 - TABLE_BITS);
  while (true) {
    const place = i32(load<u16>(2 * slot, TABLE)) - 1;
    if (place < 0) {
      store<u16>(2 * slot, ++known, TABLE);
      return known - 1;
    }
    let difference = i32(
      (load<u64>(typeBytes * place + typeBytes, TYPES - 8) ^ tail) >> unused !== 0,
    );
    for (let offset = 0; offset < typeBytes - 8; offset += 2) {
      difference |= i32(load<u16>(type + offset)) ^
        i32(load<u16>(typeBytes * place + offset, TYPES));
    }
    if (difference === 0) return place;
    slot = (slot + 1) & ((1 << TABLE_BITS) - 1);
  }
}

/** Replaces the places by the caller's class numbers, and returns the number of flat boxes. */
export function numberClasses(count: i32): i32 {
  let flat = 0;
  for (let at = CLASS_OF; at < CLASS_OF + 4 * count; at += 4) {
    const place = load<i32>(at);
    if (place < 0) flat++;
    else store<i32>(at, load<i32>(4 * place, NUMBERS));
  }
  return flat;
}

/**
 * Adds solid boxes to the survey. The sum becomes NaN if a product of sides is not between `tiny`
 * and `huge`.
 */
export function survey(count: i32, dimensions: i32, tiny: f64, huge: f64): void {
  const toMax = 8 * dimensions;
  let largest = load<f64>(SURVEY);
  let sum = load<f64>(SURVEY, 8);
  let shortest = load<f64>(SURVEY, 16);
  for (let box = BLOCK; box < BLOCK + 2 * toMax * count; box += 2 * toMax) {
    let volume: f64 = 1;
    for (let axis = 0; axis < toMax; axis += 8) {
      const low = load<f64>(box + axis);
      const high = load<f64>(box + toMax + axis);
      volume *= high - low;
      if (high - low < shortest) shortest = high - low;
      if (volume <= tiny || volume >= huge) sum = NaN;
      if (low < load<f64>(axis, BOUNDS)) store<f64>(axis, low, BOUNDS);
      if (high > load<f64>(toMax + axis, BOUNDS)) store<f64>(toMax + axis, high, BOUNDS);
    }
    if (volume > largest) largest = volume;
    sum += volume;
  }
  store<f64>(SURVEY, largest);
  store<f64>(SURVEY, sum, 8);
  store<f64>(SURVEY, shortest, 16);
}
