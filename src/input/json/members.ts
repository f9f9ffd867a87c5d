import { MAX_NESTING } from "../../base/limits.ts";
import { textOf } from "../bytes/text.ts";
import type { Chunk } from "../scan/chunk.ts";

export const QUOTE = 34, COMMA = 44, OPEN_ARRAY = 91, CLOSE_ARRAY = 93, OPEN_OBJECT = 123;

/** Where a value stands in the text. */
export interface Span {
  start: number;
  end: number;
}

/** The members of the object or array at `at`, as far as it is valid. The member that breaks has a negative end. */
export function* membersOf(
  { bytes, kernel }: Chunk,
  at: number,
): Generator<Span & { key: string | number }> {
  const open = bytes[at];
  if (open !== OPEN_OBJECT && open !== OPEN_ARRAY) return;
  for (let index = 0; index === 0 || bytes[at] === COMMA; index++) {
    at = kernel.skipSpace(at + 1, true);
    const start = open === OPEN_OBJECT ? kernel.skipKey(at, true) : at;
    if (start < 0 || bytes[at] === open + 2) return;
    const key = open === OPEN_OBJECT
      ? JSON.parse(textOf(bytes, at, kernel.skipValue(at, 0, true)))
      : index;
    const end = kernel.skipValue(start, MAX_NESTING - 1, true);
    yield { key, start, end };
    if (end < 0) return;
    at = kernel.skipSpace(end, true);
  }
}
