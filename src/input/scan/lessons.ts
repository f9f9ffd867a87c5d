// From a record that the parser has just read to the shape with which the scanner reads its like.
import { DAY_SPELLINGS } from "../meaning/clocks.ts";
import { coordinateRefs, isSameField, type Outline, type Plan, type Ref } from "../meaning/plan.ts";
import { DateOrder, Spelling, SPELLINGS_OF, type ValueKind } from "../meaning/times.ts";
import { asText, valueAt } from "../meaning/values.ts";
import { isAreaKeyword, wktKeyword } from "../meaning/wkt.ts";
import { hasOwnDate } from "../records/coordinates.ts";
import type { Selection, Test } from "../records/filter.ts";
import { factorAt, type Recipe, spellingsAt } from "../records/recipe.ts";
import { ATTRIBUTES_PATH } from "../records/record.ts";
import { isLayered, keyFields, type RecordReader } from "../records/record_reader.ts";
import { doubleWords } from "./box_rules.ts";
import { keyOf, type Lesson, Shape } from "./shape.ts";
import { EMPTY_SPAN, Outcome, textWords } from "./steps.ts";

/** Which outlines the kernel takes without the parser, besides those whose box is flat. */
const Admitted = { none: 0, rectangles: 1, all: 2 } as const;

export function shapeOf(reader: RecordReader, lesson: Lesson): Shape {
  const { selection, planned, plans } = reader;
  const shape = new Shape(lesson, planned?.plan.mark ?? plans.mark ?? ".");
  const { exception } = lesson;
  if (exception) shape.pin(exception.ref, [exception.text], false);
  for (const { form } of [selection, planned].filter((part) => part !== undefined)) {
    shape.opened.push(...form.opened);
    for (const pin of form.pinned) shape.pin(pin, pin.texts, pin.isAmong);
  }
  const labels = planned ? labelsOf(planned.plan) : [];
  for (const { attributeIfAny: attribute, name } of [...selection?.refs ?? [], ...labels]) {
    if (attribute !== undefined) shape.pin({ path: ATTRIBUTES_PATH, name, attribute }, [""], true);
  }
  if (selection) addTests(shape, plans.filter!.tests, selection);
  if (planned && canBeScanned(planned.plan)) addBox(shape, reader, planned.recipe!);
  else if (selection) shape.addStep("giveUp", EMPTY_SPAN);
  else shape.giveUp();
  return shape;
}

function canBeScanned(plan: Plan): boolean {
  const isOuter = [...labelsOf(plan), ...coordinateRefs(plan)].some(({ isOuter }) => isOuter);
  return !plan.split && !isOuter && !(plan.outline && plan.axes.length > 2);
}

/** In the order of a scanned row: the keys, the chromosome, and the record's own. */
function labelsOf(plan: Plan): Ref[] {
  const others = [isLayered(plan) ? plan.chromosome : undefined, plan.label];
  return [...keyFields(plan), ...others.filter((ref) => ref !== undefined)];
}

function addTests(shape: Shape, tests: Test[], { refs, dateOrder }: Selection): void {
  // Only the parser can tell that a field has turned up at last.
  for (const [i, { isSeen }] of tests.entries()) if (!isSeen) shape.pin(refs[i], [""], true);
  for (const [i, { condition, isLenient }] of tests.entries()) {
    if (refs[i].isOuter && shape.lesson.isNested) shape.giveUp();
    if ("texts" in condition) {
      const outcomes = [Outcome.kept, Outcome.dropped];
      shape.among(refs[i], condition.texts, condition.isNegated ? outcomes.reverse() : outcomes);
      continue;
    }
    const { kind, orders, bound } = condition;
    shape.addStep("compare", shape.spanOf(refs[i]), [
      ...shape.valueWords(SPELLINGS_OF[kind], dateOrder),
      orders,
      isLenient ? Outcome.dropped : Outcome.unsure,
      ...doubleWords(bound),
    ]);
  }
}

/** As the scanner sees a value that is no list or object. */
function textAt(shape: Shape, ref: Ref): string {
  const value = valueAt(shape.lesson.record, ref);
  return value === null ? "null" : asText(value);
}

function addBox(shape: Shape, { input, selection }: RecordReader, recipe: Recipe): void {
  const { plan } = recipe;
  for (const { ref, note } of plan.watches) {
    if (!input.watches.hasEnded(note)) shape.pin(ref, [textAt(shape, ref)], true);
  }
  for (const [place, ref] of labelsOf(plan).entries()) {
    const isChromosome = plan.chromosome !== undefined && isSameField(ref, plan.chromosome);
    shape.addStep("label", shape.spanOf(ref), [
      place,
      +(isChromosome || ref.attribute !== undefined),
    ]);
  }
  if (plan.outline) {
    return addOutline(shape, plan.outline, recipe, input.watches.hasEnded(plan.outline.note));
  }
  const keys = coordinateRefs(plan).map(keyOf);
  // Under a filter, numbers wait: those of a record that is left out need not be any.
  const mustWait = selection !== undefined || new Set(keys).size < keys.length ||
    recipe.kinds.includes(undefined);
  for (const [slot, ref] of recipe.slots.entries()) {
    if (!ref) continue;
    if (!mustWait && isPlainNumber(shape, recipe, slot)) shape.roles.set(keyOf(ref), slot);
    else addCoordinate(shape, recipe, slot, input.space.first.kinds[slot % recipe.axes.length]);
  }
}

/** Such a value is read where the pattern meets it, with no step. */
function isPlainNumber(shape: Shape, recipe: Recipe, slot: number): boolean {
  const ref = recipe.slots[slot]!;
  const [times, over] = factorAt(recipe, slot);
  const isText = shape.isJson && typeof valueAt(shape.lesson.record, ref) !== "number";
  return recipe.kinds[slot] === "number" && times === over && !isText && !shape.isInText(ref) &&
    !shape.roles.has(keyOf(ref));
}

function addCoordinate(shape: Shape, recipe: Recipe, slot: number, kind: ValueKind): void {
  const { slots, kinds, rules, plan: { dateOrder } } = recipe;
  const ref = slots[slot]!;
  const text = textAt(shape, ref);
  const isOpen = kinds[slot] === undefined && !/^[+-]?inf/i.test(text);
  shape.addStep("coordinate", shape.spanOf(ref), [
    ...shape.valueWords(spellingsAt(recipe, slot, kind), dateOrder),
    slot,
    Number(rules.open),
    ...doubleWords(...factorAt(recipe, slot)),
    ...isOpen ? textWords(text) : [],
  ]);
  if (!ref.date) return;
  shape.addStep("date", shape.spanOf(ref.date), [
    ...shape.valueWords(DAY_SPELLINGS, dateOrder),
    slot,
    ...isOpen && hasOwnDate(recipe, slot) ? textWords(textAt(shape, ref.date)) : [],
  ]);
}

function addOutline(shape: Shape, outline: Outline, { order }: Recipe, isNoted: boolean): void {
  const { kind, sources } = outline;
  const keyword = kind === "geometry" ? wktKeyword(textAt(shape, sources[0])) : undefined;
  const words = {
    numbers: shape.valueWords(Spelling.number, DateOrder.unknown),
    points: [],
    positions: [],
    geometry: keyword && !/^box/i.test(keyword) ? textWords(keyword) : [],
  }[kind];
  shape.addStep("beginOutline", EMPTY_SPAN);
  for (const source of sources) {
    if (source.path.length === 0 || (kind === "numbers" && sources.length % 2 !== 0)) {
      shape.giveUp();
    }
    shape.addStep(
      kind,
      kind === "numbers" ? shape.spanOf(source) : shape.nestedSpanOf(source),
      words,
    );
  }
  const isOpen = outline.isOpen || (kind === "geometry" && !isAreaKeyword(keyword ?? ""));
  const admitted = isOpen ? Admitted.none : Admitted.rectangles;
  const slots = [0, 1].map((place) => order.indexOf(place));
  shape.addStep("endOutline", EMPTY_SPAN, [...slots, isNoted ? Admitted.all : admitted]);
}
