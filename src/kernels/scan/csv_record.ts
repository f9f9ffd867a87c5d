// A CSV plan is words: its kind, the dimensions, the separator (a space stands for any run of spaces and tabs), the
// decimal mark, the number of fields, the role of each, and the rules.
import { completeBox } from "./box_rules.ts";
import {
  BED_PLAN,
  byteAt,
  IGNORED,
  increment,
  isLineBreak,
  LABEL,
  LINE_FEED,
  LINES,
  markLabel,
  PLAN,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
} from "./layout.ts";
import { scanNumber } from "./number.ts";

const ROLES: i32 = PLAN + 20;
/** Equals no byte: outside quotes, a comma that separates fields is no decimal mark. */
const NO_MARK: i32 = 256;

/** Reads the record at `at` to the address `box`, and returns where its line ends, or -1. */
export function scanCsvRecord(at: i32, textEnd: i32, box: i32): i32 {
  const separator = load<i32>(PLAN, 8), mark = load<i32>(PLAN, 12), required = load<i32>(PLAN, 16);
  const bareMark = mark === separator ? NO_MARK : mark;
  let field = -1;
  while (true) {
    if (++field === required && load<i32>(PLAN) === BED_PLAN) {
      while (!isLineBreak(byteAt(at))) at++;
    }
    if (byteAt(at) <= SPACE) at = skipPadding(at, separator);
    const role = field < required ? load<i32>(4 * field, ROLES) : IGNORED,
      start = at,
      isQuoted = byteAt(at) === QUOTE;
    if (role >= 0) {
      at = scanNumber(isQuoted ? at + 1 : at, isQuoted ? mark : bareMark, box + 8 * role);
      if (at < 0 || isQuoted && byteAt(at++) !== QUOTE) return -1;
    } else {
      at = isQuoted ? skipQuoted(at, textEnd) : skipPlain(at, separator);
      if (at < 0 || at > start && field >= required) return -1;
      if (role === LABEL && at === start && separator === SPACE) return -1;
      if (role === LABEL) markLabel(start, at);
    }
    if (byteAt(at) === separator && separator !== SPACE) {
      at++;
      continue;
    }
    const end = at, next = byteAt(at = skipPadding(at, separator));
    if (isLineBreak(next)) {
      return field + 1 >= required && completeBox(ROLES + 4 * required, box) === 0 ? at : -1;
    }
    if (separator === SPACE ? at === end : byteAt(at++) !== separator) return -1;
  }
}

function skipPadding(at: i32, separator: i32): i32 {
  while (byteAt(at) === SPACE || byteAt(at) === TAB && separator !== TAB) at++;
  return at;
}

function skipPlain(at: i32, separator: i32): i32 {
  const start = at--;
  while (true) {
    const byte = byteAt(++at);
    if (byte > QUOTE && byte !== separator) continue;
    if (byte === separator || isLineBreak(byte) || byte === TAB && separator === SPACE) return at;
    // After unusual white space a quote may still open the field, which is for the parser to say.
    if (byte === QUOTE && u32(byteAt(start) - SPACE) > 94) return -1;
  }
}

/** Where the quoted text at `at` ends, or -1 if the chunk ends first. Its line breaks are counted as passed. */
export function skipQuoted(at: i32, textEnd: i32): i32 {
  for (at++; at < textEnd; at++) {
    const byte = byteAt(at);
    if (byte > QUOTE) continue;
    if (byte === QUOTE && byteAt(++at) !== QUOTE) return at;
    if (byte === LINE_FEED || byte === RETURN && byteAt(at + 1) !== LINE_FEED) increment(LINES);
  }
  return -1;
}
