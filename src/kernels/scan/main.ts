/// <reference path="../assemblyscript.d.ts" />
// Text to boxes. A scan stops at the end, when its rows are full, or at the first record that is
// not a valid box of a known shape, which is then for a parser to read or refuse. It returns where
// it stopped.
//
// A program is words: the flags, the dimensions, the labels of a row, the number of shapes, and per
// shape the offsets of its pattern, its steps and its rules, which follow each other.
import { completeBox } from "./box_rules.ts";
import { matchTemplate } from "./json_pattern.ts";
import { skipSpace } from "./json_tokens.ts";
import {
  byteAt,
  COMMA,
  COORDS,
  COUNT,
  FILTERED,
  HASH,
  increment,
  isLineBreak,
  LABELS,
  LAST_RECORD,
  LINE_FEED,
  LINES,
  PROGRAM,
  RETURN,
  TEXT,
} from "./layout.ts";
import { DROPPED, KEPT, UNSURE } from "./spans.ts";
import { runSteps } from "./steps.ts";
import { matchFields } from "./table_pattern.ts";

export { completeBox } from "./box_rules.ts";
export { skipKey, skipSpace, skipValue } from "./json_tokens.ts";
export { COORDS, COUNT, LABELS, PROGRAM, TEXT } from "./layout.ts";
export { fillPowers } from "./number.ts";
export { scanTime } from "./time.ts";

/** Offsets in a program. The last three are those of its first shape. */
const DIMENSIONS: i32 = 4;
const LABELS_PER_ROW: i32 = 8;
const SHAPE_COUNT: i32 = 12;
const PATTERN: i32 = 16;
const STEPS: i32 = 20;
const RULES: i32 = 24;
const SHAPE_BYTES: i32 = 12;

/** Flags: the patterns are a table's; a blank line has a meaning. */
const TABLE: i32 = 1;
const STOPS_AT_BLANK: i32 = 2;
const MOST_RECORD_BYTES: i32 = 16 << 20;

/** The shape that fitted last, which is tried first. */
let recent: i32 = 0;

/** Reads one record a line, from `at` up to `end`. */
export function scanLines(at: i32, end: i32): i32 {
  const flags = load<i32>(PROGRAM);
  const mostRows = begin();
  while (at < end && load<i32>(COUNT) < mostRows) {
    let next = skipSpace(at, false);
    if (!isLineBreak(byteAt(next))) {
      if (byteAt(next) === HASH) break;
      next = scanRecord((flags & TABLE) !== 0 ? at : next, false);
      if (next < 0) break;
    } else if ((flags & STOPS_AT_BLANK) !== 0) {
      break;
    }
    at = byteAt(next) === RETURN && byteAt(next + 1) === LINE_FEED ? next + 2 : next + 1;
    increment(LINES);
  }
  return at;
}

/** Reads the values that follow each other from `at` in a valid JSON list. It counts no lines. */
export function scanValues(at: i32): i32 {
  const mostRows = begin();
  while (load<i32>(COUNT) < mostRows) {
    const end = scanRecord(at, true);
    if (end < 0) break;
    at = nextValue(end);
  }
  return at;
}

/** Completes the first `count` rows, up to one that is no box. Returns how many are. */
export function completeBoxes(count: i32): i32 {
  const stride = 16 * load<i32>(PROGRAM);
  for (let row = 0; row < count; row++) {
    if (completeBox(PROGRAM, COORDS + stride * row) !== 0) return row;
  }
  return count;
}

/** Steps over the white space and the comma after a value that ends at `at`. */
export function nextValue(at: i32): i32 {
  at = skipSpace(at, true);
  return byteAt(at) === COMMA ? skipSpace(at + 1, true) : at;
}

/** Clears the counts, and returns how many rows fit. */
function begin(): i32 {
  store<i32>(COUNT, 0);
  store<i32>(LINES, 0);
  store<i32>(FILTERED, 0);
  const labels = max<i32>(1, load<i32>(PROGRAM, LABELS_PER_ROW));
  return min<i32>(
    (LABELS - COORDS) / (16 * load<i32>(PROGRAM, DIMENSIONS)),
    (TEXT - LABELS) / (8 * labels),
  );
}

/** Makes a row of the record at `at`, or filters it out. Returns where it ends, or -1. */
function scanRecord(at: i32, isInList: bool): i32 {
  const isTable = (load<i32>(PROGRAM) & TABLE) !== 0;
  const row = load<i32>(COUNT);
  const box = COORDS + 16 * load<i32>(PROGRAM, DIMENSIONS) * row;
  const shapes = load<i32>(PROGRAM, SHAPE_COUNT);
  for (let tried = 0; tried < shapes; tried++, recent++) {
    if (recent >= shapes) recent = 0;
    const pattern = PROGRAM + load<i32>(SHAPE_BYTES * recent, PROGRAM + PATTERN);
    const steps = PROGRAM + load<i32>(SHAPE_BYTES * recent, PROGRAM + STEPS);
    const rules = PROGRAM + load<i32>(SHAPE_BYTES * recent, PROGRAM + RULES);
    let end = isTable
      ? matchFields(pattern, at, box)
      : matchTemplate(pattern, steps, at, isInList, box);
    if (end < 0) continue;
    if (!isInList && byteAt(end) !== LINE_FEED) {
      end = skipSpace(end, false);
      if (!isLineBreak(byteAt(end))) return -1;
    }
    if (end - at > MOST_RECORD_BYTES) return -1;
    let outcome = KEPT;
    if (steps < rules) {
      outcome = runSteps(steps, rules, box, LABELS + 8 * load<i32>(PROGRAM, LABELS_PER_ROW) * row);
    }
    if (outcome === UNSURE) continue;
    if (outcome === DROPPED) {
      increment(FILTERED);
      return end;
    }
    if (completeBox(rules, box) !== 0) return -1;
    store<i32>(COUNT, row + 1);
    store<i32>(LAST_RECORD, at);
    return end;
  }
  return -1;
}
