// What is done with the spans of a record. `spans.ts` states the layout of a step.
import { SPANS } from "./layout.ts";
import { Outcome, Step } from "./opcodes.ts";
import { addGeometry, addLists, addNumber, beginOutline, endOutline } from "./outline.ts";
import { enter, LENGTH, SPAN } from "./spans.ts";
import { among, anyAmong, attribute, label } from "./texts.ts";
import { addDate, compare, coordinate, splitList, timeLabel } from "./values.ts";

/** Runs the steps from `step` up to `last`. `labels` is the address of the row's labels. */
export function runSteps(step: i32, last: i32, box: i32, labels: i32): i32 {
  for (; step < last; step += load<i32>(step, LENGTH)) {
    const span = SPANS + 8 * load<i32>(step, SPAN);
    if (!enter(load<i32>(span), load<i32>(span, 4))) return Outcome.unsure;
    const outcome = runStep(step, span, box, labels);
    if (outcome !== Outcome.kept) return outcome;
  }
  return Outcome.kept;
}

function runStep(step: i32, span: i32, box: i32, labels: i32): i32 {
  switch (load<i32>(step)) {
    case Step.coordinate:
      return coordinate(step, box);
    case Step.date:
      return addDate(step, box);
    case Step.compare:
      return compare(step);
    case Step.list:
      return splitList(step);
    case Step.label:
      return label(step, span, labels);
    case Step.timeLabel:
      return timeLabel(step, labels);
    case Step.among:
      return among(step);
    case Step.anyAmong:
      return anyAmong(step);
    case Step.attribute:
      return attribute(step, span);
    case Step.beginOutline:
      return beginOutline();
    case Step.numbers:
      return addNumber(step);
    case Step.points:
      return addLists(false);
    case Step.positions:
      return addLists(true);
    case Step.geometry:
      return addGeometry(step);
    case Step.endOutline:
      return endOutline(step, box);
  }
  return Outcome.unsure;
}
