// Steps over JSON text while checking it as strictly as `JSON.parse` does.
import {
  BACKSLASH,
  byteAt,
  COLON,
  COMMA,
  isDigit,
  isLineBreak,
  LOWER_E,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  PLUS,
  POINT,
  QUOTE,
  SPACE,
  TAB,
  TEXT,
  ZERO,
} from "./layout.ts";

/** Little-endian words of four letters. */
const TRUE: i32 = 0x65757274;
const NULL: i32 = 0x6c6c756e;
const FALS: i32 = 0x736c6166;

/**
 * A failure is negative: the complement of twice its position, less one more if the nesting was too
 * deep.
 */
function failed(at: i32): i32 {
  return ~(at << 1);
}

/** With `multiline`, line breaks count as white space. */
export function skipSpace(at: i32, multiline: bool): i32 {
  let byte = byteAt(at);
  while (byte <= SPACE && (byte === SPACE || byte === TAB || multiline && isLineBreak(byte))) {
    byte = byteAt(++at);
  }
  return at;
}

/** Where the value at `at` ends, or a failure. It may open `levels` levels of nesting. */
export function skipValue(at: i32, levels: i32, multiline: bool): i32 {
  const first = byteAt(at);
  if (first === QUOTE) return skipString(at);
  if (first !== OPEN_ARRAY && first !== OPEN_OBJECT) {
    return first > COLON ? skipWord(at) : skipNumber(at);
  }
  if (levels === 0) return failed(at) - 1;
  // In ASCII, each closing bracket stands two places after its opening one.
  const close = first + 2;
  at = skipSpace(at + 1, multiline);
  if (byteAt(at) === close) return at + 1;
  while (true) {
    if (first === OPEN_OBJECT) at = skipKey(at, multiline);
    if (at < 0) return at;
    at = skipValue(at, levels - 1, multiline);
    if (at < 0) return at;
    at = skipSpace(at, multiline);
    if (byteAt(at) !== COMMA) return byteAt(at) === close ? at + 1 : failed(at);
    at = skipSpace(at + 1, multiline);
  }
}

/** Steps over a key and its colon, to the value. */
export function skipKey(at: i32, multiline: bool): i32 {
  if (byteAt(at) !== QUOTE) return failed(at);
  at = skipString(at);
  if (at < 0) return at;
  at = skipSpace(at, multiline);
  return byteAt(at) === COLON ? skipSpace(at + 1, multiline) : failed(at);
}

function skipString(at: i32): i32 {
  while (true) {
    const byte = byteAt(++at);
    if (byte > QUOTE && byte !== BACKSLASH) continue;
    if (byte === QUOTE) return at + 1;
    if (byte < SPACE) return failed(at);
    if (byte !== BACKSLASH) continue;
    const escape = byteAt(++at);
    if (escape === 0x75) { // u
      for (let left = 4; left > 0; left--) {
        if (!isDigit(byteAt(++at)) && u32((byteAt(at) | 32) - 0x61) > 5) return failed(at);
      }
    } else if (!isEscape(escape)) {
      return failed(at);
    }
  }
}

/** One of " \ / b f n r t. */
function isEscape(byte: i32): bool {
  if (byte === QUOTE || byte === BACKSLASH || byte === 0x2f) return true;
  return byte === 0x62 || byte === 0x66 || byte === 0x6e || byte === 0x72 || byte === 0x74;
}

function skipWord(at: i32): i32 {
  const word = load<i32>(at, TEXT);
  if (word === TRUE || word === NULL) return at + 4;
  return word === FALS && byteAt(at + 4) === LOWER_E ? at + 5 : failed(at);
}

function skipNumber(at: i32): i32 {
  if (byteAt(at) === MINUS) at++;
  at = byteAt(at) === ZERO ? at + 1 : skipDigits(at);
  if (at >= 0 && byteAt(at) === POINT) at = skipDigits(at + 1);
  if (at < 0 || (byteAt(at) | 32) !== LOWER_E) return at;
  return skipDigits(byteAt(at + 1) === PLUS || byteAt(at + 1) === MINUS ? at + 2 : at + 1);
}

function skipDigits(at: i32): i32 {
  if (!isDigit(byteAt(at))) return failed(at);
  while (isDigit(byteAt(at))) at++;
  return at;
}
