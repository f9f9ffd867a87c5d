import { LimitError } from "./errors.ts";
import { MEBIBYTE } from "./limits.ts";

export type Flat = Float64Array | Int32Array | Uint32Array | Int16Array | Uint8Array;

// Pages that are never written cost no memory, while each copy touches fresh ones. So growth is
// generous, above all once an array is large enough to get pages of its own.
const LARGE_BYTES = MEBIBYTE / 2;
const SMALL_GROWTH = 4;
const LARGE_GROWTH = 256;
/** If the system refuses that. */
const MIN_GROWTH = 1.5;

/**
 * `array` if it holds `length` entries, else a longer copy, of no more than `maximum` entries if
 * those suffice.
 */
export function withCapacity<T extends Flat>(
  array: T,
  length: number,
  maximum: number = 4 * array.length,
): T {
  if (length <= array.length) return array;
  const growth = array.byteLength < LARGE_BYTES ? SMALL_GROWTH : LARGE_GROWTH;
  for (const size of [Math.min(growth * array.length, maximum), MIN_GROWTH * array.length]) {
    try {
      const grown = new (array.constructor as new (length: number) => T)(
        Math.max(length, Math.floor(size)),
      );
      grown.set(array);
      return grown;
    } catch { /* The system may grant less. */ }
  }
  const mebibytes = Math.ceil(length * array.BYTES_PER_ELEMENT / MEBIBYTE);
  throw new LimitError(`the system refused ${mebibytes} MiB of memory; lower --max-memory`);
}

export function isShared(array: Flat): boolean {
  return !(array.buffer instanceof ArrayBuffer);
}

/** 0, 1, ..., count - 1. */
export function identity(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = i;
  return indices;
}

/** So many rows stay in the nearest cache from their first number to their last. */
const GATHERED_AT_ONCE = 128;

/** Some of the rows, and where they go. A view for each would cost more than a tiny copy. */
interface Stretch {
  first: number;
  count: number;
  at: number;
}

/**
 * Copies these rows of `stride` numbers to the start of `to`. It takes a column at a time, so that
 * the processor waits for many scattered rows at once.
 */
export function gatherRows(
  from: Float64Array,
  stride: number,
  rows: Int32Array,
  to: Float64Array,
  { first, count, at }: Stretch = { first: 0, count: rows.length, at: 0 },
): void {
  const shift = at - first * stride;
  for (let start = first; start < first + count; start += GATHERED_AT_ONCE) {
    const end = Math.min(first + count, start + GATHERED_AT_ONCE);
    for (let k = 0; k < stride; k++) {
      for (let i = start; i < end; i++) to[shift + i * stride + k] = from[rows[i] * stride + k];
    }
  }
}

export function concatenate(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/**
 * Indices grouped by key: those with key k are `order[starts[k]]` up to `order[starts[k + 1]]`,
 * ascending.
 */
export interface Buckets {
  order: Int32Array;
  starts: Int32Array;
}

/** A counting sort of the indices of `keys`, which lie in [0, keyCount). */
export function bucketsOf(keys: Int32Array, keyCount: number): Buckets {
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return { order, starts };
}

/** The same buckets, with those that are not wanted empty. */
export function someBuckets(
  all: Buckets,
  isWanted: (key: number, size: number) => boolean,
): Buckets {
  const starts = new Int32Array(all.starts.length);
  for (let key = 0; key + 1 < starts.length; key++) {
    const size = all.starts[key + 1] - all.starts[key];
    starts[key + 1] = starts[key] + (isWanted(key, size) ? size : 0);
  }
  if (starts.at(-1) === all.order.length) return all;
  const order = new Int32Array(starts.at(-1)!);
  for (let key = 0; key + 1 < starts.length; key++) {
    if (starts[key + 1] === starts[key]) continue;
    order.set(all.order.subarray(all.starts[key], all.starts[key + 1]), starts[key]);
  }
  return { order, starts };
}

/** The value that occurs most often; 0 if there is none. */
export function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, entry) => entry[1] > best[1] ? entry : best, [0, 0])[0];
}

/** Removes the first `count` entries. The others move up, and zeros follow them. */
export function dropFirst(array: Flat, count: number): void {
  array.copyWithin(0, count).fill(0, Math.max(0, array.length - count));
}

/** Sorts the entries from `start` up to `end`. For a few, that is faster than the engine's sort. */
export function insertionSort(values: Flat, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let to = i;
    for (; to > start && values[to - 1] > value; to--) values[to] = values[to - 1];
    values[to] = value;
  }
}

/** The indices of `keys` in an order in which equal keys follow each other. */
export function inRunsOfKeys(keys: Int32Array): Int32Array {
  let least = keys[0];
  let greatest = keys[0];
  for (let i = 1; i < keys.length; i++) {
    if (keys[i] < least) least = keys[i];
    if (keys[i] > greatest) greatest = keys[i];
  }
  return bucketsOf(keys.map((key) => key - least), greatest - least + 1).order;
}
