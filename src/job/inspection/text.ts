// What `inspect` prints.
import { counted, printable, quote, shortened } from "../../base/errors.ts";
import { flagsOf } from "../../base/flags.ts";
import { adviceOnDoubt } from "../../input/infer/advice.ts";
import { questionOn } from "../../input/infer/question.ts";
import { coordinateRefs, isSized, type Mapping } from "../../input/mapping/mapping.ts";
import { type Field, type FieldRef, membersOf } from "../../input/records/field.ts";
import type { Note } from "../../input/settings/note.ts";
import type { InputOptions } from "../../input/settings/options.ts";
import type { Example } from "../../input/state/preview.ts";
import { axisText, reportText } from "../../input/state/reports.ts";
import { timeText } from "../../input/values/time_text.ts";
import { valueText } from "../../input/values/value_text.ts";
import type { Path } from "../../input/values/values.ts";
import type { Trial } from "./trial.ts";

/** These keep it to about one screen. */
const COLUMNS = 80;
const MAX_AXES = 8;
const MAX_FIELDS = 40;
const MAX_VALUE_LENGTH = 32;
const MAX_RECORD_LENGTH = 36;
const MAX_BOX_LENGTH = 70;

const KIND_UNITS = { clock: "s", local: "s", zoned: "s", day: "day", number: undefined };

export function inspectionText(
  trial: Trial,
  { stating, others }: { stating?: InputOptions; others: Trial[] },
): string {
  const { input, preview, error } = trial;
  const [report] = input.reports.all;
  const question = questionIn(trial);
  const isListed = !preview.mapping && question.length > 0;
  const sections: [title: string, lines: string[]][] = [
    ["Format", prose([report ? reportText(report) : "a program's records"])],
    ["Axes", prose(preview.mapping ? axisLines(trial, preview.mapping) : [])],
    [preview.mapping ? "Ignored" : "Fields", isListed ? [] : fieldLines(ignoredFields(trial))],
    ["Records", preview.examples.flatMap((example) => exampleLines(trial, example))],
    ["In all", prose(error || !preview.mapping ? [] : [summaryOf(trial)])],
    ["Notes", prose(input.notes.all.map(noteText))],
    ["Refused", prose(error ? [error.message] : [])],
    ["Say which are the coordinates", prose(question)],
    ["Options that state this reading", stating ? optionLines(stating) : []],
    [error ? "Readings that fit" : "Other readings that fit", others.flatMap(readingLines)],
  ];
  return sections.filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => {
      const short = `${title}: ${lines[0]}`;
      return lines.length === 1 && short.length <= COLUMNS
        ? `${short}\n`
        : `${title}:\n${lines.map((line) => `  ${line}\n`).join("")}`;
    }).join("");
}

/** Where a run only points here for the layouts of chosen fields, those are asked about too. */
function questionIn({ input, error, doubts }: Trial): string[] {
  const { sample, settings } = input;
  if (!sample) return [];
  const all = [input.adviceOn(error), ...doubts.map((note) => adviceOnDoubt(note, sample))];
  if (error && settings.columns && !all[0].offer) return questionOn(sample);
  return all.find(({ question }) => question)?.question ?? [];
}

function axisLines({ input }: Trial, mapping: Mapping): string[] {
  const { first: { axes, kinds, taken, added }, unit } = input.space;
  const unitOf = (axis: number): string | undefined => {
    if (axes.length === 1 && unit) return unit;
    return /itude$/.test(axes[axis].role ?? "") && unit ? "degrees" : KIND_UNITS[kinds[axis]];
  };
  const sources = mapping.outline?.sources.map(({ name }) => name ? quote(name) : "the record");
  const lines = axes.slice(0, MAX_AXES).map((axis, i) => {
    const fields = sources
      ? `the ${"xyz"[i]} of the points in ${shortened(sources.join(", "), COLUMNS)}`
      : axisText(axis);
    const { sizeUnit: [times, over] = [1, 1] } = axis;
    const factor = isSized(axis) && times !== over ? ` × ${times / over}` : "";
    return `${i + 1}: ${fields}${factor}${unitOf(i) ? `, in ${unitOf(i)}` : ""}`;
  });
  const groups = mapping.groups.map(({ name }) => quote(name)).join(", ");
  return lines.concat([
    axes.length > MAX_AXES && `and ${axes.length - MAX_AXES} more`,
    mapping.chromosome && `on the chromosomes in ${quote(mapping.chromosome.name)}`,
    taken + added > 0 && "both ends count",
    groups && `a result for each ${groups}`,
    input.frames && `in a frame from ${input.frames.fields.map(quote).join(", ")}`,
    input.globe && "on the globe",
  ].filter((line) => typeof line === "string" && line !== "") as string[]);
}

/** An object of which a part is used is listed by its other members. */
function ignoredFields({ preview: { fields, mapping } }: Trial): Field[] {
  const used: FieldRef[] = mapping
    ? [
      ...coordinateRefs(mapping),
      ...mapping.groups,
      ...mapping.frame,
      ...mapping.chromosome ? [mapping.chromosome] : [],
    ]
    : [];
  const paths = used.filter((ref) => !ref.isOuter && ref.attribute === undefined).map(({ path }) =>
    path
  );
  const begins = (path: Path, start: Path): boolean => start.every((step, i) => step === path[i]);
  const ignoredIn = (field: Field): Field[] => {
    if (paths.some((path) => begins(field.path, path))) return [];
    return paths.some((path) => begins(path, field.path))
      ? membersOf(field).flatMap(ignoredIn)
      : [field];
  };
  return fields.filter(({ value }) => value !== undefined).flatMap(ignoredIn);
}

function fieldText({ name, path, value, isNamed }: Field): string {
  const way = path.length > 1 && typeof path[0] === "string" ? path.join(".") : name;
  const title = isNamed || path.length > 1
    ? printable(shortened(way, MAX_VALUE_LENGTH)) || '""'
    : name;
  return `${title}=${valueText(value, MAX_VALUE_LENGTH) || '""'}`;
}

function fieldLines(fields: Field[]): string[] {
  const more = fields.length > MAX_FIELDS ? [`and ${fields.length - MAX_FIELDS} more`] : [];
  return filled([...fields.slice(0, MAX_FIELDS).map(fieldText), ...more], "  ");
}

/** A text that goes on is indented. */
function prose(texts: string[]): string[] {
  return texts.flatMap((text) =>
    filled(text.split(" "), " ").map((line, i) => i > 0 ? `  ${line}` : line)
  );
}

/** A backslash ends each line but the last, so that all of them can be pasted. */
function optionLines(options: InputOptions): string[] {
  const flags = Object.entries(options).map(([name, value]) => flagsOf({ [name]: value }));
  const lines = filled(flags.filter(Boolean), " ");
  if (lines.length === 0) return ["none are needed"];
  return lines.map((line, i) => i < lines.length - 1 ? `${line} \\` : line);
}

/** As many items in each line as fit beside two indents. */
function filled(items: string[], gap: string): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const longer = lines.at(-1) + gap + item;
    if (lines.length > 0 && longer.length <= COLUMNS - 4) lines[lines.length - 1] = longer;
    else lines.push(item);
  }
  return lines;
}

function exampleLines(trial: Trial, example: Example): string[] {
  const cells = [valueText(example.record, MAX_RECORD_LENGTH), `-> ${boxText(trial, example)}`];
  return filled(cells, "  ");
}

function boxText({ input }: Trial, { boxes }: Example): string {
  const { kinds, taken, added } = input.space.first;
  const shown = (value: number, axis: number): string | number =>
    kinds[axis] === "number" ? value : timeText(value, kinds[axis]) ?? value;
  const min = kinds.map((_, axis) => shown(boxes[0][axis] + taken, axis));
  const max = kinds.map((_, axis) => shown(boxes[0][kinds.length + axis] - added, axis));
  const corner = (values: unknown[]): string =>
    values.length > 1 ? `(${values.join(", ")})` : `${values}`;
  const far = input.settings.reference === "auto" ? "the reference" : corner(max);
  const more = boxes.length > 1 ? `, and ${counted(boxes.length - 1, "part")} more` : "";
  return shortened(`${corner(min)} to ${far}`, MAX_BOX_LENGTH) + more;
}

function readingLines(trial: Trial): string[] {
  const outcome = `-> ${boxText(trial, trial.preview.examples[0])}; ${summaryOf(trial)}`;
  return [...optionLines(trial.options), ...prose([outcome])];
}

/** A total is for telling readings apart, and an estimate has no more digits that mean anything. */
const TOTAL_DIGITS = 4;

function summaryOf({ input, preview, total }: Trial): string {
  const { boxes, filtered } = input.counts;
  const { length } = input.groups.values;
  return [
    counted(boxes, "box", "boxes") + (length > 1 ? ` in ${length} groups` : ""),
    filtered > 0 && `${filtered} left out`,
    total !== undefined &&
    `total ${Number.isInteger(total) ? total : Number(total.toPrecision(TOTAL_DIGITS))}`,
    preview.isContentWith(input.records) && `of the first ${input.records} records only`,
  ].filter(Boolean).join(", ");
}

function noteText({ kind, name, text }: Note): string {
  return `${kind === "doubt" ? `doubt (${name})` : "information"}: ${text}`;
}
