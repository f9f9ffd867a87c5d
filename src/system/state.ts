// `--state FILE`: a history that one run at a time reads, brings up to date, and replaces.

import { BoxvolError, demand, forShell, InputError, printable } from "../base/errors.ts";
import { type History, newHistory } from "../job/history/history.ts";
import { historyIn, stateBytes } from "../job/history/state_file.ts";
import type { Table } from "../job/table.ts";
import type { Host, StateFile } from "./host.ts";

/** The end of a state is its checksum. */
const TELLING_BYTES = 16;

export class State {
  readonly history: History;
  readonly #path: string;
  readonly #file: StateFile;
  readonly #ending: string;

  private constructor(path: string, file: StateFile) {
    this.#path = path;
    this.#file = file;
    const bytes = file.read();
    this.#ending = endingOf(bytes);
    this.history = bytes ? historyIn(bytes, path) : newHistory();
  }

  /** Waits for any other run that has the file. */
  static async open(path: string, host: Host): Promise<State> {
    demand(path !== "" && path !== "-", "--state needs the name of a file");
    try {
      const file = host.stateFileAt(path);
      if (!file) {
        const command = [host.program.replace("run", "run -R -W"), ...host.args.map(forShell)].join(
          " ",
        );
        throw new InputError(`--state needs permission to read and write (-R -W): ${command}`, {
          file: path,
        });
      }
      if (await file.lock()) return new State(path, file);
      throw new InputError("another run has this state; run again when that has ended", {
        file: path,
      });
    } catch (error) {
      throw explained(error, "cannot open the state", path);
    }
  }

  /** The state is replaced before any result is written, so no closed pipe can lose the run. */
  async *saving(tables: AsyncIterable<Table>): AsyncGenerator<Table> {
    const all: Table[] = [];
    for await (const table of tables) all.push(table);
    try {
      // A lock may not hold between machines or runtimes.
      if (endingOf(this.#file.read()) !== this.#ending) {
        throw new InputError("another run has changed the state meanwhile; run again", {
          file: this.#path,
        });
      }
      this.#file.replace(stateBytes(this.history));
    } catch (error) {
      throw explained(error, "cannot write the state, which stays as it was", this.#path);
    }
    yield* all;
  }
}

function endingOf(bytes: Uint8Array | undefined): string {
  return bytes?.subarray(-TELLING_BYTES).join() ?? "";
}

function explained(error: unknown, problem: string, file: string): unknown {
  if (error instanceof BoxvolError) return error;
  return new InputError(`${problem}: ${printable((error as Error).message)}`, { file });
}
