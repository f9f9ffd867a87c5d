import { quote } from "../base/errors.ts";

/** The value of a group field, as it stands in the input. */
export type Group = string | number | boolean | null;

/** Numbers the groups in order of first appearance. */
export class Groups {
  readonly values: Group[] = [];
  readonly #numbers = new Map<Group, number>();
  /** By the tidy form of a label, an untidy one that was seen. */
  readonly #untidy = new Map<string, string>();
  #note?: (note: string) => void;

  /** `note` is told of the first two labels that look alike. */
  constructor(note: (note: string) => void) {
    this.#note = note;
  }

  numberOf(value: Group): number {
    let number = this.#numbers.get(value);
    if (number !== undefined) return number;
    if (typeof value === "string" && this.#note) this.#lookForTwin(value, this.#note);
    this.#numbers.set(value, number = this.values.push(value) - 1);
    return number;
  }

  #lookForTwin(label: string, note: (note: string) => void): void {
    const tidy = /[^!-~]/.test(label) ? label.normalize().replace(/\s+/g, " ").trim() : label;
    const twin = this.#untidy.get(tidy) ??
      (tidy !== label && this.#numbers.has(tidy) ? tidy : undefined);
    if (tidy !== label) this.#untidy.set(tidy, label);
    if (twin === undefined) return;
    note(
      `${quote(twin)} and ${
        quote(label)
      } differ only in white space or Unicode form, and are two groups`,
    );
    this.#note = undefined;
  }
}
