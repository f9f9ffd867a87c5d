import { SETTLING_ROWS } from "../bytes/first_lines.ts";
import type { Field } from "../meaning/form.ts";
import type { Plan } from "../meaning/plan.ts";

/** A record beside the half-open boxes that it became. */
export interface Example {
  record: unknown;
  boxes: number[][];
}

/** Ends a reading once its witness has seen enough. */
export const ENOUGH = Symbol("enough");

const EXAMPLES = 5;

/** Keeps what `inspect` shows. With a witness, every record goes through the parser. */
export class Witness {
  /** Those of the first box's record; without one, of the first record. */
  #fields: Field[] = [];
  #plan?: Plan;
  /** The first values of a JSON file, in which the records are to be found. */
  #values: unknown[] = [];
  readonly #examples: Example[] = [];
  readonly #boxes: number[][] = [];

  get fields(): Field[] {
    return this.#fields;
  }

  get plan(): Plan | undefined {
    return this.#plan;
  }

  get examples(): Example[] {
    return this.#examples;
  }

  /** Of all records seen. */
  get boxes(): number[][] {
    return this.#boxes;
  }

  get values(): unknown[] {
    return this.#values;
  }

  isContentWith(records: number): boolean {
    return records >= SETTLING_ROWS;
  }

  seeFields(fields: Field[]): void {
    if (!this.#plan && fields.length > 0) this.#fields = fields;
  }

  seeValues(values: unknown[]): void {
    if (!this.#plan) this.#values = values;
  }

  seeBox(example: Example, plan: Plan, fields: Field[]): void {
    this.seeFields(fields);
    this.#plan ??= plan;
    for (const box of example.boxes) this.#boxes.push(box);
    if (this.#examples.length < EXAMPLES) this.#examples.push(example);
  }
}
