import { LimitError, quote } from "../../base/errors.ts";
import { PairNumbers } from "../../base/pair_numbers.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { Label } from "../values/values.ts";
import { LabelTable } from "./label_table.ts";

/** With several group fields, a list. */
export type Group = Label | Label[];

/** The labels lie on the engine's heap, which holds not many more. */
const MAX_GROUPS = 1 << 22;

function checkGroups(count: number): void {
  if (count <= MAX_GROUPS) return;
  throw new LimitError(
    "there are more than the limit of 4,194,304 groups or labels; split the input",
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
  readonly values: Label[];
  readonly #table: LabelTable;
  /** By the tidy form of a label, an untidy one that was seen. */
  readonly #untidy = new Map<string, string>();
  readonly #likeness: Likeness;
  #note?: (note: Note) => void;

  /**
   * `note` is told of the first two labels that look alike. `isByText` makes 1 and "1" one label.
   */
  constructor(likeness: Likeness, note?: (note: Note) => void, isByText: boolean = false) {
    this.#table = new LabelTable(isByText);
    this.values = this.#table.values;
    this.#likeness = likeness;
    this.#note = note;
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
    const tidyTwin = tidy !== label && this.#table.has(tidy) ? tidy : undefined;
    const twin = this.#untidy.get(tidy) ?? tidyTwin;
    if (tidy !== label) this.#untidy.set(tidy, label);
    if (twin === undefined) return;
    note(doubt("labels", `${quote(twin)} and ${quote(label)} ${this.#likeness.difference}`));
    this.#note = undefined;
  }
}

/** Numbers the combinations of labels in order of first appearance. Each gets a result. */
export class Groups {
  #values: (Group | undefined)[] = [];
  #count = 0;
  /** Under `perFile`, the file of each. */
  readonly files: string[] = [];
  #isByText = false;
  readonly #note: (note: Note) => void;
  #fields: Labels[] = [];
  /** The k-th numbers the pairs of a combination of the first k + 1 fields, and the next label. */
  #pairs: PairNumbers[] = [];
  #file?: string;
  #firstOfFile = 0;

  constructor(note: (note: Note) => void) {
    this.#note = note;
  }

  /** Undefined for a whole file. */
  get values(): readonly (Group | undefined)[] {
    return this.#values;
  }

  /** How many groups the current file has, or all files together. */
  get countInFile(): number {
    return this.#count - this.#firstOfFile;
  }

  /** For files of different formats, in which one value is a number or a text. */
  matchByText(): void {
    this.#isByText = true;
  }

  /** Keeps the coming groups apart from all earlier ones. */
  beginFile(name: string): void {
    this.#fields = [];
    this.#pairs = [];
    this.#file = name;
    this.#firstOfFile = this.#count;
  }

  labelsOf(field: number): Labels {
    this.#fields[field] ??= new Labels(SPACING, this.#note, this.#isByText);
    return this.#fields[field];
  }

  /** The group of a row, given per field the numbers of the rows' labels. */
  numberOf(columns: Int32Array[], row: number): number {
    let number = columns.length > 0 ? columns[0][row] : 0;
    for (let field = 1; field < columns.length; field++) {
      this.#pairs[field - 1] ??= new PairNumbers();
      number = this.#pairs[field - 1].numberOf(number, columns[field][row]);
    }
    if (number === this.countInFile) this.#add(columns, row);
    return this.#firstOfFile + number;
  }

  #add(columns: Int32Array[], row: number): void {
    checkGroups(++this.#count);
    if (columns.length === 1 && this.#file === undefined) {
      // The groups are the labels, and a second list of a million would be slow to grow.
      this.#values = this.#fields[0].values;
      return;
    }
    const labels = columns.map((numbers, field) => this.#fields[field].values[numbers[row]]);
    this.#values.push(labels.length > 1 ? labels : labels[0]);
    if (this.#file !== undefined) this.files.push(this.#file);
  }
}
