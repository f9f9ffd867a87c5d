// A JSON plan is words: its kind, the dimensions, the number of shapes, and per shape the offsets of its template and
// of its rules, which follow the template.
//
// A template is the text between a record's values, and what to do with each value. Per step it holds the length of
// the text, the text in words of four bytes, and the value's role. The last step has no value.
import { completeBox } from "./box_rules.ts";
import { skipValue } from "./json_tokens.ts";
import { LABEL, markLabel, PLAN, TEXT } from "./layout.ts";
import { JSON_GRAMMAR, scanNumber } from "./number.ts";

/** Deeper values go to the parser, which knows how deep the record itself lies. */
const SKIPPED_LEVELS: i32 = 32;

/** The shape that fitted last, which is tried first. */
let recent: i32 = 0;

/** Reads the record at `at` to the address `box`, and returns where it ends, or -1. */
export function scanJsonRecord(at: i32, multiline: bool, box: i32): i32 {
  const shapes = load<i32>(PLAN, 8);
  for (let tried = 0; tried < shapes; tried++, recent++) {
    if (recent >= shapes) recent = 0;
    const rules = PLAN + load<i32>(8 * recent, PLAN + 16);
    const end = match(PLAN + load<i32>(8 * recent, PLAN + 12), rules, at, multiline, box);
    if (end >= 0) return completeBox(rules, box) === 0 ? end : -1;
  }
  return -1;
}

function match(step: i32, templateEnd: i32, at: i32, multiline: bool, box: i32): i32 {
  while (true) {
    let length = load<i32>(step);
    for (step += 4; length > 4; length -= 4, at += 4, step += 4) {
      if (load<i32>(at, TEXT) !== load<i32>(step)) return -1;
    }
    if ((load<i32>(at, TEXT) ^ load<i32>(step)) << (32 - 8 * length) !== 0) return -1;
    at += length;
    if (step + 4 === templateEnd) return at;
    const role = load<i32>(step, 4), start = at;
    step += 8;
    if (role >= 0) at = scanNumber(at, JSON_GRAMMAR, box + 8 * role);
    else at = skipValue(at, role === LABEL ? 0 : SKIPPED_LEVELS, multiline);
    if (at < 0) return -1;
    if (role === LABEL) markLabel(start, at);
  }
}
