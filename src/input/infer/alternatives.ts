// Which options are worth a trial where a reading is refused or in doubt, the likeliest first.

import type { InputError } from "../../base/errors.ts";
import { LAYOUTS } from "../../options/definitions.ts";
import { numberOf } from "../decode/coordinates.ts";
import { coordinateRefs, refsOf } from "../mapping/mapping.ts";
import {
  type Field,
  type FieldRef,
  isList,
  leavesOf,
  membersOf,
  withoutIndex,
  wordsAlong,
} from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { FileError } from "../settings/faults.ts";
import type { InputOptions, ReadSettings } from "../settings/options.ts";
import { looksNumeric } from "../values/numbers.ts";
import { isPlaceholder, timeIn } from "../values/times.ts";
import { asText, isMissing, isOpenEnd, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import type { Candidate } from "./candidate.ts";
import { columnsOf, wayTo } from "./column_names.ts";
import { trialObjectives } from "./fronts.ts";
import { Mapper, type Sample } from "./mapper.ts";
import { namingOf } from "./names.ts";

const MAX_LISTS = 6;
/** Enough for `start.dateTime` inside one more object. */
const MAX_DEPTH = 3;

const START_WORD = /^(start(ed|s)?|begins?|from|opened|onset)$/;
const END_WORD = /^(end(ed|s)?|stop(ped)?|finish(ed)?|completed|closed|to|until|offset)$/;
const SIZE_NAME =
  /^(length|width|height|depth|[lwhd]|(size|dim|extent|d|s)[xyz]|[xyz](size|dim|extent))$/;
const POSITION_NAME = /^(pos|position|origin|corner)?[xyz]$/;
const ROTATION_WORD = /^(q[wxyz]?|quat|quaternion|rot|rotation|orientation)$/;

export function alternativesTo(candidate: Candidate, sample: Sample): InputOptions[] {
  const { error, doubts, options, outcomes } = candidate;
  const { record } = sample.records[error ? outcomes.indexOf(error) : 0] ?? {};
  if (record === undefined) return [];
  const view = new Mapper(sample.settings, sample.schema).viewOf(record);

  const named = [
    ...error instanceof FileError ? error.others : [],
    ...doubts.flatMap(({ others = [] }) => others),
  ];
  const isAboutLayout = error || doubts.some(({ name }) => name === "layout" || name === "outline");
  const mayPick = error && !options.layout && !options.columns && !sample.settings.columns;
  // Any other choice of fields would measure the times or the parameters of the trials.
  const objectives = sample.settings.columns || options.columns ? [] : trialObjectives(view.fields);
  if (objectives.length > 0) {
    return [{ columns: objectives, reference: sample.settings.reference ? undefined : "auto" }];
  }
  return [
    ...named,
    ...error ? filtersAgainst(error, view, candidate) : [],
    ...isAboutLayout && !options.layout ? layouts(view, candidate) : [],
    ...error ? swappedEnds(view, candidate) : [],
    ...mayPick ? columnChoices(view, sample.settings) : [],
  ];
}

/** A record that says it has no start or end, such as a job that never ran, may be left out. */
function filtersAgainst(
  error: InputError,
  view: RecordView,
  { mapping }: Candidate,
): InputOptions[] {
  const refs = mapping ? coordinateRefs(mapping).filter(({ isOuter }) => !isOuter) : [];
  return refs.flatMap((ref) => {
    const value = valueAt(view.whole.value, ref);
    const isAbsent = ref.name === error.place.field && (isMissing(value) || isOpenEnd(value));
    const isExcluded = isAbsent || isPlaceholder(timeIn(value, mapping!.dateOrder));
    return isExcluded ? [{ where: [`${wayTo(view, ref.path)}!=${asText(value)}`] }] : [];
  });
}

/** Names that give the ends leave only their order open. */
function layouts(view: RecordView, { error, mapping, options }: Candidate): InputOptions[] {
  const isNamed = mapping?.axes.every(({ low, high }) =>
    high && namingOf([low.name, high.name]).axes.length > 0
  );
  if (isNamed && !mapping!.outline) return error ? [{ unordered: true }] : [];
  const unordered = (["corners", "intervals"] as const).map((layout) => ({
    layout,
    unordered: true,
  }));
  // Sizes that go each way are too rare to offer.
  if (options.unordered) return unordered;
  // Whole positions that run backwards are more often on the minus strand than a start and its
  // size.
  const isWhole = (ref: FieldRef): boolean =>
    Number.isInteger(numberOf(valueAt(view.whole.value, ref), mapping!.mark));
  const mayBeStrand = error && mapping?.axes.length === 1 && refsOf(mapping.axes).every(isWhole);
  return [
    ...mayBeStrand ? [{ unordered: true }] : [],
    ...LAYOUTS.map((layout) => ({ layout })),
    ...error ? [{ unordered: true }, ...unordered] : [],
  ];
}

/** Where all records have the ends of an axis the other way round, as with a y that points up. */
function swappedEnds(view: RecordView, { mapping, options }: Candidate): InputOptions[] {
  if (!mapping || mapping.outline || mapping.chromosome || options.columns) return [];
  const numberAt = (ref?: FieldRef): number =>
    ref ? numberOf(valueAt(view.whole.value, ref), mapping.mark) : NaN;
  const axes = mapping.axes.map((axis) =>
    axis.kind === "ends" && numberAt(axis.low) > numberAt(axis.high)
      ? { ...axis, low: axis.high!, high: axis.low }
      : axis
  );
  const areSwapped = axes.some((axis, i) => axis !== mapping.axes[i]);
  const areNamed = view.fields.every(({ isNamed }) => isNamed);
  return areSwapped && areNamed
    ? [{ columns: columnsOf(view, refsOf(axes)), layout: "corners" }]
    : [];
}

/** Fields whose names tell. Only where there are none: all times, all numbers, or one list. */
function columnChoices(view: RecordView, { reference }: ReadSettings): InputOptions[] {
  const leaves = leavesOf(view.fields, MAX_DEPTH).filter((field) => !isRotation(field));
  const times = leaves.filter(({ value }) => timeIn(value));
  const numbers = withoutIndex(leaves).filter(({ value }) => looksNumeric(asText(value)));
  const choiceOf = (fields: Field[]): InputOptions => ({
    columns: fields.map(({ path }) => wayTo(view, path)),
  });

  const sized = positionAndSizes(numbers).map((fields) => ({
    ...choiceOf(fields),
    layout: "xywh" as const,
  }));
  const named = [namedPairs(leaves), startAndEnd(times), startAndEnd(numbers)].flat().map(choiceOf);
  if (!reference && sized.length + named.length > 0) return [...sized, ...named];

  const isOwn = ({ path }: Field): boolean => path.length === 1;
  const sets = [times.filter(isOwn), numbers.filter(isOwn)]
    .filter(({ length }) => [2, 4, 6, 8].includes(length) && length < view.fields.length);
  const lists = leaves.filter(isList).slice(0, MAX_LISTS).map((field) => [field]);
  return [...sets, ...lists].map(choiceOf);
}

/** Four numbers that turn a thing are no box: by their name, or as x, y, z, w of length 1. */
function isRotation(field: Field): boolean {
  const parts = isList(field) ? membersOf(field).map(({ value }) => Number(value)) : [];
  const isUnit = parts.length === 4 && Math.abs(Math.hypot(...parts) - 1) < 1e-4;
  return isUnit || wordsAlong(field).some((word) => ROTATION_WORD.test(word));
}

/** The axes that names give, without the stray ends that spoil them. */
function namedPairs(fields: Field[]): Field[][] {
  const { axes } = namingOf(fields.map(({ name }) => name));
  const isWhole = axes.length > 0 && axes.every(({ kind }) => kind === "ends" || axes.length === 1);
  return isWhole
    ? [[...axes.map(({ low }) => fields[low]), ...axes.map(({ high }) => fields[high])]]
    : [];
}

function startAndEnd(fields: Field[]): Field[][] {
  const [start, end] = [START_WORD, END_WORD].map((pattern) =>
    fields.find((field) => wordsAlong(field).some((word) => pattern.test(word)))
  );
  return start && end && start !== end ? [[start, end]] : [];
}

/** The sizes are taken in the order in which they stand. */
function positionAndSizes(fields: Field[]): Field[][] {
  const positions = fields.filter(({ name }) => POSITION_NAME.test(plainName(name)));
  const sizes = fields.filter(({ name }) => SIZE_NAME.test(plainName(name)));
  return positions.length > 0 && positions.length === sizes.length
    ? [[...positions, ...sizes]]
    : [];
}
