// A chunk's memory. Positions in the text count from TEXT; all other numbers named `address` are absolute.

/** The rows read, and the line breaks passed. */
export const COUNT: i32 = 1024, LINES: i32 = 1028;
/** Powers of ten, each as the sum of two doubles. */
export const POWERS: i32 = 2048;
/** What to scan for, as `input/scan/plan.ts` writes it. */
export const PLAN: i32 = 1 << 16;
/** A plan's first word; 1 is CSV. In point sets a blank line has a meaning, and in BED a line ends in free text. */
export const JSON_PLAN: i32 = 0, SETS_PLAN: i32 = 2, BED_PLAN: i32 = 3;
/** The rows' coordinates, laid out as `Boxes.coords`. */
export const COORDS: i32 = 2 << 20;
/** Per row, the positions where its group field starts and ends. */
export const LABELS: i32 = 3 << 20;
/** The text. Eight zero bytes follow it, so no scan needs to test for its end within a line. */
export const TEXT: i32 = 7 << 19;

/** What to do with a value. A role from 0 up is the slot of the box that it fills. */
export const IGNORED: i32 = -1, LABEL: i32 = -2;

export const TAB: i32 = 9,
  LINE_FEED: i32 = 10,
  RETURN: i32 = 13,
  SPACE: i32 = 32,
  QUOTE: i32 = 34,
  HASH: i32 = 35;
export const PLUS: i32 = 43,
  COMMA: i32 = 44,
  MINUS: i32 = 45,
  POINT: i32 = 46,
  ZERO: i32 = 48,
  COLON: i32 = 58;
export const OPEN_ARRAY: i32 = 91, BACKSLASH: i32 = 92, LOWER_E: i32 = 101, OPEN_OBJECT: i32 = 123;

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

/** Notes the group field of the row being read. */
export function markLabel(start: i32, end: i32): void {
  store<i32>(8 * load<i32>(COUNT), start, LABELS);
  store<i32>(8 * load<i32>(COUNT), end, LABELS + 4);
}
