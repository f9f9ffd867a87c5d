// The terms in which a program that calls the library gets its errors.
import { BoxvolError, harmlessJson, withMemoryExplained } from "../base/errors.ts";
import { flagOf } from "../base/flags.ts";
import { revised, type Terms } from "../base/remedies.ts";
import { definitionOf, OPTION_NAMES } from "./definitions.ts";

const NAMES_BY_FLAG = new Map(OPTION_NAMES.map((name) => [flagOf(name), name]));

/** Users' own text, which stands in double quotes; or a flag, perhaps with a word after it. */
const QUOTE_OR_FLAG = /"[^"]*"|(?<![\w-])(--[a-z-]+)(?: ([a-z][a-z-]*))?/g;

/** `--on-error skip` becomes `onError: "skip"`, and any other flag the name of its option. */
function withOptionNames(sentence: string): string {
  return sentence.replace(QUOTE_OR_FLAG, (match, flag?: string, word?: string) => {
    const name = NAMES_BY_FLAG.get(flag!);
    if (!name) return match;
    if (word === undefined) return `\`${name}\``;
    return definitionOf(name).type.choices?.includes(word)
      ? `\`${name}: "${word}"\``
      : `\`${name}\` ${word}`;
  });
}

const LIBRARY_TERMS: Terms = {
  sentence: withOptionNames,
  options: (options) => harmlessJson(JSON.stringify(options)),
};

/** Words one of boxvol's own errors anew, and gives the error back. */
export function inLibraryTerms(error: unknown): unknown {
  error = withMemoryExplained(error);
  if (!(error instanceof BoxvolError)) return error;
  // An error that nobody catches is shown by its stack, which begins with the message.
  const calls = error.stack?.split("\n").slice(1) ?? [];
  error.stack = [revised(error, {}, LIBRARY_TERMS), ...calls].join("\n");
  return error;
}

export function withLibraryErrors<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inLibraryTerms(error);
  }
}
