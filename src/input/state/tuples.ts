import { withCapacity } from "../../base/arrays.ts";
import { PairNumbers } from "../../base/pair_numbers.ts";
import type { Label } from "../values/values.ts";
import { checkGroups, type Labels } from "./labels.ts";

/** Numbers the combinations of some fields' labels in order of first appearance. */
export class Tuples {
  /** Per combination, its labels. */
  readonly values: Label[][] = [];
  readonly #fields: Labels[] = [];
  /** The k-th numbers the pairs of a combination of the first k + 1 fields, and the next label. */
  readonly #pairs: PairNumbers[] = [];
  readonly #newLabels: () => Labels;

  constructor(newLabels: () => Labels) {
    this.#newLabels = newLabels;
  }

  labelsOf(field: number): Labels {
    return this.#fields[field] ??= this.#newLabels();
  }

  /** The combination of a row, given per field the numbers of the rows' labels. */
  numberOf(columns: Int32Array[], row: number): number {
    let number = columns[0][row];
    for (let field = 1; field < columns.length; field++) {
      number = (this.#pairs[field - 1] ??= new PairNumbers()).numberOf(number, columns[field][row]);
    }
    while (number >= this.values.length) {
      checkGroups(number + 1);
      // One field's labels may have been numbered ahead of their rows.
      const numbers = columns.length > 1
        ? columns.map((column) => column[row])
        : [this.values.length];
      this.values.push(numbers.map((label, field) => this.#fields[field].values[label]));
    }
    return number;
  }

  numberOfLabels(labels: Label[]): number {
    const columns = labels.map((label, field) =>
      Int32Array.of(this.labelsOf(field).numberOf(label))
    );
    return this.numberOf(columns, 0);
  }

  /** The same for the first `count` rows. */
  numbersOf(columns: Int32Array[], count: number, into: Int32Array): Int32Array {
    into = withCapacity(into, count);
    for (let row = 0; row < count; row++) into[row] = this.numberOf(columns, row);
    return into;
  }
}
