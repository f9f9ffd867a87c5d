// Calendar dates in their usual spellings, as days since 1970.
import {
  at,
  digits,
  isAtEnd,
  isLetter,
  moveTo,
  peek,
  take,
  takeLetters,
  takeNumber,
  takeSpaces,
  threeLetters,
} from "./cursor.ts";
import { COMMA, MINUS, POINT, SLASH, SPACE } from "./layout.ts";
import { DateOrder } from "./opcodes.ts";

/** What `takeDate` found. A compact one is 20240301, and an ambiguous one needs an order. */
export const NO_DATE: i32 = 0;
export const FULL_DATE: i32 = 1;
export const COMPACT_DATE: i32 = 2;
export const AMBIGUOUS_DATE: i32 = 3;

/** From 1 March of the year -400, so that no year counted is negative, to 1 January 1970. */
const DAYS_TO_EPOCH: i32 = 865565;
/** As POSIX has it, 69 is 1969 and 68 is 2068. */
const FIRST_SHORT_YEAR: i32 = 69;

/** Of the date last taken; NaN if there is no such day. */
export let days: f64 = 0;

export function takeDate(order: i32): i32 {
  if (isLetter(peek(0))) skipWeekday();
  if (isLetter(peek(0))) return takeMonthFirst(order);
  const first = takeNumber();
  const length = digits;
  if (length === 8) {
    days = daysOf(first / 10000, first / 100 % 100, first % 100);
    return (order & DateOrder.ymd) !== 0 && isAtEnd() ? FULL_DATE : COMPACT_DATE;
  }
  const mark = peek(0);
  const isMark = mark === MINUS || mark === SLASH || mark === POINT || mark === SPACE;
  if (!isMark || (length !== 4 && length !== 2 && length !== 1)) return NO_DATE;
  takeMark(mark);
  const isNamed = isLetter(peek(0));
  const second = isNamed ? takeMonth() : takeSmallNumber();
  if (second < 0 || (mark === SPACE && !isNamed) || !takeMark(mark)) return NO_DATE;
  if (length === 4 || (length === 2 && (order & DateOrder.ymd) !== 0)) {
    const day = takeSmallNumber();
    days = daysOf(length === 4 ? first : wholeYear(first), second, day);
    return day < 0 ? NO_DATE : FULL_DATE;
  }
  if (isNamed || (order & DateOrder.dmy) !== 0) return takeYear(second, first, order);
  if ((order & DateOrder.mdy) !== 0) return takeYear(first, second, order);
  const found = takeYear(second, first, order);
  // Those who write dots put the day first.
  return found === NO_DATE || mark === POINT ? found : AMBIGUOUS_DATE;
}

/** A space may follow a point, as in "13. 05. 2024". */
function takeMark(mark: i32): bool {
  if (!take(mark)) return false;
  if (mark === POINT) take(SPACE);
  return true;
}

/** As in "March 1, 2024". */
function takeMonthFirst(order: i32): i32 {
  const month = takeMonth();
  if (month < 0 || !takeSpaces()) return NO_DATE;
  const day = takeSmallNumber();
  take(COMMA);
  return day >= 0 && takeSpaces() ? takeYear(month, day, order) : NO_DATE;
}

function takeYear(month: i32, day: i32, order: i32): i32 {
  const year = takeNumber();
  if (digits === 4) {
    days = daysOf(year, month, day);
    return FULL_DATE;
  }
  if (digits !== 2) return NO_DATE;
  days = daysOf(wholeYear(year), month, day);
  return (order & DateOrder.stated) !== 0 ? FULL_DATE : AMBIGUOUS_DATE;
}

function wholeYear(twoDigits: i32): i32 {
  return twoDigits + (twoDigits < FIRST_SHORT_YEAR ? 2000 : 1900);
}

/** One or two digits, or -1. */
function takeSmallNumber(): i32 {
  const value = takeNumber();
  return digits === 1 || digits === 2 ? value : -1;
}

function skipWeekday(): void {
  const start = at;
  const name = threeLetters();
  // mon, tue, wed, thu, fri, sat, sun
  const isWeekday = name === 0x6d6f6e || name === 0x747565 || name === 0x776564 ||
    name === 0x746875 || name === 0x667269 || name === 0x736174 || name === 0x73756e;
  if (!isWeekday) return;
  takeLetters();
  take(COMMA);
  if (!takeSpaces()) moveTo(start);
}

/** The number of a month's English name, or -1. */
function takeMonth(): i32 {
  const name = threeLetters();
  const length = takeLetters();
  switch (name) {
    case 0x6a616e: // jan
      return monthOf(1, length, 7);
    case 0x666562: // feb
      return monthOf(2, length, 8);
    case 0x6d6172: // mar
      return monthOf(3, length, 5);
    case 0x617072: // apr
      return monthOf(4, length, 5);
    case 0x6d6179: // may
      return monthOf(5, length, 3);
    case 0x6a756e: // jun
      return monthOf(6, length, 4);
    case 0x6a756c: // jul
      return monthOf(7, length, 4);
    case 0x617567: // aug
      return monthOf(8, length, 6);
    case 0x736570: // sep
      return monthOf(9, length, 9);
    case 0x6f6374: // oct
      return monthOf(10, length, 7);
    case 0x6e6f76: // nov
      return monthOf(11, length, 8);
    case 0x646563: // dec
      return monthOf(12, length, 8);
  }
  return -1;
}

/** A name is whole or has three letters; "Sept" has four. */
function monthOf(month: i32, length: i32, wholeLength: i32): i32 {
  return length === 3 || length === wholeLength || (month === 9 && length === 4) ? month : -1;
}

/** Years are counted from March, so that a leap day is a year's last. */
function daysOf(year: i32, month: i32, day: i32): f64 {
  if (month < 1 || month > 12 || day < 1 || day > lengthOf(year, month)) return NaN;
  const years = year + 400 - i32(month < 3);
  const dayOfYear = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
  return f64(365 * years + years / 4 - years / 100 + years / 400 + dayOfYear - DAYS_TO_EPOCH);
}

function lengthOf(year: i32, month: i32): i32 {
  // The long months are the odd ones up to July, and the even ones after it.
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return 28 + i32(year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0));
}
