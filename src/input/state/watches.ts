import type { Note } from "../meaning/note.ts";
import type { Watch } from "../meaning/plan.ts";
import { valueAt } from "../meaning/values.ts";

/** What the watches of all plans have seen. A watch is known by the text of its note. */
export class Watches {
  readonly #firstValues = new Map<string, unknown>();
  readonly #ended = new Set<string>();
  readonly #say: (note: Note) => void;

  constructor(say: (note: Note) => void) {
    this.#say = say;
  }

  get endedCount(): number {
    return this.#ended.size;
  }

  hasEnded({ text }: Note): boolean {
    return this.#ended.has(text);
  }

  look({ ref, note, judge }: Watch, record: unknown): void {
    if (this.hasEnded(note)) return;
    const value = valueAt(record, ref);
    if (!this.#firstValues.has(note.text)) this.#firstValues.set(note.text, value);
    const verdict = judge(value, this.#firstValues.get(note.text), record);
    if (verdict === "doubt") this.raise(note);
    if (verdict === "moot") this.#ended.add(note.text);
  }

  /** Says the note, and ends its watch. */
  raise(note: Note): void {
    this.#say(note);
    this.#ended.add(note.text);
  }

  /** Another union may have other first values. */
  restart(): void {
    this.#firstValues.clear();
  }
}
