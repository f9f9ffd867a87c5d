import { type Flat, isShared, withCapacity } from "../base/arrays.ts";
import { PAGE_BYTES } from "./messages.ts";
import type { WorkerPool } from "./worker_pool.ts";

/** Smaller arrays are not worth sharing. */
const MIN_SHARED_BYTES = 1 << 18;
/**
 * A worker stays up to this many additions, and this many bytes, ahead. It is asked for a quarter
 * of that at a time.
 */
const ADDITIONS_AHEAD = 16;
const MAX_BYTES_AHEAD = 1 << 22;
/** Or this many bytes, where they are likely to be needed. */
const MAX_LIKELY_BYTES = 1 << 26;

/** Per shared array, the bytes whose pages a worker was asked for. */
const touched = new WeakMap<Flat, number>();

/**
 * As `withCapacity`, for an array that is about to be filled from `start` up to `end`, and on from
 * there, perhaps as far as `likely`, and at most up to `maximum`.
 *
 * With workers, a large array moves to shared memory, and a worker takes the page faults ahead: in
 * a virtual machine they cost more than scanning. It moves once, to its full size, because shared
 * memory is freed late if ever.
 */
export function withSharedCapacity<T extends Flat>(
  array: T,
  { start, end, likely, maximum }: Record<"start" | "end" | "likely" | "maximum", number>,
  workers?: WorkerPool,
): T {
  const width = array.BYTES_PER_ELEMENT;
  if (workers && end > array.length && end * width > MIN_SHARED_BYTES && !isShared(array)) {
    try {
      const length = Math.max(end, maximum);
      const Type = array.constructor as new (buffer: SharedArrayBuffer, at: 0, length: number) => T;
      const moved = new Type(workers.freshBuffer(length * width), 0, length);
      moved.set(array.subarray(0, start));
      array = moved;
    } catch { /* The system may grant less, which then is not shared. */ }
  }
  array = withCapacity(array, end, maximum);
  if (!workers?.size || !isShared(array)) return array;
  const ahead = Math.max(
    Math.min(ADDITIONS_AHEAD * (end - start) * width, MAX_BYTES_AHEAD),
    Math.min((likely - end) * width, MAX_LIKELY_BYTES),
  );
  const from = Math.max(touched.get(array) ?? 0, end * width);
  const to = Math.min(end * width + ahead, maximum * width, array.byteLength);
  if (to - from > Math.max(ahead / 4, PAGE_BYTES)) {
    workers.touch(new Uint8Array(array.buffer, from, to - from));
    touched.set(array, to);
  }
  return array;
}
