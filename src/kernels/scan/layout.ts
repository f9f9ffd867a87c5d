// A chunk's memory. Positions in the text count from TEXT; numbers named `address` are absolute.

import { SUMMARY_BYTES } from "../shapes/layout.ts";

/** What the last scan did: the rows read, the line breaks passed, and the records filtered out. */
export const COUNT: i32 = 1024;
export const LINES: i32 = 1028;
export const FILTERED: i32 = 1032;
/** How many of its rows are known to have the one label of the row before them. */
export const REPEATS: i32 = 1036;

/** A double that is no part of a box. */
export const SCRATCH: i32 = 1040;
/** The first points of an outline, each as two doubles. */
export const POINTS: i32 = 1056;
/** Powers of ten, each as the sum of two doubles. */
export const POWERS: i32 = 2048;
/** Per span of the record being read, where it starts and ends. Span 0 is always empty. */
export const SPANS: i32 = 1 << 14;
/** What to scan for, as `input/scan/text/scanner.ts` writes it. */
export const PROGRAM: i32 = 1 << 16;
/** The rows' coordinates, laid out as `Boxes.coords`. */
export const COORDS: i32 = 2 << 20;
/** Per row and label, the positions where the label starts and ends. */
export const LABELS: i32 = 3 << 20;
/** Per row, the position where its record begins. */
export const ROW_STARTS: i32 = 7 << 19;
/** The area of `kernels/shapes/summary.ts`. */
export const SUMMARY: i32 = ROW_STARTS + (1 << 18);
/** The text. Eight zero bytes follow it, so no scan needs to test for its end within a line. */
export const TEXT: i32 = SUMMARY + SUMMARY_BYTES;

export const TAB: i32 = 9;
export const LINE_FEED: i32 = 10;
export const RETURN: i32 = 13;
export const SPACE: i32 = 32;
export const QUOTE: i32 = 34;
export const HASH: i32 = 35;
export const PERCENT: i32 = 37;
export const OPEN_BRACKET: i32 = 40;
export const CLOSE_BRACKET: i32 = 41;
export const PLUS: i32 = 43;
export const COMMA: i32 = 44;
export const MINUS: i32 = 45;
export const POINT: i32 = 46;
export const SLASH: i32 = 47;
export const ZERO: i32 = 48;
export const LOWER_A: i32 = 97;
export const COLON: i32 = 58;
export const SEMICOLON: i32 = 59;
export const EQUALS_SIGN: i32 = 61;
export const OPEN_ARRAY: i32 = 91;
export const BACKSLASH: i32 = 92;
export const CLOSE_ARRAY: i32 = 93;
export const LOWER_E: i32 = 101;
export const OPEN_OBJECT: i32 = 123;
export const CLOSE_OBJECT: i32 = 125;
export const TILDE: i32 = 126;

export function byteAt(at: i32): i32 {
  return load<u8>(at, TEXT);
}

export function isDigit(byte: i32): bool {
  return u32(byte - ZERO) < 10;
}

export function isLineBreak(byte: i32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

export function increment(address: i32): void {
  store<i32>(address, load<i32>(address) + 1);
}

export function markSpan(span: i32, start: i32, end: i32): void {
  store<i32>(8 * span, start, SPANS);
  store<i32>(8 * span, end, SPANS + 4);
}
