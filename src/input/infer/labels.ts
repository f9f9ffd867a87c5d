// The fields that `--group-by`, `--frame` and `--where` name.
import { demand } from "../../base/errors.ts";
import type { Filter, LabelField, Mapping } from "../mapping/mapping.ts";
import type { Field, FieldRef } from "../records/field.ts";
import {
  BED_COLUMNS,
  GFF_COLUMNS,
  isChromosomeField,
  PEAK_COLUMNS,
} from "../records/fixed_columns.ts";
import { labelsAt } from "../records/nesting.ts";
import { RecordView } from "../records/record_view.ts";
import { atPrecision } from "../settings/conditions.ts";
import { attributesIn } from "../values/attributes.ts";
import { calendarCall } from "../values/calendar.ts";
import { asText, valueAt } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import { isGeoJson } from "./earth.ts";
import { type Evidence, inferDateOrder } from "./evidence.ts";
import { chromosomeOf, regionChromosome } from "./genomes.ts";

function findLabel(
  view: RecordView,
  wanted: string | number,
  evidence: Evidence,
): FieldRef | undefined {
  const name = String(wanted);
  const properties = view.fields.find(({ name }) => name === "properties");
  const amongProperties = (): Field | undefined =>
    properties && typeof wanted === "string" ? view.find(wanted, view.open(properties)) : undefined;
  // A feature's own "type" is always the same; the one that people mean is a property.
  const preferred = properties && isGeoJson(view) ? amongProperties() : undefined;
  const field = preferred ?? view.find(wanted) ?? amongProperties() ??
    (isChromosomeField(name) ? chromosomeOf(view, evidence) ?? regionChromosome(view) : undefined);
  if (evidence.format === "gff") return gffLabel(field, name, evidence);
  if (field || evidence.format !== "bed") return field;
  const column = Math.max(BED_COLUMNS.indexOf(name), PEAK_COLUMNS.indexOf(name));
  return column < 0 ? undefined : { path: [column], name };
}

/** Attributes are case sensitive, so `Source` is a column only in a file that has no such key. */
function gffLabel(column: Field | undefined, name: string, evidence: Evidence): FieldRef {
  const attribute = { path: [GFF_COLUMNS.length - 1], name, attribute: name };
  if (!column) return attribute;
  if (column.name === name || /^\d+$/.test(name)) return column;
  const hasKey = (record: unknown): boolean =>
    attributesIn(asText(valueAt(record, attribute))).has(name);
  return evidence.unfilteredRecords().some(hasKey)
    ? attribute
    : { ...column, attributeIfAny: name };
}

/** The field that an option names. One that a nested record lacks may stand around it. */
export function requireLabel(
  view: RecordView,
  option: string,
  wanted: string | number,
  evidence: Evidence,
): FieldRef {
  const ref = findLabel(view, wanted, evidence);
  if (!ref && !evidence.parent) throw view.lacks(option, wanted);
  return ref ?? { path: [], name: String(wanted), isOuter: true };
}

/** Each of the fields that an option lists, with its name as the option has it. */
function listedFields(
  view: RecordView,
  list: (string | number)[],
  evidence: Evidence,
  find: (wanted: string | number) => FieldRef,
): LabelField[] {
  // A field that is really called "A,B" or "month(A)" wins.
  const isField = (wanted: string): boolean =>
    findLabel(view, wanted, { ...evidence, format: undefined }) !== undefined;
  const { timeZone: zone, dateOrder } = evidence.settings;
  return list
    .flatMap((wanted): (string | number)[] =>
      typeof wanted === "number" || !wanted.includes(",") || isField(wanted)
        ? [wanted]
        : wanted.split(",").map((part) => part.trim())
    )
    .map((wanted) => {
      const title = String(wanted);
      const call = calendarCall(title);
      if (!call || isField(title)) return { ...find(wanted), title };
      return { ...find(call.field), title, calendar: { unit: call.unit, zone, dateOrder } };
    });
}

export function groupFields(view: RecordView, evidence: Evidence): LabelField[] {
  const find = (wanted: string | number): FieldRef =>
    requireLabel(view, "--group-by", wanted, evidence);
  return listedFields(view, evidence.settings.groupBy, evidence, find);
}

/** That of `--cumulative`; nothing for `file` and `set`, unless the records have such a field. */
export function periodField(view: RecordView, evidence: Evidence): FieldRef | undefined {
  const wanted = evidence.settings.label!;
  const isOwn = (wanted === "file" || wanted === "set") &&
    !findLabel(view, wanted, { ...evidence, format: undefined }) &&
    !evidence.parent?.wayTo(wanted);
  if (isOwn) return undefined;
  const find = (wanted: string | number): FieldRef =>
    requireLabel(view, "--cumulative", wanted, evidence);
  const fields = listedFields(view, [wanted], evidence, find);
  demand(fields.length === 1, "--cumulative takes one field");
  return fields[0];
}

/** Those of `--sum-over`; or in a file of windows, the copied ones that its first records have. */
export function extraFields(view: RecordView, evidence: Evidence): LabelField[] {
  const { sumOver, copiedFields } = evidence.settings;
  if (!copiedFields) {
    const find = (wanted: string | number): FieldRef =>
      requireLabel(view, "--sum-over", wanted, evidence);
    return listedFields(view, sumOver, evidence, find);
  }
  const known = evidence.prior.extras;
  const find = (wanted: string | number): FieldRef => optionalLabel(view, wanted, evidence);
  return listedFields(view, known ?? copiedFields, evidence, find).filter((ref) =>
    known || evidence.firstRecords().some((record) => isPlainLabel(labelsAt(record, ref)[0]))
  );
}

function isPlainLabel(value: unknown): boolean {
  return value !== undefined && typeof value !== "object";
}

function optionalLabel(view: RecordView, wanted: string | number, evidence: Evidence): FieldRef {
  const name = String(wanted);
  return { ...findLabel(view, wanted, evidence) ?? { path: [name], name }, isOptional: true };
}

/** A file's records all have their group's frame, or none has and it is known from elsewhere. */
export function frameFields(
  view: RecordView,
  evidence: Evidence,
): Pick<Mapping, "frame" | "lackOfFrame"> {
  const { settings: { frame = [] }, parent, prior } = evidence;
  const isFound = (wanted: string | number): boolean =>
    (findLabel(view, wanted, evidence) ?? parent?.wayTo(String(wanted))) !== undefined;
  if (frame.length > 0 && !(prior.hasFrame ?? frame.some(isFound))) {
    return { frame: [], lackOfFrame: view.lacks("--frame", frame[0]).reason };
  }
  return { frame: frame.map((wanted) => requireLabel(view, "--frame", wanted, evidence)) };
}

/** Where records of this one's structure have the fields of `--where`. */
export function inferFilter(view: RecordView, evidence: Evidence): Filter {
  const tests = evidence.settings.conditions.map((condition) => {
    const { field } = condition;
    const found = findLabel(view, field, evidence);
    const isWaived = evidence.settings.waivesConditions && !evidence.parent?.wayTo(field) &&
      evidence.firstNested().every(({ record }) => {
        const ref = found ?? findLabel(new RecordView(record, evidence.names), field, evidence);
        return !ref || labelsAt(record, ref)[0] === undefined;
      });
    if (!found && evidence.names && !isWaived) throw view.lacks("--where", field);
    // A field that the record lacks may stand in an object around it.
    const ref = found ?? { path: [], name: field, isOuter: true };
    const bits = evidence.precisions?.get(plainName(ref.name.replace(/^.*\.|\[.*$/g, "")));
    return { ref, condition: bits ? atPrecision(condition, bits) : condition, isWaived };
  });
  const compared = tests.filter(({ ref, condition }) => "bound" in condition && !ref.isOuter);
  const dateOrder = inferDateOrder(compared.map(({ ref }) => ref), evidence);
  return { structure: view.structure, tests, dateOrder };
}

/** In a file of windows, the field that names each. The first records tell whether there is one. */
export function nameField(view: RecordView, evidence: Evidence): FieldRef | undefined {
  const { settings, prior: { nameField: known }, format } = evidence;
  if (!settings.copiedFields || known === null) return undefined;
  const refOf = (name: string): FieldRef => optionalLabel(view, name, evidence);
  if (known !== undefined) return refOf(known);
  const isThere = (ref: FieldRef): boolean =>
    evidence.firstRecords().some((record) => asText(labelsAt(record, ref)[0]) !== "");
  return (format === "gff" ? ["Name", "ID"] : ["name", "id"]).map(refOf).find(isThere);
}
