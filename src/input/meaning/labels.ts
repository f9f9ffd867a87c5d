// The fields that `--group-by` and `--where` name.
import type { Context } from "./evidence.ts";
import type { Field, Form } from "./form.ts";
import { BED_COLUMNS, chromosomeOf, GFF_COLUMNS, isChromosomeField } from "./genomes.ts";
import { isGeoJson } from "./maps.ts";
import type { Ref } from "./plan.ts";

function findLabel(form: Form, wanted: string | number, context: Context): Ref | undefined {
  const name = String(wanted);
  const properties = form.fields.find(({ name }) => name === "properties");
  const amongProperties = (): Field | undefined =>
    properties && typeof wanted === "string" ? form.find(wanted, form.open(properties)) : undefined;
  // A feature's own "type" is always the same; the one that people mean is a property.
  const preferred = properties && isGeoJson(form) ? amongProperties() : undefined;
  const field = preferred ?? form.find(wanted) ?? amongProperties();
  if (field) return field;
  if (isChromosomeField(name)) return chromosomeOf(form, context);
  if (context.format === "gff") return { path: [GFF_COLUMNS.length - 1], name, attribute: name };
  return context.format === "bed" ? form.fields[BED_COLUMNS.indexOf(name)] : undefined;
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
  if (!ref && !context.isNested) throw form.lacks(option, wanted);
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
