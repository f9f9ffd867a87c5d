import { dropFirst, withCapacity } from "../../base/arrays.ts";
import { PairNumbers } from "../../base/pair_numbers.ts";
import type { Batch } from "../batch/batch.ts";
import type { LabelNumbering } from "../scan/scanned_rows.ts";
import type { Note } from "../settings/note.ts";
import { isMissing } from "../values/values.ts";
import { hashOfText } from "./label_table.ts";

/** The number of a source that a record does not name. */
const NO_SOURCE = 0;

/** Numbers sources by a hash, so that a million file names take no memory. */
export const SOURCE_NUMBERING: LabelNumbering = {
  values: [],
  numberOf: (label) => isMissing(label) ? NO_SOURCE : (hashOfText(String(label)) >>> 2) + 1,
};

/** Finds a union that has boxes of two sources, such as two images. It says so only once. */
export class Pooling {
  /** By the text of a doubt: per union, the number of its first source. */
  readonly #firsts = new Map<string, Int32Array>();
  readonly #say: (note: Note) => void;
  /** Where there are layers, each of a group stands for a union here. */
  #layers = new PairNumbers();
  #isFound = false;

  constructor(say: (note: Note) => void) {
    this.#say = say;
  }

  get isFound(): boolean {
    return this.#isFound;
  }

  /** `sources` has a number for each of the rows, or is one number for all. */
  look(
    note: Note,
    rows: Pick<Batch, "count" | "groupOf" | "layerOf">,
    sources: Int32Array | number,
  ): void {
    const { count, groupOf, layerOf } = rows;
    let firsts = this.#firsts.get(note.text) ?? new Int32Array(1);
    for (let row = 0; row < count && !this.#isFound; row++) {
      const group = groupOf ? groupOf[row] : 0;
      const union = layerOf ? this.#layers.numberOf(group, layerOf[row]) : group;
      const source = typeof sources === "number" ? sources : sources[row];
      if (union >= firsts.length) firsts = withCapacity(firsts, union + 1);
      firsts[union] ||= source;
      if (source === firsts[union] || source === NO_SOURCE) continue;
      this.#isFound = true;
      this.#say(note);
    }
    this.#firsts.set(note.text, firsts);
  }

  forget(unions: number): void {
    if (this.#layers.count > 0) return this.restart();
    for (const firsts of this.#firsts.values()) dropFirst(firsts, unions);
  }

  /** The coming boxes are those of other unions. */
  restart(): void {
    this.#firsts.clear();
    this.#layers = new PairNumbers();
  }
}
