// The `--columns` that a file's names single out, where those are not the names that are read anyway.

import { type Field, wordsAlong } from "../records/field.ts";
import type { InputOptions } from "../settings/options.ts";
import { timeIn } from "../values/times.ts";
import { plainName } from "../values/words.ts";
import type { Sample } from "./mapper.ts";
import { isBoxName } from "./named.ts";
import { isFree, namingOf } from "./names.ts";
import { type PossibleCoordinate, possibleCoordinates } from "./possible_coordinates.ts";

const START_WORD = /^(start(ed|s)?|begins?|from|opened|onset)$/;
const END_WORD = /^(end(ed|s)?|stop(ped)?|finish(ed)?|completed|closed|resolved|to|until|offset)$/;

/** Beside any other word, as in `from_node`, a number is no start or end. */
const MEASURE_WORD = /^(at|time|timestamp|ts|epoch|unix|[mun]?s|secs?|seconds|pos|position)$/;

const POSITION_NAME = /^(pos|position|origin|corner)?[xyz]$/;
const SIZE_NAME =
  /^(length|width|height|depth|[lwhd]|(size|dim|extent|d|s)[xyz]|[xyz](size|dim|extent))$/;

/** A side of a box in space, such as `ymin` or `left`. */
const SIDE_NAME = /^((min|max)?([xyz]|lat|lon)(min|max|\d)?|left|right|top|bottom|west|east)$/;

/**
 * The one choice that takes in every field which is named like a coordinate. If it left one out,
 * the names would allow another choice too.
 */
export function namedColumns(sample: Sample): InputOptions | undefined {
  const fields = possibleCoordinates(sample).filter(({ isInList }) => !isInList);
  const called = (pattern: RegExp): PossibleCoordinate[] =>
    fields.filter(({ name }) => pattern.test(plainName(name)));
  const withWord = (pattern: RegExp): PossibleCoordinate[] =>
    fields.filter((field) => wordsAlong(field).some((word) => pattern.test(word)));

  const [starts, ends] = [withWord(START_WORD), withWord(END_WORD)];
  const [positions, sizes] = [called(POSITION_NAME), called(SIZE_NAME)];
  const { axes } = namingOf(fields.map(({ name }) => name));
  const pairs = [...axes.map(({ low }) => fields[low]), ...axes.map(({ high }) => fields[high])];
  const boxes = fields.filter(({ name }) => isBoxName(name));
  const named = [starts, ends, positions, pairs, boxes, called(SIDE_NAME)].flat();

  const columnsOf = (choice: PossibleCoordinate[]): string[] | undefined =>
    choice.length > 0 && named.every((field) => choice.includes(field))
      ? choice.map(({ column }) => column)
      : undefined;

  // The sizes are taken in the order in which they stand.
  const sized = positions.length === sizes.length && columnsOf([...positions, ...sizes]);
  if (sized) return { columns: sized, layout: "xywh" };
  const isSpan = starts.length === 1 && ends.length === 1 && starts[0] !== ends[0] &&
    [...starts, ...ends].every(isMeasure);
  const isBox = axes.every((axis) => axis.kind === "ends" && !isFree(axis));
  const columns = columnsOf(isSpan ? [...starts, ...ends] : isBox ? pairs : []);
  return columns && { columns };
}

function isMeasure(field: Field): boolean {
  const isKnown = (word: string): boolean =>
    START_WORD.test(word) || END_WORD.test(word) || MEASURE_WORD.test(word);
  return timeIn(field.value) !== undefined || wordsAlong(field).every(isKnown);
}
