import { demand, OptionError, quote } from "../base/errors.ts";
import { numberIn } from "../input/values/numbers.ts";
import { flagOf } from "../input/settings/options.ts";
import { CHOICES, type Options } from "../job/options.ts";

/** Every flag's value, under the name that the library gives it. */
export interface Flags extends Omit<Options, "signal" | "onProgress" | "onNote" | "dimensions"> {
  count?: number;
  density?: number;
  axes?: string[];
  run?: string;
  shard?: number;
  of?: number;
  samples?: string[];
  maxDepth?: number;
  label?: string;
  output?: "ndjson" | "bed";
  gaps?: boolean;
  stats?: boolean;
  quiet?: boolean;
  help?: boolean;
  version?: boolean;
}

type Reader = "switch" | ((text: string, flag: string) => unknown);

const asText: Reader = (text) => text;
const asList: Reader = (text) => text.split(",").map((part) => part.trim());

export function asNumber(text: string, flag: string): number {
  const number = text.includes(",") ? NaN : numberIn(text, ".");
  demand(Number.isFinite(number), `${flag} needs a number, not ${quote(text)}`);
  return number;
}

function asReference(text: string, flag: string): number[] | "auto" {
  if (text === "auto") return text;
  return text.trim().split(/\s*,\s*|\s+/).map((part) => asNumber(part, flag));
}

function asSize(text: string, flag: string): number {
  const [, digits, unit] = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(?:i?b)?|b)?$/i.exec(text) ?? [];
  demand(digits !== undefined, `${flag} needs a size such as 256M or 4G, not ${quote(text)}`);
  return Math.floor(+digits * 1024 ** (unit ? "kmgt".indexOf(unit.toLowerCase()) + 1 : 0));
}

const READERS: Record<keyof Flags, Reader> = {
  epsilon: asNumber,
  delta: asNumber,
  seed: asText,
  method: asText,
  discrete: "switch",
  perClass: "switch",
  every: asNumber,
  format: asText,
  layout: asText,
  unordered: "switch",
  columns: asList,
  dates: asText,
  strict: "switch",
  accept: asList,
  groupBy: asText,
  perFile: "switch",
  where: asText,
  records: asText,
  header: asText,
  delimiter: asText,
  oneBased: "switch",
  blocks: "switch",
  directions: asList,
  within: asList,
  frame: asList,
  globe: "switch",
  output: asText,
  gaps: "switch",
  maxDepth: asNumber,
  label: asText,
  reference: asReference,
  maximize: "switch",
  decimal: asText,
  onError: asText,
  threads: asNumber,
  maxMemory: asSize,
  stats: "switch",
  quiet: "switch",
  help: "switch",
  version: "switch",
  count: asNumber,
  density: asNumber,
  axes: asList,
  run: asText,
  shard: asNumber,
  of: asNumber,
  samples: asText,
};
const NAMES = new Map(Object.keys(READERS).map((name) => [flagOf(name), name as keyof Flags]));

const ALWAYS = ["stats", "quiet", "help", "version"] as const;
const READING = [
  "format",
  "layout",
  "columns",
  "decimal",
  "onError",
  "threads",
  "maxMemory",
  "where",
  "records",
  "header",
  "oneBased",
  "blocks",
  "unordered",
  "dates",
  "strict",
  "accept",
  "delimiter",
] as const;
const SPACE = ["discrete", "reference", "maximize", "directions", "within", "globe"] as const;
const GROUPS = ["groupBy", "frame", "perFile"] as const;
/** These add up when they are repeated. */
const REPEATABLE: string[] = ["samples", "groupBy", "where", "accept"];
const ACCURACY = ["epsilon", "delta", "seed"] as const;

/** The flags that each command takes besides `ALWAYS`. */
export const COMMANDS = {
  "": [...READING, ...SPACE, ...GROUPS, ...ACCURACY, "method", "perClass", "every"],
  "sample": [...READING, ...SPACE, ...GROUPS, "seed", "count", "density"],
  "inspect": [...READING, ...SPACE, ...GROUPS],
  "generate": ["seed", "format"],
  "plot": [...READING, ...SPACE, ...ACCURACY, "frame", "axes", "gaps"],
  "plot compare": [...READING, ...SPACE, ...ACCURACY, "frame", "axes", "gaps"],
  "compare": [...READING, ...SPACE, ...ACCURACY, "method", "groupBy", "frame"],
  "depth": [...READING, ...SPACE, ...GROUPS, ...ACCURACY, "method", "maxDepth"],
  "contributions": [...READING, ...SPACE, ...GROUPS, "seed", "label"],
  "merge": [...READING, ...SPACE, ...GROUPS, "seed", "output"],
  "gaps": [...READING, ...SPACE, ...GROUPS, "seed", "output"],
  "shard": [],
  "shard sample": [...READING, ...SPACE, ...ACCURACY, "run", "shard", "of"],
  "shard strike": [...READING, "shard", "samples"],
  "shard merge": [],
} as const satisfies Record<string, (keyof Flags)[]>;

export type Command = keyof typeof COMMANDS;

export interface Invocation {
  command: Command;
  flags: Flags;
  /** The words after the command: mostly files. */
  operands: string[];
  notes: string[];
}

/** Written out because loading `parseArgs` from `node:util` takes a sixth of a small run. */
export function parseArguments(args: string[]): Invocation {
  const flags: Record<string, unknown> = {};
  const operands: string[] = [];
  const notes: string[] = [];
  const words = [...args];
  while (words.length > 0) {
    const word = words.shift()!;
    if (word === "--") operands.push(...words.splice(0));
    else if (word === "-" || !word.startsWith("-")) operands.push(word);
    else readFlag(word === "-h" ? "--help" : word, words, { flags, notes });
  }
  let command: Command = "";
  while (operands[0] && Object.hasOwn(COMMANDS, `${command} ${operands[0]}`.trim())) {
    command = `${command} ${operands.shift()}`.trim() as Command;
  }
  const allowed: readonly string[] = [...COMMANDS[command], ...ALWAYS];
  for (const name of command === "shard" ? [] : Object.keys(flags)) {
    demand(
      allowed.includes(name),
      `${command || "measuring a volume"} takes no ${flagOf(name)}; see --help`,
    );
  }
  return { command, flags, operands, notes };
}

/**
 * Reads `--flag`, `--flag=value` or `--flag value`. A value may begin with a minus, as in
 * `--reference -1,-1`.
 */
function readFlag(
  word: string,
  following: string[],
  { flags, notes }: { flags: Record<string, unknown>; notes: string[] },
): void {
  const [, flag, attached] = /^([^=]*)(?:=(.*))?$/s.exec(word)!;
  const name = NAMES.get(flag);
  if (!name) {
    throw new OptionError(
      `there is no option ${quote(flag)}; ${suggestion(flag, [...NAMES.keys()]) ?? "see --help"}`,
    );
  }
  const reader = READERS[name];
  if (reader === "switch") {
    demand(attached === undefined, `${flag} takes no value`);
    flags[name] = true;
    return;
  }
  const value = attached ?? (NAMES.has(following[0]) ? undefined : following.shift());
  if (value === undefined) throw new OptionError(`${flag} needs a value`);
  const choices: readonly string[] | undefined = CHOICES[name as keyof typeof CHOICES];
  const meant = choices && !choices.includes(value) && suggestion(value, choices);
  demand(!meant, `${flag} cannot be ${quote(value)}; ${meant}`);
  const earlier = flags[name];
  if (REPEATABLE.includes(name)) {
    flags[name] = [earlier ?? [], reader(value, flag)].flat();
    return;
  }
  flags[name] = reader(value, flag);
  if (earlier === undefined || String(earlier) === String(flags[name])) return;
  notes.push(`${flag} is given more than once, and only ${quote(value)} counts`);
}

/** Longer than any flag, and short enough for a quadratic comparison. */
const LONGEST_COMPARED = 40;
/** The beginning of a word is nearer to it than any slip of the finger. */
const BEGINNING_DISTANCE = 0.5;

/** "did you mean ...?", if one of the `known` words is near enough to what was typed. */
export function suggestion(typed: string, known: readonly string[]): string | undefined {
  const bare = (word: string): string =>
    word.slice(0, LONGEST_COMPARED).toLowerCase().replace(/^-+/, "");
  const distances = known.map((word) => {
    const isBeginning = bare(typed) !== "" && bare(word).startsWith(bare(typed));
    return isBeginning ? BEGINNING_DISTANCE : editDistance(bare(typed), bare(word));
  });
  const least = Math.min(...distances);
  return least <= Math.min(2, bare(typed).length / 2)
    ? `did you mean ${known[distances.indexOf(least)]}?`
    : undefined;
}

function editDistance(first: string, second: string): number {
  let row = Array.from({ length: second.length + 1 }, (_, j) => j);
  for (let i = 1; i <= first.length; i++) {
    const above = row;
    row = [i];
    for (let j = 1; j <= second.length; j++) {
      row[j] = Math.min(
        above[j] + 1,
        row[j - 1] + 1,
        above[j - 1] + +(first[i - 1] !== second[j - 1]),
      );
    }
  }
  return row[second.length];
}
