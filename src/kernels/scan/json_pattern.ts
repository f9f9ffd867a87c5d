// A JSON pattern is a template: the text between a record's values, and what to do with each value.
// Per value it holds the length of the text before it, that text in words of four bytes, and the
// value's role. The last stretch of text has no value after it.
import { skipValue } from "./json_tokens.ts";
import { markSpan, TEXT } from "./layout.ts";
import { scanNumber } from "./number.ts";
import { IGNORED, JSON_GRAMMAR, NESTED } from "./opcodes.ts";

/** Deeper values go to the parser, which knows how deep the record itself lies. */
const SKIPPED_LEVELS: i32 = 32;

/** Reads the record at `at` to the address `box`, and returns where it ends, or -1. */
export function matchTemplate(word: i32, end: i32, at: i32, multiline: bool, box: i32): i32 {
  while (true) {
    let length = load<i32>(word);
    for (word += 4; length > 4; length -= 4, at += 4, word += 4) {
      if (load<i32>(at, TEXT) !== load<i32>(word)) return -1;
    }
    if ((load<i32>(at, TEXT) ^ load<i32>(word)) << (32 - 8 * length) !== 0) return -1;
    at += length;
    if (word + 4 === end) return at;
    const role = load<i32>(word, 4);
    const start = at;
    word += 8;
    if (role >= 0) at = scanNumber(at, JSON_GRAMMAR, box + 8 * role);
    else at = skipValue(at, role === IGNORED || role < -NESTED ? SKIPPED_LEVELS : 0, multiline);
    if (at < 0) return -1;
    if (role < IGNORED) markSpan((IGNORED - role) & (NESTED - 1), start, at);
  }
}
