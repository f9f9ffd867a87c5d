// The one step that gives records their meaning, whatever format or route they came by.
import { InputError, quote } from "../../base/errors.ts";
import { chosenAxes, chosenFields, findColumn } from "./chosen.ts";
import { DAY_NAME, isClock, keepsClocksApart, withDates } from "./clocks.ts";
import { type Context, settleDateOrder, settleMark } from "./evidence.ts";
import { DamagedRecordError, SEE_INSPECT } from "./faults.ts";
import { type Field, Form, isList } from "./form.ts";
import { pointAxes, trialDoubts } from "./fronts.ts";
import {
  BED_COLUMNS,
  BED_FIELDS,
  formatOfRow,
  genomeAxis,
  genomeRules,
  GFF_COLUMNS,
  PEAK_COLUMNS,
} from "./genomes.ts";
import { frameFields, groupFields, requireLabel } from "./labels.ts";
import { declaredAxes, heightDoubts, isGeoJson, mapAxes, onGlobe, withRole } from "./maps.ts";
import { boxAxes, boxField, hasAxes, hasOwnBox, namedAxes, nestedBoxes } from "./named.ts";
import { isPlanar } from "./names.ts";
import { doubt, information, type Note } from "./note.ts";
import { type Format, hasWindow, type ReadSettings } from "./options.ts";
import { geometryFields, geometryOutline, pointFields, statedOutline } from "./outlines.ts";
import { rotationWatches, YOLO_COLUMNS } from "./pictures.ts";
import {
  coordinateRefs,
  type Finding,
  isSameField,
  type Plan,
  type Ref,
  type Watch,
} from "./plan.ts";
import { isGeometry } from "./points.ts";
import { namesSource, pooledWatch } from "./pooling.ts";
import { statementOf, wayTo } from "./statement.ts";
import { withTimeUnits } from "./time_axes.ts";
import { arrange, unnamedAxes } from "./unnamed.ts";
import { isObject, isVector } from "./values.ts";
import { isIndexName, plainName } from "./words.ts";

/** Formats that are tables with fixed names. */
const FIXED_NAMES: Partial<Record<Format, string[]>> = {
  bed: BED_COLUMNS,
  gff: GFF_COLUMNS,
  yolo: YOLO_COLUMNS,
};

const TURNED_WINDOW = information("on the globe, a window's corners have the longitude first");

/**
 * The record's form, and the context with the format that a row without names turns out to have.
 */
export function formOf(record: unknown, context: Context): [Form, Context] {
  const { names, hasHeader, settings } = context;
  const isTableRow = names !== undefined;
  if (!isVector(record)) return [new Form(record), { ...context, format: undefined }];
  const mayBeGenome = !isTableRow && !settings.reference && !FIXED_NAMES[context.format!];
  const format = (mayBeGenome ? formatOfRow(record, settings.columns !== undefined) : undefined) ??
    context.format;
  const isPeak = format === "bed" && record.length === PEAK_COLUMNS.length;
  const fixed = isPeak ? PEAK_COLUMNS : FIXED_NAMES[format!];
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
  const framing = frameFields(form, context);
  const labels = [...groups, ...framing.frame, ...label ? [label] : []];
  const { siblings = [], ...found } = findAxes(form, { labels, frame: framing.frame }, context);
  const finding = context.settings.reference
    ? found
    : asBoxes(form, found, { groups, siblings }, context);

  const refs = finding.outline && finding.outline.kind !== "numbers" ? [] : coordinateRefs(finding);
  const areWhole = finding.chromosome !== undefined && !finding.mayBeFractional;
  const { mark, note } = settleMark(refs, record, context, areWhole);
  const dateOrder = settleDateOrder(refs, context);
  // Each of these doubts is about which fields are the coordinates, and `--columns` says that.
  const statement = statementOf(form, finding);
  const notes = [...trialDoubts(form), ...finding.notes ?? [], ...note ? [note] : []]
    .filter(({ name }) => name !== "columns" || !context.settings.columns)
    .map((note) => note.name === "columns" ? { ...note, answer: statement } : note);
  return { statement, watches: [], ...finding, ...framing, groups, label, mark, dateOrder, notes };
}

/** Adds what the other fields say about the coordinates that were found. */
function asBoxes(
  form: Form,
  found: Finding,
  { groups, siblings }: { groups: Ref[]; siblings: Field[] },
  context: Context,
): Finding {
  const fields = [...new Set([...siblings, ...form.fields])];
  const genome = genomeRules(form, found, groups, context);
  const notes = [...found.notes ?? [], ...genome.notes ?? [], ...innerListNotes(form, context)];
  let axes = found.axes.map((axis) => withRole(axis, form));
  if (context.settings.globe) {
    const isTurned = axes[0].role !== "longitude" && axes.some(({ role }) => role === "longitude");
    if (isTurned && hasWindow(context.settings)) notes.push(TURNED_WINDOW);
    axes = onGlobe(axes);
  }
  if (!genome.chromosome && !found.outline) {
    const dated = withDates({ axes }, fields, context);
    const dateOrder = settleDateOrder(coordinateRefs(dated), context);
    const timed = dated.axes.map((axis) => withTimeUnits(axis, dateOrder, context));
    axes = timed.map(({ axis }) => axis);
    notes.push(...dated.notes ?? [], ...timed.flatMap(({ notes }) => notes));
    notes.push(...heightDoubts(form, axes, context));
  }
  const finding = { ...found, ...genome, axes, notes };
  // All boxes on a genome or on the Earth lie in one space, whatever file they are from.
  const hasOwnSpace = genome.chromosome || axes.some(({ role }) => role === "longitude");
  const watches = hasOwnSpace ? [] : ignoredFieldWatches(form, finding, fields, context);
  return { ...finding, watches: [...genome.watches ?? [], ...watches] };
}

function ignoredFieldWatches(
  form: Form,
  finding: Finding,
  all: Field[],
  context: Context,
): Watch[] {
  const { axes, outline } = finding;
  const used = coordinateRefs(finding);
  const named = all.filter(({ isNamed }) => isNamed);
  const rotations = axes.length === 2 && !outline ? rotationWatches(form, named) : [];
  if (context.settings.groupBy.length > 0) return rotations;
  // Such as a weekday, or a date in a spelling that is not read.
  const isOtherDay = ({ name }: Field): boolean =>
    DAY_NAME.test(plainName(name)) && !keepsClocksApart(context) &&
    !finding.notes?.some((note) => note.name === "dates") &&
    axes.some(({ low }) => !low.date && isClock(low, context));
  const sources = named.filter((field) => namesSource(field) || isOtherDay(field))
    .filter((field) => !used.some((ref) => isSameField(ref, field)));
  return [...rotations, ...sources.map((field) => pooledWatch(field, axes.length))];
}

function findAxes(
  form: Form,
  { labels, frame }: Record<"labels" | "frame", Ref[]>,
  context: Context,
): Finding & { siblings?: Field[] } {
  const { columns, reference, layout } = context.settings;
  const chosen = columns && chosenFields(form, columns);
  const fields = form.fields.filter(({ path }) => !labels.some((ref) => ref.path[0] === path[0]));
  if (reference) {
    const objectives = chosen?.flatMap((field) => form.spread(field, 2));
    return pointAxes(form, { chosen: objectives, fields }, context);
  }
  if (chosen) return chosenAxes(form, chosen, context);

  // pandas numbers the columns of a frame without names, beside an index without a name.
  const data = fields.filter(({ name }) => !isIndexName(name));
  const declared = declaredAxes(form, context);
  if (declared) return declared;
  if (layout === "outline") return mapAxes(form, context) ?? statedOutline(form, data, context);
  if (data.every(({ name, isNamed }) => !isNamed || /^\d+$/.test(name))) {
    return geometryOutline(geometryFields(data, context), context) ?? listAxes(form, data, context);
  }
  // A frame's fields are named like coordinates.
  const unframed = form.fields.filter((field) => !frame.some((ref) => isSameField(ref, field)));
  const found = mapAxes(form, context) ?? genomeAxis(form, context) ??
    namedOrDrawn(form, unframed, context);
  if (found) return found;
  const isRow = context.names || data.every(({ value }) => !isObject(value) && !isVector(value));
  if (layout && isRow) return { axes: arrange(data, layout) };
  throw new InputError(
    `no coordinates found: ${form.listed}; ${SEE_INSPECT}, --columns picks, and points need ` +
      "--reference",
  );
}

/** A record of bare numbers may be one of several under the name `bbox`. */
function listAxes(form: Form, data: Field[], context: Context): Finding {
  const box = { ...form.whole, name: context.around?.listKey ?? "" };
  const finding = boxField([{ ...box, isNamed: true }]) && data.length === form.fields.length
    ? boxAxes(form, box, [], context)
    : unnamedAxes(form, data, context);
  if (finding.outline) return finding;
  const layout = finding.axes[0].kind === "size" ? "xywh" : finding.guessedLayout;
  return { ...finding, statement: { layout } };
}

/** A geometry counts where names give no box. */
function namedOrDrawn(
  form: Form,
  fields: Field[],
  context: Context,
): ReturnType<typeof findAxes> | undefined {
  const geometries = geometryFields(fields, context);
  if (geometries.length > 0 && !hasOwnBox(fields)) return geometryOutline(geometries, context);
  const found = namedAxes(form, fields, context);
  if (!found || geometries.length === 0 || found.axes.some(isPlanar)) return found;
  const [{ name, path }] = geometries;
  const text = `the geometry in ${quote(name)} is ignored; --columns picks it`;
  const note = doubt("columns", text, { others: [{ columns: [wayTo(form, path)] }] });
  return { ...found, notes: [...found.notes ?? [], note] };
}

/** A record with a box of its own may only be the frame around the boxes that are meant. */
function innerListNotes({ fields }: Form, { settings }: Context): Note[] {
  if (settings.records !== undefined) return [];
  const list = fields.find(({ value }) =>
    Array.isArray(value) && isObject(value[0]) && evidenceOfBox(value[0], settings) === "own"
  );
  if (!list) return [];
  const text = `took each record's own box, not those in ${
    quote(list.name)
  }; --records picks those`;
  return [doubt("records", text, { others: [{ records: list.name }] })];
}

/**
 * Whether an object has coordinates of its own, or only further inside. It is for finding the
 * records of a document, and promises no valid box.
 */
export function evidenceOfBox(
  object: unknown,
  settings: ReadSettings,
): "own" | "inner" | undefined {
  const { columns, reference, layout } = settings;
  const form = new Form(object);
  const { fields } = form;
  if (columns) return columns.every((column) => findColumn(form, column)) ? "own" : undefined;
  if (reference) {
    const holdsRecords = ({ value }: Field): boolean =>
      isVector(value) && typeof (value[0] ?? []) === "object";
    const hasNumbers = fields.some((field) => isList(field) || typeof field.value !== "object");
    return hasNumbers && !fields.some(holdsRecords) ? "own" : undefined;
  }
  if (hasAxes(fields) || boxField(fields) || isGeoJson(form)) return "own";
  const isDrawn = fields.some(({ value }) => isGeometry(value)) ||
    (layout === "outline" && pointFields(fields).length > 0);
  return isDrawn || nestedBoxes(fields).length > 0 ? "inner" : undefined;
}
