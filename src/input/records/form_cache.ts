import type { Form } from "../meaning/form.ts";

/** As many as the scanner has shapes. */
const MOST_FORMS = 32;

/** What was worked out for the latest forms of record. */
export class FormCache<T extends { form: Form }> {
  readonly #entries: T[] = [];

  find(record: unknown): T | undefined {
    const entries = this.#entries;
    for (let i = 0; i < entries.length; i++) {
      if (!entries[i].form.fits(record)) continue;
      if (i > 0) entries.unshift(...entries.splice(i, 1));
      return entries[0];
    }
    return undefined;
  }

  add(entry: T): T {
    this.#entries.unshift(entry);
    this.#entries.length = Math.min(this.#entries.length, MOST_FORMS);
    return entry;
  }
}
