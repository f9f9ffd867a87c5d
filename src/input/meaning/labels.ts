// The fields that `--group-by`, `--frame` and `--where` name.
import { attributesIn } from "./attributes.ts";
import type { Context } from "./evidence.ts";
import type { Field, Form } from "./form.ts";
import {
  BED_COLUMNS,
  chromosomeOf,
  GFF_COLUMNS,
  isChromosomeField,
  PEAK_COLUMNS,
} from "./genomes.ts";
import { isGeoJson } from "./maps.ts";
import type { Plan, Ref } from "./plan.ts";
import { asText, valueAt } from "./values.ts";

function findLabel(form: Form, wanted: string | number, context: Context): Ref | undefined {
  const name = String(wanted);
  const properties = form.fields.find(({ name }) => name === "properties");
  const amongProperties = (): Field | undefined =>
    properties && typeof wanted === "string" ? form.find(wanted, form.open(properties)) : undefined;
  // A feature's own "type" is always the same; the one that people mean is a property.
  const preferred = properties && isGeoJson(form) ? amongProperties() : undefined;
  const field = preferred ?? form.find(wanted) ?? amongProperties() ??
    (isChromosomeField(name) ? chromosomeOf(form, context) : undefined);
  if (context.format === "gff") return gffLabel(field, name, context);
  if (field || context.format !== "bed") return field;
  const column = Math.max(BED_COLUMNS.indexOf(name), PEAK_COLUMNS.indexOf(name));
  return column < 0 ? undefined : { path: [column], name };
}

/** Attributes are case sensitive, so `Source` is a column only in a file that has no such key. */
function gffLabel(column: Field | undefined, name: string, context: Context): Ref {
  const attribute = { path: [GFF_COLUMNS.length - 1], name, attribute: name };
  if (!column) return attribute;
  if (column.name === name || /^\d+$/.test(name)) return column;
  const hasKey = (record: unknown): boolean =>
    attributesIn(asText(valueAt(record, attribute))).has(name);
  return context.unfilteredRecords().some(hasKey) ? attribute : { ...column, attributeIfAny: name };
}

/** Per condition, its field. One that the record lacks may stand in an object around it. */
export function conditionFields(form: Form, context: Context): Ref[] {
  return context.settings.conditions.map(({ field }) => {
    const ref = findLabel(form, field, context);
    if (!ref && context.names) throw form.lacks("--where", field);
    return ref ?? { path: [], name: field, isOuter: true };
  });
}

/** The field that an option names. One that a nested record lacks may stand around it. */
export function requireLabel(
  form: Form,
  option: string,
  wanted: string | number,
  context: Context,
): Ref {
  const ref = findLabel(form, wanted, context);
  if (!ref && !context.around) throw form.lacks(option, wanted);
  return ref ?? { path: [], name: String(wanted), isOuter: true };
}

export function groupFields(form: Form, context: Context): Ref[] {
  const require = (wanted: string | number): Ref =>
    requireLabel(form, "--group-by", wanted, context);
  return context.settings.groupBy.flatMap((wanted) => {
    if (typeof wanted === "number" || !wanted.includes(",")) return require(wanted);
    // A field that is really called "A,B" wins.
    const whole = findLabel(form, wanted, { ...context, format: undefined });
    return whole ?? wanted.split(",").map((part) => require(part.trim()));
  });
}

/** A file's records all have their group's frame, or none has and it is known from elsewhere. */
export function frameFields(form: Form, context: Context): Pick<Plan, "frame" | "lackOfFrame"> {
  const { settings: { frame = [] }, around, precedent } = context;
  const isFound = (wanted: string | number): boolean =>
    (findLabel(form, wanted, context) ?? around?.wayTo(String(wanted))) !== undefined;
  if (frame.length > 0 && !(precedent.hasFrame ?? frame.some(isFound))) {
    return { frame: [], lackOfFrame: form.lacks("--frame", frame[0]).reason };
  }
  return { frame: frame.map((wanted) => requireLabel(form, "--frame", wanted, context)) };
}
