// Messages are written with flags. For a program that calls the library, they are put in its terms.

import { BoxvolError, InputError } from "../base/errors.ts";
import { definitionOf, flagOf, OPTION_NAMES } from "./definitions.ts";

const NAMES_BY_FLAG = new Map(OPTION_NAMES.map((name) => [flagOf(name), name]));

/** Users' own text, which stands in double quotes; or a flag, perhaps with a word after it. */
const QUOTE_OR_FLAG = /"[^"]*"|(?<![\w-])(--[a-z-]+)(?: ([a-z][a-z-]*))?/g;

/** Advice ends a message with options to paste, each with its value as a shell needs it. */
const ENDING_IN_FLAGS = /^(.*(?:; try(?:, [^:]*)?: |this reading only with ))(--.*)$/s;
const FLAG_WITH_VALUE = /(--[a-z-]+)(?: (?!--)((?:'[^']*'|[^ '])+))?/g;

/** `--columns a,b --unordered` becomes `{"columns":["a","b"],"unordered":true}`. */
function asObject(flags: string): string {
  const options: Record<string, unknown> = {};
  for (const [, flag, word = ""] of flags.matchAll(FLAG_WITH_VALUE)) {
    const name = NAMES_BY_FLAG.get(flag);
    if (!name) return flags;
    const { parse, isRepeatable } = definitionOf(name).type;
    const value = parse?.(word.replace(/'([^']*)'|\\(')/g, "$1$2"), flag) ?? true;
    options[name] = isRepeatable ? [options[name] ?? [], value].flat() : value;
  }
  return JSON.stringify(options);
}

/** `--on-error skip` becomes `onError: "skip"`, and any other flag the name of its option. */
function withOptionNames(message: string): string {
  const [, sentence, flags] = ENDING_IN_FLAGS.exec(message) ?? [];
  if (flags) return withOptionNames(sentence) + asObject(flags);
  return message.replace(QUOTE_OR_FLAG, (match, flag?: string, word?: string) => {
    const name = NAMES_BY_FLAG.get(flag!);
    if (!name) return match;
    if (word === undefined) return `\`${name}\``;
    return definitionOf(name).type.choices?.includes(word)
      ? `\`${name}: "${word}"\``
      : `\`${name}\` ${word}`;
  });
}

/** Rewrites the message of one of boxvol's own errors in place, and gives the error back. */
export function inLibraryTerms(error: unknown): unknown {
  if (!(error instanceof BoxvolError)) return error;
  const message = withOptionNames(error.message);
  error.stack = error.stack?.replace(error.message, () => message);
  error.message = message;
  if (error instanceof InputError) Object.assign(error, { reason: withOptionNames(error.reason) });
  return error;
}

export function withLibraryErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inLibraryTerms(error);
  }
}
