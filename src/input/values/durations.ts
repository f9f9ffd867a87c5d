// The units of time that fields' names give.
import { plainName, unitOf, wordsOf } from "./words.ts";

/** A factor as a multiplier and a divisor, because a thousandth is no double. */
export type Ratio = [times: number, over: number];

/** A field, and the unit that the options state for it. */
interface NamedField {
  name: string;
  unit?: string;
}

/** In seconds. */
const UNITS: [spellings: RegExp, length: Ratio][] = [
  [/^(ns|nsecs?|nanos|nanoseconds?)$/, [1, 1e9]],
  [/^([uµμ]s|usecs?|micros|microseconds?)$/, [1, 1e6]],
  [/^(ms|msecs?|millis|milliseconds?)$/, [1, 1e3]],
  [/^(s|secs?|seconds?)$/, [1, 1]],
  [/^(mins?|minutes?|mm?:ss)$/, [60, 1]],
  [/^(h|hrs?|hours?|hh?:mm|decimal hours)$/, [3600, 1]],
  [/^(d|days?)$/, [86_400, 1]],
  [/^(wks?|weeks?)$/, [604_800, 1]],
];
const DURATION_WORD = /(?:duration|elapsed|^dur)(?:in)?(.*)$/;
const BARE_UNIT = /^(weeks|days|hours|hrs|minutes|mins|seconds|secs|milliseconds)$/;

function lengthOf(unit: string | undefined): Ratio | undefined {
  return UNITS.find(([spellings]) => spellings.test(unit ?? ""))?.[1];
}

/** Whether a plain name is "duration" with a unit, such as "durationms". */
export function isDurationWithUnit(name: string): boolean {
  return lengthOf(/^dur(?:ation)?(?:in)?(.+)$/.exec(name)?.[1]) !== undefined;
}

/** Whether a plain name is nothing but a unit, such as "days". */
export function isBareUnit(name: string): boolean {
  return BARE_UNIT.test(name);
}

export function isDurationName(name: string): boolean {
  const plain = plainName(name);
  const rest = DURATION_WORD.exec(plain)?.[1];
  return rest === "" || lengthOf(rest) !== undefined || isBareUnit(plain);
}

/** The unit that the options state for a field, or that it has in brackets. */
export function statedUnit({ name, unit }: NamedField): Ratio | undefined {
  return lengthOf(unit ?? unitOf(name));
}

/** The same, or else the unit that its name ends in. */
export function timeUnit(ref: NamedField): Ratio | undefined {
  if (ref.unit !== undefined) return statedUnit(ref);
  const glued = DURATION_WORD.exec(plainName(ref.name))?.[1];
  const words = wordsOf(ref.name);
  // Alone, "h" and "d" are a height and a depth.
  const last = words.length > 1 || isBareUnit(words[0] ?? "") ? words.at(-1) : undefined;
  return statedUnit(ref) ?? lengthOf(glued) ?? lengthOf(last);
}

export function isSeconds(unit: Ratio | undefined): boolean {
  return unit !== undefined && unit[0] === unit[1];
}
