// The steps that read a span as a number or a time. Their first arguments are the same: the sum of
// the spellings of a time (0 for a number), the order of a date, and the decimal marks outside and
// inside quotes.
import {
  byteAt,
  CLOSE_ARRAY,
  CLOSE_BRACKET,
  COMMA,
  isDigit,
  LOWER_A,
  markSpan,
  MINUS,
  OPEN_ARRAY,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  SCRATCH,
  SPACE,
  TEXT,
} from "./layout.ts";
import { scanNumber } from "./number.ts";
import { Outcome, SECONDS_A_DAY } from "./opcodes.ts";
import { afterSpaces, end, equals, isQuoted, isVisible, LENGTH, start } from "./spans.ts";
import { scanTime } from "./time.ts";

const SPELLINGS: i32 = 12;
const DATE_ORDER: i32 = 16;
const PLAIN_MARK: i32 = 20;
const QUOTED_MARK: i32 = 24;

const SLOT: i32 = 28;
const MAY_BE_INFINITE: i32 = 32;
const TIMES: i32 = 36;
const OVER: i32 = 44;
const OPEN_TEXT: i32 = 52;
const OPEN_DATE: i32 = 32;

const PASSING_ORDERS: i32 = 28;
const IF_NO_VALUE: i32 = 32;
const BOUND: i32 = 36;

const FIRST_TARGET: i32 = 12;
const ELEMENTS: i32 = 16;

const LOWER_I: i32 = 105;
/** "infinity" as two little-endian words, and the bits that make four letters small. */
const INFI: i32 = 0x69666e69;
const NITY: i32 = 0x7974696e;
const SMALL: i32 = 0x20202020;

export function scanValue(step: i32, address: i32): bool {
  if (start === end) return false;
  const spellings = load<i32>(step, SPELLINGS);
  if (spellings === 0) {
    const mark = isQuoted ? load<i32>(step, QUOTED_MARK) : load<i32>(step, PLAIN_MARK);
    return scanNumber(start, mark, address) === end;
  }
  const spelling = scanTime(start, end, load<i32>(step, DATE_ORDER), address);
  return (spelling & spellings) !== 0 && abs<f64>(load<f64>(address)) < Infinity;
}

/** "inf" or "infinity" in any case, perhaps with a sign; else 0. */
function infinityOfSpan(): f64 {
  const sign = byteAt(start);
  const at = start + i32(sign === MINUS || sign === PLUS);
  const word = load<i32>(at, TEXT) | SMALL;
  const isShort = end - at === 3 && (word ^ INFI) << 8 === 0;
  const isLong = end - at === 8 && word === INFI && (load<i32>(at, TEXT + 4) | SMALL) === NITY;
  if (!isShort && !isLong) return 0;
  return sign === MINUS ? -Infinity : Infinity;
}

/**
 * Further arguments: the slot, whether it may be infinite, two doubles to multiply and to divide
 * by, and perhaps the text of an open end.
 */
export function coordinate(step: i32, box: i32): i32 {
  const address = box + 8 * load<i32>(step, SLOT);
  if (scanValue(step, address)) {
    store<f64>(address, load<f64>(address) * load<f64>(step, TIMES) / load<f64>(step, OVER));
    return Outcome.kept;
  }
  if (load<i32>(step, MAY_BE_INFINITE) === 0) return Outcome.unsure;
  const isOpen = load<i32>(step, LENGTH) > OPEN_TEXT && equals(step + OPEN_TEXT);
  const value = isOpen ? Infinity : infinityOfSpan();
  store<f64>(address, value);
  return value === 0 ? Outcome.unsure : Outcome.kept;
}

/**
 * Adds a day to the clock time in a slot. Further arguments: the slot, and perhaps the text that
 * the date of an open end must have.
 */
export function addDate(step: i32, box: i32): i32 {
  const address = box + 8 * load<i32>(step, SLOT);
  if (abs<f64>(load<f64>(address)) === Infinity) {
    return load<i32>(step, LENGTH) === OPEN_DATE || equals(step + OPEN_DATE)
      ? Outcome.kept
      : Outcome.unsure;
  }
  if (!scanValue(step, SCRATCH)) return Outcome.unsure;
  const day = load<f64>(SCRATCH);
  if (trunc<f64>(day / SECONDS_A_DAY) * SECONDS_A_DAY !== day) return Outcome.unsure;
  store<f64>(address, day + load<f64>(address));
  return Outcome.kept;
}

/**
 * Further arguments: the orders that pass (1 below, 2 equal, 4 above); the outcome for what is
 * plainly no value; and the bound.
 */
export function compare(step: i32): i32 {
  if (!scanValue(step, SCRATCH)) return isNoValue() ? load<i32>(step, IF_NO_VALUE) : Outcome.unsure;
  const value = load<f64>(SCRATCH);
  const bound = load<f64>(step, BOUND);
  const order = 1 << (i32(value >= bound) + i32(value > bound));
  return (load<i32>(step, PASSING_ORDERS) & order) !== 0 ? Outcome.kept : Outcome.dropped;
}

/** A word that begins with i may be an infinity, and one with a digit a time. */
function isNoValue(): bool {
  if (start === end || (start + 1 === end && byteAt(start) === POINT)) return true;
  for (let at = start; at < end; at++) if (isDigit(byteAt(at))) return false;
  const letter = byteAt(start) | 32;
  return u32(letter - LOWER_A) < 26 && letter !== LOWER_I;
}

/**
 * Marks the elements of a list in a table's cell, such as "[0, 1.5]". Its only arguments: the span
 * of the first, and how many there must be.
 */
export function splitList(step: i32): i32 {
  const first = load<i32>(step, FIRST_TARGET);
  const last = end - 1;
  const isTuple = byteAt(start) === OPEN_BRACKET;
  if (start >= last || (!isTuple && byteAt(start) !== OPEN_ARRAY)) return Outcome.unsure;
  if (byteAt(last) !== (isTuple ? CLOSE_BRACKET : CLOSE_ARRAY)) return Outcome.unsure;
  let at = afterSpaces(start + 1);
  for (let element = 0; element < load<i32>(step, ELEMENTS); element++) {
    if (element > 0 && byteAt(at) === COMMA) at = afterSpaces(at + 1);
    else if (element > 0 && (isTuple || byteAt(at - 1) !== SPACE)) return Outcome.unsure;
    const from = at;
    while (at < last && isVisible(byteAt(at)) && byteAt(at) !== COMMA) at++;
    if (at === from || byteAt(from) === QUOTE) return Outcome.unsure;
    markSpan(first + element, from, at);
    at = afterSpaces(at);
  }
  return at === last && (!isTuple || load<i32>(step, ELEMENTS) > 1) ? Outcome.kept : Outcome.unsure;
}

/**
 * Stores a time's whole seconds in the place of a label's span. Arguments after those of a value:
 * the label's place in the row, a spare word, and a double to add.
 */
export function timeLabel(step: i32, labels: i32): i32 {
  const address = labels + 8 * load<i32>(step, SLOT);
  if (!scanValue(step, address)) return Outcome.unsure;
  const seconds = load<f64>(address);
  store<f64>(address, Math.floor(seconds) + load<f64>(step, TIMES));
  return seconds === seconds ? Outcome.kept : Outcome.unsure;
}
