import {
  definitionOf,
  demand,
  flagOf,
  OPTION_NAMES,
  OptionError,
  quote,
  suggestion,
  TOPICS,
  VERSION,
} from "../engine/compiled.js";
import type { OptionName } from "../options/definitions.ts";
import type { Host } from "../system/host.ts";
import type { Command, Steps } from "./command.ts";
import type { Flags, Invocation } from "./command_context.ts";
import { COMMANDS } from "./commands/mod.ts";
import { helpOn, optionsOf, printing } from "./help.ts";

const NAMES = new Map(OPTION_NAMES.map((name) => [flagOf(name), name]));

/** The user typed no input and no file, and gets the help instead of a silent wait. */
export class WouldWait extends OptionError {}

/** Written out because loading `parseArgs` from `node:util` takes a sixth of a small run. */
export function parseArguments(host: Host): Invocation & { command: Steps } {
  const flags: Record<string, unknown> = {};
  const operands: string[] = [];
  const notes: string[] = [];
  const words = [...host.args];
  while (words.length > 0) {
    const word = words.shift()!;
    if (word === "--") operands.push(...words.splice(0));
    else if (word === "-" || !word.startsWith("-")) operands.push(word);
    else readFlag(word === "-h" ? "--help" : word, words, { flags, notes });
  }
  return { command: commandFor(flags, operands, host), flags, operands, notes };
}

/** Takes the command's name off the operands. */
function commandFor(flags: Flags, operands: string[], host: Host): Steps {
  const { program } = host;
  if (operands[0] === "help") return printing(helpOn(operands.slice(1), COMMANDS, program));
  const isNamed = ({ name }: Command): boolean =>
    name.split(" ").every((word, i) => word === operands[i]);
  const command = COMMANDS.findLast(isNamed) ?? COMMANDS[0];
  const { name } = command;
  if (name) operands.splice(0, name.split(" ").length);

  // Without its step, `shard` has a better message of its own.
  const stray = name === "shard"
    ? undefined
    : Object.keys(flags).find((key) => !optionsOf(command).includes(key as OptionName));
  if (stray) {
    throw new OptionError(`${name || "measuring a volume"} takes no ${flagOf(stray)}; see --help`);
  }

  if (flags.version) return printing(`boxvol ${VERSION}\n`);
  if (flags.help) {
    return printing(
      helpOn(Object.hasOwn(TOPICS, operands[0]) ? [operands[0]] : [name], COMMANDS, program),
    );
  }
  if (!command.needsNoInput && operands.length === 0 && host.inputIsTerminal()) {
    throw new WouldWait(helpOn([name], COMMANDS, program));
  }
  const meant = name === "" && isMissingFile(operands[0], host) &&
    suggestion(operands[0], [
      ...COMMANDS.map(({ name }) => name).filter((name) => /^\w+$/.test(name)),
      "help",
    ]);
  if (meant) throw new OptionError(`there is no command ${quote(operands[0])}; ${meant}`);
  return command;
}

/** Whether a bare word names nothing that could be read. */
function isMissingFile(word: string | undefined, host: Host): boolean {
  if (!/^\w[\w-]*$/.test(word ?? "")) return false;
  try {
    if (!host.mayRead(word!)) return true;
    host.namesIn(word!);
    return false;
  } catch {
    return true;
  }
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
  const { parse, isRepeatable } = definitionOf(name).type;
  if (!parse) {
    demand(attached === undefined, `${flag} takes no value`);
    flags[name] = true;
    return;
  }
  const value = attached ?? (NAMES.has(following[0]) ? undefined : following.shift());
  if (value === undefined) throw new OptionError(`${flag} needs a value`);

  const earlier = flags[name];
  if (isRepeatable) {
    flags[name] = [earlier ?? [], parse(value, flag)].flat();
    return;
  }
  flags[name] = parse(value, flag);
  if (earlier === undefined || String(earlier) === String(flags[name])) return;
  notes.push(`${flag} is given more than once, and only ${quote(value)} counts`);
}
