// From a record that the parser has read to a way of reading its like straight from the columns.
import type { Ref } from "../../meaning/plan.ts";
import type { ValueKind } from "../../meaning/times.ts";
import { asText, valueAt } from "../../meaning/values.ts";
import type { Found } from "../../nested/walk.ts";
import type { Recipe } from "../../records/recipe.ts";
import { labelOf } from "../../records/record.ts";
import { isLayered, keyFields, type RecordReader } from "../../records/record_reader.ts";
import type { Label, Labels } from "../../state/groups.ts";
import type { Rows } from "../rows.ts";
import type { Leaf } from "../schema.ts";
import { type Check, filtered, pinned } from "./checks.ts";
import { coordinateFiller, type Filler, geometryFiller } from "./fillers.ts";
import { Memo } from "./memo.ts";
import { Sources, TOO_ODD, type Track } from "./sources.ts";

export interface RowShape {
  /** The lists that a record lies in. */
  repetition: number;
  tracks: Track[];
  leaves: Leaf[];
  checks: Check[];
  /** Left out if the lesson was filtered out. Then a record that is kept is for the parser. */
  recipe?: Recipe;
  fillers: Filler[];
  /** Each gives the number of a record's label. */
  groups: Memo[];
  layer?: Memo;
  label?: Memo;
}

/** The shape of the record that `reader` has just read; nothing if only the parser can read it. */
export function rowShapeOf(
  reader: RecordReader,
  rows: Rows,
  lesson: Found<unknown>,
): RowShape | undefined {
  try {
    const sources = new Sources(rows, lesson);
    const checks = filterChecks(reader, sources);
    const box = reader.planned
      ? boxParts(reader, sources, lesson, checks)
      : { fillers: [], groups: [] };
    for (const part of [reader.selection, reader.planned]) {
      for (const { path } of part?.form.opened ?? []) sources.keepStructure(path);
    }
    const { tracks, recordNode: { repetition } } = sources;
    const leaves = [...new Set(tracks.map(({ column }) => column.leaf))];
    return { repetition, tracks, leaves, checks, ...box };
  } catch (thrown) {
    if (thrown === TOO_ODD) return undefined;
    throw thrown;
  }
}

function filterChecks({ selection, plans }: RecordReader, sources: Sources): Check[] {
  if (!selection) return [];
  const { form, refs, conditions, dateOrder } = selection;
  const pins = form.pinned.map((pin) => pinned(sources.of(pin), pin.texts, pin.isAmong));
  return pins.concat(refs.map((ref, i) => {
    const { isLenient } = plans.filter!.tests[i];
    return filtered(sources.of(ref), ref, conditions[i], {
      mark: plans.mark,
      dateOrder,
      isLenient,
    });
  }));
}

/** Adds to `checks` what a record that is kept must pass. */
function boxParts(
  reader: RecordReader,
  sources: Sources,
  lesson: Found<unknown>,
  checks: Check[],
): Pick<RowShape, "recipe" | "fillers" | "groups" | "layer" | "label"> {
  const { input, planned } = reader;
  const { form, plan, recipe } = planned!;
  const { watches, chromosomes, labels, space } = input;
  const { chromosome, outline } = plan;
  if (plan.split) throw TOO_ODD;
  for (const pin of form.pinned) checks.push(pinned(sources.of(pin), pin.texts, pin.isAmong));
  for (const { ref } of plan.watches.filter(({ note }) => !watches.hasEnded(note))) {
    checks.push(pinned(sources.of(ref), [asText(valueAt(lesson.outline, ref))], true));
  }
  if (chromosome) checks.push(pinned(sources.of(chromosome), [""], false));

  const kindAt = (slot: number): ValueKind => space.first.kinds[slot % plan.axes.length];
  const fillers = outline
    ? [geometryFiller(sources, recipe!, watches.hasEnded(outline.note))]
    : recipe!.slots.flatMap((ref, slot) =>
      ref ? coordinateFiller(sources, recipe!, slot, kindAt(slot)) : []
    );
  const numbering = (ref: Ref, all: Labels): Memo =>
    new Memo(sources.of(ref), (value) => all.numberOf(labelOf(value, ref) as Label));
  return {
    recipe,
    fillers,
    groups: keyFields(plan).map((ref, field) => numbering(ref, reader.labelsOf(field))),
    layer: isLayered(plan)
      ? new Memo(sources.of(chromosome!), (value) => chromosomes.numberOf(asText(value)))
      : undefined,
    label: plan.label && numbering(plan.label, labels),
  };
}
