// Points that each span a box to a reference: the hypervolume of a Pareto front.
import { counted, InputError, quote } from "../../base/errors.ts";
import { type Context, firstValue } from "./evidence.ts";
import { checkDimensions, type Field, type Form, isList } from "./form.ts";
import { doubt, type Note } from "./note.ts";
import { looksNumeric } from "./numbers.ts";
import { flagsOf } from "./options.ts";
import type { Axis, Finding } from "./plan.ts";
import { timeIn } from "./times.ts";
import { isObject } from "./values.ts";
import { isIndexName, plainName } from "./words.ts";

const COUNTER = /^(id|index|run|number|no|trial|seed|gen|generation|iter|iteration|step|set|rank)$/;

/** Comments that optimisers write into their files. */
export function isPointComment(text: string): boolean {
  return /^\s*(\/\/|%)/.test(text);
}

/** An optimiser's table of trials has their parameters and times beside the objectives. */
export function trialDoubts({ fields }: Form): Note[] {
  const columns = fields.map(({ name }) => name).filter((name) => /^values?(_|$)/.test(name));
  if (columns.length === 0 || !fields.some(({ name }) => name.startsWith("params_"))) return [];
  const text = "these look like an optimiser's trials, whose parameters and times are no " +
    `objectives; their hypervolume needs --reference and ${flagsOf({ columns })}`;
  return [doubt("columns", text, { others: [{ columns }] })];
}

/** The objectives: those `chosen` by the options, or those among `fields`. */
export function pointAxes(
  form: Form,
  { chosen, fields }: { chosen?: Field[]; fields: Field[] },
  context: Context,
): Finding {
  const { reference, directions, maximize } = context.settings;
  const given = reference !== "auto" && reference!.length > 1 ? reference!.length : undefined;
  const dimensions = given ?? directions?.length;
  const notes: Note[] = [];
  const objectives = chosen ?? findObjectives(form, fields, dimensions, context, notes);
  checkDimensions(objectives.length);
  if (objectives.length === 0) throw new InputError(`no objectives found: ${form.listed}`);
  if (objectives.length !== (dimensions ?? objectives.length)) {
    const option = given ? "--reference" : "--directions";
    throw new InputError(
      `${option} has ${counted(dimensions!, "dimension")} and this ` +
        `point ${objectives.length}; give one value for each, or pick the fields with --columns`,
    );
  }
  const axes = objectives.map((low, axis): Axis => ({
    name: typeof low.path.at(-1) === "string" ? low.name : String(axis),
    kind: maximize || directions?.[axis] === "max" ? "maximised" : "minimised",
    low,
  }));
  return { axes, notes };
}

/** All fields but an index column; if those are too many, the one list, or those without text. */
function findObjectives(
  form: Form,
  fields: Field[],
  dimensions: number | undefined,
  context: Context,
  notes: Note[],
): Field[] {
  const present = fields.filter(({ name }) => !isIndexName(name));
  const lists = present.filter(isList);
  if (lists.length === 1) return form.spread(lists[0]);
  const listed = (fields: Field[]): string =>
    fields.slice(0, 8).map(({ name }) => quote(name)).join(", ");

  let objectives = present;
  const areTooMany = (): boolean => objectives.length > (dimensions ?? 1);
  // A field that a filter holds to a label is no objective.
  const labels = context.settings.conditions.filter((condition) => "texts" in condition)
    .filter(({ isNegated }) => dimensions !== undefined || !isNegated)
    .map(({ field }) => form.find(field));
  const texts = areTooMany() ? present.filter((field) => isText(field, context)) : [];
  objectives = present.filter((field) => !texts.includes(field));
  if (areTooMany()) objectives = objectives.filter((field) => !labels.includes(field));

  const unasked = texts.filter((field) => !labels.includes(field));
  const remedy = "else pick them with --columns";
  if (unasked.length > 0) {
    const text = `the objectives are ${listed(objectives)}, and ${listed(unasked)} is text`;
    notes.push(doubt("columns", `${text}; ${remedy}`));
  } else if (objectives.some(({ name }) => COUNTER.test(plainName(name)))) {
    notes.push(doubt("columns", `the objectives are ${listed(objectives)}; ${remedy}`));
  }
  return objectives;
}

/** By the first value that is not missing. */
function isText(field: Field, context: Context): boolean {
  const value = firstValue(field, context);
  if (isObject(value) || typeof value === "boolean" || timeIn(value)) return true;
  return typeof value === "string" && /[^\s\d.,/+-]/.test(value) && !looksNumeric(value);
}
