// Turns a scan plan into the steps that the kernel takes on the values of a record in text.

import {
  Admitted,
  DateOrder,
  EMPTY_SPAN,
  LOCAL_TIME_SHIFT,
  Outcome,
  Spelling,
  Step,
} from "../../../kernels/scan/opcodes.ts";
import { doubleWords } from "../../mapping/box_rules.ts";
import { coordinateRefs, labelRefs, type Mapping, usedLabels } from "../../mapping/mapping.ts";
import { hasOwnDate } from "../../mapping/slots.ts";
import { type FieldRef, isSameField } from "../../records/field.ts";
import { ATTRIBUTES_PATH } from "../../records/nesting.ts";
import { DAY_SPELLINGS, isSpelled, SPELLINGS_OF } from "../../values/times.ts";
import { asText, valueAt } from "../../values/values.ts";
import { isAreaKeyword, wktKeyword } from "../../values/wkt.ts";
import {
  type BoxPlan,
  mustBeEmpty,
  type PlannedCoordinate,
  type PlannedTest,
  type ScanPlan,
} from "../scan_plan.ts";
import { keyOf, Matcher, type TextExample } from "./matcher.ts";
import { textWords } from "./steps.ts";

export function matcherOf(plan: ScanPlan, example: TextExample): Matcher {
  const { tests, box } = plan;
  const matcher = new Matcher(example, plan);
  if (example.exception) matcher.guard(example.exception);
  for (const guard of plan.guards) matcher.guard(guard);

  // An attribute with the name of a column of GFF would take that column's place.
  for (
    const { attributeIfAny: attribute, name } of [
      ...tests.map(({ ref }) => ref),
      ...box ? labelRefs(box.mapping) : [],
    ]
  ) {
    if (attribute !== undefined) {
      matcher.guard(mustBeEmpty({ path: ATTRIBUTES_PATH, name, attribute }));
    }
  }
  for (const test of tests) addTest(matcher, test);

  if (box && canBeScanned(box.mapping)) addBox(matcher, box, tests.length > 0);
  else if (tests.length > 0) matcher.addStep(Step.giveUp, EMPTY_SPAN);
  else matcher.giveUp();
  return matcher;
}

function canBeScanned(mapping: Mapping): boolean {
  const isOuter = [...usedLabels(mapping), ...coordinateRefs(mapping)].some(({ isOuter }) =>
    isOuter
  );
  return !isOuter && !(mapping.outline && mapping.axes.length > 2);
}

function addTest(
  matcher: Matcher,
  { ref, condition, dateOrder, dropsIncomparable }: PlannedTest,
): void {
  if (ref.isOuter && matcher.example.isNested) matcher.giveUp();
  if ("texts" in condition) {
    const outcomes = [Outcome.kept, Outcome.dropped];
    return matcher.among(ref, condition.texts, condition.isNegated ? outcomes.reverse() : outcomes);
  }
  const { kind, orders, bound } = condition;
  matcher.addStep(Step.compare, matcher.spanOf(ref), [
    ...matcher.valueWords(SPELLINGS_OF[kind], dateOrder),
    orders,
    dropsIncomparable ? Outcome.dropped : Outcome.unsure,
    ...doubleWords(bound),
  ]);
}

/** The example's value, as the scanner sees one that is no list or object. */
function exampleText(matcher: Matcher, ref: FieldRef): string {
  const value = valueAt(matcher.example.record, ref);
  return value === null ? "null" : asText(value);
}

function addBox(matcher: Matcher, box: BoxPlan, isFiltered: boolean): void {
  const { mapping, constants, coordinates } = box;
  for (const guard of mapping.structure.guards) matcher.guard(guard);
  for (const ref of constants) {
    matcher.guard({ ...ref, texts: [exampleText(matcher, ref)], isAmong: true });
  }
  for (const [place, ref] of labelRefs(mapping).entries()) {
    if (ref.calendar) {
      addTimeLabel(matcher, ref, place);
      continue;
    }
    const isChromosome = mapping.chromosome !== undefined && isSameField(ref, mapping.chromosome);
    const isRequired = isChromosome || ref.attribute !== undefined;
    matcher.addStep(Step.label, matcher.spanOf(ref), [place, Number(isRequired)]);
  }
  if (mapping.outline) return addOutline(matcher, box);

  const keys = coordinateRefs(mapping).map(keyOf);
  // Under a filter, numbers wait for a step: those of a record that is left out need not be any.
  const mustWait = isFiltered || new Set(keys).size < keys.length ||
    coordinates.some(({ isOpen }) => isOpen);
  for (const coordinate of coordinates) {
    if (mustWait || !isPlainNumber(matcher, coordinate)) {
      addCoordinate(matcher, mapping, coordinate);
    } else matcher.roles.set(keyOf(coordinate.ref), coordinate.slot);
  }
}

/** Times of another kind than the example's get a matcher of their own. */
function addTimeLabel(matcher: Matcher, ref: FieldRef, place: number): void {
  const { dateOrder } = ref.calendar!;
  const isZoned = isSpelled(valueAt(matcher.example.record, ref), Spelling.zoned);
  matcher.addStep(Step.timeLabel, matcher.spanOf(ref), [
    ...matcher.valueWords(SPELLINGS_OF[isZoned ? "zoned" : "local"], dateOrder),
    place,
    0,
    ...doubleWords(isZoned ? 0 : LOCAL_TIME_SHIFT),
  ]);
}

/** Such a value is read where the pattern meets it, with no step. */
function isPlainNumber(
  matcher: Matcher,
  { ref, spellings, factor: [times, over] }: PlannedCoordinate,
): boolean {
  const isText = matcher.isJson && typeof valueAt(matcher.example.record, ref) !== "number";
  return spellings === Spelling.number && times === over && !isText && !matcher.isInText(ref) &&
    !matcher.roles.has(keyOf(ref));
}

function addCoordinate(matcher: Matcher, mapping: Mapping, coordinate: PlannedCoordinate): void {
  const { slot, ref, spellings, factor } = coordinate;
  const { rules, dateOrder } = mapping;
  const text = exampleText(matcher, ref);
  // The scanner knows infinities. Any other word for an open end is taken from the example.
  const hasOpenWord = coordinate.isOpen && !/^[+-]?inf/i.test(text);
  matcher.addStep(Step.coordinate, matcher.spanOf(ref), [
    ...matcher.valueWords(spellings, dateOrder),
    slot,
    Number(rules.open),
    ...doubleWords(...factor),
    ...hasOpenWord ? textWords(text) : [],
  ]);
  if (!ref.date) return;
  matcher.addStep(Step.date, matcher.spanOf(ref.date), [
    ...matcher.valueWords(DAY_SPELLINGS, dateOrder),
    slot,
    ...hasOpenWord && hasOwnDate(mapping, slot) ? textWords(exampleText(matcher, ref.date)) : [],
  ]);
}

function addOutline(
  matcher: Matcher,
  { mapping: { outline, order }, admitsAnyOutline }: BoxPlan,
): void {
  const { kind, sources } = outline!;
  const keyword = kind === "geometry" ? wktKeyword(exampleText(matcher, sources[0])) : undefined;
  const words = {
    numbers: matcher.valueWords(Spelling.number, DateOrder.unknown),
    points: [],
    positions: [],
    geometry: keyword && !/^box/i.test(keyword) ? textWords(keyword) : [],
  }[kind];

  matcher.addStep(Step.beginOutline, EMPTY_SPAN);
  for (const source of sources) {
    if (source.path.length === 0 || (kind === "numbers" && sources.length % 2 !== 0)) {
      matcher.giveUp();
    }
    const span = kind === "numbers" ? matcher.spanOf(source) : matcher.nestedSpanOf(source);
    matcher.addStep(Step[kind], span, words);
  }
  const isOpen = outline!.isOpen || (kind === "geometry" && !isAreaKeyword(keyword ?? ""));
  const admitted = isOpen ? Admitted.none : Admitted.rectangles;
  const slots = [0, 1].map((place) => order.indexOf(place));
  matcher.addStep(Step.endOutline, EMPTY_SPAN, [
    ...slots,
    admitsAnyOutline ? Admitted.all : admitted,
  ]);
}
