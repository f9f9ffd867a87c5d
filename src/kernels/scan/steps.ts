// What is done with the spans of a record. A step is words: its kind, its length in bytes, its
// span, and the arguments that each function names. A text is its length and then its bytes.
import {
  BACKSLASH,
  byteAt,
  COMMA,
  EQUALS_SIGN,
  markSpan,
  PERCENT,
  POINT,
  QUOTE,
  SCRATCH,
  SEMICOLON,
  SPACE,
  SPANS,
  TEXT,
  TILDE,
} from "./layout.ts";
import { JSON_GRAMMAR, scanNumber } from "./number.ts";
import { NUMBER, scanTime } from "./time.ts";

/** What a step makes of a record: go on with it, filter it out, or leave it to the parser. */
export const KEPT: i32 = 0;
export const DROPPED: i32 = 1;
export const UNSURE: i32 = 2;

const COORDINATE: i32 = 0;
const LABEL: i32 = 1;
const AMONG: i32 = 2;
const COMPARE: i32 = 3;
const ATTRIBUTE: i32 = 4;

/** Offsets in a step. Each kind has its own arguments from 12 on. */
const LENGTH: i32 = 4;
const SPAN: i32 = 8;
const VALUE_KIND: i32 = 12;
const PLAIN_MARK: i32 = 16;
const QUOTED_MARK: i32 = 20;
const SLOT: i32 = 24;
const PASSING_ORDERS: i32 = 24;
const IF_NO_VALUE: i32 = 28;
const BOUND: i32 = 32;
const LABEL_PLACE: i32 = 12;
const NEEDS_TEXT: i32 = 16;
const IF_MATCHED: i32 = 12;
const IF_UNMATCHED: i32 = 16;
const ALL_ASCII: i32 = 20;
const VALUES: i32 = 24;

const NULL_WORD: i32 = 0x6c6c756e;
const UPPER_A: i32 = 65;
const LOWER_A: i32 = 97;
const LOWER_I: i32 = 105;
const MOST_EXACT_INTEGER: f64 = 9007199254740991;

/** The current span without its quotes or the spaces after it. */
let start: i32 = 0;
let end: i32 = 0;
let isQuoted: bool = false;

/** Runs the steps from `step` up to `last`. `labels` is the address of the row's labels. */
export function runSteps(step: i32, last: i32, box: i32, labels: i32): i32 {
  for (; step < last; step += load<i32>(step, LENGTH)) {
    const span = SPANS + 8 * load<i32>(step, SPAN);
    if (!enter(span)) return UNSURE;
    const kind = load<i32>(step);
    let outcome = UNSURE;
    if (kind === COORDINATE) outcome = coordinate(step, box);
    else if (kind === LABEL) outcome = label(step, span, labels);
    else if (kind === AMONG) outcome = among(step);
    else if (kind === COMPARE) outcome = compare(step);
    else if (kind === ATTRIBUTE) outcome = attribute(step, span);
    if (outcome !== KEPT) return outcome;
  }
  return KEPT;
}

function enter(span: i32): bool {
  start = load<i32>(span);
  end = load<i32>(span, 4);
  isQuoted = start < end && byteAt(start) === QUOTE;
  if (!isQuoted) {
    while (start < end && byteAt(end - 1) === SPACE) end--;
    return true;
  }
  start++;
  end--;
  return start <= end && byteAt(end) === QUOTE;
}

/** Arguments: the kind of value, and the decimal marks outside and inside quotes. */
function scanValue(step: i32, address: i32): bool {
  const kind = load<i32>(step, VALUE_KIND);
  if (start === end) return false;
  if (kind !== NUMBER) return scanTime(start, end, kind, address);
  return scanNumber(
    start,
    isQuoted ? load<i32>(step, QUOTED_MARK) : load<i32>(step, PLAIN_MARK),
    address,
  ) === end;
}

/** Arguments: those of `scanValue`, and the slot. */
function coordinate(step: i32, box: i32): i32 {
  return scanValue(step, box + 8 * load<i32>(step, SLOT)) ? KEPT : UNSURE;
}

/** Arguments: the label's place in the row, and whether it must have text. */
function label(step: i32, span: i32, labels: i32): i32 {
  if (load<i32>(step, NEEDS_TEXT) !== 0) {
    if (start === end || !isVisible(byteAt(start)) || isNull()) return UNSURE;
  }
  store<u64>(labels + 8 * load<i32>(step, LABEL_PLACE), load<u64>(span));
  return KEPT;
}

/** Digits and signs come before the letters. */
function mayBeNumber(): bool {
  return byteAt(start) < UPPER_A;
}

function isNull(): bool {
  return end - start === 4 && load<i32>(start, TEXT) === NULL_WORD;
}

function isVisible(byte: i32): bool {
  return byte > SPACE && byte <= TILDE;
}

/**
 * Arguments: the outcomes for a match and for none, whether all texts are ASCII, and then per value
 * its number (NaN if it is none) and its text.
 */
function among(step: i32): i32 {
  const last = step + load<i32>(step, LENGTH);
  let hasNumbers = false;
  let isAscii = true;
  // Escapes, doubled quotes and decimal commas spell a value in more than one way.
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte === BACKSLASH || byte === QUOTE) return UNSURE;
    if (byte === COMMA && mayBeNumber()) return UNSURE;
    if (byte > TILDE) isAscii = false;
  }
  for (let value = step + VALUES; value < last; value = afterText(value + 8)) {
    if (load<i32>(value, 8) === end - start && startsWith(start, value + 8)) {
      return load<i32>(step, IF_MATCHED);
    }
    if (abs<f64>(load<f64>(value)) < Infinity) hasNumbers = true;
  }
  if (start === end) return load<i32>(step, IF_UNMATCHED);
  if (!isVisible(byteAt(start)) || !isVisible(byteAt(end - 1))) return UNSURE;
  if (!isAscii && load<i32>(step, ALL_ASCII) === 0) return UNSURE;
  if (!hasNumbers) return load<i32>(step, IF_UNMATCHED);
  const numberEnd = scanNumber(start, JSON_GRAMMAR, SCRATCH);
  if (numberEnd < 0 && mayBeNumber()) return UNSURE;
  if (numberEnd === end && abs<f64>(load<f64>(SCRATCH)) <= MOST_EXACT_INTEGER) {
    for (let value = step + VALUES; value < last; value = afterText(value + 8)) {
      if (load<f64>(value) === load<f64>(SCRATCH)) return load<i32>(step, IF_MATCHED);
    }
  }
  return load<i32>(step, IF_UNMATCHED);
}

function afterText(text: i32): i32 {
  return text + 4 + ((load<i32>(text) + 3) & ~3);
}

function startsWith(at: i32, text: i32): bool {
  for (let i = 0; i < load<i32>(text); i++) {
    if (byteAt(at + i) !== i32(load<u8>(text + i, 4))) return false;
  }
  return true;
}

/**
 * Arguments: those of `scanValue`; the orders that pass (1 below, 2 equal, 4 above); the outcome
 * for what is plainly no value; and the bound.
 */
function compare(step: i32): i32 {
  if (!scanValue(step, SCRATCH)) {
    // A word that begins with i may be an infinity.
    const letter = byteAt(start) | 32;
    const isWord = u32(letter - LOWER_A) < 26 && letter !== LOWER_I;
    const isBlank = start === end || (start + 1 === end && byteAt(start) === POINT);
    return isWord || isBlank ? load<i32>(step, IF_NO_VALUE) : UNSURE;
  }
  const value = load<f64>(SCRATCH);
  const bound = load<f64>(step, BOUND);
  const order = 1 << (i32(value >= bound) + i32(value > bound));
  return (load<i32>(step, PASSING_ORDERS) & order) !== 0 ? KEPT : DROPPED;
}

/**
 * Finds `key=value` or `key "value"` among pairs apart by semicolons. Arguments: a span, the key.
 */
function attribute(step: i32, span: i32): i32 {
  const target = load<i32>(step, 12);
  const key = step + 16;
  const listEnd = load<i32>(span, 4);
  markSpan(target, 0, 0);
  for (let at = load<i32>(span); at < listEnd; at++) {
    while (byteAt(at) === SPACE) at++;
    const keyEnd = at + load<i32>(key);
    const isWanted = keyEnd < listEnd && startsWith(at, key) &&
      (byteAt(keyEnd) === SPACE || byteAt(keyEnd) === EQUALS_SIGN);
    let quotes = 0;
    for (; at < listEnd && (byteAt(at) !== SEMICOLON || (quotes & 1) !== 0); at++) {
      quotes += i32(byteAt(at) === QUOTE);
      if (isWanted && byteAt(at) === PERCENT) return UNSURE;
    }
    if ((quotes & 1) !== 0) return UNSURE;
    if (!isWanted) continue;
    const first = byteAt(keyEnd + 1);
    if (keyEnd + 1 === at || !isVisible(first) || first === EQUALS_SIGN) return UNSURE;
    // A key that comes twice has several values.
    if (load<i32>(8 * target, SPANS) !== 0) return UNSURE;
    markSpan(target, keyEnd + 1, at);
  }
  return KEPT;
}
