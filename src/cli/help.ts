// The help pages, made from the commands and the options. Each fits a terminal of 80 by 24.

import {
  definitionOf,
  flagOf,
  OPTION_NAMES,
  OptionError,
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
  return [...options, "general" as const].flatMap((word) =>
    isTopic(word) ? optionsOfTopic(word) : word
  );
}

function optionLine(name: OptionName): string {
  const { value = "", help, default: fallback } = definitionOf(name);
  return `  ${`${flagOf(name)} ${value}`.padEnd(FLAG_COLUMNS)}${help}${
    fallback ? ` (${fallback})` : ""
  }`;
}

export function commandHelp(command: Command, all: Command[], program: string): string {
  const { name, about, usage, examples, options, highlights = [] } = command;
  const singles = options.filter((word) => !isTopic(word)) as OptionName[];
  const topics = [...options.filter(isTopic), "general"];
  const others = all.map(({ name }) => name).filter((name) => /^\w+$/.test(name));
  const paragraphs = [
    [about],
    [`Usage: ${`$ ${name}`.trim()} ${usage}`],
    name === "" ? [`Commands: ${others.join(", ").replace(/(.{50,}?,) /, "$1\n  ")}, help`] : [],
    [...highlights, ...singles].map(optionLine),
    [`More options: $ help ${topics.join("|")}`],
    ["Examples:", ...examples.map((example) => `  ${example}`)],
  ];
  const text = paragraphs.filter(({ length }) => length > 0).map((lines) => lines.join("\n")).join(
    "\n\n",
  );
  return `${text.replaceAll("$", program)}\n`;
}

/** For `help WORDS`: the page of a command or of a topic. */
export function helpOn(words: string[], all: Command[], program: string): string {
  const subject = words.join(" ");
  if (isTopic(subject)) {
    return `${TOPICS[subject]}:\n\n${optionsOfTopic(subject).map(optionLine).join("\n")}\n`;
  }
  const command = all.find(({ name }) => name === subject);
  if (command) return commandHelp(command, all, program);
  const known = [...all.map(({ name }) => name).filter(Boolean), ...Object.keys(TOPICS)];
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
