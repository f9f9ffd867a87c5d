import { demand, quote } from "../base/errors.ts";
import { flagOf } from "../base/flags.ts";
import { definitionOf, OPTION_NAMES, type OptionName, OPTIONS } from "./definitions.ts";
import { COUNT } from "./types.ts";

/** These have no flag, because only a program can give them. */
const LIBRARY_OPTIONS = ["dimensions", "signal", "onProgress", "onNote"];

const NAMES_BY_SPELLING = new Map(
  [...OPTION_NAMES, ...LIBRARY_OPTIONS].map((name) => [name.toLowerCase(), name]),
);

/**
 * Checks each option's value on its own. Unknown keys are ignored, unless they are another spelling
 * of an option: `group_by` would silently pool all groups.
 */
export function checkOptions(options: object): void {
  for (const [key, value] of Object.entries(options)) {
    const name = NAMES_BY_SPELLING.get(key.toLowerCase().replace(/[\s_-]/g, ""));
    if (value === undefined || name === undefined) continue;
    const isSuperseded = (options as Record<string, unknown>)[name] !== undefined;
    demand(name === key || isSuperseded, `there is no option ${quote(key)}; did you mean ${name}?`);
    if (name !== key) continue;
    if (key === "dimensions") COUNT.check!(value, key);
    else if (Object.hasOwn(OPTIONS, key)) {
      definitionOf(key as OptionName).type.check?.(value, flagOf(key));
    }
  }
}
