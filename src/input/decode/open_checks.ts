import { blocksOf } from "./blocks.ts";
import type { Check, Mapping } from "../mapping/mapping.ts";
import { isAmong } from "../settings/conditions.ts";
import type { Note } from "../settings/note.ts";
import { numberIn } from "../values/numbers.ts";
import { asText, isMissing, valueAt } from "../values/values.ts";

/** What the checks of all mappings have seen so far. A check is known by the text of its note. */
export class OpenChecks {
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

  look({ kind, ref, note }: Check, record: unknown, { blocks }: Mapping): void {
    if (this.hasEnded(note)) return;
    const value = valueAt(record, ref);
    if (!this.#firstValues.has(note.text)) this.#firstValues.set(note.text, value);
    const holds = {
      constant: () => isAmong(asText(value), [asText(this.#firstValues.get(note.text))]),
      zero: () => isMissing(value) || numberIn(asText(value), undefined) === 0,
      hasBlocks: () => value !== undefined,
      hasNoBlocks: () => value === undefined,
    }[kind]();
    if (holds) return;
    // Columns in the place of blocks may hold something else, which needs no note.
    if (kind === "hasNoBlocks" && !blocksOf(record, blocks!)) this.#ended.add(note.text);
    else this.raise(note);
  }

  /** Says the note, and ends its check. */
  raise(note: Note): void {
    this.#say(note);
    this.#ended.add(note.text);
  }

  /** Another union may have other first values. */
  restart(): void {
    this.#firstValues.clear();
  }
}
