// What is done with the spans of a record. `spans.ts` states the layout of a step.
import { SPANS } from "./layout.ts";
import { addGeometry, addLists, addNumber, beginOutline, endOutline } from "./outline.ts";
import { enter, KEPT, LENGTH, SPAN, UNSURE } from "./spans.ts";
import { among, anyAmong, attribute, label } from "./texts.ts";
import { addDate, compare, coordinate, splitList } from "./values.ts";

/** The kinds of step, in the order of `STEPS` in `input/scan/steps.ts`. */
const COORDINATE: i32 = 0;
const DATE: i32 = 1;
const COMPARE: i32 = 2;
const LIST: i32 = 3;
const LABEL: i32 = 4;
const AMONG: i32 = 5;
const ANY_AMONG: i32 = 6;
const ATTRIBUTE: i32 = 7;
const BEGIN_OUTLINE: i32 = 8;
const NUMBER: i32 = 9;
const POINTS: i32 = 10;
const POSITIONS: i32 = 11;
const GEOMETRY: i32 = 12;
const END_OUTLINE: i32 = 13;

/** Runs the steps from `step` up to `last`. `labels` is the address of the row's labels. */
export function runSteps(step: i32, last: i32, box: i32, labels: i32): i32 {
  for (; step < last; step += load<i32>(step, LENGTH)) {
    const span = SPANS + 8 * load<i32>(step, SPAN);
    if (!enter(load<i32>(span), load<i32>(span, 4))) return UNSURE;
    const outcome = runStep(step, span, box, labels);
    if (outcome !== KEPT) return outcome;
  }
  return KEPT;
}

function runStep(step: i32, span: i32, box: i32, labels: i32): i32 {
  switch (load<i32>(step)) {
    case COORDINATE:
      return coordinate(step, box);
    case DATE:
      return addDate(step, box);
    case COMPARE:
      return compare(step);
    case LIST:
      return splitList(step);
    case LABEL:
      return label(step, span, labels);
    case AMONG:
      return among(step);
    case ANY_AMONG:
      return anyAmong(step);
    case ATTRIBUTE:
      return attribute(step, span);
    case BEGIN_OUTLINE:
      return beginOutline();
    case NUMBER:
      return addNumber(step);
    case POINTS:
      return addLists(false);
    case POSITIONS:
      return addLists(true);
    case GEOMETRY:
      return addGeometry(step);
    case END_OUTLINE:
      return endOutline(step, box);
  }
  return UNSURE;
}
