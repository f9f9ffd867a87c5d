// The answer of `inspect`. Apart from its maker, so that public declarations reach no internals.
import type { Note } from "../../input/settings/note.ts";
import type { InputOptions } from "../../input/settings/options.ts";

/** How a source's first records are read. */
export interface Inspection {
  /** All of it, for a person. */
  text: string;
  /** The options that state this reading, so that `strict` takes it. Left out if it is refused. */
  options?: InputOptions;
  /** Why the first records are refused, if they are. */
  refusal?: string;
  /** What a run would say about them. */
  notes: Note[];
  /** Where they are refused or in doubt: the other readings that names or doubts point to. */
  others: InputOptions[];
}
