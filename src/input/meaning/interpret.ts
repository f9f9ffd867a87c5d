// The one step that gives records their meaning, whatever format or route they came by.
import { InputError, quote } from "../../base/errors.ts";
import { DamagedRecordError } from "./faults.ts";
import type { Format, ReadSettings } from "./options.ts";
import { type Context, settleMark } from "./evidence.ts";
import { type Field, Form, isList } from "./form.ts";
import { pointAxes } from "./fronts.ts";
import {
  BED_COLUMNS,
  BED_FIELDS,
  formatOfRow,
  genomeAxis,
  genomeRules,
  GFF_COLUMNS,
  refuseSamHeader,
} from "./genomes.ts";
import { groupFields, requireLabel } from "./labels.ts";
import { isGeoJson, mapAxes, withLongitude } from "./maps.ts";
import { boxField, hasAxes, namedAxes, nestedBoxes } from "./named.ts";
import { pictureWatches, YOLO_COLUMNS } from "./pictures.ts";
import { type Finding, type Plan, type Ref, refsOf } from "./plan.ts";
import { roundingNotes } from "./rounding.ts";
import { timeNotes } from "./times.ts";
import { arrange, unnamedAxes } from "./unnamed.ts";
import { isObject, isVector, valueAt } from "./values.ts";

/** Formats that are tables with fixed names. */
const FIXED_NAMES: Partial<Record<Format, string[]>> = {
  bed: BED_COLUMNS,
  gff: GFF_COLUMNS,
  yolo: YOLO_COLUMNS,
};

/**
 * The record's form, and the context with the format that a row without names turns out to have.
 */
export function formOf(record: unknown, context: Context): [Form, Context] {
  const { names, hasHeader, settings } = context;
  const isTableRow = names !== undefined;
  if (!isVector(record)) return [new Form(record), { ...context, format: undefined }];
  const mayBeGenome = !isTableRow && !settings.reference && !FIXED_NAMES[context.format!];
  const format = (mayBeGenome ? formatOfRow(record) : undefined) ?? context.format;
  const fixed = FIXED_NAMES[format!];
  if (!fixed) return [new Form(record, names, isTableRow), context];
  const own = hasHeader ? names! : fixed;
  const length = Math.max(own.length, record.length, BED_FIELDS);
  const all = Array.from({ length }, (_, column) => own[column] ?? fixed[column] ?? column + 1);
  return [new Form(record, all, isTableRow), { ...context, format }];
}

/**
 * The plan for records of this form. It reads nothing but its arguments, and changes only `form`.
 */
export function interpret(record: unknown, form: Form, context: Context): Plan {
  if (form.fields.length === 0) {
    throw new DamagedRecordError('this record is no box; write one as {"min":[0,0],"max":[2,1]}');
  }
  const groups = groupFields(form, context);
  const wanted = context.settings.label;
  const label = wanted === undefined ? undefined : requireLabel(form, "--label", wanted, context);
  const { siblings = [], ...found } = findAxes(form, label ? [...groups, label] : groups, context);
  const axes = found.axes.map(withLongitude);
  const { reference } = context.settings;
  const genome = reference ? {} : genomeRules(form, axes, groups, context);
  const areWhole = genome.chromosome !== undefined && !genome.mayBeFractional;
  const { mark, note } = settleMark(found.locate ? [] : refsOf(axes), record, context, areWhole);
  const notes = [...found.notes ?? [], ...note ? [note] : []];
  const watches = found.watches ?? [];
  if (reference) return { ...found, groups, label, mark, notes, watches };

  notes.push(...genome.notes ?? [], ...innerListNotes(form, context.settings));
  watches.push(...genome.watches ?? []);
  if (axes.length === 2 && !axes[0].longitude && !found.locate) {
    watches.push(...pictureWatches(form, siblings, context));
  }
  for (const axis of genome.chromosome || found.locate ? [] : axes) {
    const first = valueAt(record, axis.low);
    const second = valueAt(record, axis.high!);
    notes.push(...timeNotes(axis, first, second));
    // Under `discrete`, such numbers are refused.
    if (!context.settings.discrete) notes.push(...roundingNotes(axis, first, second));
  }
  return { ...found, ...genome, axes, groups, label, mark, notes, watches };
}

function findAxes(form: Form, labels: Ref[], context: Context): Finding & { siblings?: Field[] } {
  const { columns, reference, layout } = context.settings;
  const chosen = columns?.flatMap((column) => {
    const field = form.find(column);
    if (!field) throw form.lacks("--columns", column);
    return form.spread(field, 2);
  });
  const fields = form.fields.filter(({ path }) => !labels.some((ref) => ref.path[0] === path[0]));
  if (reference) return pointAxes(form, { chosen, fields }, context);
  if (chosen) return { axes: arrange(chosen, layout ?? "corners") };

  // pandas numbers the columns of a frame without names, beside an index without a name.
  const data = fields.filter(({ name }) => name !== "");
  if (data.every(({ name, isNamed }) => !isNamed || /^\d+$/.test(name))) {
    return unnamedAxes(form, data, context);
  }
  const found = mapAxes(form, context) ?? genomeAxis(form, context) ??
    namedAxes(form, form.fields, context);
  if (found) return found;
  refuseSamHeader(form);
  if (layout && context.names) return { axes: arrange(data, layout) };
  throw new InputError(
    `no coordinates found: ${form.listed}; use names such as min and max or xmin, ymin, xmax ` +
      "and ymax, or pick the fields with --columns (for points, give --reference)",
  );
}

/** A record with a box of its own may only be the frame around the boxes that are meant. */
function innerListNotes({ fields }: Form, settings: ReadSettings): string[] {
  if (settings.records !== undefined) return [];
  const list = fields.find(({ value }) =>
    Array.isArray(value) && isObject(value[0]) && evidenceOfBox(value[0], settings) === "own"
  );
  if (!list) return [];
  return [`took each record's own box, not those in ${quote(list.name)}; --records picks those`];
}

/**
 * Whether an object has coordinates of its own, or only further inside. It is for finding the
 * records of a document, and promises no valid box.
 */
export function evidenceOfBox(
  object: unknown,
  settings: ReadSettings,
): "own" | "inner" | undefined {
  const { columns, reference } = settings;
  const form = new Form(object);
  const { fields } = form;
  if (columns) return columns.every((column) => form.find(column)) ? "own" : undefined;
  if (reference) {
    const holdsRecords = ({ value }: Field): boolean =>
      isVector(value) && typeof (value[0] ?? []) === "object";
    const hasNumbers = fields.some((field) => isList(field) || typeof field.value !== "object");
    return hasNumbers && !fields.some(holdsRecords) ? "own" : undefined;
  }
  if (hasAxes(fields) || boxField(fields) || isGeoJson(form)) return "own";
  return nestedBoxes(fields).length > 0 ? "inner" : undefined;
}
