// What the main thread and a worker tell each other.
import type { CellTask } from "./cell_task.ts";
import type { SearchTask } from "./search_task.ts";

/**
 * `outcome` holds where the last scan stopped; or `PENDING`, or `AWAITED` once the main thread
 * sleeps on it.
 */
export interface SharedChunk {
  memory: WebAssembly.Memory;
  module: WebAssembly.Module;
  outcome: Int32Array;
}

export const PENDING = -1;
export const AWAITED = -2;

/** A task of which each thread takes what it can. */
export type Share =
  | { kind: "search"; task: SearchTask; module: WebAssembly.Module }
  | { kind: "cells"; task: CellTask; module: WebAssembly.Module };

export type Request =
  /** A scan of a chunk. `chunk` comes along when it is new to the worker. */
  | { kind: "scan"; number: number; end: number; chunk?: SharedChunk }
  /**
   * Makes the system supply these pages of memory now. Their contents stay as they are. Counts down
   * `left`.
   */
  | { kind: "touch"; bytes: Uint8Array; left: Int32Array }
  /** `status` holds the number of workers that are at the task, and the number that failed. */
  | Share & { status: Int32Array };

/** A failure is sent, because the runtime would print an uncaught one with its stack. */
export type Reply = "scanned" | { failure: string };

/** A worker that is asked to touch memory writes once to each page. */
export const PAGE_BYTES = 1 << 12;
