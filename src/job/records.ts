/**
 * Some of a job's answers. They may be made as they are read, and are valid until the job goes on.
 */
export interface Records<T extends object = object> extends Iterable<T> {
  /** They are of the boxes so far, and not of the whole input. */
  readonly isPartial?: boolean;
  /** The same answers in a form that stays valid, if it has a smaller one than their JSON. */
  detached?(): Records<T> & { bytes: number };
}

/** In characters. A string cannot be much longer than a few hundred times this. */
const STORED_AT_ONCE = 1 << 20;

/**
 * Records as their JSON, which takes less memory than their objects, and none of the engine's heap.
 */
export class StoredRecords<T extends object> implements Records<T> {
  bytes = 0;
  readonly #parts: Uint8Array[] = [];

  constructor(records: Iterable<T>) {
    let text = "";
    for (const record of records) {
      text += `${text && ","}${JSON.stringify(record)}`;
      if (text.length < STORED_AT_ONCE) continue;
      this.#store(text);
      text = "";
    }
    this.#store(text);
  }

  #store(text: string): void {
    this.#parts.push(new TextEncoder().encode(`[${text}]`));
    this.bytes += this.#parts.at(-1)!.length;
  }

  *[Symbol.iterator](): Generator<T> {
    for (const part of this.#parts) yield* JSON.parse(new TextDecoder().decode(part));
  }
}
