// What is said about a reading besides its result.
import type { DoubtName } from "../../options/doubts.ts";
import type { InputOptions } from "./options.ts";

/** A remark on the input. */
export interface Note {
  /** A doubt says that the reading could be wrong, and `strict` makes it an error. */
  kind: "doubt" | "information";
  /** What was found, and what can be done about it. */
  text: string;
  /** Of a doubt: the name by which `accept` takes it. */
  name?: DoubtName;
  /** Of a doubt: the options that state the reading which was taken, and so remove the doubt. */
  answer?: InputOptions;
  /** Of a doubt: the options of other readings that may be meant. */
  others?: InputOptions[];
}

/** Without an `answer`, the way to state this reading is to accept the doubt. */
export function doubt(
  name: DoubtName,
  text: string,
  { answer = { accept: [name] }, others }: Pick<Note, "answer" | "others"> = {},
): Note {
  return { kind: "doubt", text, name, answer, others };
}

export function information(text: string): Note {
  return { kind: "information", text };
}
