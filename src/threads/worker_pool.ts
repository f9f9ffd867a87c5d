import { BoxvolError, printable } from "../base/errors.ts";
import { CELLS_KERNEL, SCAN_KERNEL, SEARCH_KERNEL } from "../kernels/compiled.ts";
import { moduleOf } from "../kernels/module.ts";
import type { Work } from "../base/work.ts";
import type { CellTask } from "./cell_task.ts";
import type { SearchTask } from "./search_task.ts";
import { AWAITED, PENDING, type Reply, type Request, type Share } from "./messages.ts";

/** A thread that runs `WORKER_SOURCE`. */
export interface Thread {
  post(request: Request): void;
  stop(): void;
}

export type ThreadStarter = (
  onReply: (reply: Reply) => void,
  onError: (reason: string) => void,
) => Thread;

/**
 * A scan that a worker has taken. Polling it is cheaper than a message, which needs a turn of the
 * event loop.
 */
export interface Scanning {
  /** Where it stopped, once it has. */
  readonly stop?: number;
  /** Resolves when it may have stopped, or when the pool has failed. */
  wait(): Promise<void>;
}

interface Worker {
  thread: Thread;
  /** The chunks that it knows, by their numbers. */
  memories: WebAssembly.Memory[];
  outcomes: Int32Array[];
}

/** A queue of this length keeps a worker busy while the main thread stores boxes. */
export const SCANS_PER_WORKER = 4;
/**
 * The main thread stores all that the workers scan, and cannot keep up with more than this many.
 */
const MAX_WORKERS = 4;
/** Short enough that progress is shown and a signal heard. */
const WAIT_MILLISECONDS = 50;

/**
 * The worker threads of a run. They only ever save the main thread time: no result depends on them.
 */
export class WorkerPool {
  readonly #wanted: number;
  readonly #startThread: ThreadStarter;
  readonly #workers: Worker[] = [];
  readonly #buffers = new Map<string, SharedArrayBuffer>();
  readonly #touchesLeft = new Int32Array(new SharedArrayBuffer(4));
  #reserved?: SharedArrayBuffer;
  #hasReserved = false;
  #spentAlone = 0;
  #isDismissed = false;
  /** Ends the latest wait for a scan. */
  #wake?: () => void;
  #failure?: BoxvolError;

  /** `threads` includes the main one. No worker starts yet. */
  constructor(threads: number, startThread: ThreadStarter) {
    this.#startThread = startThread;
    this.#wanted = Math.min(threads - 1, MAX_WORKERS);
  }

  /** The workers that are running. */
  get size(): number {
    return this.#workers.length;
  }

  /**
   * Does on this thread what workers could have shared. Starting one holds this thread up, so they
   * start only once such work has taken `patience` milliseconds.
   */
  alone<T>(work: () => T, patience: number): T {
    const start = performance.now();
    const result = work();
    this.#spentAlone += performance.now() - start;
    if (this.#spentAlone >= patience) this.start();
    return result;
  }

  start(): void {
    while (this.size < this.#wanted) this.#startWorker();
  }

  /** Throws if a worker has died. */
  check(): void {
    if (this.#failure) throw this.#failure;
  }

  get hasFreeScanner(): boolean {
    return !this.#isDismissed && this.#freeScanner() !== undefined;
  }

  #freeScanner(): Worker | undefined {
    // A scan that waited behind page faults would hold up all chunks after it.
    const free = Atomics.load(this.#touchesLeft, 0) > 0
      ? this.#workers.slice(0, -1)
      : this.#workers;
    return free.find(({ outcomes }) => outcomes.filter(isPending).length < SCANS_PER_WORKER);
  }

  /** Has a worker scan a chunk's memory up to `end`, if one is free. */
  scan(memory: WebAssembly.Memory, end: number): Scanning | undefined {
    if (this.#isDismissed && !this.#stopIfIdle()) return undefined;
    const worker = this.#freeScanner();
    if (!worker) return undefined;
    const { thread, memories, outcomes } = worker;
    const isNew = !memories.includes(memory);
    const number = isNew ? memories.push(memory) - 1 : memories.indexOf(memory);
    outcomes[number] ??= new Int32Array(new SharedArrayBuffer(4));
    const outcome = outcomes[number];
    Atomics.store(outcome, 0, PENDING);
    const chunk = isNew ? { memory, module: moduleOf(SCAN_KERNEL), outcome } : undefined;
    thread.post({ kind: "scan", number, end, chunk });
    return {
      get stop(): number | undefined {
        return isPending(outcome) ? undefined : outcome[0];
      },
      wait: () =>
        new Promise((resolve) => {
          if (this.#failure || Atomics.compareExchange(outcome, 0, PENDING, AWAITED) >= 0) {
            resolve();
          } else this.#wake = resolve;
        }),
    };
  }

  /**
   * Has the last worker take the page faults of shared memory that this thread is about to fill.
   */
  touch(bytes: Uint8Array): void {
    Atomics.add(this.#touchesLeft, 0, 1);
    this.#workers[this.size - 1].thread.post({ kind: "touch", bytes, left: this.#touchesLeft });
  }

  /**
   * Has the first `likely` of `maximum` bytes touched now, for the first large array to come. A
   * worker has nothing else to do while a file's first records are looked at.
   */
  reserve(likely: number, maximum: number): void {
    if (this.size === 0 || this.#hasReserved) return;
    this.#hasReserved = true;
    try {
      this.#reserved = new SharedArrayBuffer(maximum);
      this.touch(new Uint8Array(this.#reserved, 0, Math.min(likely, maximum)));
    } catch { /* The system may grant less. */ }
  }

  /** Shared memory of at least this size that nothing has written to. */
  freshBuffer(bytes: number): SharedArrayBuffer {
    const reserved = this.#reserved;
    this.#reserved = undefined;
    return reserved && reserved.byteLength >= bytes ? reserved : new SharedArrayBuffer(bytes);
  }

  /**
   * Shared memory of at least this size, and the same for the same `purpose`. The engine does not
   * count shared memory when it decides to collect garbage, so a fresh one for each task would pile
   * up.
   */
  buffer(purpose: string, bytes: number): SharedArrayBuffer {
    let buffer = this.#buffers.get(purpose);
    if (!buffer || buffer.byteLength < bytes) {
      buffer = new SharedArrayBuffer(2 * bytes);
      this.#buffers.set(purpose, buffer);
    }
    return buffer;
  }

  copyOf<T extends Float64Array | Int32Array>(purpose: string, array: T): T {
    const Type = array.constructor as new (
      buffer: SharedArrayBuffer,
      offset: number,
      length: number,
    ) => T;
    const copy = new Type(this.buffer(purpose, array.byteLength), 0, array.length);
    copy.set(array);
    return copy;
  }

  /** Offers a task in shared memory to all workers, does `ownShare`, and waits for theirs. */
  search(task: SearchTask, ownShare: () => void): void {
    const status = this.#offer({ kind: "search", task, module: moduleOf(SEARCH_KERNEL) });
    ownShare();
    while (this.#isBusy(status));
  }

  /** The same for exact work, which may be long. */
  *settleCells(task: CellTask, ownShare: Work<void>): Work<void> {
    const status = this.#offer({ kind: "cells", task, module: moduleOf(CELLS_KERNEL) });
    yield* ownShare;
    while (this.#isBusy(status)) yield { phase: "exact", done: 1, total: 1 };
  }

  #offer(share: Share): Int32Array {
    const status = new Int32Array(new SharedArrayBuffer(8));
    for (const { thread } of this.#workers) thread.post({ ...share, status });
    return status;
  }

  /** Waits a moment for the workers that are at a task, and throws if one could not do its part. */
  #isBusy(status: Int32Array): boolean {
    const busy = Atomics.load(status, 0);
    if (busy > 0) Atomics.wait(status, 0, busy, WAIT_MILLISECONDS);
    if (Atomics.load(status, 1) > 0) this.#fail("it could not finish its share");
    this.check();
    return busy > 0;
  }

  /**
   * Has the workers replaced once they are idle. Shared memory is freed only when every thread that
   * saw it has collected its garbage, which a worker may never do.
   */
  dismiss(): void {
    this.#isDismissed = true;
  }

  stop(): void {
    for (const { thread } of this.#workers.splice(0)) thread.stop();
  }

  #stopIfIdle(): boolean {
    const isScanning = this.#workers.some(({ outcomes }) => outcomes.some(isPending));
    if (isScanning || Atomics.load(this.#touchesLeft, 0) > 0) return false;
    this.stop();
    this.#isDismissed = false;
    return true;
  }

  #startWorker(): void {
    const onReply = (reply: Reply): void =>
      reply === "scanned" ? this.#wake?.() : this.#fail(reply.failure);
    // A runtime may report the end of a worker that was stopped on purpose.
    const onError = (reason: string): void => {
      if (this.#workers.includes(worker)) this.#fail(reason);
    };
    const worker: Worker = {
      thread: this.#startThread(onReply, onError),
      memories: [],
      outcomes: [],
    };
    this.#workers.push(worker);
  }

  #fail(reason: string): void {
    this.#failure ??= new BoxvolError(
      `a worker thread failed (${printable(reason)}); run again, or give --threads 1`,
    );
    this.#wake?.();
  }
}

function isPending(outcome: Int32Array): boolean {
  return Atomics.load(outcome, 0) < 0;
}
