import { SAMPLE_ROWS } from "../formats/bytes/first_lines.ts";
import type { Mapping } from "../mapping/mapping.ts";
import type { Field } from "../records/field.ts";

/** A record beside the half-open boxes that it became. */
export interface Example {
  record: unknown;
  boxes: number[][];
}

/** Ends a reading once its preview has seen enough. */
export const ENOUGH = Symbol("enough");

const EXAMPLES = 5;

/** Keeps what `inspect` shows. With a preview, every record goes through the parser. */
export class Preview {
  /** The fields of the first record that gave a box; until there is one, of the first record. */
  #fields: Field[] = [];
  #mapping?: Mapping;
  /** The first values of a JSON file, in which the records are to be found. */
  #values: unknown[] = [];
  readonly #examples: Example[] = [];
  readonly #boxes: number[][] = [];

  get fields(): Field[] {
    return this.#fields;
  }

  get mapping(): Mapping | undefined {
    return this.#mapping;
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
    return records >= SAMPLE_ROWS;
  }

  seeFields(fields: Field[]): void {
    if (!this.#mapping && fields.length > 0) this.#fields = fields;
  }

  seeValues(values: unknown[]): void {
    if (!this.#mapping) this.#values = values;
  }

  seeBox(example: Example, mapping: Mapping, fields: () => Field[]): void {
    if (!this.#mapping) this.seeFields(fields());
    this.#mapping ??= mapping;
    for (const box of example.boxes) this.#boxes.push(box);
    if (this.#examples.length < EXAMPLES) this.#examples.push(example);
  }
}
