// A table's pattern is words: the delimiter (a space stands for any run of spaces and tabs), the
// decimal mark, the flags, the least and the most fields, and the role of each of the least.
import { byteAt, isLineBreak, markSpan, QUOTE, SPACE, TAB, TILDE } from "./layout.ts";
import { scanNumber } from "./number.ts";
import { IGNORED, NO_MARK, TableStyle } from "./opcodes.ts";

/** Reads the record at `at` to the address `box`, and returns where its line ends, or -1. */
export function matchFields(pattern: i32, at: i32, box: i32): i32 {
  const delimiter = load<i32>(pattern);
  const mark = load<i32>(pattern, 4);
  const flags = load<i32>(pattern, 8);
  const least = load<i32>(pattern, 12);
  const maximum = load<i32>(pattern, 16);
  const bareMark = mark === delimiter ? NO_MARK : mark;
  const hasQuotes = (flags & TableStyle.quoted) !== 0;
  const isUnmixed = (flags & TableStyle.bed) !== 0;
  const padsWithTabs = delimiter !== TAB && !isUnmixed;
  let field = -1;
  while (true) {
    field++;
    if (byteAt(at) <= SPACE) at = skipPadding(at, padsWithTabs);
    const role = field < least ? load<i32>(pattern + 4 * field, 20) : IGNORED;
    const start = at;
    const isQuoted = byteAt(at) === QUOTE && hasQuotes;
    if (role >= 0) {
      at = scanNumber(at + i32(isQuoted), isQuoted ? mark : bareMark, box + 8 * role);
      if (at < 0 || (isQuoted && byteAt(at) !== QUOTE)) return -1;
      at += i32(isQuoted);
    } else {
      at = isQuoted ? skipQuoted(at) : skipPlain(at, isUnmixed && field === 0 ? SPACE : delimiter);
      if (at < 0) return -1;
      if (at > start ? field >= maximum : delimiter === SPACE) return -1;
      if (role !== IGNORED) markSpan(IGNORED - role, start, at);
    }
    if (byteAt(at) === delimiter && delimiter !== SPACE) {
      at++;
      continue;
    }
    const fieldEnd = at;
    at = skipPadding(at, padsWithTabs);
    if (isLineBreak(byteAt(at))) return field + 1 >= least ? at : -1;
    if (delimiter === SPACE ? at === fieldEnd : byteAt(at) !== delimiter) return -1;
    if (delimiter !== SPACE) at++;
  }
}

function skipPadding(at: i32, padsWithTabs: bool): i32 {
  while (byteAt(at) === SPACE || (byteAt(at) === TAB && padsWithTabs)) at++;
  return at;
}

function skipPlain(start: i32, delimiter: i32): i32 {
  let at = start - 1;
  while (true) {
    at++;
    const byte = byteAt(at);
    if (byte > QUOTE && byte !== delimiter) continue;
    if (byte === delimiter || isLineBreak(byte) || (byte === TAB && delimiter === SPACE)) return at;
    // After unusual white space a quote may still open the field, which is for the parser to say.
    if (byte === QUOTE && (byteAt(start) < SPACE || byteAt(start) > TILDE)) return -1;
  }
}

/** Where the quoted text at `at` ends, or -1 if its line ends first. */
function skipQuoted(at: i32): i32 {
  while (true) {
    at++;
    const byte = byteAt(at);
    if (byte > QUOTE) continue;
    if (isLineBreak(byte)) return -1;
    if (byte !== QUOTE) continue;
    at++;
    if (byteAt(at) !== QUOTE) return at;
  }
}
