import { BoxvolError, type InputError, LimitError, printable } from "../../../base/errors.ts";
import { sizeText } from "../../../base/limits.ts";
import { UnsettledError } from "../../meaning/faults.ts";

/** Whatever a decoder throws on bytes that make no sense becomes this one message. */
export function asDamage(error: unknown): unknown {
  if (error instanceof BoxvolError) return error;
  const isOverrun = error instanceof RangeError || error instanceof TypeError;
  const said = printable(String((error as Error).message)).replace(/^parquet /, "");
  const finding = isOverrun ? "its parts do not fit together" : said;
  return new UnsettledError(
    `the Parquet file is cut off or damaged (${finding}); get a complete copy`,
  );
}

export function expect(holds: boolean, finding: string): void {
  if (!holds) throw new Error(finding);
}

/** For a whole file that uses what is not read. */
export function unsupported(finding: string, remedy: string, field?: string): InputError {
  return new UnsettledError(
    `${finding}, which is not read; ${remedy}`,
    field === undefined ? {} : { field },
  );
}

export function pastBudget(subject: string, bytes: number): LimitError {
  return new LimitError(
    `${subject} ${sizeText(bytes)} of memory, which is past --max-memory; raise that, or write ` +
      "smaller pages or row groups",
  );
}
