import { LimitError, quote } from "../../base/errors.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { Label } from "../values/values.ts";
import { LabelTable } from "./label_table.ts";

/** The labels lie on the engine's heap, which holds not many more. */
const MAX_GROUPS = 1 << 22;

export function checkGroups(count: number): void {
  if (count <= MAX_GROUPS) return;
  throw new LimitError(
    "there are more than the limit of 4,194,304 groups or labels; sort the input by its group field and give --sorted, or split it",
  );
}

/** How two labels may be spellings of one: the form that both would have, and what to say. */
export interface Likeness {
  tidy(label: string): string;
  difference: string;
}

export const SPACING: Likeness = {
  tidy: (label) => /[^!-~]/.test(label) ? label.normalize().replace(/\s+/g, " ").trim() : label,
  difference: "differ only in white space or Unicode form, and are two groups",
};

export const CHROMOSOME_PREFIX: Likeness = {
  tidy: (label) => label.replace(/^chr/i, ""),
  difference: "are taken for two chromosomes; if they are one, give it one name",
};

/** Numbers the values of one field in order of first appearance. */
export class Labels {
  /** It grows whenever the labels are forgotten, and with them the meaning of their numbers. */
  edition = 0;
  #table: LabelTable;
  readonly #isByText: boolean;
  /** By the tidy form of a label, an untidy one that was seen. */
  readonly #untidy = new Map<string, string>();
  readonly #likeness: Likeness;
  #note?: (note: Note) => void;

  /**
   * `note` is told of the first two labels that look alike. `isByText` makes 1 and "1" one label.
   */
  constructor(likeness: Likeness, note?: (note: Note) => void, isByText: boolean = false) {
    this.#table = new LabelTable(isByText);
    this.#isByText = isByText;
    this.#likeness = likeness;
    this.#note = note;
  }

  get values(): Label[] {
    return this.#table.values;
  }

  forget(): void {
    this.#table = new LabelTable(this.#isByText);
    this.#untidy.clear();
    this.edition++;
  }

  numberOf(value: Label): number {
    const known = this.values.length;
    const number = this.#table.numberOf(value);
    if (number < known) return number;
    if (typeof value === "string" && this.#note) this.#lookForTwin(value, this.#note);
    checkGroups(number + 1);
    return number;
  }

  #lookForTwin(label: string, note: (note: Note) => void): void {
    const tidy = this.#likeness.tidy(label);
    // The usual case, in which no label needs to be hashed again.
    if (tidy === label && this.#untidy.size === 0) return;
    const tidyTwin = tidy !== label && this.#table.has(tidy) ? tidy : undefined;
    const twin = this.#untidy.get(tidy) ?? tidyTwin;
    if (tidy !== label) this.#untidy.set(tidy, label);
    if (twin === undefined) return;
    note(doubt("labels", `${quote(twin)} and ${quote(label)} ${this.#likeness.difference}`));
    this.#note = undefined;
  }
}
