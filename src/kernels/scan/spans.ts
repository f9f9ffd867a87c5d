// The span that a step works on, and what a step makes of a record. A step is words: its kind, its
// length in bytes, its span, and the arguments that each function names. A text among them is its
// length and then its bytes.
import { byteAt, QUOTE, SPACE, TEXT, TILDE } from "./layout.ts";

/** Offsets in a step. Each kind has its own arguments from 12 on. */
export const LENGTH: i32 = 4;
export const SPAN: i32 = 8;

export const NULL_WORD: i32 = 0x6c6c756e;

/** The current span without its quotes or the spaces after it. */
export let start: i32 = 0;
export let end: i32 = 0;
export let isQuoted: bool = false;

/** False if a quote opens it and none closes it. */
export function enter(from: i32, to: i32): bool {
  start = from;
  end = to;
  isQuoted = start < end && byteAt(start) === QUOTE;
  if (!isQuoted) {
    while (start < end && byteAt(end - 1) === SPACE) end--;
    return true;
  }
  start++;
  end--;
  return start <= end && byteAt(end) === QUOTE;
}

export function isNull(): bool {
  return end - start === 4 && load<i32>(start, TEXT) === NULL_WORD;
}

export function isVisible(byte: i32): bool {
  return byte > SPACE && byte <= TILDE;
}

export function afterText(text: i32): i32 {
  return text + 4 + ((load<i32>(text) + 3) & ~3);
}

export function startsWith(at: i32, text: i32): bool {
  for (let i = 0; i < load<i32>(text); i++) {
    if (byteAt(at + i) !== i32(load<u8>(text + i, 4))) return false;
  }
  return true;
}

export function equals(text: i32): bool {
  return load<i32>(text) === end - start && startsWith(start, text);
}

export function afterSpaces(at: i32): i32 {
  while (byteAt(at) === SPACE) at++;
  return at;
}
