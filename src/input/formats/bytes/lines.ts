import { withCapacity } from "../../../base/arrays.ts";
import { LimitError, type Place, placed } from "../../../base/errors.ts";
import { MAX_RECORD_BYTES } from "../../../base/limits.ts";

export const LINE_FEED = 10;
export const RETURN = 13;
/** Input is cut into chunks of at most this size, plus the rest of a line. */
export const CHUNK_BYTES = 1 << 18;

/** Where the next line starts, given the LF, CR or CRLF at `at`. */
export function afterLineBreak(bytes: Uint8Array, at: number): number {
  return bytes[at] === RETURN && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
}

export function recordTooLong(place: Place): LimitError {
  const remedy = "check that records end in a line break and that quotes are closed";
  return new LimitError(placed(`a record is longer than the limit of 16 MiB; ${remedy}`, place));
}

/** Where the line that holds `at` ends; `end` if it does not. */
export function lineEnd(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
  return at;
}

export function countLineBreaks(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] === LINE_FEED || bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED) count++;
  }
  return count;
}

/**
 * Whole lines, which are valid until the next step. A last line that lacks its line break
 * comes apart, with one added.
 * A line past the record limit ends the stream with "too long".
 */
export async function* wholeLines(
  source: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array | { unfinished: Uint8Array } | "too long"> {
  let carry = new Uint8Array(1 << 10);
  let carried = 0;
  for await (const bytes of source) {
    for (let from = 0; from < bytes.length; from += CHUNK_BYTES) {
      const chunk = bytes.subarray(from, from + CHUNK_BYTES);
      if (carried + chunk.length > MAX_RECORD_BYTES && carry[carried - 1] !== RETURN) {
        if (carried + lineEnd(chunk, 0, chunk.length) > MAX_RECORD_BYTES) return yield "too long";
      }
      // A final CR waits, because an LF may follow it.
      let cut = chunk.length - +(chunk[chunk.length - 1] === RETURN);
      while (cut > 0 && chunk[cut - 1] !== LINE_FEED && chunk[cut - 1] !== RETURN) cut--;
      const end = cut > 0 || carry[carried - 1] === RETURN ? carried + cut : 0;
      // Joined here, because a copy into shared memory goes byte by byte unless both sides are
      // aligned.
      carry = withCapacity(carry, carried + chunk.length + 1);
      carry.set(chunk, carried);
      carried += chunk.length;
      if (end === 0) continue;
      yield carry.subarray(0, end);
      carry.copyWithin(0, end, carried);
      carried -= end;
    }
  }
  carry[carried] = LINE_FEED;
  if (carried === 0) return;
  const last = carry.subarray(0, carried + 1);
  yield carry[carried - 1] === RETURN ? last : { unfinished: last };
}
