// Dates, timestamps, clock times and periods, in seconds. The scanner and the parsers share this.
import {
  at,
  beginText,
  digits,
  isAtEnd,
  isLetter,
  moveTo,
  peek,
  take,
  takeCount,
  takeDecimals,
  takeLetter,
  takeLetters,
  takeNumber,
  takePair,
  takeSpaces,
  threeLetters,
} from "./cursor.ts";
import { AMBIGUOUS_DATE, COMPACT_DATE, days, NO_DATE, takeDate } from "./date.ts";
import {
  CLOSE_ARRAY,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  isDigit,
  LOWER_A,
  MINUS,
  OPEN_ARRAY,
  OPEN_BRACKET,
  PLUS,
  POINT,
} from "./layout.ts";
import { SECONDS_A_DAY, Spelling } from "./opcodes.ts";

const NO_TIME: i32 = Spelling.number;

const LOWER_D: i32 = 100;
const LOWER_H: i32 = 104;
const LOWER_M: i32 = 109;
const LOWER_N: i32 = 110;
const LOWER_P: i32 = 112;
const LOWER_R: i32 = 114;
const LOWER_S: i32 = 115;
const LOWER_T: i32 = 116;
const LOWER_U: i32 = 117;
const LOWER_W: i32 = 119;
const LOWER_Y: i32 = 121;
const LOWER_Z: i32 = 122;
/** Words as `threeLetters` gives them. */
const DAY_WORD: i32 = 0x646179;
const SEC_WORD: i32 = 0x736563;
const MIN_WORD: i32 = 0x6d696e;
const HOUR_WORD: i32 = 0x686f75;
const WEEK_WORD: i32 = 0x776565;
const GMT_WORD: i32 = 0x676d74;
const UTC_WORD: i32 = 0x757463;

/** The two characters that are written for "micro", as their bytes in UTF-8. */
const MICRO_SIGN: i32 = 0xc2b5;
const GREEK_MU: i32 = 0xcebc;

/** What is read so far: whole seconds, which are exact, and what is less than one. */
let whole: f64 = 0;
let fraction: f64 = 0;

/**
 * Stores the time that fills the text from `start` up to `end`, and returns its spelling. A day or
 * an hour that does not exist is NaN.
 */
export function scanTime(start: i32, end: i32, order: i32, address: i32): i32 {
  beginText(start, end);
  whole = 0;
  fraction = 0;
  const spelling = takeTime(order);
  store<f64>(address, whole + fraction);
  return isAtEnd() ? spelling : NO_TIME;
}

function takeTime(order: i32): i32 {
  const start = at;
  if (takeLetter(LOWER_P)) return takeIsoPeriod();
  const date = takeDate(order);
  if (date !== NO_DATE) return takeAfterDate(date);
  moveTo(start);
  const first = takeNumber();
  if (digits === 0) return NO_TIME;
  if (peek(0) !== COLON) {
    if (takeAfterDays(first) !== NO_TIME && isAtEnd()) return Spelling.clock;
    moveTo(start);
    return takeDuration();
  }
  const clock = takeAfterHours(first, false);
  if (clock === NO_TIME || isAtEnd()) return clock;
  return takeZone() ? Spelling.zonedClock : NO_TIME;
}

function takeAfterDate(date: i32): i32 {
  let spelling: i32 = date === COMPACT_DATE ? Spelling.digitsDate : Spelling.date;
  if (!isAtEnd()) {
    if (!(date === COMPACT_DATE ? takeCompactClock() : takeClockOfDate())) return NO_TIME;
    // 24:00:00 ends a day.
    if (whole > SECONDS_A_DAY) whole = NaN;
    spelling = isAtEnd() ? Spelling.local : Spelling.zoned;
    if (spelling === Spelling.zoned && !takeZone()) return NO_TIME;
  }
  whole += SECONDS_A_DAY * days;
  return date === AMBIGUOUS_DATE ? Spelling.ambiguous : spelling;
}

function takeClockOfDate(): bool {
  if (!takeLetter(LOWER_T) && !take(COLON)) {
    take(COMMA);
    if (!takeSpaces()) return false;
  }
  const hours = takeNumber();
  return (digits === 1 || digits === 2) && takeAfterHours(hours, true) !== NO_TIME;
}

/** As in 20240301T100000. */
function takeCompactClock(): bool {
  if (!takeLetter(LOWER_T)) return false;
  const hours = takePair();
  const minutes = takePair();
  if (hours < 0 || minutes < 0) return false;
  const seconds = takePair();
  if (seconds >= 0) fraction = takeFraction();
  addClock(hours, minutes, max<i32>(seconds, 0), true);
  return true;
}

/** From the colon on. The clock is a short one if nothing shows that those were hours. */
function takeAfterHours(hours: i32, hasDate: bool): i32 {
  const minutes = take(COLON) ? takePair() : -1;
  if (minutes < 0) return NO_TIME;
  const hasSeconds = take(COLON);
  const seconds = hasSeconds ? takePair() : 0;
  if (seconds < 0) return NO_TIME;
  if (hasSeconds) fraction = takeFraction();
  const halves = takeHalfOfDay();
  if (halves >= 0 && (hours < 1 || hours > 12)) whole = NaN;
  addClock(halves < 0 ? hours : hours % 12 + 12 * halves, minutes, seconds, hasDate);
  return hasSeconds || halves >= 0 ? Spelling.clock : Spelling.shortClock;
}

/** A leap second is the first of the next minute, and only a timestamp has one. */
function addClock(hours: i32, minutes: i32, seconds: i32, hasDate: bool): void {
  const exists = minutes < 60 && seconds < 60 + i32(hasDate);
  whole += exists ? 3600 * f64(hours) + f64(60 * minutes + seconds) : NaN;
}

function takeFraction(): f64 {
  return isDigit(peek(1)) && (take(POINT) || take(COMMA)) ? takeDecimals() : 0;
}

/** 0 for AM, 1 for PM, or -1. */
function takeHalfOfDay(): i32 {
  const start = at;
  takeSpaces();
  const isLate = takeLetter(LOWER_P);
  if ((isLate || takeLetter(LOWER_A)) && takeLetter(LOWER_M)) return i32(isLate);
  moveTo(start);
  return -1;
}

/** Z, UTC, GMT or an offset. A zone's name alone does not tell its offset. */
function takeZone(): bool {
  takeSpaces();
  const name = threeLetters();
  if (name === UTC_WORD || name === GMT_WORD) {
    moveTo(at + 3);
    if (isAtEnd()) return true;
  } else if (takeLetter(LOWER_Z)) {
    return skipZoneName();
  }
  const isWest = take(MINUS);
  if (!isWest && !take(PLUS)) return false;
  const hours = takePair();
  const minutes = take(COLON) || isDigit(peek(0)) ? takePair() : 0;
  if (hours < 0 || minutes < 0) return false;
  const offset = hours < 24 && minutes < 60 ? f64(3600 * hours + 60 * minutes) : NaN;
  whole += isWest ? offset : -offset;
  return skipZoneName();
}

/** After an offset, Go writes " CET" or " +03", Java "[Europe/Paris]", and JavaScript " (...)". */
function skipZoneName(): bool {
  if (isAtEnd()) return true;
  const isApart = takeSpaces();
  if (peek(0) === OPEN_ARRAY) {
    // RFC 9557 allows tags after the zone, as in [Europe/Paris][u-ca=iso8601].
    while (take(OPEN_ARRAY)) if (!skipPast(CLOSE_ARRAY)) return false;
    return true;
  }
  if (take(OPEN_BRACKET)) return skipPast(CLOSE_BRACKET);
  if (!isApart) return false;
  if (isLetter(peek(0))) return takeLetters() > 2;
  if (!take(PLUS) && !take(MINUS)) return false;
  takeNumber();
  return digits === 2 || digits === 4;
}

function skipPast(byte: i32): bool {
  while (!isAtEnd() && peek(0) !== byte) moveTo(at + 1);
  return take(byte);
}

/** "2 days", "2 days 01:00:00", "1 day, 1:00:00", "2-01:00:00" and "2.01:00:00". */
function takeAfterDays(count: i32): i32 {
  whole = SECONDS_A_DAY * f64(count);
  // After a point, one digit would rather be a part of an hour.
  const hasPoint = peek(0) === POINT && peek(3) === COLON && take(POINT);
  if (!hasPoint && !take(MINUS)) {
    if (!takeSpaces() || threeLetters() !== DAY_WORD) return NO_TIME;
    moveTo(at + 3);
    takeLetter(LOWER_S);
    if (isAtEnd()) return Spelling.clock;
    take(COMMA);
    if (!takeSpaces()) return NO_TIME;
  }
  const hours = takeNumber();
  return digits > 0 && takeAfterHours(hours, false) === Spelling.clock ? Spelling.clock : NO_TIME;
}

/** After the P of "P1DT2H30M". Years and months have no fixed length, so any of those is NaN. */
function takeIsoPeriod(): i32 {
  let isInClock = false;
  let longest: f64 = Infinity;
  do {
    if (!isInClock) isInClock = takeLetter(LOWER_T);
    const count = takeCount();
    if (digits === 0) return NO_TIME;
    const part = takeFraction();
    const unit = takeUnit(isInClock);
    if (unit === 0 || unit >= longest) return NO_TIME;
    longest = unit;
    whole += unit > 7 * SECONDS_A_DAY && count + part > 0 ? NaN : count * unit;
    fraction += part * unit;
  } while (!isAtEnd());
  return Spelling.clock;
}

/** In seconds; 0 if there is none. */
function takeUnit(isInClock: bool): f64 {
  if (takeLetter(LOWER_M)) return isInClock ? 60 : 31 * SECONDS_A_DAY;
  if (isInClock) return takeLetter(LOWER_H) ? 3600 : f64(i32(takeLetter(LOWER_S)));
  if (takeLetter(LOWER_Y)) return 365 * SECONDS_A_DAY;
  if (takeLetter(LOWER_W)) return 7 * SECONDS_A_DAY;
  return takeLetter(LOWER_D) ? SECONDS_A_DAY : 0;
}

/** "30s", "1m 10s", "1h30m", "500ms" and "1.5 hours", with the longest unit first. */
function takeDuration(): i32 {
  whole = 0;
  fraction = 0;
  let longest: f64 = Infinity;
  do {
    const count = takeCount();
    if (digits === 0) return NO_TIME;
    const part = isDigit(peek(1)) && take(POINT) ? takeDecimals() : 0;
    takeSpaces();
    const unit = takeUnitWord();
    if (unit === 0 || unit >= longest) return NO_TIME;
    longest = unit;
    // A thousandth is no double, so the small units divide.
    if (unit < 1) fraction += (count + part) / trunc<f64>(1 / unit + 0.5);
    else {
      whole += count * unit;
      fraction += part * unit;
    }
    takeSpaces();
  } while (!isAtEnd());
  return Spelling.clock;
}

/** In seconds; 0 if there is none. A lone capital, as in 5M or 3D, is more often something else. */
function takeUnitWord(): f64 {
  const pair = peek(0) << 8 | peek(1);
  if (pair === MICRO_SIGN || pair === GREEK_MU) {
    moveTo(at + 2);
    return take(LOWER_S) ? 1e-6 : 0;
  }
  const first = peek(0);
  const second = peek(1);
  const word = threeLetters();
  const letters = takeLetters();
  if (letters === 1) {
    if (first === LOWER_S || first === LOWER_M) return first === LOWER_S ? 1 : 60;
    if (first === LOWER_H || first === LOWER_D) return first === LOWER_H ? 3600 : SECONDS_A_DAY;
    return first === LOWER_W ? 7 * SECONDS_A_DAY : 0;
  }
  if (letters === 2 && second === LOWER_S) {
    return first === LOWER_M ? 1e-3 : first === LOWER_U ? 1e-6 : first === LOWER_N ? 1e-9 : 0;
  }
  // Without the s of a plural.
  const length = letters - i32(peek(-1) === LOWER_S);
  if (word === SEC_WORD || word === MIN_WORD) {
    return length === 3 || length === 6 ? (word === SEC_WORD ? 1 : 60) : 0;
  }
  if (length === 2 ? first === LOWER_H && second === LOWER_R : length === 4 && word === HOUR_WORD) {
    return 3600;
  }
  if (length === 3 && word === DAY_WORD) return SECONDS_A_DAY;
  return length === 4 && word === WEEK_WORD ? 7 * SECONDS_A_DAY : 0;
}
