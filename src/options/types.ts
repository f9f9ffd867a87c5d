// The types of options: how each is read from the command line, and which values it may have.

import { demand, OptionError, quote } from "../base/errors.ts";
import { suggestion } from "../base/suggestion.ts";

export interface OptionType {
  /** From the word after the flag. A switch has none. */
  parse?(text: string, flag: string): unknown;
  /** Throws unless the option may have this value, whether it was typed or passed by a program. */
  check?(value: unknown, flag: string): void;
  /** If the flag is repeated, its values add up to a list. */
  isRepeatable?: boolean;
  choices?: readonly string[];
}

export const SWITCH: OptionType = {};
export const TEXT: OptionType = { parse: (text) => text };
export const LIST: OptionType = { parse: (text) => text.split(",").map((part) => part.trim()) };
export const NUMBER: OptionType = { parse: parseNumber };

export const COUNT: OptionType = {
  parse: parseNumber,
  check(value, flag) {
    demand(
      Number.isSafeInteger(value) && value as number > 0,
      `${flag} must be a whole number from 1 up`,
    );
  },
};

export const COUNTS: OptionType = {
  parse: (text, flag) => text.split(",").map((part) => parseNumber(part, flag)),
  check(values, flag) {
    const counts = [values].flat() as number[];
    demand(
      counts.length > 0 && counts.every((count) => Number.isSafeInteger(count) && count > 0),
      `${flag} must be whole numbers from 1 up, such as 1,10,30`,
    );
  },
};

/** Such as 256M, in bytes. */
export const SIZE: OptionType = {
  parse(text, flag) {
    const [, digits, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?|b)?$/i.exec(text) ?? [];
    demand(digits !== undefined, `${flag} needs a size such as 256M or 4G, not ${quote(text)}`);
    return Math.floor(+digits * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0));
  },
  check: (value, flag) => demand(value as number >= 1, `${flag} must be a size of 1 byte or more`),
};

/** Numbers separated by commas or spaces, or the word auto. */
export const POINT: OptionType = {
  parse: (text, flag) =>
    text === "auto"
      ? text
      : text.trim().split(/\s*,\s*|\s+/).map((part) => parseNumber(part, flag)),
};

export const YES_OR_NO: OptionType = {
  ...oneOf("yes", "no"),
  check: (value, flag) => typeof value === "boolean" || checkChoice(value, flag, ["yes", "no"]),
};

export function oneOf(...choices: string[]): OptionType {
  return { ...TEXT, choices, check: (value, flag) => checkChoice(value, flag, choices) };
}

export function listOf(...choices: string[]): OptionType {
  return {
    ...LIST,
    check: (values, flag) => [values].flat().forEach((value) => checkChoice(value, flag, choices)),
  };
}

export function repeatable(type: OptionType): OptionType {
  return { ...type, isRepeatable: true };
}

export function parseNumber(text: string, flag: string): number {
  const number = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  demand(Number.isFinite(number), `${flag} needs a number, not ${quote(text)}`);
  return number;
}

function checkChoice(value: unknown, flag: string, choices: readonly string[]): void {
  if (choices.includes(value as string)) return;
  const given = quote(String(value));
  const meant = suggestion(String(value), choices);
  throw new OptionError(
    meant
      ? `${flag} cannot be ${given}; ${meant}`
      : `${flag} must be one of ${choices.join(", ")}, not ${given}`,
  );
}
