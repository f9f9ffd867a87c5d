// A place in a short text, for the parsers of dates and times.
import { byteAt, isDigit, LOWER_A, SPACE, ZERO } from "./layout.ts";

/** Up to here, a fraction's digits and their power of ten are exact doubles. */
const MAX_DECIMALS: i32 = 15;
/** A longer run is not read to its end, so that its number fits a word. */
const MAX_DIGITS: i32 = 9;

export let at: i32 = 0;
let end: i32 = 0;
/** How many digits `takeNumber` took last. */
export let digits: i32 = 0;

export function beginText(start: i32, stop: i32): void {
  at = start;
  end = stop;
}

export function moveTo(position: i32): void {
  at = position;
}

export function isAtEnd(): bool {
  return at >= end;
}

/** 0 beyond the end. */
export function peek(ahead: i32): i32 {
  return select<i32>(byteAt(at + ahead), 0, at + ahead < end);
}

export function isLetter(byte: i32): bool {
  return u32((byte | 32) - LOWER_A) < 26;
}

export function take(byte: i32): bool {
  if (peek(0) !== byte) return false;
  at++;
  return true;
}

/** Takes a small letter or its capital. */
export function takeLetter(letter: i32): bool {
  if ((peek(0) | 32) !== letter) return false;
  at++;
  return true;
}

/** Whether there were any. */
export function takeSpaces(): bool {
  const start = at;
  while (peek(0) === SPACE) at++;
  return at > start;
}

export function takeNumber(): i32 {
  const start = at;
  const last = min<i32>(end, start + MAX_DIGITS);
  let value = 0;
  let next = start;
  for (; next < last && isDigit(byteAt(next)); next++) value = 10 * value + byteAt(next) - ZERO;
  at = next;
  digits = next - start;
  return value;
}

/** As `takeNumber`, for a count that may be too long for a word, such as of nanoseconds. */
export function takeCount(): f64 {
  const start = at;
  let value: f64 = 0;
  for (; isDigit(peek(0)); at++) value = 10 * value + f64(byteAt(at) - ZERO);
  digits = at - start;
  return value;
}

/** The number of exactly two digits, or -1. */
export function takePair(): i32 {
  const tens = peek(0);
  const ones = peek(1);
  if (!isDigit(tens) || !isDigit(ones)) return -1;
  at += 2;
  return 10 * (tens - ZERO) + ones - ZERO;
}

/** The digits after a decimal mark, as a number below 1. */
export function takeDecimals(): f64 {
  const last = at + MAX_DECIMALS;
  let value: f64 = 0;
  let scale: f64 = 1;
  for (; isDigit(peek(0)); at++) {
    if (at >= last) continue;
    value = 10 * value + f64(byteAt(at) - ZERO);
    scale *= 10;
  }
  return value / scale;
}

/** The next three letters in small, the first in the highest byte. */
export function threeLetters(): i32 {
  return (peek(0) | 32) << 16 | (peek(1) | 32) << 8 | (peek(2) | 32);
}

/** How many there were. */
export function takeLetters(): i32 {
  const start = at;
  while (isLetter(peek(0))) at++;
  return at - start;
}
