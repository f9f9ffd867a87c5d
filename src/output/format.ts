import type { Records } from "../job/records.ts";

/** Text to write. Bytes are valid until the next text is asked for. */
export type OutputText = string | Uint8Array;

/**
 * Turns a job's records into text. To add a format, write one of these and list it in `formats.ts`.
 */
export interface Writer {
  /** In whole lines. */
  write(records: Records): Iterable<OutputText>;
  /** What follows the last record. */
  end?(): string;
}

/** In characters. Longer strings would outlive the garbage collector's cheap young generation. */
const WRITTEN_AT_ONCE = 1 << 16;

/** Joins lines, which have their line breaks, into texts that are worth a write. */
export function* inTexts<T>(items: Iterable<T>, lineOf: (item: T) => string): Generator<string> {
  let text = "";
  for (const item of items) {
    text += lineOf(item);
    if (text.length < WRITTEN_AT_ONCE) continue;
    yield text;
    text = "";
  }
  if (text) yield text;
}
