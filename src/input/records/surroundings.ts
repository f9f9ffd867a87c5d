import { Form } from "../meaning/form.ts";

/** An object that holds records, and those around it. Its records see its fields. */
export class Surroundings {
  readonly outer?: Surroundings;
  /** The key under which its records are. */
  readonly listKey: string;
  /** Its place in its own list, from 1. */
  readonly #position: number;
  readonly #readFields: () => unknown;
  #form?: Form;
  readonly #values = new Map<string, unknown>();

  constructor(
    { outer, listKey, position }: { outer?: Surroundings; listKey: string; position: number },
    readFields: () => unknown,
  ) {
    this.outer = outer;
    this.listKey = listKey;
    this.#position = position;
    this.#readFields = readFields;
  }

  /**
   * The nearest field of this name. In a list "pages", `pages.id` is a page's, `pages` its number.
   */
  valueOf(name: string): unknown {
    if (!this.#values.has(name)) this.#values.set(name, this.#lookUp(name));
    return this.#values.get(name);
  }

  #lookUp(name: string): unknown {
    const ownKey = this.outer?.listKey;
    if (name === ownKey) return this.#position;
    this.#form ??= new Form(this.#readFields());
    const field = this.#form.find(
      name.startsWith(`${ownKey}.`) ? name.slice(ownKey!.length + 1) : name,
    );
    return field ? field.value : this.outer?.valueOf(name);
  }
}
