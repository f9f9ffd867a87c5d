// What `inspect` prints.
import { counted, printable, quote, shortened } from "../../base/errors.ts";
import { coordinateRefs, isSized, type Mapping } from "../../input/mapping/mapping.ts";
import { type Field, type FieldRef, membersOf } from "../../input/records/field.ts";
import type { Note } from "../../input/settings/note.ts";
import { flagsOf, type InputOptions } from "../../input/settings/options.ts";
import type { Example } from "../../input/state/preview.ts";
import { axisText, reportText } from "../../input/state/reports.ts";
import { timeText } from "../../input/values/time_text.ts";
import { asText, isObject, isVector, type Path } from "../../input/values/values.ts";
import type { Trial } from "./trial.ts";

/** These keep it to about one screen. */
const COLUMNS = 100;
const MAX_AXES = 8;
const MAX_FIELDS = 40;
const MAX_FIELD_DEPTH = 3;
const MAX_VALUE_LENGTH = 32;
const MAX_RECORD_LENGTH = 44;
const MAX_BOX_LENGTH = 100;

const KIND_UNITS = { clock: "s", local: "s", zoned: "s", day: "day", number: undefined };

export function inspectionText(
  trial: Trial,
  { stating, others, hasMore }: { stating?: InputOptions; others: Trial[]; hasMore: boolean },
): string {
  const { input, preview, error } = trial;
  const [report] = input.reports.all;
  const ignored = ignoredFields(trial);
  const sections: [title: string, lines: string[]][] = [
    ["Format", [report ? reportText(report) : "a program's records"]],
    ["Axes", preview.mapping ? axisLines(trial, preview.mapping) : []],
    [preview.mapping ? "Ignored" : "Fields", wrapped(ignored.map(fieldText))],
    ["Records", exampleLines(trial)],
    ["In all", error || !preview.mapping ? [] : [summaryOf(trial)]],
    ["Notes", input.notes.all.map(noteText)],
    ["Refused", error ? [error.message] : []],
    ["Options that state this reading", stating ? [flagsOf(stating) || "none are needed"] : []],
    [error ? "Readings that fit" : "Other readings that fit", [
      ...aligned(others.map(readingCells)),
      ...hasMore ? ["and more"] : [],
    ]],
  ];
  return sections.filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => {
      const isShort = lines.length === 1 && title.length + lines[0].length < COLUMNS;
      return isShort
        ? `${title}: ${lines[0]}\n`
        : `${title}:\n${lines.map((line) => `  ${line}\n`).join("")}`;
    }).join("");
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
  const present = fields.filter(({ value }) => value !== undefined);
  return mapping ? present.flatMap(ignoredIn) : present.flatMap((field) => innerFields(field));
}

/** Where no records were found, those of the first object in a list show what there is. */
function innerFields(field: Field, levels: number = MAX_FIELD_DEPTH): Field[] {
  const value = Array.isArray(field.value) ? field.value[0] : field.value;
  const members = isObject(value) && levels > 0 ? membersOf({ ...field, value }) : [];
  return members.length > 0
    ? members.flatMap((member) => innerFields(member, levels - 1))
    : [field];
}

function fieldText({ name, path, value, isNamed }: Field): string {
  const way = path.length > 1 && typeof path[0] === "string" ? path.join(".") : name;
  const title = isNamed || path.length > 1
    ? printable(shortened(way, MAX_VALUE_LENGTH)) || '""'
    : name;
  return `${title}=${valueText(value, MAX_VALUE_LENGTH) || '""'}`;
}

/** As JSON, but for a text at the top. Only as much is made as is shown. */
function valueText(value: unknown, longest: number): string {
  let left = longest;
  function textOf(part: unknown): string {
    if (part instanceof Uint8Array) return textOf(`(${counted(part.length, "byte")})`);
    if (!isVector(part) && !isObject(part)) {
      const text = shortened(part === null ? "null" : asText(part), longest);
      left -= text.length + 1;
      return text;
    }
    const members: string[] = [];
    for (const key in part) {
      if (left-- < 0) break;
      members.push(
        (isVector(part) ? "" : `${key}:`) + textOf((part as Record<string, unknown>)[key]),
      );
    }
    return isVector(part) ? `[${members}]` : `{${members}}`;
  }
  return printable(shortened(textOf(value), longest));
}

function wrapped(all: string[]): string[] {
  const more = all.length > MAX_FIELDS ? [`and ${all.length - MAX_FIELDS} more`] : [];
  const lines: string[] = [];
  for (const item of [...all.slice(0, MAX_FIELDS), ...more]) {
    const fits = lines.length > 0 && lines.at(-1)!.length + item.length < COLUMNS - 4;
    lines.push(fits ? `${lines.pop()}  ${item}` : item);
  }
  return lines;
}

function exampleLines(trial: Trial): string[] {
  return aligned(trial.preview.examples.map((example) => {
    return [valueText(example.record, MAX_RECORD_LENGTH), `-> ${boxText(trial, example)}`];
  }));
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

function readingCells(trial: Trial): string[] {
  return [
    flagsOf(trial.options),
    `-> ${boxText(trial, trial.preview.examples[0])}; ${summaryOf(trial)}`,
  ];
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

function aligned(rows: string[][]): string[] {
  const width = Math.min(COLUMNS / 2, Math.max(0, ...rows.map(([first]) => first.length)));
  return rows.map(([first, second]) => `${first.padEnd(width)}  ${second}`);
}
