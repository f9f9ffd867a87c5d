// Decimal text to the nearest double, bit for bit as `Number(text)` gives it.
import { byteAt, isDigit, LOWER_E, MINUS, PLUS, POINT, POWERS, TEXT, ZERO } from "./layout.ts";
import { JSON_GRAMMAR } from "./opcodes.ts";

/** Within this, both halves of a wide product stay normal doubles. */
const MAX_EXPONENT: i32 = 270;
/** 10^e stands at `ONE + 16 * e`. */
const ONE: i32 = POWERS + 16 * MAX_EXPONENT;
/** 2^-90: a bound on the relative error of the wide arithmetic, the table's included. */
const DOUBT: f64 = 8.077935669463161e-28;

/**
 * Set by `readLongDigits`: what the digits beyond the nineteenth add, below 1, and how many those
 * are.
 */
let excess: f64 = 0;
let excessDigits: i32 = 0;

/**
 * Stores the number at `at` and returns where it ends. Returns -1 if none stands there, and also
 * for the rare number that is not certain here: its record then goes to the parser.
 */
export function scanNumber(at: i32, mark: i32, address: i32): i32 {
  let byte = byteAt(at);
  const isNegative = byte === MINUS;
  const isJson = mark === JSON_GRAMMAR;
  at += i32(isNegative) | (i32(byte === PLUS) & i32(!isJson));
  const first = at;
  let digits: u64 = 0;
  let exponent = 0;
  // A long whole part, such as a position on a chromosome, has up to eight digits read at once.
  if (isDigit(byteAt(at + 1))) {
    const eight = load<u64>(at, TEXT) - 0x3030303030303030;
    const bits = ctz<u64>((eight | (eight + 0x7676767676767676)) & 0x8080808080808080) & 0x78;
    if (bits !== 0) digits = valueOfEight(eight << (64 - bits));
    at += i32(bits >> 3);
  }
  for (byte = byteAt(at); isDigit(byte); byte = byteAt(at)) {
    digits = 10 * digits + u64(byte - ZERO);
    at++;
  }
  let count = at - first;
  if (count !== 1 && isJson && (count === 0 || byteAt(first) === ZERO)) return -1;

  if (byte === select<i32>(POINT, mark, isJson)) {
    const fraction = ++at;
    for (;; at += 8) {
      const eight = load<u64>(at, TEXT) - 0x3030303030303030;
      if (((eight | (eight + 0x7676767676767676)) & 0x8080808080808080) !== 0) break;
      digits = 100000000 * digits + valueOfEight(eight);
    }
    for (byte = byteAt(at); isDigit(byte); byte = byteAt(at)) {
      digits = 10 * digits + u64(byte - ZERO);
      at++;
    }
    if (at === fraction && isJson) return -1;
    exponent = fraction - at;
    count -= exponent;
  }

  let value: f64;
  if (u32(count - 1) < 15 && (byte | 32) !== LOWER_E) {
    // Both operands are exact, so the division rounds correctly (Clinger).
    value = f64(i64(digits)) / load<f64>(ONE - 16 * exponent);
  } else {
    if (count === 0) return -1;
    excess = 0;
    if (count > 19) {
      digits = readLongDigits(first, at);
      exponent += excessDigits;
    }
    if ((byte | 32) === LOWER_E) {
      const sign = byteAt(++at);
      if (sign === MINUS || sign === PLUS) at++;
      const start = at;
      let written = 0;
      for (byte = byteAt(at); isDigit(byte); byte = byteAt(at)) {
        written = 10 * written + byte - ZERO;
        at++;
      }
      if (at === start || at - start > 8) return -1;
      exponent += sign === MINUS ? -written : written;
    }
    value = wideValue(digits, exponent);
    if (value < 0) return -1;
  }
  store<f64>(address, value * f64(1 - 2 * i32(isNegative)));
  return at;
}

/** Of a digit in each byte, the first in the lowest. It joins pairs, fours and halves. */
export function valueOfEight(eight: u64): u64 {
  eight = (10 * eight + (eight >> 8)) & 0x00ff00ff00ff00ff;
  eight = (100 * eight + (eight >> 16)) & 0x0000ffff0000ffff;
  return (10000 * eight + (eight >> 32)) & 0xffffffff;
}

/** The first nineteen significant digits from `at` up to `end`. */
function readLongDigits(at: i32, end: i32): u64 {
  let digits: u64 = 0;
  let worth: f64 = 1;
  excessDigits = 0;
  for (; at < end; at++) {
    const byte = byteAt(at);
    if (!isDigit(byte)) continue;
    if (digits < 1000000000000000000) {
      digits = 10 * digits + u64(byte - ZERO);
    } else if (excessDigits++ < 20) {
      worth *= 0.1;
      excess += worth * f64(byte - ZERO);
    }
  }
  return digits;
}

/**
 * (digits + excess) * 10^exponent in double-double arithmetic; -1 if it lies too near the middle of
 * two doubles.
 */
function wideValue(digits: u64, exponent: i32): f64 {
  if (abs<i32>(exponent) > MAX_EXPONENT) return -1;
  // Two parts that doubles hold exactly.
  const upper = 4294967296.0 * f64(i64(digits >> 32));
  const lower = f64(i64(digits & 0xffffffff));
  const high = upper + lower;
  if (exponent === 0 && excess === 0) return high;
  const low = lower - (high - upper) + excess;
  const power = load<f64>(ONE + 16 * exponent);
  const product = high * power;
  const doubt = product * DOUBT;
  const error = productError(high, power, product) +
    (high * load<f64>(ONE + 16 * exponent, 8) + low * power);
  const value = product + (error + doubt);
  return value === product + (error - doubt) ? value : -1;
}

/** What rounding took from `product = first * second` (Dekker). */
function productError(first: f64, second: f64, product: f64): f64 {
  const firstSpread = 134217729 * first;
  const firstHigh = firstSpread - (firstSpread - first);
  const firstLow = first - firstHigh;
  const secondSpread = 134217729 * second;
  const high = secondSpread - (secondSpread - second);
  const low = second - high;
  return firstHigh * high - product + firstHigh * low + firstLow * high + firstLow * low;
}

/** Each step errs by less than 2^-103, so all entries are good to 2^-94. */
export function fillPowers(): void {
  storePower(0, 1, 0);
  for (let exponent = 0; exponent < MAX_EXPONENT; exponent++) {
    const large = load<f64>(ONE + 16 * exponent);
    const product = 10 * large;
    storePower(
      exponent + 1,
      product,
      productError(large, 10, product) + 10 * load<f64>(ONE + 16 * exponent, 8),
    );
    const small = load<f64>(ONE - 16 * exponent);
    const quotient = small / 10;
    const back = 10 * quotient;
    const remainder = small - back - productError(quotient, 10, back) +
      load<f64>(ONE - 16 * exponent, 8);
    storePower(-exponent - 1, quotient, remainder / 10);
  }
}

function storePower(exponent: i32, high: f64, low: f64): void {
  store<f64>(ONE + 16 * exponent, high + low);
  store<f64>(ONE + 16 * exponent, low - (high + low - high), 8);
}
