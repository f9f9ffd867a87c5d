import { withCapacity } from "../base/arrays.ts";
import { BoxvolError, demand, harmlessJson, printable } from "../base/errors.ts";
import { CHUNK_BYTES } from "../input/formats/bytes/lines.ts";
import { readFiles } from "../input/read/read_file.ts";
import type { InputState } from "../input/state/input_state.ts";
import { type ThreadStarter, WorkerPool } from "../threads/worker_pool.ts";
import { type Job, jobOf, type Read } from "../job/job.ts";
import type { Options } from "../job/options.ts";
import { oneAfterTheOther } from "../job/compare.ts";
import type { Flags, Invocation } from "./arguments.ts";
import { filesOf } from "./files.ts";
import type { Host } from "./host.ts";
import { Reporter } from "./reporter.ts";

/** What a pipe holds. After a read of this size, its writer is likely to be ahead. */
const FULL_PIPE_BYTES = 1 << 16;
/** In characters. Longer strings would not die young. */
const WRITTEN_AT_ONCE = 1 << 16;
const encoder = new TextEncoder();

/** Standard output was closed by its reader, which ends the run quietly. */
export class ClosedOutput extends Error {}

/** What a command works with: its arguments, its input and its output. */
export class CommandContext {
  readonly host: Host;
  readonly flags: Flags;
  readonly operands: string[];
  readonly reporter: Reporter;
  input?: InputState;
  /**
   * Only with a progress line, which must be cleared: otherwise a signal ends the process at once.
   */
  readonly #interruption?: AbortController;
  readonly #startThread: ThreadStarter;
  #isFinishing = false;
  #encoded = new Uint8Array(0);

  constructor(host: Host, { flags, operands, notes }: Invocation, startThread: ThreadStarter) {
    this.#startThread = startThread;
    this.host = host;
    this.flags = flags;
    this.operands = operands;
    this.reporter = new Reporter(host, flags.quiet ?? false);
    for (const note of notes) this.reporter.note(note);
    if (!this.reporter.showsProgress) return;
    // Work that is given a signal lets the event loop turn, and with it the handler.
    this.#interruption = new AbortController();
    host.onSignal(this.#onSignal);
  }

  readonly #onSignal = (status: number): void => {
    // A final result is written whole or not at all. A second signal ends a write that is stuck.
    if (this.#isFinishing) {
      this.#isFinishing = false;
      return;
    }
    this.reporter.clear();
    this.host.exit(status);
  };

  /** The job of reading the operands, under the flags and `overrides`. */
  job(overrides: Options = {}): Job {
    return this.jobOf(this.readerOf(this.operands), overrides);
  }

  readerOf(paths: string[]): Read {
    // A read that holds up this thread also holds up running results and signal handlers.
    const whileQuiet = this.#interruption ? CHUNK_BYTES : FULL_PIPE_BYTES;
    const plenty = this.flags.every ? Infinity : whileQuiet;
    return (input) => readFiles(filesOf(paths, this.host, plenty), input);
  }

  /** The two operands of a comparison, one after the other. */
  readerOfPair(): Read {
    const { operands } = this;
    demand(operands.length === 2, "compare needs two files, of which one may be -");
    // Refuses what it can before A is read.
    filesOf(operands, this.host);
    return oneAfterTheOther(this.readerOf([operands[0]]), this.readerOf([operands[1]]));
  }

  jobOf(read: Read, overrides: Options = {}): Job {
    const { flags, reporter } = this;
    const { threads = this.host.cores } = flags;
    const signal = this.#interruption?.signal;
    const control = { onNote: reporter.note, onProgress: reporter.progress, signal };
    const workers = threads > 1 ? new WorkerPool(threads, this.#startThread) : undefined;
    const job = jobOf({ ...flags, ...control, ...overrides }, read, workers);
    this.input = job.input;
    return job;
  }

  async write(output: Uint8Array | string): Promise<void> {
    this.reporter.clear();
    try {
      await this.host.write(typeof output === "string" ? encoder.encode(output) : output);
    } catch (error) {
      const { code, message } = error as Error & { code?: string };
      if (code === "EPIPE" || code === "ECONNRESET") throw new ClosedOutput();
      throw new BoxvolError(`cannot write the output: ${printable(message)}`);
    }
  }

  /** As NDJSON. A string is the JSON of a record. */
  async writeLines(records: Iterable<object | string>): Promise<void> {
    let lines = "";
    for (const record of records) {
      lines += `${typeof record === "string" ? record : JSON.stringify(record)}\n`;
      if (lines.length < WRITTEN_AT_ONCE) continue;
      await this.#writeText(lines);
      lines = "";
    }
    if (lines) await this.#writeText(lines);
  }

  #writeText(lines: string): Promise<void> {
    const bytes = this.#encode(lines);
    const isPlain = bytes.length === lines.length && !lines.includes("\x7f");
    return this.write(isPlain ? bytes : this.#encode(harmlessJson(lines)));
  }

  #encode(text: string): Uint8Array {
    const bytes = this.#encoded = withCapacity(this.#encoded, 3 * text.length);
    return bytes.subarray(0, encoder.encodeInto(text, bytes).written);
  }

  /** From here on, a signal lets the output be completed. */
  beginFinalOutput(): void {
    this.#isFinishing = true;
    if (!this.#interruption) this.host.onSignal(this.#onSignal);
  }
}
