// A comparison of each pair of many files. Each is read once and held as its bytes, so every pair is
// the very job that those two alone would be.

import { type InputError, LimitError } from "../../base/errors.ts";
import { workingMemory } from "../../base/limits.ts";
import { type ByteFile, readFiles } from "../../input/read/read_file.ts";
import { Replay } from "../../input/read/replay.ts";
import { tablesOf } from "../driver.ts";
import type { Job, Read } from "../job.ts";
import { constant, type Table } from "../table.ts";
import { COMPARE, oneAfterTheOther } from "./compare.ts";

/** Gives files that can be read again, within one budget. */
export class HeldFiles {
  #bytes = 0;
  readonly #budget: number;

  constructor(maxMemory: number) {
    this.#budget = workingMemory(maxMemory);
  }

  readerOf(files: ByteFile[]): Read {
    const held = files.map((file) => ({
      ...file,
      bytes: new Replay(this.#counted(file.bytes)),
      randomAccess: undefined,
    }));
    return (input) => readFiles(held, input);
  }

  async *#counted(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#bytes += chunk.length;
      if (this.#bytes > this.#budget) {
        throw new LimitError(
          "compare holds all of many files, which is past --max-memory; raise that, or give fewer",
        );
      }
      yield chunk;
    }
  }
}

/** `jobOf` makes the job of one pair. */
export async function* tablesOfPairs(
  sides: { name: string; read: Read }[],
  jobOf: (read: Read) => Job,
): AsyncGenerator<Table> {
  const waivers = new Map<string, InputError | null>();
  for (const [i, a] of sides.entries()) {
    for (const b of sides.slice(i + 1)) {
      const job = jobOf(oneAfterTheOther(a.read, b.read));
      // A field that both of these lack may be in a third file.
      job.input.judgesWaivers = false;
      yield* tablesOf(job, COMPARE, [["fileA", constant(a.name)], ["fileB", constant(b.name)]]);
      for (const [{ field }, error] of job.input.waivers) {
        if (!error || !waivers.has(field)) waivers.set(field, error);
      }
    }
  }
  for (const error of waivers.values()) if (error) throw error;
}
