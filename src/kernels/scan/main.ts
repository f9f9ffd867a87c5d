/// <reference path="../assemblyscript.d.ts" />
// Text to boxes. A scan stops at the end, when its rows are full, or at the first record that is
// not a valid box under some matcher, which is then for a parser to read or refuse. It returns
// where it stopped.
//
// A program is words: the flags, the dimensions, the labels of a row, the number of matchers, and
// per matcher the offsets of its pattern, its steps and its rules, which follow each other.
import { summarize } from "../shapes/summary.ts";
import { completeBox } from "./box_rules.ts";
import { scanIntervals, takesIntervals } from "./interval_rows.ts";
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
  LINE_FEED,
  LINES,
  PROGRAM,
  REPEATS,
  RETURN,
  ROW_STARTS,
  SUMMARY,
} from "./layout.ts";
import { Outcome, ProgramFlag } from "./opcodes.ts";
import { runSteps } from "./steps.ts";
import { matchFields } from "./table_pattern.ts";

export { completeBox } from "./box_rules.ts";
export { skipKey, skipSpace, skipValue } from "./json_tokens.ts";
export { COORDS, COUNT, LABELS, PROGRAM, ROW_STARTS, SUMMARY, TEXT } from "./layout.ts";
export { fillPowers } from "./number.ts";
export { scanTime } from "./time.ts";
export { addVolumes, numberClasses, summarize } from "../shapes/summary.ts";

/** Offsets in a program. The last three are those of its first matcher. */
const DIMENSIONS: i32 = 4;
const LABELS_PER_ROW: i32 = 8;
const MATCHER_COUNT: i32 = 12;
const PATTERN: i32 = 16;
const STEPS: i32 = 20;
const RULES: i32 = 24;
const MATCHER_BYTES: i32 = 12;

const MAX_RECORD_BYTES: i32 = 16 << 20;

/** The matcher that fitted last, which is tried first. */
let recent: i32 = 0;

/** Reads one record a line, from `at` up to `end`. */
export function scanLines(at: i32, end: i32): i32 {
  const flags = load<i32>(PROGRAM);
  const maxRows = begin();
  const pattern = PROGRAM + load<i32>(PROGRAM, PATTERN);
  const hasIntervals = (flags & ProgramFlag.table) !== 0 &&
    load<i32>(PROGRAM, MATCHER_COUNT) > 0 &&
    takesIntervals(
      pattern,
      PROGRAM + load<i32>(PROGRAM, STEPS),
      PROGRAM + load<i32>(PROGRAM, RULES),
    );
  while (true) {
    if (hasIntervals && at < end) at = scanIntervals(pattern, at, maxRows);
    if (at >= end || load<i32>(COUNT) >= maxRows) break;
    let next = skipSpace(at, false);
    if (!isLineBreak(byteAt(next))) {
      if (byteAt(next) === HASH) break;
      next = scanRecord((flags & ProgramFlag.table) !== 0 ? at : next, false);
      if (next < 0) break;
    } else if ((flags & ProgramFlag.stopsAtBlank) !== 0) {
      break;
    }
    at = byteAt(next) === RETURN && byteAt(next + 1) === LINE_FEED ? next + 2 : next + 1;
    increment(LINES);
  }
  summarizeRows();
  return at;
}

/** Reads the values that follow each other from `at` in a valid JSON list. It counts no lines. */
export function scanValues(at: i32): i32 {
  const maxRows = begin();
  while (load<i32>(COUNT) < maxRows) {
    const end = scanRecord(at, true);
    if (end < 0) break;
    at = nextValue(end);
  }
  summarizeRows();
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
  store<i32>(REPEATS, 0);
  const labels = max<i32>(1, load<i32>(PROGRAM, LABELS_PER_ROW));
  return min<i32>(
    (LABELS - COORDS) / (16 * load<i32>(PROGRAM, DIMENSIONS)),
    (ROW_STARTS - LABELS) / (8 * labels),
  );
}

/** Runs on the thread that scanned, while the rows are still in its cache. */
function summarizeRows(): void {
  const isWanted = (load<i32>(PROGRAM) & ProgramFlag.summarizes) !== 0;
  summarize(SUMMARY, COORDS, isWanted ? load<i32>(COUNT) : 0, load<i32>(PROGRAM, DIMENSIONS), true);
}

/** Makes a row of the record at `at`, or filters it out. Returns where it ends, or -1. */
function scanRecord(at: i32, isInList: bool): i32 {
  const isTable = (load<i32>(PROGRAM) & ProgramFlag.table) !== 0;
  const row = load<i32>(COUNT);
  const box = COORDS + 16 * load<i32>(PROGRAM, DIMENSIONS) * row;
  const matchers = load<i32>(PROGRAM, MATCHER_COUNT);
  for (let tried = 0; tried < matchers; tried++, recent++) {
    if (recent >= matchers) recent = 0;
    const pattern = PROGRAM + load<i32>(MATCHER_BYTES * recent, PROGRAM + PATTERN);
    const steps = PROGRAM + load<i32>(MATCHER_BYTES * recent, PROGRAM + STEPS);
    const rules = PROGRAM + load<i32>(MATCHER_BYTES * recent, PROGRAM + RULES);
    let end = isTable
      ? matchFields(pattern, at, box)
      : matchTemplate(pattern, steps, at, isInList, box);
    if (end < 0) continue;
    if (!isInList && byteAt(end) !== LINE_FEED) {
      end = skipSpace(end, false);
      if (!isLineBreak(byteAt(end))) return -1;
    }
    if (end - at > MAX_RECORD_BYTES) return -1;
    let outcome: i32 = Outcome.kept;
    if (steps < rules) {
      outcome = runSteps(steps, rules, box, LABELS + 8 * load<i32>(PROGRAM, LABELS_PER_ROW) * row);
    }
    if (outcome === Outcome.unsure) continue;
    if (outcome === Outcome.dropped) {
      increment(FILTERED);
      return end;
    }
    if (completeBox(rules, box) !== 0) return -1;
    store<i32>(COUNT, row + 1);
    store<i32>(4 * row, at, ROW_STARTS);
    return end;
  }
  return -1;
}
