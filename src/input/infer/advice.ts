// The options that a message ends with. Each has been tried on the file's first records.

import type { InputError } from "../../base/errors.ts";
import type { Note } from "../settings/note.ts";
import { flagsOf } from "../settings/options.ts";
import { type Candidate, candidateOf } from "./candidate.ts";
import type { NestedRecord, Sample } from "./mapper.ts";
import { changesSyntax, makesSense, rankMappings } from "./rank.ts";

/** Longer options would bury the message. */
const MAX_ADVICE_LENGTH = 300;

/**
 * The end of the message for `error`; nothing unless another reading takes the sample, and the
 * `refused` records too.
 */
export function adviceOnError(
  { reason }: InputError,
  sample: Sample,
  refused: NestedRecord[],
): string {
  const sampled = new Set(refused.length > 0 ? sample.records.map(fingerprintOf) : []);
  const later = refused.filter((record) => !sampled.has(fingerprintOf(record)));
  const [taken, best] = rankMappings({ ...sample, records: [...sample.records, ...later] });
  // The sample may end before the fault, which is then none that these options mend.
  if (!best || !taken.error || !reason.includes(taken.error.reason)) return "";
  return adviceFor(best, taken);
}

/** The end of a doubt's message: the first of its other readings that takes all of the sample. */
export function adviceOnDoubt({ text, others = [] }: Note, sample: Sample): string {
  for (const options of others) {
    if (changesSyntax(options)) continue;
    const candidate = candidateOf(sample, options);
    if (!candidate || candidate.error || !makesSense(candidate, sample)) continue;
    return text.includes(flagsOf(options)) ? "" : adviceFor(candidate, candidateOf(sample, {})!);
  }
  return "";
}

function adviceFor(candidate: Candidate, taken: Candidate): string {
  const flags = flagsOf(candidate.options);
  if (flags.length > MAX_ADVICE_LENGTH) return "";
  const leftOut = filteredBy(candidate) - filteredBy(taken);
  const cost = leftOut > 0
    ? `, leaving out ${leftOut} of the ${candidate.outcomes.length} records tried`
    : "";
  return `; try${cost}: ${flags}`;
}

function filteredBy({ outcomes }: Candidate): number {
  return outcomes.filter((outcome) => Array.isArray(outcome) && outcome.length === 0).length;
}

function fingerprintOf({ record }: NestedRecord): string {
  return JSON.stringify(record, (_, value) => typeof value === "bigint" ? `${value}` : value);
}
