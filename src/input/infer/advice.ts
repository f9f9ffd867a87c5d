// What a message ends with: options to paste where the file's own names single them out, and
// otherwise a question. Offered options have been tried on the file's first records.

import { InputError } from "../../base/errors.ts";
import { flagsOf } from "../../base/flags.ts";
import { diagnosisOf, type Remedy } from "../../base/remedies.ts";
import { coordinateRefs } from "../mapping/mapping.ts";
import { FileError, MissingLabelError } from "../settings/faults.ts";
import type { Note } from "../settings/note.ts";
import type { InputOptions } from "../settings/options.ts";
import { isPlaceholder, timeIn } from "../values/times.ts";
import { asText, isMissing, isObject, isOpenEnd, valueAt } from "../values/values.ts";
import { boxesIn, type Candidate, candidateOf, sidesOf, withOptions } from "./candidate.ts";
import { wayTo } from "./column_names.ts";
import { trialObjectives } from "./fronts.ts";
import { Mapper, type NestedRecord, type Sample } from "./mapper.ts";
import { namedColumns } from "./named_columns.ts";
import { namingOf } from "./names.ts";
import { questionOn } from "./question.ts";

/** Longer options would bury the message. */
const MAX_ADVICE_LENGTH = 300;

/** An offer may name the columns, and then mend a fault in each of a few fields. */
const MAX_REMEDIES = 6;

/** Sides of like size differ by less than this factor. A placeholder makes one far longer. */
const LIKE_SIZE = 1000;

export interface Advice {
  /** Options that read the first records, and how many of those they leave out. */
  offer?: { options: InputOptions; leftOut: number; tried: number };
  /** The parts of the question that is asked instead. */
  question?: string[];
}

export function remediesOf({ offer, question = [] }: Advice): Remedy[] {
  if (!offer) return question.map((clause) => ({ text: `; ${clause}` }));
  const { options, leftOut, tried } = offer;
  const cost = leftOut > 0 ? `, leaving out ${leftOut} of the ${tried} records tried` : "";
  return [{ text: `; try${cost}: `, options }];
}

/** An offer must read the `refused` records too, which may lie beyond the sample. */
export function adviceOnError(error: InputError, first: Sample, refused: NestedRecord[]): Advice {
  const sampled = new Set(refused.length > 0 ? first.records.map(fingerprintOf) : []);
  const later = refused.filter((record) => !sampled.has(fingerprintOf(record)));
  const sample = { ...first, records: [...first.records, ...later] };
  const taken = candidateOf(sample, {});
  // The sample may end before the fault, which is then none that options mend.
  if (!taken?.error || diagnosisOf(error).problem !== diagnosisOf(taken.error).problem) return {};

  let candidate: Candidate | undefined = taken;
  for (let step = 0; candidate?.error && step < MAX_REMEDIES; step++) {
    const remedy = remedyFor(candidate, sample);
    candidate = remedy && candidateOf(sample, withOptions(candidate.options, remedy));
  }
  const offer = offerOf(candidate, taken, sample);
  if (offer) return { offer };
  const hasOwnChoices = taken.error instanceof FileError && taken.error.others.length > 0;
  const isUnclear = findsFields(taken, sample)
    ? isGuess(taken)
    : !(taken.error instanceof MissingLabelError);
  return isUnclear && !hasOwnChoices ? { question: questionOn(sample) } : {};
}

export function adviceOnDoubt({ name, others = [] }: Note, sample: Sample): Advice {
  if (name !== "columns" && name !== "layout" && others.length === 0) return {};
  const taken = candidateOf(sample, {})!;
  const offers = others
    // A doubt names a switch or a keyword itself. Only fields are worth an offer.
    .filter((options) => options.columns ?? options.groupBy)
    .map((options) => candidateOf(sample, options))
    .flatMap((candidate) => offerOf(candidate, taken, sample) ?? []);
  if (offers.length === 1) return { offer: offers[0] };
  const isUnclear = name === "columns" || (name === "layout" && taken.mapping?.isGuessed);
  return isUnclear ? { question: questionOn(sample) } : {};
}

/** Names may lead to objects, such as a `start` that holds a time and its zone. */
function findsFields({ mapping }: Candidate, { records: [first] }: Sample): boolean {
  return mapping?.slots.every((ref) =>
    !ref || mapping.outline || !isObject(valueAt(first.record, ref))
  ) ?? false;
}

/** Whether neither the user nor the file has said that these fields are the coordinates. */
function isGuess({ mapping, doubts }: Candidate): boolean {
  return Boolean(mapping?.isGuessed) || doubts.some(({ name }) => name === "columns");
}

/** The options that names single out against the candidate's error, if any. */
function remedyFor(candidate: Candidate, sample: Sample): InputOptions | undefined {
  const { mapping, options, outcomes, error } = candidate;
  const { settings, schema, records } = sample;
  const view = new Mapper(settings, schema).viewOf(records[outcomes.indexOf(error!)].record);
  if (!settings.columns && !options.columns) {
    const columns = trialObjectives(view.fields);
    if (columns.length > 0) return { columns, reference: settings.reference ? undefined : "auto" };
    if (!findsFields(candidate, sample) && !settings.reference) return namedColumns(sample);
  }
  if (!mapping || isGuess(candidate)) return undefined;

  // A record that says it has no start or end, such as a job that never ran, may be left out.
  for (const ref of coordinateRefs(mapping).filter(({ isOuter }) => !isOuter)) {
    const value = valueAt(view.whole.value, ref);
    const isAbsent = ref.name === error!.place.field && (isMissing(value) || isOpenEnd(value));
    if (isAbsent || isPlaceholder(timeIn(value, mapping.dateOrder))) {
      return { where: [`${wayTo(view, ref.path)}!=${asText(value)}`] };
    }
  }
  const areEnds = mapping.axes.every(({ low, high }) =>
    high && namingOf([low.name, high.name]).axes[0]?.kind === "ends"
  );
  return areEnds && !options.unordered ? { unordered: true } : undefined;
}

/** Nothing unless the candidate reads every record, and makes sense. */
function offerOf(
  candidate: Candidate | undefined,
  taken: Candidate,
  sample: Sample,
): Advice["offer"] {
  if (!candidate || candidate.error) return undefined;
  const { options, outcomes } = candidate;
  const hasVolume = boxesIn(candidate).some((box) => !sidesOf(box).includes(0));
  if (!hasVolume || flagsOf(options).length > MAX_ADVICE_LENGTH) return undefined;
  if (options.unordered && !goesEachWay(candidate, sample)) return undefined;
  return { options, leftOut: filteredBy(candidate) - filteredBy(taken), tried: outcomes.length };
}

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

function filteredBy({ outcomes }: Candidate): number {
  return outcomes.filter((outcome) => Array.isArray(outcome) && outcome.length === 0).length;
}

function fingerprintOf({ record }: NestedRecord): string {
  return JSON.stringify(record, (_, value) => typeof value === "bigint" ? `${value}` : value);
}
