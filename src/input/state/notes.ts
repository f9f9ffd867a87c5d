import { type Place, placed } from "../../base/errors.ts";
import { flagsOf } from "../../base/flags.ts";
import { remediesText, withRemedies } from "../../base/remedies.ts";
import { type Advice, remediesOf } from "../infer/advice.ts";
import { FileError } from "../settings/faults.ts";
import type { Note } from "../settings/note.ts";
import type { InputOptions } from "../settings/options.ts";

/** Longer options would bury the message, and accepting the doubt says the same. */
const MAX_ANSWER_LENGTH = 200;

/** Says each thing once, however many files or records give cause. */
export class Notes {
  readonly #options: Pick<InputOptions, "onNote" | "strict" | "accept">;
  readonly #byText = new Map<string, Note>();
  #refusal?: FileError;
  readonly #adviceOn: (note: Note) => Advice;

  constructor(
    options: Pick<InputOptions, "onNote" | "strict" | "accept">,
    adviceOn: (note: Note) => Advice,
  ) {
    this.#options = options;
    this.#adviceOn = adviceOn;
  }

  get all(): Note[] {
    return [...this.#byText.values()];
  }

  /** Under `strict`, a doubt is thrown. */
  say(note: Note, place: Place = {}): void {
    const { onNote, strict, accept } = this.#options;
    if (note.name && accept?.includes(note.name)) return;
    if (note.kind === "doubt" && strict) this.#refuse(note, place);
    const isNew = !this.#byText.has(note.text);
    // What began as information may turn into a doubt.
    if (isNew || note.kind === "doubt") this.#byText.set(note.text, note);
    if (isNew) onNote?.(placed(note.text + remediesText(remediesOf(this.#adviceOn(note))), place));
  }

  /** Throws again for a caller that went on after a doubt was refused. */
  check(): void {
    if (this.#refusal) throw this.#refusal;
  }

  #refuse(note: Note, place: Place): never {
    const { name, answer = {} } = note;
    const stated = flagsOf(answer);
    const options = stated && stated.length <= MAX_ANSWER_LENGTH ? answer : { accept: [name] };
    this.#refusal = withRemedies(
      new FileError(note.text, place),
      ...remediesOf({ question: this.#adviceOn(note).question }),
      { text: "; --strict takes this reading only with ", options },
    );
    throw this.#refusal;
  }
}
