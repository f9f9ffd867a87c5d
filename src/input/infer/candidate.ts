// What the first records of a file become under some options. Nothing is read, said or kept.

import { BoxvolError, InputError } from "../../base/errors.ts";
import { kindsOfAxes } from "../decode/coordinates.ts";
import { boxesOf, decodeBox, type ExpectedKinds, newDecoded } from "../decode/decode_box.ts";
import { applyFilter } from "../decode/filter.ts";
import { decodeLabels } from "../decode/labels.ts";
import type { Mapping } from "../mapping/mapping.ts";
import type { Note } from "../settings/note.ts";
import { type InputOptions, readSettingsOf } from "../settings/options.ts";
import { Mapper, type NestedRecord, type Sample } from "./mapper.ts";

/** One way to read a sample. */
export interface Candidate {
  /** Those that it adds to the options that were given. */
  options: InputOptions;
  /** That of the first record which has one. */
  mapping?: Mapping;
  doubts: Note[];
  /**
   * Per record of the sample: its boxes, or why it has none. One that is filtered out has no boxes.
   */
  outcomes: (number[][] | InputError)[];
  /** The first of those errors. */
  error?: InputError;
}

/** Conditions add up. Any other option in `more` replaces the one that was there. */
export function withOptions<T extends InputOptions>(options: T, more: InputOptions): T {
  const given = Object.entries(more).filter(([, value]) => value !== undefined);
  const where = options.where && more.where ? { where: [options.where, more.where].flat() } : {};
  return { ...options, ...Object.fromEntries(given), ...where };
}

/** Nothing if the options contradict those that were given, or pass a limit. */
export function candidateOf(sample: Sample, options: InputOptions): Candidate | undefined {
  try {
    const settings = readSettingsOf(withOptions(sample.settings, options));
    return { options, ...decodeAll({ ...sample, settings }) };
  } catch (error) {
    if (error instanceof BoxvolError) return undefined;
    throw error;
  }
}

function decodeAll({ settings, schema, records }: Sample): Omit<Candidate, "options"> {
  let first: Mapping | undefined;
  let expected: ExpectedKinds = {
    kinds: settings.corners?.map(({ kind }) => kind) ?? [],
    areFixed: false,
  };
  const decoded = newDecoded();
  const notes = new Map<string, Note>();
  const mapper = new Mapper(settings, schema, () => first?.axes.length);
  mapper.takeSample(records, false);

  function boxesOfRecord(nested: NestedRecord): number[][] {
    const { record } = nested;
    const filter = mapper.filterFor(record, nested);
    if (filter && !applyFilter(filter, record, mapper.mark, nested).isKept) return [];
    const mapping = mapper.mappingFor(record, nested);
    first ??= mapping;
    for (const note of mapping.notes) notes.set(note.text, note);
    if (mapping.axes.length !== first.axes.length) throw new InputError("the dimension changes");
    decodeBox(mapping, record, { expected, nesting: nested, decoded });
    decodeLabels(mapping, record, nested);
    if (!expected.areFixed) {
      expected = { kinds: kindsOfAxes(mapping, decoded, expected.kinds), areFixed: true };
    }

    return boxesOf(decoded, mapping);
  }

  let error: InputError | undefined;
  const outcomes = records.map((nested) => {
    // Where no mapping is found, each record would be searched anew to the same end.
    if (error && !first) return error;
    try {
      return boxesOfRecord(nested);
    } catch (thrown) {
      if (!(thrown instanceof InputError)) throw thrown;
      error ??= thrown;
      return thrown;
    }
  });
  const doubts = [...notes.values()].filter(({ kind, name }) =>
    kind === "doubt" && !settings.accept?.includes(name!)
  );
  return { mapping: first, doubts, outcomes, error };
}

/** Those of all records that have any. */
export function boxesIn({ outcomes }: Candidate): number[][] {
  return outcomes.flatMap((outcome) => outcome instanceof InputError ? [] : outcome);
}

export function sidesOf(box: number[]): number[] {
  const dimensions = box.length / 2;
  return box.slice(dimensions).map((max, axis) => max - box[axis]);
}
