import { withCapacity } from "../../../base/arrays.ts";

/** Spare capacity for the end of the last chunk, so that it seldom needs another copy. */
const OVERSHOOT_BYTES = 1 << 21;

/** A stream of bytes whose beginning can be looked at before it is read. */
export class Lookahead implements AsyncIterable<Uint8Array> {
  ended = false;
  readonly #source: AsyncIterator<Uint8Array>;
  #buffer = new Uint8Array(0);
  #length = 0;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** The bytes seen so far. */
  get head(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  /** Waits for `length` bytes or the end. */
  async fill(length: number): Promise<Uint8Array> {
    while (this.#length < length && !this.ended) {
      const { value, done } = await this.#source.next();
      if (done) {
        this.ended = true;
      } else {
        this.#buffer = withCapacity(
          this.#buffer,
          this.#length + value.length,
          Math.max(2 * this.#length, length + OVERSHOOT_BYTES),
        );
        this.#buffer.set(value, this.#length);
        this.#length += value.length;
      }
    }
    return this.head;
  }

  drop(length: number): void {
    this.#buffer = this.#buffer.subarray(length);
    this.#length -= length;
  }

  /**
   * Tells the source that no more is wanted. It does not wait: the source may be blocked in a read.
   */
  close(): void {
    if (!this.ended) this.#source.return?.().catch(() => {});
    this.ended = true;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    try {
      const head = this.head;
      this.#buffer = new Uint8Array(0);
      this.#length = 0;
      if (head.length > 0) yield head;
      while (!this.ended) {
        const { value, done } = await this.#source.next();
        if (done) this.ended = true;
        else yield value;
      }
    } finally {
      this.close();
    }
  }
}
