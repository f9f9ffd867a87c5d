import { type Scanning, SCANS_PER_WORKER, type WorkerPool } from "../../../threads/worker_pool.ts";
import { Chunk, type Program } from "../../kernel/chunk.ts";

/**
 * A chunk. Once its scan has stopped, it holds the rows that the scanner read from its start up to
 * there.
 */
export interface Scan {
  chunk: Chunk;
  scanning: Scanning;
}

/** Smaller chunks are scanned sooner than sent. */
const MIN_SENT = 1 << 12;
/** An input of this many bytes is likely to be long enough to repay a worker's start. */
const LONG_INPUT = 5 << 20;

/** Scans chunks on whichever thread is free. A scan's rows are the same wherever it ran. */
export class ScanPool {
  readonly #workers?: WorkerPool;
  readonly #spareChunks: Chunk[] = [];
  #bytes = 0;

  constructor(workers?: WorkerPool) {
    this.#workers = workers;
  }

  /** How many scans may wait to be used. */
  get depth(): number {
    return 1 + 2 * SCANS_PER_WORKER * (this.#workers?.size ?? 0);
  }

  get hasFreeWorker(): boolean {
    return this.#workers?.hasFreeScanner ?? false;
  }

  /** Throws if a worker has died. */
  check(): void {
    this.#workers?.check();
  }

  /** Copies `text` into a chunk and starts its scan. */
  scan(program: Program, text: Uint8Array): Scan {
    const chunk = this.#spareChunks.pop() ?? new Chunk();
    const kernel = chunk.following(program);
    chunk.fill([text]);
    this.#bytes += text.length;
    const workers = chunk.end >= MIN_SENT ? this.#workers : undefined;
    const scanning = workers?.scan(chunk.memory, chunk.end);
    if (scanning) return { chunk, scanning };
    if (this.#bytes >= LONG_INPUT) workers?.start();
    const stop = kernel.scanLines(0, chunk.end);
    return { chunk, scanning: { stop, wait: () => Promise.resolve() } };
  }

  release({ chunk }: Scan): void {
    this.#spareChunks.push(chunk);
  }
}
