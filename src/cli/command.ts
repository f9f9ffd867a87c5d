import { formatsFor } from "../engine/compiled.js";
import type { Job } from "../job/job.ts";
import type { Question } from "../job/question.ts";
import type { OptionName, Topic } from "../options/definitions.ts";
import type { Output } from "../output/formats.ts";
import type { CommandContext } from "./command_context.ts";

/** To add a command, write one of these in `commands`, and list it in `commands/mod.ts`. */
export interface Command<Input = unknown> {
  /** The words that select it; none for the volume. */
  name: string;
  /**
   * The help: what it gives, the words after its name, and examples in which `$` is the program.
   */
  about: string;
  /** Its line in the list of commands. One without it is listed in the help of its first word. */
  summary?: string;
  usage: string;
  examples: string[];
  /** The topics and the single options that it takes, besides the general ones. */
  options: (Topic | OptionName)[];
  /** The values that it takes of an option, where those are not all. */
  choices?: Partial<Record<OptionName, readonly string[]>>;
  /** Of the options in those topics, the ones that its own help lists. */
  highlights?: OptionName[];
  /** It reads nothing from standard input. */
  needsNoInput?: boolean;
  /** Checks the options and opens the input. Boxes are read as `measure` asks for them. */
  read(context: CommandContext): Input | Promise<Input>;
  measure(input: Input, context: CommandContext): AsyncIterable<Output>;
}

/** All that `main.ts` needs of a command. */
export type Steps = Pick<Command, "read" | "measure">;

/** The command of a question, which says itself what it takes. */
export function commandOf(
  question: Question,
  help: Pick<Command, "about" | "examples"> & Partial<Command<Job>>,
): Command<Job> {
  const { name, takes, methods, listsBoxes } = question;
  return {
    name,
    usage: "[OPTIONS] [FILE...]",
    options: takes,
    choices: { method: methods, output: formatsFor(listsBoxes || takes.includes("windows")) },
    read: (context) => context.jobFor(question),
    measure: (job, context) => context.answers(job, question),
    ...help,
  };
}
