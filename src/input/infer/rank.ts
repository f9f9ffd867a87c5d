// The ways to read a file's first records, best first. `inspect` lists them, and messages offer the
// best as advice. The mapping that a run takes, with the doubts that `--strict` acts on, is the
// first.

import { InputError } from "../../base/errors.ts";
import { FileError } from "../settings/faults.ts";
import { flagsOf, type InputOptions } from "../settings/options.ts";
import { timeIn } from "../values/times.ts";
import { valueAt } from "../values/values.ts";
import { alternativesTo } from "./alternatives.ts";
import { boxesIn, type Candidate, candidateOf, sidesOf, withOptions } from "./candidate.ts";
import type { Sample } from "./mapper.ts";

/** Each decodes the first records anew, and all together should take a moment. */
const MAX_TRIALS = 60;

/** These decide how a file is cut into records, so they cannot be tried on records. */
const SYNTAX_OPTIONS = ["format", "delimiter", "header", "records", "perFile"] as const;

export function changesSyntax(options: InputOptions): boolean {
  return SYNTAX_OPTIONS.some((option) => options[option] !== undefined);
}

/**
 * First the reading under the options as they are, which may have an error. Then, if that is
 * refused or in doubt, the others that read every record and make sense. They are found as they are
 * asked for.
 */
export function* rankMappings(sample: Sample): Generator<Candidate> {
  const taken = candidateOf(sample, {});
  if (!taken) return;
  yield taken;

  const tried = new Set([""]);
  const seen = new Set(taken.error ? [] : [fingerprintOf(taken)]);
  const waiting = alternativesTo(taken, sample);
  for (const options of waiting) {
    if (tried.size > MAX_TRIALS) return;
    if (tried.has(flagsOf(options)) || changesSyntax(options)) continue;
    tried.add(flagsOf(options));
    const candidate = candidateOf(sample, options);
    if (!candidate) continue;

    if (candidate.error) {
      // A choice of fields may need a layout or a filter too. A layout that fails is simply wrong.
      const isLayout = options.layout !== undefined || options.unordered !== undefined;
      if (isLayout && !(candidate.error instanceof FileError)) continue;
      waiting.push(...alternativesTo(candidate, sample).map((more) => withOptions(options, more)));
    } else if (!seen.has(fingerprintOf(candidate)) && makesSense(candidate, sample)) {
      seen.add(fingerprintOf(candidate));
      yield candidate;
    }
  }
}

/** An outline and two corners may agree on the first records by chance. */
function fingerprintOf(candidate: Candidate): string {
  return `${candidate.options.layout === "outline"} ${candidate.options.groupBy} ${
    boxesIn(candidate).join(" ")
  }`;
}

/** Options that only make the records parse are no advice. */
export function makesSense(candidate: Candidate, sample: Sample): boolean {
  const boxes = boxesIn(candidate);
  // Under `--reference auto`, the sides are not known yet.
  if (!boxes.some((box) => !sidesOf(box).includes(0))) return false;
  return !candidate.options.unordered || goesEachWay(candidate, sample);
}

/** Sides of like size differ by less than this factor. A placeholder makes one far longer. */
const LIKE_SIZE = 1000;

/** Whether some records have their ends in each order, with sides of like size. */
function goesEachWay(unordered: Candidate, sample: Sample): boolean {
  const ordered = candidateOf(sample, { ...unordered.options, unordered: false });
  const longest = { upright: 0, turned: 0 };
  for (const [record, boxes] of (unordered.outcomes as number[][][]).entries()) {
    const way = ordered?.outcomes[record] instanceof InputError ? "turned" : "upright";
    longest[way] = Math.max(longest[way], ...boxes.flatMap(sidesOf));
  }
  // A lone record shows nothing either way, unless it is a span of time that ends before it begins.
  if (sample.records.length === 1) {
    return !timeIn(valueAt(sample.records[0].record, unordered.mapping!.axes[0].low));
  }
  return longest.turned <= LIKE_SIZE * longest.upright;
}
