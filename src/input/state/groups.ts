import { quote } from "../../base/errors.ts";
import { PairNumbers } from "../../base/pair_numbers.ts";
import { FileError } from "../settings/faults.ts";
import type { Note } from "../settings/note.ts";
import type { Label } from "../values/values.ts";
import { FinishedGroups } from "./finished_groups.ts";
import { checkGroups, Labels, SPACING } from "./labels.ts";

/** With several group fields, a list. */
export type Group = Label | Label[];

/** Once groups are freed, so many labels of a field are kept, for those that come again. */
const MAX_KEPT_LABELS = 1 << 14;

/**
 * Numbers the combinations of labels in order of first appearance. Each gets a result.
 *
 * Where each group's records stand together, the finished ones may be forgotten. The others are
 * then numbered from 0 again, a group is a run of records, and one that comes back is an error.
 */
export class Groups {
  #values: (Group | undefined)[] = [];
  /** Under `perFile`, the file of each. */
  readonly files: string[] = [];
  #count = 0;
  #countInFile = 0;
  #isByText = false;
  readonly #note: (note: Note) => void;
  readonly #isSorted: boolean;
  #fields: Labels[] = [];
  /** The k-th numbers the pairs of a combination of the first k + 1 fields, and the next label. */
  #pairs: PairNumbers[] = [];
  #file?: string;

  #forgotten = 0;
  #areTogether = true;
  /**
   * Only once groups are runs: those of this file, and the last one's key and numbers of labels.
   */
  #finished?: FinishedGroups;
  #lastKey?: string;
  #lastNumbers: number[] = [];

  constructor(note: (note: Note) => void, isSorted: boolean = false) {
    this.#note = note;
    this.#isSorted = isSorted;
    if (isSorted) this.#finished = new FinishedGroups();
  }

  /** Undefined for a whole file. */
  get values(): readonly (Group | undefined)[] {
    return this.#values;
  }

  /** How many groups the current file has, or all files together. */
  get countInFile(): number {
    return this.#countInFile;
  }

  get forgotten(): number {
    return this.#forgotten;
  }

  /** Whether no group has come back so far. */
  get areTogether(): boolean {
    return this.#areTogether;
  }

  /** For a source that is known to bring groups back, so that none is ever freed. */
  expectScattered(): void {
    this.#areTogether = false;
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
    this.#countInFile = 0;
    this.#finished &&= new FinishedGroups();
    this.#lastKey = undefined;
    this.#lastNumbers = [];
  }

  labelsOf(field: number): Labels {
    this.#fields[field] ??= new Labels(SPACING, this.#note, this.#isByText);
    return this.#fields[field];
  }

  /** The group of a row, given per field the numbers of the rows' labels. */
  numberOf(columns: Int32Array[], row: number): number {
    if (this.#finished) return this.#numberOfRun(columns, row);
    let number = columns.length > 0 ? columns[0][row] : 0;
    for (let field = 1; field < columns.length; field++) {
      this.#pairs[field - 1] ??= new PairNumbers();
      number = this.#pairs[field - 1].numberOf(number, columns[field][row]);
    }
    if (number < this.#countInFile - 1) this.#areTogether = false;
    if (number === this.#countInFile) {
      // The groups are the labels, and a second list of a million would be slow to grow.
      if (columns.length === 1 && this.#file === undefined) this.#values = this.#fields[0].values;
      else this.#values.push(this.#groupOf(columns, row));
      this.#countNew();
    }
    return this.#count - this.#countInFile + number;
  }

  /** The group that has these labels, one for each field. */
  numberOfLabels(labels: Label[]): number {
    return this.numberOf(
      labels.map((label, field) => Int32Array.of(this.labelsOf(field).numberOf(label))),
      0,
    );
  }

  #numberOfRun(columns: Int32Array[], row: number): number {
    const last = this.#lastNumbers;
    let goesOn = this.#countInFile > 0;
    for (let field = 0; field < columns.length; field++) {
      goesOn &&= last[field] === columns[field][row];
      last[field] = columns[field][row];
    }
    if (goesOn) return this.#count - 1;
    const group = this.#groupOf(columns, row);
    const key = groupKey(group);
    if (key === this.#lastKey) return this.#count - 1;
    if (!this.#finished!.add(key)) throw this.#comesBack(group);
    this.#lastKey = key;
    this.#values.push(group);
    this.#countNew();
    return this.#count - 1;
  }

  #groupOf(columns: Int32Array[], row: number): Group | undefined {
    if (columns.length === 1) return this.#fields[0].values[columns[0][row]];
    const labels = columns.map((numbers, field) => this.#fields[field].values[numbers[row]]);
    return labels.length > 0 ? labels : undefined;
  }

  #countNew(): void {
    checkGroups(++this.#count);
    this.#countInFile++;
    if (this.#file !== undefined) this.files.push(this.#file);
  }

  #comesBack(group: Group | undefined): FileError {
    const problem = `the group ${quote(String(group))} comes back after others`;
    return new FileError(
      this.#isSorted
        ? `${problem}; sort the input by its group field, or drop --sorted`
        : `${problem}, and its boxes were freed to stay within --max-memory; raise that, or sort ` +
          "the input by its group field",
    );
  }

  /** Forgets the first `count`, which must not be all. No batch may be waiting in a reader. */
  forget(count: number): void {
    if (!this.#finished) {
      this.#finished = new FinishedGroups();
      for (const group of this.#values.slice(this.#count - this.#countInFile)) {
        this.#finished.add(this.#lastKey = groupKey(group));
      }
      this.#pairs = [];
    }
    this.#values = this.#values.slice(count);
    this.files.splice(0, count);
    this.#count -= count;
    this.#forgotten += count;
    for (const labels of this.#fields) if (labels.values.length > MAX_KEPT_LABELS) labels.forget();
    this.#lastNumbers = [];
  }
}

/** The same text for the same group, and for no other. */
export function groupKey(group: Group | undefined): string {
  return typeof group === "string"
    ? `"${group}`
    : Array.isArray(group)
    ? JSON.stringify(group)
    : String(group);
}
