import type { BufferBudget, BufferOwner } from "./buffer_budget.ts";

/** Values as the file has them, but side by side and numbered. Its arrays are used again. */
export class Values {
  /** The bytes of each value; 0 if they differ. */
  readonly width: number;
  count = 0;
  bytes = new Uint8Array(0);
  view = new DataView(this.bytes.buffer);
  /** If they differ: where each begins, and last where they end. */
  offsets = new Int32Array(1);
  readonly #buffers: BufferBudget;
  readonly #owner: BufferOwner;

  constructor(width: number, buffers: BufferBudget, owner: BufferOwner) {
    this.width = width;
    this.#buffers = buffers;
    this.#owner = owner;
  }

  startOf(index: number): number {
    return this.width > 0 ? index * this.width : this.offsets[index];
  }

  lengthOf(index: number): number {
    return this.startOf(index + 1) - this.startOf(index);
  }

  bytesOf(index: number): Uint8Array {
    return this.bytes.subarray(this.startOf(index), this.startOf(index + 1));
  }

  /** Allocates memory for `count` more values with this many bytes in all. */
  reserve(count: number, length: number): void {
    const used = this.startOf(this.count);
    const bytes = this.#buffers.grown(this.bytes, used + length, this.#owner, used);
    if (bytes !== this.bytes) this.view = new DataView(bytes.buffer);
    this.bytes = bytes;
    if (this.width > 0) return;
    this.offsets = this.#buffers.grown(
      this.offsets,
      this.count + count + 1,
      this.#owner,
      this.count + 1,
    );
  }

  /** Adds values of one width. */
  addFixed(bytes: Uint8Array): void {
    const count = bytes.length / this.width;
    this.reserve(count, bytes.length);
    this.bytes.set(bytes, this.count * this.width);
    this.count += count;
  }

  /** Adds `count` values that each stand after their length, and returns where they end. */
  addCounted(bytes: Uint8Array, at: number, count: number): number {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let end = at;
    for (let i = 0; i < count; i++) end += 4 + view.getUint32(end, true);
    if (end > bytes.length) throw new RangeError();
    this.reserve(count, end - at - 4 * count);
    while (at < end) {
      const length = view.getUint32(at, true);
      this.add(bytes, at + 4, at + 4 + length);
      at += 4 + length;
    }
    return end;
  }

  /**
   * Adds a value for which memory is reserved. It begins with the first `shared` bytes of the last.
   */
  add(bytes: Uint8Array, start: number, end: number, shared: number = 0): void {
    const own = this.bytes;
    let to = this.startOf(this.count);
    const last = shared > 0 ? this.startOf(this.count - 1) : 0;
    for (let i = 0; i < shared; i++) own[to++] = own[last + i];
    if (end - start > SHORT_VALUE) own.set(bytes.subarray(start, end), to);
    else for (let i = start; i < end; i++) own[to + i - start] = bytes[i];
    this.count++;
    if (this.width === 0) this.offsets[this.count] = to + end - start;
  }

  /** Adds those of `other` from `start` up to `end`. */
  addFrom(other: Values, start: number, end: number): void {
    const bytes = other.bytes.subarray(other.startOf(start), other.startOf(end));
    if (this.width > 0) return this.addFixed(bytes);
    this.reserve(end - start, bytes.length);
    const shift = this.offsets[this.count] - other.offsets[start];
    this.bytes.set(bytes, this.offsets[this.count]);
    for (let i = start; i < end; i++) this.offsets[++this.count] = other.offsets[i + 1] + shift;
  }

  areEqual(first: number, second: number): boolean {
    const { bytes } = this;
    const start = this.startOf(first);
    const other = this.startOf(second);
    const length = this.lengthOf(first);
    if (length !== this.lengthOf(second)) return false;
    for (let i = 0; i < length; i++) if (bytes[start + i] !== bytes[other + i]) return false;
    return true;
  }
}

/** A call to copy costs about as much as this many bytes do one by one. */
const SHORT_VALUE = 40;
