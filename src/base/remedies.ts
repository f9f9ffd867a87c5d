// An error's problem and remedies are kept as data beside it, so that any step on its way out can
// add or replace a remedy, and the command and the library can each word them in their own terms.

import { type BoxvolError, InputError, type Place, placed } from "./errors.ts";
import { flagsOf } from "./flags.ts";

export interface Remedy {
  /** With the punctuation that joins it to what stands before, as in "; correct the record". */
  text: string;
  /** Options to paste, which follow the text. */
  options?: object;
  /** For a step that knows that this remedy does not apply. */
  kind?: "correct" | "sort";
}

export interface Diagnosis {
  /** Which record of a line it is about, as in "record 3: ". */
  prefix?: string;
  problem: string;
  remedies: Remedy[];
}

/** How sentences, which name options by their flags, and options to paste are written. */
export interface Terms {
  sentence(text: string): string;
  options(options: object): string;
}

export const COMMAND_TERMS: Terms = { sentence: (text) => text, options: flagsOf };

const diagnoses = new WeakMap<BoxvolError, Diagnosis>();

/** An error that was made from one sentence has that as its problem. */
export function diagnosisOf(error: BoxvolError): Diagnosis {
  const problem = error instanceof InputError ? error.reason : error.message;
  return diagnoses.get(error) ?? { problem, remedies: [] };
}

export function remediesText(remedies: Remedy[], terms: Terms = COMMAND_TERMS): string {
  return remedies
    .map(({ text, options }) => terms.sentence(text) + (options ? terms.options(options) : ""))
    .join("");
}

/** Changes the error's diagnosis, words its message anew, and gives the error back. */
export function revised<E extends BoxvolError>(
  error: E,
  changes: Partial<Diagnosis> & { place?: Place },
  terms: Terms = COMMAND_TERMS,
): E {
  const { place, prefix = "", problem, remedies } = { ...diagnosisOf(error), ...changes };
  diagnoses.set(error, { prefix, problem, remedies });
  const reason = prefix + terms.sentence(problem) + remediesText(remedies, terms);
  if (error instanceof InputError) Object.assign(error, { reason, place: place ?? error.place });
  error.message = error instanceof InputError ? placed(reason, error.place) : reason;
  return error;
}

export function withRemedies<E extends BoxvolError>(error: E, ...more: Remedy[]): E {
  return revised(error, { remedies: [...diagnosisOf(error).remedies, ...more] });
}
