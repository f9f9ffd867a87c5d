import type { OptionName, Topic } from "../options/definitions.ts";
import type { CommandContext, Output } from "./command_context.ts";

/** To add a command, write one of these in `commands`, and list it in `commands/mod.ts`. */
export interface Command<Input = unknown> {
  /** The words that select it; none for the volume. */
  name: string;
  /**
   * The help: what it gives, the words after its name, and examples in which `$` is the program.
   */
  about: string;
  usage: string;
  examples: string[];
  /** The topics and the single options that it takes, besides the general ones. */
  options: (Topic | OptionName)[];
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
