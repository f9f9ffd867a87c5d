import { BoxvolError, type InputError, LimitError, printable } from "../../../../base/errors.ts";
import { sizeText } from "../../../../base/limits.ts";
import { FileError } from "../../../settings/faults.ts";

/** Whatever a decoder throws on bytes that make no sense becomes this one message. */
export function asDamage(error: unknown): unknown {
  if (error instanceof BoxvolError) return error;
  const isOverrun = error instanceof RangeError || error instanceof TypeError;
  const said = printable(String((error as Error).message)).replace(/^parquet /, "");
  const problem = isOverrun ? "its parts do not fit together" : said;
  return new FileError(
    `the Parquet file is cut off or damaged (${problem}); get a complete copy`,
  );
}

export function expect(holds: boolean, problem: string): void {
  if (!holds) throw new Error(problem);
}

/** For a whole file that uses what is not read. */
export function unsupported(problem: string, remedy: string, field?: string): InputError {
  return new FileError(
    `${problem}, which is not read; ${remedy}`,
    field === undefined ? {} : { field },
  );
}

export function pastBudget(subject: string, bytes: number): LimitError {
  return new LimitError(
    `${subject} ${sizeText(bytes)} of memory, which is past --max-memory; raise that, or write ` +
      "smaller pages or row groups",
  );
}
