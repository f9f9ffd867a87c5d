import { InputError } from "../base/errors.ts";
import { MAX_RECORD_BYTES } from "../base/limits.ts";
import { Batches } from "./batches.ts";
import { afterLineBreak, countLineBreaks, recordTooLong, wholeLines } from "./bytes/lines.ts";
import type { LineFormat, ParsedBox } from "./line_format.ts";
import type { Batch, Reading } from "./reading.ts";
import type { Scan, ScanPool } from "./scan/pool.ts";

/**
 * Reads one file of a line format, whose first line has the number `line`.
 *
 * Chunks are scanned ahead, on any thread, as if each began with a record. Their rows are used in order; from the first
 * line that the scanner left, the main thread goes on. So errors, notes and boxes never depend on the threads.
 */
export async function* readLines(
  source: AsyncIterable<Uint8Array>,
  format: LineFormat,
  { reading, pool, line }: { reading: Reading; pool: ScanPool; line: number },
): AsyncGenerator<Batch> {
  const batches = new Batches(reading, format), queue: Scan[] = [];
  /** The beginning of a record whose quotes were still open at the end of a chunk. */
  let open: Uint8Array | undefined;

  function* use({ chunk, scanning: { stop } }: Scan): Generator<Batch> {
    const scanFrom = (at: number): number => chunk.following(format.plan).scanLines(at, chunk.end);
    if (open) {
      chunk.fill([open, chunk.bytes.slice(0, chunk.end)]);
      stop = scanFrom(0);
      open = undefined;
    }
    for (let at = stop!;; at = scanFrom(at)) {
      if (chunk.count > 0) yield batches.ofRows(chunk);
      line += chunk.lines;
      if (at >= chunk.end) return;
      const end = format.recordEnd(chunk, at);
      if ((end < 0 ? chunk.end : end) - at > MAX_RECORD_BYTES) {
        throw recordTooLong({ file: reading.file, line });
      }
      if (end < 0) return void (open = chunk.bytes.slice(at, chunk.end));
      let box: ParsedBox | undefined;
      try {
        box = format.parse(chunk, at, end);
      } catch (error) {
        reading.reject(error, line);
      }
      if (box) yield batches.ofBox(box);
      line += 1 + countLineBreaks(chunk.bytes, at, end);
      at = afterLineBreak(chunk.bytes, end);
    }
  }

  const lines = wholeLines(source);
  // A failure of the source waits its turn behind the records before it.
  let ending: { error: unknown } | "too long" | "done" | undefined;
  const pull = (): Promise<Uint8Array | undefined> =>
    lines.next().then(({ value, done }) => {
      if (value instanceof Uint8Array) return value;
      return void (ending = done ? "done" : "too long");
    }, (error) => void (ending = { error }));
  try {
    // More text is asked for only when no rows wait, because a read may hold up the thread.
    for (
      let coming: Promise<Uint8Array | undefined> | undefined, hasMore = true;
      hasMore || queue.length > 0;
    ) {
      pool.check();
      if (queue[0]?.scanning.stop !== undefined) {
        if (open || queue[0].scanning.stop < queue[0].chunk.end) await format.loadParser?.();
        for (const batch of use(queue[0])) yield batch;
        pool.release(queue.shift()!);
      } else if (!hasMore || queue.length >= pool.depth) {
        await queue[0].scanning.wait();
      } else {
        coming ??= pull();
        if (
          queue.length > 0 &&
          !await Promise.race([coming.then(() => true), queue[0].scanning.wait()])
        ) continue;
        const text: Uint8Array | undefined = await coming;
        coming = undefined;
        if (text) queue.push(pool.scan(format.plan, text));
        else hasMore = false;
      }
    }
  } finally {
    lines.return(undefined).catch(() => {});
  }
  if (ending === "too long") throw recordTooLong({ file: reading.file, line });
  if (typeof ending === "object") throw ending.error;
  if (open) throw new InputError("a quote is never closed; the file may be cut off", { line });
}
