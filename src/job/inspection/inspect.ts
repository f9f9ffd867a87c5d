// `inspect`: how the first records are read, and how else they could be. It reads nothing itself.
import { InputError } from "../../base/errors.ts";
import { remediesText } from "../../base/remedies.ts";
import { remediesOf } from "../../input/infer/advice.ts";
import type { InputOptions } from "../../input/settings/options.ts";
import { checkOptions } from "../../options/check.ts";
import type { Read } from "../job.ts";
import type { Options } from "../options.ts";
import type { Inspection } from "./inspection.ts";
import { otherReadings, statingOptions } from "./readings.ts";
import { inspectionText } from "./text.ts";
import { type Trial, tryReading, withTotal } from "./trial.ts";

/** The options that bear on what the boxes are, in the order in which they are printed. */
const READING_OPTIONS = [
  ...[
    "format",
    "delimiter",
    "header",
    "decimal",
    "dates",
    "records",
    "columns",
    "layout",
    "unordered",
  ] as const,
  ...[
    "oneBased",
    "blocks",
    "discrete",
    "dimensions",
    "reference",
    "maximize",
    "directions",
  ] as const,
  ...["where", "groupBy", "perFile", "within", "frame", "globe", "onError", "accept"] as const,
];

function readingOptionsOf(options: InputOptions): InputOptions {
  const given = READING_OPTIONS.filter((option) => options[option] !== undefined);
  return Object.fromEntries(given.map((option) => [option, options[option]]));
}

/** `read` must begin anew each time. Throws if there are not even fields to show. */
export async function inspectSource(read: Read, options: Options): Promise<Inspection> {
  checkOptions(options);
  const attempt = (own: InputOptions): Promise<Trial> =>
    tryReading(read, readingOptionsOf(own), options);
  const trial = await attempt(options);
  const { preview, error, doubts, input } = trial;
  if (preview.fields.length === 0) {
    throw error ?? new InputError("the input holds no record to show");
  }
  const stating = error ? undefined : readingOptionsOf(await statingOptions(trial, attempt));
  const found = error || doubts.length > 0 ? await otherReadings(trial, attempt) : [];
  const others: Trial[] = [];
  for (const other of found) {
    others.push(await withTotal(other, read, options));
  }
  const taken = error ? trial : await withTotal(trial, read, options);
  return {
    text: inspectionText(taken, { stating, others }),
    ...error
      ? { refusal: error.message + remediesText(remediesOf(input.adviceOn(error))) }
      : { options: stating },
    notes: input.notes.all,
    others: others.map(({ options }) => options),
  };
}
