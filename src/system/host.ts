import type { RandomAccess } from "../input/formats/bytes/random_access.ts";

/** All that the command line needs from the runtime. */
export interface Host {
  args: string[];
  /** What a user types to start this program. */
  program: string;
  cores: number;
  inputIsTerminal(): boolean;
  /** The width of the terminal on standard error, if that is one. */
  errorColumns(): number | undefined;
  /** False if the runtime's permissions forbid it. Never prompts. */
  mayRead(path: string): boolean;
  /** Those of a folder's entries; nothing for a file. */
  namesIn(path: string): string[] | undefined;
  /** Absolute, and without links. */
  realPath(path: string): string;
  /** The first bytes of a plain file; none of anything else. */
  beginningOf(path: string, length: number): Uint8Array;
  /** A file, or standard input if `path` is left out. */
  open(path?: string): Promise<Input>;
  /** The same in any order; nothing for a pipe. */
  accessTo(path?: string): Promise<RandomAccess | undefined>;
  /** For `--state`. Nothing if the runtime's permissions forbid it. */
  stateFileAt(path: string): StateFile | undefined;
  /** Writes all of the bytes to standard output. */
  write(bytes: Uint8Array): Promise<void>;
  writeError(text: string): void;
  /** Replaces what SIGINT and SIGTERM do, which is to end the process at once. */
  onSignal(handler: (exitStatus: number) => void): void;
  peakMemory(): number;
  exit(status: number): never;
}

/** A file that is replaced whole or not at all, by one run at a time. */
export interface StateFile {
  /** Holds other runs off until this process ends, however it ends. False if another run does. */
  lock(): Promise<boolean>;
  /** Nothing if there is no such file. */
  read(): Uint8Array | undefined;
  /** Returns once the bytes are on the disk. */
  replace(bytes: Uint8Array): void;
}

export interface Input {
  /** Fills the beginning of `buffer`, and gives the number of bytes: 0 at the end. */
  read(buffer: Uint8Array): Promise<number>;
  /** As `read`, but holds up the thread. */
  readNow(buffer: Uint8Array): number | Promise<number>;
  close(): void;
}

/** For a terminal that does not tell its width. */
export const USUAL_COLUMNS = 80;

export const SIGNAL_STATUSES = [["SIGINT", 130], ["SIGTERM", 143]] as const;
