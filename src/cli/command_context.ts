import {
  BoxvolError,
  CHUNK_BYTES,
  demand,
  filesOf,
  jobFor,
  jobOf,
  oneAfterTheOther,
  printable,
  readFiles,
  Reporter,
  runtimeThreads,
  tablesOf,
  textOfTables,
  WorkerPool,
} from "../engine/compiled.js";
import type { InputState } from "../input/state/input_state.ts";
import type { Job, Read } from "../job/job.ts";
import type { Options, QuestionSettings } from "../job/options.ts";
import type { Question } from "../job/question.ts";
import type { Table } from "../job/table.ts";
import type { Output } from "../output/formats.ts";
import type { Host } from "../system/host.ts";
import type { ThreadStarter } from "../threads/worker_pool.ts";

/** What a pipe holds. After a read of this size, its writer is likely to be ahead. */
const FULL_PIPE_BYTES = 1 << 16;
/** The least that POSIX allows for PIPE_BUF. */
const ALWAYS_ATOMIC_BYTES = 512;

const encoder = new TextEncoder();

/** Standard output was closed by its reader, which ends the run quietly. */
export class ClosedOutput extends Error {}

/** What a command works with: its arguments, its input and its output. */
export class CommandContext {
  readonly host: Host;
  readonly flags: Flags;
  readonly operands: string[];
  readonly reporter: Reporter;
  #input?: InputState;
  #workers?: WorkerPool;
  /**
   * Only with a progress line, which must be cleared: otherwise a signal ends the process at once.
   */
  readonly #interruption?: AbortController;
  readonly #startThread: ThreadStarter;
  /** While the final output is written, a signal lets it be completed. */
  #isFinishing = false;
  #isListening = false;

  /** Does `work` in a new context. The progress line is gone afterwards, whatever happens. */
  static async run(
    host: Host,
    invocation: Invocation,
    work: (context: CommandContext) => Promise<void>,
  ): Promise<void> {
    const context = new CommandContext(host, invocation, await runtimeThreads());
    try {
      await work(context);
      if (invocation.flags.stats) context.reporter.stats(context.#input);
    } finally {
      context.reporter.clear();
    }
  }

  private constructor(
    host: Host,
    { flags, operands, notes }: Invocation,
    startThread: ThreadStarter,
  ) {
    this.#startThread = startThread;
    this.host = host;
    this.flags = flags;
    this.operands = operands;
    this.reporter = new Reporter(host, flags.quiet ?? false);
    for (const note of notes) this.reporter.note(note);
    if (!this.reporter.showsProgress) return;
    // Work that is given a signal lets the event loop turn, and with it the handler.
    this.#interruption = new AbortController();
    this.#listenForSignals();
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
    return this.#started((options, workers) => jobOf({ ...options, ...overrides }, read, workers));
  }

  jobFor(
    question: Question,
    read: Read = this.readerOf(this.operands),
    overrides: Options = {},
  ): Job {
    return this.#started((options, workers) =>
      jobFor(question, { ...options, ...overrides }, read, workers)
    );
  }

  #started(makeJob: (options: Options, workers?: WorkerPool) => Job): Job {
    const { flags, reporter } = this;
    const { threads = this.host.cores } = flags;
    const signal = this.#interruption?.signal;
    const control = { onNote: reporter.note, onProgress: reporter.progress, signal };
    const workers = this.#workers ??= threads > 1
      ? new WorkerPool(threads, this.#startThread)
      : undefined;
    const readsInput = this.operands.length === 0 || this.operands.includes("-");
    demand(
      flags.windows !== "-" || !readsInput,
      "the windows and the boxes cannot both be standard input; name a file",
    );
    const windows = flags.windows === undefined ? undefined : this.readerOf([flags.windows]);
    const job = makeJob({ ...flags, windows, ...control }, workers);
    this.#input = job.input;
    return job;
  }

  /** In the format of `--output`. */
  answers(
    job: Job,
    question: Question,
    tables: AsyncIterable<Table> = tablesOf(job, question),
  ): AsyncIterable<Output> {
    return textOfTables(tables, this.flags.output, { job, question });
  }

  async write({ text: output, isFinal = false }: Output): Promise<void> {
    this.#isFinishing = isFinal;
    this.reporter.clear();
    // Listening takes a twentieth of a small run, and a short output is written whole anyway.
    if (this.#isFinishing && output.length > ALWAYS_ATOMIC_BYTES) this.#listenForSignals();
    try {
      await this.host.write(typeof output === "string" ? encoder.encode(output) : output);
    } catch (error) {
      const { code, message } = error as Error & { code?: string };
      if (code === "EPIPE" || code === "ECONNRESET") throw new ClosedOutput();
      throw new BoxvolError(`cannot write the output: ${printable(message)}`);
    }
  }

  #listenForSignals(): void {
    if (!this.#isListening) this.host.onSignal(this.#onSignal);
    this.#isListening = true;
  }
}

/** Every flag's value, under the name that the library gives it. */
export interface Flags
  extends
    Omit<Options, "signal" | "onProgress" | "onNote" | "dimensions" | "windows">,
    QuestionSettings {
  require?: string[];
  state?: string;
  axes?: string[];
  run?: string;
  shard?: number;
  of?: number;
  samples?: string[];
  label?: string;
  windows?: string;
  gaps?: boolean;
  stats?: boolean;
  quiet?: boolean;
  help?: boolean;
  version?: boolean;
}

/** What the command line says besides the command's name. */
export interface Invocation {
  flags: Flags;
  /** The words after the command: mostly files. */
  operands: string[];
  notes: string[];
}
