// The help pages, made from the commands and the options. Each fits a terminal of 80 by 24.

import {
  definitionOf,
  flagOf,
  OPTION_NAMES,
  OptionError,
  optionsTaken,
  quote,
  suggestion,
  TOPICS,
} from "../engine/compiled.js";
import type { OptionName, Topic } from "../options/definitions.ts";
import type { Command } from "./command.ts";

/** The widest flag with its value, and the gap after it. */
const FLAG_COLUMNS = 23;

function isTopic(word: string): word is Topic {
  return Object.hasOwn(TOPICS, word);
}

function optionsOfTopic(topic: Topic): OptionName[] {
  return OPTION_NAMES.filter((name) => definitionOf(name).topic === topic);
}

/** All that the command takes. */
export function optionsOf({ options }: Command): OptionName[] {
  return optionsTaken(options);
}

/** Of an option with `choices`, only the values that the command takes are listed. */
function optionLine(name: OptionName, choices?: readonly string[]): string {
  const { value = "", help, default: fallback } = definitionOf(name);
  const meaning = choices?.join(", ") ?? help;
  return entry(`${flagOf(name)} ${value}`, fallback ? `${meaning} (${fallback})` : meaning);
}

function entry(term: string, meaning: string): string {
  return `  ${term.padEnd(FLAG_COLUMNS)}${meaning}`;
}

/** The first page lists the commands, and leaves the volume's further options to `help volume`. */
export function firstPage([volume, ...others]: Command[], program: string): string {
  const commands = others.filter(({ summary }) => summary);
  return pageOf(program, [
    [volume.about, `Usage: $ ${volume.usage}`],
    volume.highlights!.map((name) => optionLine(name)),
    commands.map(({ name, summary }) => entry(name, summary!)),
    ["More: $ help COMMAND, or help volume for all options"],
  ]);
}

export function commandHelp(command: Command, program: string): string {
  const { name, about, usage, examples, options, choices } = command;
  const singles = options.filter((word) => !isTopic(word)) as OptionName[];
  const topics = [...options.filter(isTopic), "general"];
  return pageOf(program, [
    [about],
    [`Usage: ${`$ ${name}`.trim()} ${usage}`],
    singles.map((option) => optionLine(option, choices?.[option])),
    ["More options: $ help TOPIC", `Topics: ${topics.join(", ")}`],
    ["Examples:", ...examples.map((example) => `  ${example}`)],
  ]);
}

/** `$` stands for the program. */
function pageOf(program: string, paragraphs: string[][]): string {
  const texts = paragraphs.filter(({ length }) => length > 0).map((lines) => lines.join("\n"));
  return `${texts.join("\n\n").replaceAll("$", program)}\n`;
}

/** For `help WORDS`: the page of a command or of a topic. */
export function helpOn(words: string[], all: Command[], program: string): string {
  const subject = words.join(" ");
  if (isTopic(subject)) {
    return `${TOPICS[subject]}:\n\n${
      optionsOfTopic(subject).map((name) => optionLine(name)).join("\n")
    }\n`;
  }
  if (subject === "") return firstPage(all, program);
  const command = all.find(({ name }) => (name || "volume") === subject);
  if (command) return commandHelp(command, program);
  const known = [...all.map(({ name }) => name || "volume"), ...Object.keys(TOPICS)];
  throw new OptionError(
    `there is no help on ${quote(subject)}; ${suggestion(subject, known) ?? "see help"}`,
  );
}

/** A command that only prints a text, such as a help page. */
export function printing(text: string): Pick<Command<string>, "read" | "measure"> {
  return {
    read: () => text,
    async *measure(text) {
      yield { text };
    },
  };
}
