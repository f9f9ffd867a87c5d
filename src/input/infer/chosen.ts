// The coordinates that `--columns` names.
import { quote } from "../../base/errors.ts";
import { flagsOf } from "../../base/flags.ts";
import type { Axis, AxisKind } from "../mapping/mapping.ts";
import { type Field, type FieldRef, isList, membersOf } from "../records/field.ts";
import { isChromosomeField } from "../records/fixed_columns.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt } from "../settings/note.ts";
import { isDurationName } from "../values/durations.ts";
import { looksNumeric } from "../values/numbers.ts";
import { isGeometry } from "../values/points.ts";
import { regionIn } from "../values/regions.ts";
import { asText, isObject, isVector, unfolded, valueAt } from "../values/values.ts";
import { plainName, unitOf, wordsOf } from "../values/words.ts";
import { amended, type Draft } from "./draft.ts";
import { type Evidence, firstValue } from "./evidence.ts";
import { pointAxes } from "./fronts.ts";
import { regionDraft } from "./genomes.ts";
import { boxAxes, hasAxes, isBoxName } from "./named.ts";
import { namingOf } from "./names.ts";
import { outlineIn } from "./outlines.ts";
import { arrange } from "./unnamed.ts";

const SIZE_WORD = /^(width|w|length|len|size|span|extent)$/;
/** Without a width beside them, these may as well be where a side ends. */
const LEVEL_WORD = /^(height|h|depth|d)$/;
const CENTRE_WORD = /^(cent(er|re|roid)|mid|c[xyz]|[xyz]c)$/;

/**
 * The field that one of the `--columns` names: a field, a date and a clock time, or with a unit.
 */
export function findColumn(view: RecordView, column: string | number): Field | undefined {
  const text = String(column);
  const whole = view.find(column);
  const plus = text.indexOf("+");
  if (!whole && plus > 0) {
    const date = view.find(text.slice(0, plus).trim());
    const clock = findColumn(view, text.slice(plus + 1).trim());
    return date && clock && { ...clock, date };
  }
  const unit = whole?.name === text ? undefined : unitOf(text);
  const field = whole ?? (unit && view.find(text.replace(/\s*[([][^([]*$/, "")) || undefined);
  return field && unit ? { ...field, unit } : field;
}

/** The coordinates that `--columns` names, if it is given. */
export function chosenCoordinates(view: RecordView, evidence: Evidence): Draft | undefined {
  const { columns, reference } = evidence.settings;
  if (!columns) return undefined;
  const { fromZero, ...counting } = indexBase(view, columns, evidence);
  const chosen = fromZero.map((column) => {
    const field = findColumn(view, column);
    if (!field) throw view.lacks("--columns", column);
    return field;
  });
  if (reference) {
    return amended(
      pointAxes(view, chosen.flatMap((field) => view.spread(field, 2)), evidence),
      counting,
    );
  }

  // The axes are numbered, so that those of several files are matched by their order.
  const draft = findChosen(view, chosen, evidence);
  const axes = draft.axes.map((axis, i) => ({ ...axis, name: String(i) }));
  return amended(draft, { ...counting, axes });
}

/**
 * The elements of a list count from 0. But where one of the first records has a list whose length
 * is the number asked for, they can only count from 1, and then they do so in the whole file.
 */
function indexBase(
  view: RecordView,
  columns: (string | number)[],
  evidence: Evidence,
): Pick<Draft, "countsFromOne" | "notes"> & { fromZero: (string | number)[] } {
  const elements = columns.map((column) => {
    const [, name, index] = /^(.+)\.(\d+)$/.exec(String(column)) ?? [];
    const list = name === undefined ? undefined : view.find(name);
    return list && isList(list) ? { column, name, list, index: Number(index) } : undefined;
  });
  const asked = elements.filter((element) => element !== undefined);
  if (asked.length === 0 || asked.some(({ index }) => index === 0)) return { fromZero: columns };

  const needsOne = (record: unknown): boolean =>
    asked.some(({ list, index }) => {
      const value = unfolded(valueAt(record, list));
      return isVector(value) && value.length === index;
    });
  const isEvident = needsOne(evidence.record);
  const countsFromOne = evidence.prior.countsFromOne ??
    (isEvident || evidence.firstRecords().some(needsOne));
  if (!countsFromOne) return { fromZero: columns, countsFromOne };

  const fromZero = elements.map((element, i) =>
    element ? `${element.name}.${element.index - 1}` : columns[i]
  );
  const last = quote(String(asked.at(-1)!.column));
  const text =
    `some lists are too short for ${last} to count from 0, so it counts from 1 in all; ` +
    `${flagsOf({ columns: fromZero })} says the same from 0`;
  return { fromZero, countsFromOne, notes: isEvident ? [] : [doubt("index", text)] };
}

function findChosen(view: RecordView, chosen: Field[], evidence: Evidence): Draft {
  const { layout } = evidence.settings;
  const [first] = chosen;
  if (layout === "outline") return outlineIn(chosen, evidence);
  if (chosen.length === 1) {
    if (regionIn(firstValue(first, evidence))) return regionDraft(first);
    if (isGeometry(firstValue(first, evidence))) return outlineIn(chosen, evidence);
    const isBox = isList(first) ? isBoxName(first.name) : hasAxes(membersOf(first));
    if (isBox) return boxAxes(view, first, view.fields, evidence);
  }
  const fields = chosen.flatMap((field) => spreadOut(view, field));
  if (fields.length === 3 && isGenomeInterval(fields, evidence)) {
    return { ...findChosen(view, fields.slice(1), evidence), chromosome: first };
  }
  if (layout) return { axes: arrange(fields, layout) };
  return byNames(fields);
}

/** A list stands for its numbers, and an object for its members. */
function spreadOut(view: RecordView, field: Field): Field[] {
  if (!isObject(unfolded(field.value))) return view.spread(field, 2);
  const members = view.open(field);
  const isPoint = members.every(({ name }) => /^[xyz]$/i.test(name));
  return isPoint ? members.sort((a, b) => a.name.localeCompare(b.name)) : members;
}

function isGenomeInterval(fields: Field[], evidence: Evidence): boolean {
  const [name, ...ends] = fields.map((field) => asText(firstValue(field, evidence)));
  const isName = isChromosomeField(fields[0].name) || !looksNumeric(name);
  return isName && ends.every((text) => /^\d+$/.test(text));
}

/** What fields mean in this order if no layout is given: what their names say, or else corners. */
export function byNames(fields: FieldRef[]): Draft {
  const corners = arrange(fields, "corners");
  const { axes: pairs, fault } = namingOf(fields.map(({ name }) => name));
  const used = new Set(pairs.flatMap(({ low, high }) => [low, high]));
  if (!fault && used.size === fields.length && pairs.length === corners.length) {
    const inOrder = pairs.toSorted((a, b) => Math.min(a.low, a.high) - Math.min(b.low, b.high));
    return {
      axes: inOrder.map(({ name, kind, low, high }): Axis => {
        // Ends that are named the other way round are meant so.
        const isTurned = kind === "ends" && high + corners.length === low;
        return {
          name,
          kind,
          low: fields[isTurned ? high : low],
          high: fields[isTurned ? low : high],
        };
      }),
    };
  }
  const hasWord = ({ name }: FieldRef, word: RegExp): boolean =>
    wordsOf(name).some((w) => word.test(w));
  const isOnlyHigh = ({ low, high }: Axis, word: RegExp): boolean =>
    hasWord(high!, word) && !hasWord(low, word);
  const hasWidth = corners.some((axis) => isOnlyHigh(axis, SIZE_WORD));
  const kindOf = (axis: Axis): AxisKind => {
    const isDuration = isDurationName(axis.high!.name) && !isDurationName(axis.low.name);
    const isSize = isDuration || isOnlyHigh(axis, SIZE_WORD) ||
      (hasWidth && isOnlyHigh(axis, LEVEL_WORD));
    if (!isSize) return "ends";
    return hasWord(axis.low, CENTRE_WORD) ? "centre" : "size";
  };
  const axes = corners.map((axis) => ({ ...axis, kind: kindOf(axis) }));
  const level = axes.find((axis) =>
    axis.kind === "ends" && isOnlyHigh(axis, LEVEL_WORD) && plainName(axis.high!.name).length > 1
  );
  if (!level) return { axes };
  const text = `${quote(level.high!.name)} is read as an end, not a size; --layout states which`;
  return { axes, notes: [doubt("layout", text, { answer: { layout: "corners" } })] };
}
