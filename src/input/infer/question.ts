// What boxvol asks where a file does not say which fields are its coordinates. It shows the fields
// and the options with blanks, and recommends nothing.

import { counted, forShell, shortened, shortList } from "../../base/errors.ts";
import { MAX_DIMENSIONS } from "../../base/limits.ts";
import { type Field, type FieldRef, isList } from "../records/field.ts";
import type { Layout } from "../settings/options.ts";
import { valueText } from "../values/value_text.ts";
import { findColumn } from "./chosen.ts";
import { Mapper, type Sample } from "./mapper.ts";
import { boxField } from "./named.ts";
import { possibleCoordinates } from "./possible_coordinates.ts";
import { arrange } from "./unnamed.ts";

/** These keep a message to a few lines of a terminal. */
const MAX_LISTED_FIELDS = 40;
const MAX_VALUE_LENGTH = 32;
const MAX_DESCRIBED_AXES = 3;

const SIDE_IN_WORDS: Record<Layout, (first: string, second: string) => string> = {
  corners: (min, max) => `${min} to ${max}`,
  intervals: (min, max) => `${min} to ${max}`,
  xywh: (min, size) => `size ${size} from ${min}`,
  cxcywh: (centre, size) => `size ${size} around ${centre}`,
};

/** The parts of the question, each a clause of a message or a line of `inspect`. */
export function questionOn(sample: Sample): string[] {
  const fields = possibleCoordinates(sample);
  if (fields.length === 0) return [];
  const listed = fields.slice(0, MAX_LISTED_FIELDS).map(({ column, value }) =>
    `${forShell(shortened(column, 2 * MAX_VALUE_LENGTH))}=${valueText(value, MAX_VALUE_LENGTH)}`
  );
  if (fields.length > listed.length) listed.push(`and ${fields.length - listed.length} more`);
  const question = [`these could be coordinates: ${listed.join(", ")}`];
  if (fields.some(({ isInList }) => isInList)) {
    question.push("for the fields in a list, as in LIST[].FIELD, give --records LIST");
  }
  if (sample.settings.reference) return [...question, "pick the objectives with --columns A,B,..."];
  const layouts = layoutsInWords(unnamedNumbers(fields, sample));
  return [...question, ...layouts.length > 0 ? layouts : blanks(fields)];
}

function blanks(fields: Field[]): string[] {
  const list = fields.some(isList) ? ", or --columns LIST for a list of those" : "";
  return [
    `pick with --columns START,END or --columns XMIN,YMIN,XMAX,YMAX${list}`,
    "for sizes in the place of the ends, add --layout xywh",
    "points need --reference",
  ];
}

/** The numbers that are read as a box, if no name tells their order. */
function unnamedNumbers(fields: Field[], { settings, schema, records }: Sample): Field[] {
  const view = new Mapper(settings, schema).viewOf(records[0].record);
  const chosen = settings.columns?.map((column) => findColumn(view, column));
  const box = boxField(fields);
  const parts = chosen ?? (box ? [box] : fields);
  const numbers = parts.flatMap((field) => field ? view.spread(field, 2) : []);
  return numbers.some(({ name, isNamed }) => isNamed && !/^\d+$/.test(name)) ? [] : numbers;
}

function layoutsInWords(numbers: Field[]): string[] {
  const { length } = numbers;
  if (length === 0 || length % 2 !== 0 || length > 2 * MAX_DIMENSIONS) return [];
  const textOf = (ref?: FieldRef): string => valueText((ref as Field).value, MAX_VALUE_LENGTH);
  const axes = counted(length / 2, "axis", "axes");
  const layouts = Object.entries(SIDE_IN_WORDS).map(([layout, inWords]) => {
    const sides = arrange(numbers, layout as Layout).map(({ low, high }) =>
      inWords(textOf(low), textOf(high))
    );
    return `--layout ${layout} makes ${axes}: ${shortList(sides, MAX_DESCRIBED_AXES)}`;
  });
  if (length >= 4) {
    layouts.push(`--layout outline makes 2 axes: the bounds of ${length / 2} points`);
  }
  return [
    ...layouts,
    "--unordered lets two ends come in either order",
    "where some numbers are no coordinates, --columns A,B,... picks the others",
    "points need --reference",
  ];
}
