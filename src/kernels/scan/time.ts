// ISO 8601 dates and timestamps, and H:MM:SS, in seconds. The rarer spellings are left to
// `input/meaning/times.ts`, which gives the same bits.
import { byteAt, COLON, isDigit, MINUS, PLUS, POINT, SPACE, ZERO } from "./layout.ts";

/** The kinds of value, in the order of `VALUE_KINDS`. */
export const NUMBER: i32 = 0;
const CLOCK: i32 = 1;
const ZONED: i32 = 3;

const UPPER_T: i32 = 84;
const UPPER_Z: i32 = 90;
/** Up to here, a fraction's digits and their power of ten are exact doubles. */
const MOST_DECIMALS: i32 = 15;
/** From 1 March of the year 0 to 1 January 1970. */
const DAYS_TO_EPOCH: i32 = 719468;

/** Stores the time that fills the text from `at` up to `end`, if it is one of this kind. */
export function scanTime(at: i32, end: i32, kind: i32, address: i32): bool {
  let seconds: f64 = 0;
  let hours = 0;
  if (kind === CLOCK) {
    const first = at;
    for (; isDigit(byteAt(at)) && at < first + 5; at++) hours = 10 * hours + byteAt(at) - ZERO;
    if (at === first) return false;
  } else {
    if (end - at < 10 || !isDate(at)) return false;
    seconds = 86400 * f64(daysOf(at));
    if (at + 10 === end) {
      store<f64>(address, seconds);
      return kind !== ZONED;
    }
    if (end - at < 16 || (byteAt(at + 10) !== UPPER_T && byteAt(at + 10) !== SPACE)) return false;
    hours = pairBelow(at + 11, 24);
    at += 13;
  }
  const minutes = byteAt(at) === COLON ? pairBelow(at + 1, 60) : -1;
  if (hours < 0 || minutes < 0) return false;
  seconds += f64(3600 * hours + 60 * minutes);
  at += 3;

  let digits: f64 = 0;
  let scale: f64 = 1;
  if (byteAt(at) === COLON) {
    const whole = pairBelow(at + 1, 60);
    if (whole < 0) return false;
    seconds += f64(whole);
    at += 3;
    if (byteAt(at) === POINT && isDigit(byteAt(at + 1))) {
      const last = at + MOST_DECIMALS;
      for (at++; isDigit(byteAt(at)) && at <= last; at++) {
        digits = 10 * digits + f64(byteAt(at) - ZERO);
        scale *= 10;
      }
    }
  } else if (kind === CLOCK) {
    return false;
  }
  if (kind === ZONED) seconds -= offsetOf(at, end);
  else if (at !== end) return false;
  store<f64>(address, seconds + digits / scale);
  return abs<f64>(seconds) < Infinity;
}

/** The seconds of Z, +HH, +HHMM or +HH:MM; else NaN. */
function offsetOf(at: i32, end: i32): f64 {
  const sign = byteAt(at);
  const length = end - at;
  if (sign === UPPER_Z && length === 1) return 0;
  if (sign !== PLUS && sign !== MINUS) return NaN;
  const hasMinutes = length === 5 || (length === 6 && byteAt(at + 3) === COLON);
  if (!hasMinutes && length !== 3) return NaN;
  const hours = pairBelow(at + 1, 24);
  const minutes = hasMinutes ? pairBelow(end - 2, 60) : 0;
  if (hours < 0 || minutes < 0) return NaN;
  return f64((sign === MINUS ? -60 : 60) * (60 * hours + minutes));
}

/** The number of two digits, or -1 if they are none or it is too large. */
function pairBelow(at: i32, limit: i32): i32 {
  const value = 10 * (byteAt(at) - ZERO) + byteAt(at + 1) - ZERO;
  return isDigit(byteAt(at)) && isDigit(byteAt(at + 1)) && value < limit ? value : -1;
}

function yearOf(at: i32): i32 {
  return 100 * pairBelow(at, 100) + pairBelow(at + 2, 100);
}

function isDate(at: i32): bool {
  if (byteAt(at + 4) !== MINUS || byteAt(at + 7) !== MINUS) return false;
  if (pairBelow(at, 100) < 1 || pairBelow(at + 2, 100) < 0) return false;
  const month = pairBelow(at + 5, 13);
  const day = pairBelow(at + 8, 32);
  if (month < 1 || day < 1) return false;
  // The long months are the odd ones up to July, and the even ones after it.
  if (month !== 2) return day <= 30 + ((month + (month >> 3)) & 1);
  const year = yearOf(at);
  return day <= 28 + i32(year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0));
}

/** Since 1970. Years are counted from March, so that a leap day is a year's last. */
function daysOf(at: i32): i32 {
  const month = pairBelow(at + 5, 13);
  const year = yearOf(at) - i32(month < 3);
  const dayOfYear = (153 * ((month + 9) % 12) + 2) / 5 + pairBelow(at + 8, 32) - 1;
  return 365 * year + year / 4 - year / 100 + year / 400 + dayOfYear - DAYS_TO_EPOCH;
}
