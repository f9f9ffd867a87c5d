// The steps that take a span as text: labels, comparisons with known texts, and GFF's attributes.
import {
  BACKSLASH,
  byteAt,
  COMMA,
  EQUALS_SIGN,
  markSpan,
  PERCENT,
  QUOTE,
  SCRATCH,
  SEMICOLON,
  SPANS,
  TILDE,
} from "./layout.ts";
import { scanNumber } from "./number.ts";
import { JSON_GRAMMAR, Outcome } from "./opcodes.ts";
import {
  afterSpaces,
  afterText,
  end,
  enter,
  equals,
  isNull,
  isVisible,
  LENGTH,
  start,
  startsWith,
} from "./spans.ts";

const LABEL_PLACE: i32 = 12;
const NEEDS_TEXT: i32 = 16;

const IF_MATCHED: i32 = 12;
const IF_UNMATCHED: i32 = 16;
const ALL_ASCII: i32 = 20;
const VALUES: i32 = 24;

const TARGET: i32 = 12;
const MAX_VALUES: i32 = 16;
const KEY: i32 = 20;

const UPPER_A: i32 = 65;
const MAX_EXACT_INTEGER: f64 = 9007199254740991;

/** How many values `attribute` marked last, and the first of their spans. */
let valueCount: i32 = 0;
let firstValue: i32 = 0;

/** Arguments: the label's place in the row, and whether it must have text. */
export function label(step: i32, span: i32, labels: i32): i32 {
  if (load<i32>(step, NEEDS_TEXT) !== 0) {
    if (start === end || !isVisible(byteAt(start)) || isNull()) return Outcome.unsure;
  }
  store<u64>(labels + 8 * load<i32>(step, LABEL_PLACE), load<u64>(span));
  return Outcome.kept;
}

/** Digits and signs come before the letters. */
function mayBeNumber(): bool {
  return byteAt(start) < UPPER_A;
}

/**
 * Arguments: the outcomes for a match and for none, whether all texts are ASCII, and then per value
 * its number (NaN if it is none) and its text.
 */
export function among(step: i32): i32 {
  const last = step + load<i32>(step, LENGTH);
  let hasNumbers = false;
  let isAscii = true;
  // Escapes, doubled quotes and decimal commas spell a value in more than one way.
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte === BACKSLASH || byte === QUOTE) return Outcome.unsure;
    if (byte === COMMA && mayBeNumber()) return Outcome.unsure;
    if (byte > TILDE) isAscii = false;
  }
  for (let value = step + VALUES; value < last; value = afterText(value + 8)) {
    if (equals(value + 8)) return load<i32>(step, IF_MATCHED);
    if (abs<f64>(load<f64>(value)) < Infinity) hasNumbers = true;
  }
  if (start === end) return load<i32>(step, IF_UNMATCHED);
  if (!isVisible(byteAt(start)) || !isVisible(byteAt(end - 1))) return Outcome.unsure;
  if (!isAscii && load<i32>(step, ALL_ASCII) === 0) return Outcome.unsure;
  if (!hasNumbers) return load<i32>(step, IF_UNMATCHED);
  const numberEnd = scanNumber(start, JSON_GRAMMAR, SCRATCH);
  if (numberEnd < 0 && mayBeNumber()) return Outcome.unsure;
  if (numberEnd === end && abs<f64>(load<f64>(SCRATCH)) <= MAX_EXACT_INTEGER) {
    for (let value = step + VALUES; value < last; value = afterText(value + 8)) {
      if (load<f64>(value) === load<f64>(SCRATCH)) return load<i32>(step, IF_MATCHED);
    }
  }
  return load<i32>(step, IF_UNMATCHED);
}

/** As `among`, for the values of the attribute that was found last. One match is enough. */
export function anyAmong(step: i32): i32 {
  let outcome = among(step);
  for (let i = 1; i < valueCount && outcome === load<i32>(step, IF_UNMATCHED); i++) {
    const span = SPANS + 8 * (firstValue + i);
    outcome = enter(load<i32>(span), load<i32>(span, 4)) ? among(step) : Outcome.unsure;
  }
  return outcome;
}

/**
 * Finds `key=a,b` or `key "a"; key "b"` among pairs separated by semicolons, and marks each value.
 * Arguments: the span of the first, the most values that it may have, and the key.
 */
export function attribute(step: i32, span: i32): i32 {
  const key = step + KEY;
  const listEnd = load<i32>(span, 4);
  if (byteAt(load<i32>(span)) === QUOTE) return Outcome.unsure;
  firstValue = load<i32>(step, TARGET);
  valueCount = 0;
  markSpan(firstValue, 0, 0);
  for (let at = load<i32>(span); at < listEnd; at++) {
    at = afterSpaces(at);
    const from = at;
    while (at < listEnd && isKeyByte(byteAt(at))) at++;
    const keyEnd = at;
    at = afterSpaces(at);
    if (at >= listEnd || (at === from && byteAt(at) === SEMICOLON)) continue;
    if (keyEnd === from || !isVisible(byteAt(at))) return Outcome.unsure;
    const isGff3 = byteAt(at) === EQUALS_SIGN;
    const value = at + i32(isGff3);
    at = isGff3 ? pairEnd(at, listEnd) : quotedPairEnd(at, listEnd);
    if (at < 0) return Outcome.unsure;
    if (keyEnd - from !== load<i32>(key) || !startsWith(from, key)) continue;
    if (!markValues(step, value, at, isGff3)) return Outcome.unsure;
  }
  return Outcome.kept;
}

function isKeyByte(byte: i32): bool {
  return isVisible(byte) && byte !== EQUALS_SIGN && byte !== SEMICOLON;
}

function pairEnd(at: i32, listEnd: i32): i32 {
  while (at < listEnd && byteAt(at) !== SEMICOLON) at++;
  return at;
}

/** In GTF, quotes may enclose a semicolon. -1 if one is left open. */
function quotedPairEnd(at: i32, listEnd: i32): i32 {
  let isOpen = false;
  for (; at < listEnd && (byteAt(at) !== SEMICOLON || isOpen); at++) {
    if (byteAt(at) === QUOTE) isOpen = !isOpen;
  }
  return isOpen ? -1 : at;
}

/** False for values that only the parser can spell out, or too many. */
function markValues(step: i32, from: i32, to: i32, isGff3: bool): bool {
  for (let at = from; at <= to; at++) {
    const byte = byteAt(at);
    if (at < to && isGff3 && (byte === PERCENT || byte === QUOTE)) return false;
    if (at < to && !(isGff3 && byte === COMMA)) continue;
    const isPlain = at > from && isVisible(byteAt(from));
    if (!isPlain || valueCount === load<i32>(step, MAX_VALUES)) return false;
    markSpan(firstValue + valueCount++, from, at);
    from = at + 1;
  }
  return true;
}
