import { MAX_RECORD_BYTES } from "../../../base/limits.ts";
import { afterLineBreak, lineEnd, RETURN } from "./lines.ts";
import type { Lookahead } from "./lookahead.ts";
import { textOf } from "./text.ts";

export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
  /** Where it starts and ends in the input. */
  start: number;
  end: number;
}

export interface FirstLines {
  lines: Line[];
  /**
   * Whether the input ends after them, or the number of the next line if that is past the record
   * limit.
   */
  isAll?: boolean;
  tooLong?: number;
}

/** The rows that a file's dialect is detected from. */
export const SAMPLE_ROWS = 1000;
const SAMPLE_BYTES = 1 << 20;
/** With comments and blank lines. */
const MAX_LINES = 1 << 18;

export function isComment({ text }: { text: string }): boolean {
  return text.trimStart().startsWith("#");
}

/**
 * The lines up to the `rows`-th that is neither blank nor a comment, without the blank ones. Fewer
 * if they are long, and none from a line past the record limit on. They never depend on how the
 * input is chunked.
 */
export async function firstLines(text: Lookahead, rows: number): Promise<FirstLines> {
  const lines: Line[] = [];
  for (let start = 0, number = 1, seen = 0; seen < rows; number++) {
    if (start > (seen < 2 ? MAX_RECORD_BYTES : SAMPLE_BYTES) || number > MAX_LINES) break;
    let head = text.head;
    let end = lineEnd(head, start, head.length);
    while (
      end + +(head[end] === RETURN) >= head.length && !text.ended && end - start <= MAX_RECORD_BYTES
    ) {
      head = await text.fill(head.length + 1);
      end = lineEnd(head, end, head.length);
    }
    if (start >= head.length) return { lines, isAll: true };
    if (end - start > MAX_RECORD_BYTES) return { lines, tooLong: number };
    const line = { text: textOf(head, start, end), number, start, end };
    start = Math.min(afterLineBreak(head, end), head.length);
    if (line.text.trim() === "") continue;
    lines.push(line);
    if (!isComment(line)) seen++;
  }
  return { lines };
}
