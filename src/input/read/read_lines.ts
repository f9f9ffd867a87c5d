import { MAX_RECORD_BYTES } from "../../base/limits.ts";
import type { Batch } from "../batch/batch.ts";
import {
  afterLineBreak,
  countLineBreaks,
  recordTooLong,
  wholeLines,
} from "../formats/bytes/lines.ts";
import type { RecordReader } from "./record_reader.ts";
import { Chunk, type Program } from "../kernel/chunk.ts";
import type { Scan, ScanPool } from "../scan/text/pool.ts";

export interface Where {
  line: number;
  /** No more text will come. */
  isLast: boolean;
  /** The input ends in this line, without a line break. */
  isUnfinished: boolean;
}

const GOES_ON = { isLast: false, isUnfinished: false };

/** A read of more than a pipe holds comes from a source that is unlikely to make the next wait. */
const FLOWING_BYTES = 1 << 17;
/** A read that needs no waiting comes through all generators on its way in so many microtasks. */
const MICROTASKS_A_READ = 64;

async function settled(): Promise<void> {
  for (let turn = 0; turn < MICROTASKS_A_READ; turn++) await undefined;
}

/** A format of one record a line, with a file's dialect known. */
export interface LineFormat {
  readonly reader: RecordReader;
  /** What the scanner follows now. */
  readonly program: Program;
  takeRows(chunk: Chunk, lineAt: (position: number) => number): Generator<Batch>;
  /**
   * Parses what the scanner left at `at`, and returns where the line break after it stands; or -1
   * if it goes on beyond the chunk and that is not the `last`.
   */
  parse(
    chunk: Chunk,
    at: number,
    where: Where,
  ): Generator<Batch, number>;
}

/**
 * Reads one file of a line format, whose first line has the number `line`.
 *
 * Chunks are scanned ahead, on any thread, as if each began with a record. Their rows are used in
 * order; from the first line that the scanner left, the main thread goes on. So errors, notes and
 * boxes never depend on the threads.
 */
export async function* readLines(
  source: AsyncIterable<Uint8Array>,
  format: LineFormat,
  { pool, line }: { pool: ScanPool; line: number },
): AsyncGenerator<Batch> {
  const { reader } = format;
  const tooLong = (): Error => recordTooLong({ file: reader.input.file, line });
  /** The beginning of a record whose quotes were still open at the end of a chunk. */
  let open: Uint8Array | undefined;

  function* use(chunk: Chunk, stop: number, ending: Omit<Where, "line">): Generator<Batch> {
    let scanStart = 0;
    const scanFrom = (at: number): number =>
      chunk.following(format.program).scanLines(scanStart = at, chunk.end);
    if (open) chunk.fill([open, chunk.bytes.slice(0, chunk.end)]);
    let at = open ? scanFrom(0) : stop;
    open = undefined;
    for (;; at = scanFrom(at)) {
      const firstLine = line;
      const lineAt = (position: number): number =>
        firstLine + countLineBreaks(chunk.bytes, scanStart, position);
      // Parsing a line may scan the lists in it, which counts anew.
      line += chunk.lines;
      if (chunk.count + chunk.filtered > 0) yield* format.takeRows(chunk, lineAt);
      if (at >= chunk.end) break;
      const end = yield* format.parse(chunk, at, { line, ...ending });
      if ((end < 0 ? chunk.end : end) - at > MAX_RECORD_BYTES) throw tooLong();
      if (end < 0) {
        open = chunk.bytes.slice(at, chunk.end);
        break;
      }
      if (reader.mustFlush) yield* reader.flush();
      line += 1 + countLineBreaks(chunk.bytes, at, end);
      at = afterLineBreak(chunk.bytes, end);
    }
    yield* reader.pause();
  }

  const lines = wholeLines(source);
  // A failure of the source waits its turn behind the records before it.
  let failure: (() => unknown) | undefined;
  let unfinished: Uint8Array | undefined;
  async function pull(): Promise<Uint8Array | undefined> {
    try {
      const { value } = await lines.next();
      if (value === "too long") failure = tooLong;
      else if (value && "unfinished" in value) unfinished = value.unfinished;
      else return value;
    } catch (error) {
      failure = () => error;
    }
    return undefined;
  }

  const queue: Scan[] = [];
  let coming: Promise<Uint8Array | undefined> | undefined;
  let hasMore = true;
  let isFlowing = false;
  try {
    while (hasMore || queue.length > 0) {
      pool.check();
      // A read may hold up the thread, so rows that wait come first, unless the text is flowing and
      // a worker would run out of it.
      const feedsWorker = isFlowing && hasMore && queue.length < pool.depth && pool.hasFreeWorker;
      if (queue[0]?.scanning.stop !== undefined && !feedsWorker) {
        for (const batch of use(queue[0].chunk, queue[0].scanning.stop, GOES_ON)) yield batch;
        pool.release(queue.shift()!);
      } else if (!hasMore || queue.length >= pool.depth) {
        await queue[0].scanning.wait();
      } else {
        coming ??= pull();
        const isScanned = queue[0]?.scanning.stop !== undefined;
        const hasCome = queue.length === 0 || await Promise.race([
          coming.then(() => true),
          isScanned ? settled() : queue[0].scanning.wait(),
        ]);
        if (!hasCome) {
          isFlowing &&= !isScanned;
          continue;
        }
        const text: Uint8Array | undefined = await coming;
        coming = undefined;
        isFlowing = text !== undefined && text.length > FLOWING_BYTES;
        if (text) queue.push(pool.scan(format.program, text));
        else hasMore = false;
      }
    }
  } finally {
    lines.return(undefined).catch(() => {});
  }
  if (failure) throw failure();
  if (!open && !unfinished) return;
  // A last line without a line break may be cut off, so the parser takes it.
  const chunk = new Chunk(unfinished ?? new Uint8Array(0));
  yield* use(chunk, 0, { isLast: true, isUnfinished: unfinished !== undefined });
}
