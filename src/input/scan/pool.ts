import { type Crew, type Scanning, SCANS_PER_WORKER } from "../../threads/crew.ts";
import { Chunk, type Program } from "./chunk.ts";

/** A chunk. Once its scan has stopped, it holds the rows that the scanner read from its start up to there. */
export interface Scan {
  chunk: Chunk;
  scanning: Scanning;
}

/** Smaller chunks are scanned sooner than sent. */
const LEAST_SENT = 1 << 12;
/** The milliseconds of scanning after which the input is likely to be long enough to repay a worker's start. */
const PATIENCE = 4;

/** Scans chunks on whichever thread is free. A scan's rows are the same wherever it ran. */
export class ScanPool {
  readonly #crew?: Crew;
  readonly #spareChunks: Chunk[] = [];

  constructor(crew?: Crew) {
    this.#crew = crew;
  }

  /** How many scans may wait to be used. */
  get depth(): number {
    return 1 + 2 * SCANS_PER_WORKER * (this.#crew?.size ?? 0);
  }

  /** Throws if a worker has died. */
  check(): void {
    this.#crew?.check();
  }

  /** Copies `text` into a chunk and starts its scan. */
  scan(program: Program, text: Uint8Array): Scan {
    const chunk = this.#spareChunks.pop() ?? new Chunk(),
      kernel = chunk.following(program),
      crew = this.#crew;
    chunk.fill([text]);
    const isWorthSharing = crew && chunk.end >= LEAST_SENT,
      scanning = isWorthSharing && crew.scan(chunk.memory, chunk.end);
    if (scanning) return { chunk, scanning };
    const scanHere = (): number => kernel.scanLines(0, chunk.end);
    const stop = isWorthSharing ? crew.alone(scanHere, PATIENCE) : scanHere();
    return { chunk, scanning: { stop, wait: () => Promise.resolve() } };
  }

  release({ chunk }: Scan): void {
    this.#spareChunks.push(chunk);
  }
}
