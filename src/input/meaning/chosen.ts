// The coordinates that `--columns` names.
import { quote } from "../../base/errors.ts";
import { isDurationName } from "./durations.ts";
import { type Context, firstValue } from "./evidence.ts";
import { type Field, type Form, isList, membersOf } from "./form.ts";
import { isChromosomeField } from "./genomes.ts";
import { boxAxes, hasAxes, isBoxName } from "./named.ts";
import { namingOf } from "./names.ts";
import { doubt } from "./note.ts";
import { looksNumeric } from "./numbers.ts";
import { outlineIn } from "./outlines.ts";
import type { Axis, AxisKind, Finding, Ref } from "./plan.ts";
import { isGeometry } from "./points.ts";
import { arrange } from "./unnamed.ts";
import { asText, isObject } from "./values.ts";
import { plainName, unitOf, wordsOf } from "./words.ts";

const SIZE_WORD = /^(width|w|length|len|size|span|extent)$/;
/** Without a width beside them, these may as well be where a side ends. */
const LEVEL_WORD = /^(height|h|depth|d)$/;
const CENTRE_WORD = /^(cent(er|re|roid)|mid|c[xyz]|[xyz]c)$/;

/**
 * The field that one of the `--columns` names: a field, a date and a clock time, or with a unit.
 */
export function findColumn(form: Form, column: string | number): Field | undefined {
  const text = String(column);
  const whole = form.find(column);
  const plus = text.indexOf("+");
  if (!whole && plus > 0) {
    const date = form.find(text.slice(0, plus).trim());
    const clock = findColumn(form, text.slice(plus + 1).trim());
    return date && clock && { ...clock, date };
  }
  const unit = whole?.name === text ? undefined : unitOf(text);
  const field = whole ?? (unit && form.find(text.replace(/\s*[([][^([]*$/, "")) || undefined);
  return field && unit ? { ...field, unit } : field;
}

export function chosenFields(form: Form, columns: (string | number)[]): Field[] {
  return fromZero(form, columns).map((column) => {
    const field = findColumn(form, column);
    if (!field) throw form.lacks("--columns", column);
    return field;
  });
}

/**
 * Elements count from 0. Where a list's last is named by its length, they can only count from 1.
 */
function fromZero(form: Form, columns: (string | number)[]): (string | number)[] {
  const parts = columns.map((column) => /^(.+)\.(\d+)$/.exec(String(column)));
  const isLast = (part: RegExpExecArray | null): boolean => {
    const list = part && !form.find(part[0]) && form.find(part[1]);
    return Boolean(list && isList(list) && membersOf(list).length === +part[2]);
  };
  if (!parts.some(isLast) || parts.some((part) => part?.[2] === "0")) return columns;
  return parts.map((part, i) => part ? `${part[1]}.${+part[2] - 1}` : columns[i]);
}

/** The axes are numbered, so that those of several files are matched by their order. */
export function chosenAxes(form: Form, chosen: Field[], context: Context): Finding {
  const finding = findChosen(form, chosen, context);
  return { ...finding, axes: finding.axes.map((axis, i) => ({ ...axis, name: String(i) })) };
}

function findChosen(form: Form, chosen: Field[], context: Context): Finding {
  const { layout } = context.settings;
  const [first] = chosen;
  if (layout === "outline") return outlineIn(chosen, context);
  if (chosen.length === 1) {
    if (isGeometry(firstValue(first, context))) return outlineIn(chosen, context);
    const isBox = isList(first) ? isBoxName(first.name) : hasAxes(membersOf(first));
    if (isBox) return boxAxes(form, first, form.fields, context);
  }
  const fields = chosen.flatMap((field) => spreadOut(form, field));
  if (fields.length === 3 && isGenomeInterval(fields, context)) {
    return { ...findChosen(form, fields.slice(1), context), chromosome: first };
  }
  if (layout) return { axes: arrange(fields, layout) };
  return byNames(fields);
}

/** A list stands for its numbers, and an object for its members. */
function spreadOut(form: Form, field: Field): Field[] {
  if (!isObject(field.value)) return form.spread(field, 2);
  const members = form.open(field);
  const isPoint = members.every(({ name }) => /^[xyz]$/i.test(name));
  return isPoint ? members.sort((a, b) => a.name.localeCompare(b.name)) : members;
}

function isGenomeInterval(fields: Field[], context: Context): boolean {
  const [name, ...ends] = fields.map((field) => asText(firstValue(field, context)));
  const isName = isChromosomeField(fields[0].name) || !looksNumeric(name);
  return isName && ends.every((text) => /^\d+$/.test(text));
}

/** What fields mean in this order if no layout is given: what their names say, or else corners. */
export function byNames(fields: Ref[]): Finding {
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
  const hasWord = ({ name }: Ref, word: RegExp): boolean => wordsOf(name).some((w) => word.test(w));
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
