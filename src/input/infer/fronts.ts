// Points that each span a box to a reference: the hypervolume of a Pareto front.
import { counted, InputError, quote, shortList } from "../../base/errors.ts";
import { checkDimensions } from "../../base/limits.ts";
import type { Axis } from "../mapping/mapping.ts";
import { type Field, isList, withoutIndex } from "../records/field.ts";
import type { RecordView } from "../records/record_view.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { InputOptions, ReadSettings } from "../settings/options.ts";
import { looksNumeric } from "../values/numbers.ts";
import { timeIn } from "../values/times.ts";
import { isObject } from "../values/values.ts";
import { plainName } from "../values/words.ts";
import type { Draft } from "./draft.ts";
import { type Evidence, firstValue } from "./evidence.ts";

const COUNTER = /^(id|index|run|number|no|trial|seed|gen|generation|iter|iteration|step|set|rank)$/;

/** An optimiser's table of trials has their parameters and times beside the objectives. */
export function trialDoubts({ fields }: RecordView, { settings }: Evidence): Partial<Draft> {
  const columns = trialObjectives(fields);
  if (columns.length === 0) return {};
  const other: InputOptions = settings.reference ? { columns } : { columns, reference: "auto" };
  const text = "these look like an optimiser's trials, whose parameters and times are no " +
    "objectives of a hypervolume";
  return { notes: [doubt("columns", text, { others: [other] })] };
}

/** Under `--reference`, the objectives among a record's fields. */
export function guessedObjectives(
  view: RecordView,
  evidence: Evidence,
  fields: Field[],
): Draft | undefined {
  if (!evidence.settings.reference) return undefined;
  const notes: Note[] = [];
  const objectives = findObjectives(
    view,
    fields,
    statedDimensions(evidence.settings),
    evidence,
    notes,
  );
  return { ...pointAxes(view, objectives, evidence), notes, isGuessed: true };
}

function statedDimensions({ reference, directions }: ReadSettings): number | undefined {
  return reference !== "auto" && reference!.length > 1 ? reference!.length : directions?.length;
}

export function pointAxes(view: RecordView, objectives: Field[], { settings }: Evidence): Draft {
  const { directions, maximize } = settings;
  const dimensions = statedDimensions(settings);
  checkDimensions(objectives.length);
  if (objectives.length === 0) throw new InputError(`no objectives found: ${view.listed}`);
  if (objectives.length !== (dimensions ?? objectives.length)) {
    const option = directions?.length === dimensions ? "--directions" : "--reference";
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
  return { axes };
}

/** All fields but an index column; if those are too many, the one list, or those without text. */
function findObjectives(
  view: RecordView,
  fields: Field[],
  dimensions: number | undefined,
  evidence: Evidence,
  notes: Note[],
): Field[] {
  const present = withoutIndex(fields);
  // `trialDoubts` names the objectives of such a table, which no other note may contradict.
  if (trialObjectives(fields).length > 0) notes = [];
  const lists = present.filter(isList);
  if (lists.length === 1) {
    notes.push(...numbersBesideList(lists[0], present, evidence));
    return view.spread(lists[0]);
  }
  const listed = (fields: Field[]): string =>
    fields.slice(0, 8).map(({ name }) => quote(name)).join(", ");

  let objectives = present;
  const areTooMany = (): boolean => objectives.length > (dimensions ?? 1);
  // A field that a filter holds to a label is no objective.
  const labels = evidence.settings.conditions.filter((condition) => "texts" in condition)
    .filter(({ isNegated }) => dimensions !== undefined || !isNegated)
    .map(({ field }) => view.find(field));
  const texts = areTooMany() ? present.filter((field) => isText(field, evidence)) : [];
  objectives = present.filter((field) => !texts.includes(field));
  if (areTooMany()) objectives = objectives.filter((field) => !labels.includes(field));

  const unasked = texts.filter((field) => !labels.includes(field));
  if (unasked.length > 0) {
    const text = `the objectives are ${listed(objectives)}, and ${listed(unasked)} is text`;
    notes.push(doubt("columns", text));
  } else if (objectives.some(({ name }) => COUNTER.test(plainName(name)))) {
    notes.push(doubt("columns", `the objectives are ${listed(objectives)}, with a counter`));
  } else {
    notes.push(...familyDoubts(objectives));
  }
  return objectives;
}

/** By the first value that is not missing. */
function isText(field: Field, evidence: Evidence): boolean {
  const value = firstValue(field, evidence);
  if (isObject(value) || typeof value === "boolean" || timeIn(value)) return true;
  return typeof value === "string" && /[^\s\d.,/+-]/.test(value) && !looksNumeric(value);
}

/** The names of the objectives in a table of trials; none in any other. */
export function trialObjectives(fields: Field[]): string[] {
  const names = fields.map(({ name }) => name);
  return names.some((name) => name.startsWith("params_"))
    ? names.filter((name) => /^values?(_|$)/.test(name))
    : [];
}

const OBJECTIVES_NAME = /objective|^(objs?|values?|fitness|costs?|scores?|point|f|y)$/;

function numbersBesideList(
  list: Field,
  fields: Field[],
  evidence: Evidence,
): Note[] {
  const numbers = fields.filter((field) =>
    field.isNamed && !isList(field) && !COUNTER.test(plainName(field.name)) &&
    !isText(field, evidence)
  );
  if (numbers.length < 2 || OBJECTIVES_NAME.test(plainName(list.name))) return [];
  const text = `the objectives are the list ${quote(list.name)}, not the numbers beside it`;
  return [doubt("columns", text)];
}

/** Numbered fields under two names, as x0, x1 beside f1, f2, are variables beside objectives. */
function familyDoubts(objectives: Field[]): Note[] {
  const stemOf = ({ name }: Field): string | undefined => /^(\D+)\d+$/.exec(plainName(name))?.[1];
  const stems = [...new Set(objectives.map(stemOf))];
  const families = stems.map((stem) => objectives.filter((field) => stemOf(field) === stem));
  const isNumbered = (family: Field[], i: number): boolean =>
    stems[i] !== undefined && family.length > 1;
  if (families.length < 2 || !families.some(isNumbered)) return [];
  const names = shortList(families.map(([{ name }]) => quote(name)), 4);
  const text = `fields like ${names} are all taken for objectives, though some may be variables`;
  return [doubt("columns", text)];
}
