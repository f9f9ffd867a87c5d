// A loop for the commonest lines of all, those of a BED file: a label, two whole numbers and fields
// that are not used, with tabs between them. It is several times as fast as `matchFields` and the
// steps, gives the same rows, and leaves to them any line that is in the least unusual.
import {
  byteAt,
  COORDS,
  COUNT,
  HASH,
  isDigit,
  LABELS,
  LINE_FEED,
  LINES,
  QUOTE,
  REPEATS,
  ROW_STARTS,
  SPACE,
  TAB,
  TEXT,
  TILDE,
  ZERO,
} from "./layout.ts";
import { valueOfEight } from "./number.ts";
import { AxisCode, EMPTY_SPAN, IGNORED, Outcome, RuleFlag, Step } from "./opcodes.ts";
import { LENGTH, NULL_WORD, SPAN } from "./spans.ts";
import { runSteps } from "./steps.ts";

/** These change nothing about two whole numbers from 0 up that stand in order. */
const HARMLESS_RULES: i32 = RuleFlag.converts | RuleFlag.integers | RuleFlag.nonnegative;
/** More digits might not be exact in a double. */
const MAX_DIGITS: i32 = 15;
/** Longer lines are for the general loop, which knows the limit on a record. */
const MAX_LINE_BYTES: i32 = 1 << 16;

/** Whether a table's matcher takes such lines, and does nothing else with them. */
export function takesIntervals(pattern: i32, steps: i32, rules: i32): bool {
  const least = load<i32>(pattern, 12);
  if (load<i32>(pattern) !== TAB || least < 3) return false;
  if (load<i32>(pattern, 24) !== 0 || load<i32>(pattern, 28) !== 1) return false;
  for (let field = 3; field < least; field++) {
    if (load<i32>(pattern + 4 * field, 20) !== IGNORED) return false;
  }
  // A test of a field that these lines lack has the same outcome for all of them.
  while (
    steps < rules && load<i32>(steps) === Step.among && load<i32>(steps, SPAN) === EMPTY_SPAN
  ) {
    const next = steps + load<i32>(steps, LENGTH);
    if (runSteps(steps, next, COORDS, LABELS) !== Outcome.kept) return false;
    steps = next;
  }
  if (steps === rules || steps + load<i32>(steps, LENGTH) !== rules) return false;
  if (load<i32>(steps) !== Step.label) return false;
  if (load<i32>(steps, SPAN) !== IGNORED - load<i32>(pattern, 20)) return false;
  const hasPlainEnds = load<i32>(rules) === 1 && load<i32>(rules, 8) === AxisCode.ends;
  return hasPlainEnds && (load<i32>(rules, 4) & ~HARMLESS_RULES) === 0;
}

/** Set by `readWhole`. */
let whole: u64 = 0;

/** Returns the start of the first line that it has not read. */
export function scanIntervals(pattern: i32, at: i32, maxRows: i32): i32 {
  const least = load<i32>(pattern, 12);
  const maximum = load<i32>(pattern, 16);
  const firstRow = load<i32>(COUNT);
  let row = firstRow;
  let repeats = 0;
  // The last label and its tab, if they fit into a word. No text equals 1 under a mask of 0.
  let lastLabel: u64 = 1;
  let labelMask: u64 = 0;
  let labelLength = 0;
  for (; row < maxRows; row++) {
    const isRepeated = (load<u64>(at, TEXT) & labelMask) === lastLabel;
    if (!isRepeated) {
      labelLength = lengthOfLabel(at);
      if (labelLength === 0) break;
      labelMask = labelLength < 8 ? u64(-1) >> u64(56 - 8 * labelLength) : 0;
      lastLabel = labelLength < 8 ? load<u64>(at, TEXT) & labelMask : 1;
    }
    let next = readWhole(at + labelLength + 1);
    if (next < 0 || byteAt(next) !== TAB) break;
    const start = whole;
    next = readWhole(next + 1);
    if (next < 0 || whole < start) break;
    let fields = 3;
    if (byteAt(next) === TAB) {
      for (let byte = TAB; byte === TAB || (byte >= SPACE && byte !== QUOTE); byte = byteAt(next)) {
        fields += i32(byte === TAB);
        next++;
      }
    }
    if (byteAt(next) !== LINE_FEED || next - at > MAX_LINE_BYTES) break;
    if (fields < least || fields > maximum) break;
    store<f64>(16 * row, f64(i64(start)), COORDS);
    store<f64>(16 * row, f64(i64(whole)), COORDS + 8);
    store<i32>(8 * row, at, LABELS);
    store<i32>(8 * row, at + labelLength, LABELS + 4);
    store<i32>(4 * row, at, ROW_STARTS);
    repeats += i32(isRepeated);
    at = next + 1;
  }
  store<i32>(COUNT, row);
  store<i32>(LINES, load<i32>(LINES) + row - firstRow);
  store<i32>(REPEATS, load<i32>(REPEATS) + repeats);
  return at;
}

/** 0 unless plain ASCII stands at `at`, and then a tab. */
function lengthOfLabel(at: i32): i32 {
  if (byteAt(at) === HASH || load<i32>(at, TEXT) === NULL_WORD) return 0;
  let end = at;
  while (u32(byteAt(end) - QUOTE - 1) < u32(TILDE - QUOTE)) end++;
  return byteAt(end) === TAB ? end - at : 0;
}

/** Returns where the digits at `at` end, or -1 if they are none or too many. */
function readWhole(at: i32): i32 {
  const eight = load<u64>(at, TEXT) - 0x3030303030303030;
  const bits = ctz<u64>((eight | (eight + 0x7676767676767676)) & 0x8080808080808080) & 0x78;
  if (bits === 0) return -1;
  let value = valueOfEight(eight << (64 - bits));
  let end = at + i32(bits >> 3);
  for (let byte = byteAt(end); isDigit(byte); byte = byteAt(end)) {
    value = 10 * value + u64(byte - ZERO);
    end++;
  }
  whole = value;
  return end - at > MAX_DIGITS ? -1 : end;
}
