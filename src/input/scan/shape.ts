// A plan as words for the scanner. The files of `kernels/scan` state the layout of each part.
import { labelNumber } from "../meaning/conditions.ts";
import type { Opened } from "../meaning/form.ts";
import type { Mark } from "../meaning/numbers.ts";
import type { Plan, Ref } from "../meaning/plan.ts";
import { VALUE_KINDS, type ValueKind } from "../meaning/times.ts";
import { asText, valueAt } from "../meaning/values.ts";
import type { Test } from "../records/filter.ts";
import type { Planned } from "../records/plans.ts";
import { isLayered, type RecordReader } from "../records/record_reader.ts";
import { doubleWords, rulesWords } from "./box_rules.ts";

/** The role of a value that the scanner steps over. */
export const IGNORED = -1;

const Step = { coordinate: 0, label: 1, among: 2, compare: 3, attribute: 4, giveUp: 5 } as const;
const Outcome = { kept: 0, dropped: 1, unsure: 2 } as const;
/** The span of a field that the record lacks. */
const EMPTY_SPAN = 0;
/** In the place of a decimal mark: JSON's own numbers. */
export const JSON_GRAMMAR = 0;

/** What a syntax must tell about the record that a shape is learnt from. */
export interface Lesson {
  record: unknown;
  /** The decimal mark of numbers without quotes, given the file's. */
  bareMark(mark: string): number;
  /** Whether objects around the record may supply the fields that it lacks. */
  isNested?: boolean;
  /** A value that only the parser may read, such as that of a repeated header. */
  exception?: { ref: Ref; text: string };
}

/** What to do with the values of one form of record. A syntax adds the pattern that finds them. */
export class Shape {
  /** By the key of its path, the role of each value that is not ignored. */
  readonly roles: Map<string, number> = new Map();
  /** Values that must stay missing, and values that must keep their structure. */
  readonly absent: Ref[] = [];
  readonly opened: Opened[] = [];
  readonly steps: number[] = [];
  rules: number[] = [];
  readonly mark: string;
  /** False if the scanner cannot tell anything about such a record. */
  isUsable = true;
  readonly #lesson: Lesson;
  #spans = EMPTY_SPAN;

  /** The shape of the record that `reader` has just read. */
  constructor(reader: RecordReader, lesson: Lesson) {
    const { selection, planned, plans } = reader;
    this.#lesson = lesson;
    const mark: Mark = planned?.plan.mark ?? plans.mark;
    this.mark = mark ?? ".";
    const { exception } = lesson;
    if (exception) this.#pin(exception.ref, [exception.text], false);
    for (const { form } of [selection, planned].filter((part) => part !== undefined)) {
      this.opened.push(...form.opened);
      for (const pin of form.pinned) this.#pin(pin, pin.texts, pin.isAmong);
    }
    if (selection) this.#addTests(plans.filter!.tests, selection.refs);
    const canBeScanned = planned && !planned.plan.locate && !planned.plan.split &&
      !labelsOf(planned.plan).some(({ isOuter }) => isOuter);
    if (canBeScanned) this.#addBox(reader, planned);
    else this.#addStep(Step.giveUp, EMPTY_SPAN);
    this.isUsable &&= canBeScanned || selection !== undefined;
  }

  #addTests(tests: Test[], refs: Ref[]): void {
    // Only the parser can tell that a field has turned up at last.
    for (const [i, { isSeen }] of tests.entries()) if (!isSeen) this.#pin(refs[i], [""], true);
    for (const [i, { condition, isLenient }] of tests.entries()) {
      if (refs[i].isOuter && this.#lesson.isNested) this.isUsable = false;
      const span = this.#spanOf(refs[i]);
      if ("texts" in condition) {
        const outcomes = [Outcome.kept, Outcome.dropped];
        this.#among(span, condition.texts, condition.isNegated ? outcomes.reverse() : outcomes);
        continue;
      }
      const { kind, orders, bound } = condition;
      const ifNoValue = isLenient ? Outcome.dropped : Outcome.unsure;
      this.#addStep(Step.compare, span, [
        ...this.#valueWords(kind),
        orders,
        ifNoValue,
        ...doubleWords(bound),
      ]);
    }
  }

  #addBox({ input, selection }: RecordReader, { plan, recipe }: Planned): void {
    const { record } = this.#lesson;
    for (const { ref, note } of plan.watches) {
      if (input.endedWatches.has(note)) continue;
      const value = valueAt(record, ref);
      this.#pin(ref, value === null ? ["null"] : [asText(value)], true);
    }
    for (const [place, ref] of labelsOf(plan).entries()) {
      const needsText = ref.attribute !== undefined ||
        String(ref.path) === String(plan.chromosome?.path);
      this.#addStep(Step.label, this.#spanOf(ref), [place, +needsText]);
    }
    const { slots, kinds, rules } = recipe!;
    const keys = slots.filter((ref) => ref !== undefined).map(keyOf);
    const hasRepeats = new Set(keys).size < keys.length;
    const isJson = this.#lesson.bareMark(this.mark) === JSON_GRAMMAR;
    for (const [slot, ref] of slots.entries()) {
      if (!ref) continue;
      const isPlain = kinds[slot] === "number" &&
        (!isJson || typeof valueAt(record, ref) === "number");
      const isShared = this.roles.has(keyOf(ref)) || hasRepeats;
      // Under a filter, numbers wait: those of a record that is left out need not be any.
      if (isPlain && !isShared && !selection) this.roles.set(keyOf(ref), slot);
      else {this.#addStep(Step.coordinate, this.#spanOf(ref), [
          ...this.#valueWords(kinds[slot]),
          slot,
        ]);}
    }
    this.rules = rulesWords(rules);
  }

  /** The role of a value that must not be a list or an object. */
  plainRole(ref: Pick<Ref, "path">): number {
    const role = this.roles.get(keyOf(ref)) ?? IGNORED - ++this.#spans;
    this.roles.set(keyOf(ref), role);
    return role;
  }

  #spanOf(ref: Ref): number {
    if (ref.isOuter) return EMPTY_SPAN;
    if (valueAt(this.#lesson.record, ref) === undefined) {
      this.absent.push(ref);
      return EMPTY_SPAN;
    }
    const span = IGNORED - this.plainRole(ref);
    if (ref.attribute === undefined) return span;
    this.#spans++;
    this.#addStep(Step.attribute, span, [this.#spans, ...textWords(ref.attribute)]);
    return this.#spans;
  }

  /** Leaves a record to the parser unless its value is among `texts`, or is not. */
  #pin(ref: Ref, texts: string[], isAmong: boolean): void {
    const outcomes = [Outcome.kept, Outcome.unsure];
    this.#among(this.#spanOf(ref), texts, isAmong ? outcomes : outcomes.reverse());
  }

  #among(span: number, texts: string[], outcomes: number[]): void {
    const areAscii = texts.every((text) => /^[ -~]*$/.test(text));
    const values = texts.flatMap((text) => [...doubleWords(labelNumber(text)), ...textWords(text)]);
    this.#addStep(Step.among, span, [...outcomes, +areAscii, ...values]);
  }

  #valueWords(kind: ValueKind): number[] {
    return [VALUE_KINDS.indexOf(kind), this.#lesson.bareMark(this.mark), this.mark.charCodeAt(0)];
  }

  #addStep(kind: number, span: number, words: number[] = []): void {
    this.steps.push(kind, 4 * (3 + words.length), span);
    for (const word of words) this.steps.push(word);
  }
}

/** In the order of a scanned row: the groups', the chromosome, and the record's own. */
function labelsOf(plan: Plan): Ref[] {
  const others = [isLayered(plan) ? plan.chromosome : undefined, plan.label];
  return [...plan.groups, ...others.filter((ref) => ref !== undefined)];
}

export function keyOf({ path }: Pick<Ref, "path">): string {
  return JSON.stringify(path);
}

/** The length, and then the bytes in words of four. */
export function bytesWords(bytes: Uint8Array): number[] {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  return [bytes.length, ...words];
}

function textWords(text: string): number[] {
  return bytesWords(new TextEncoder().encode(text));
}
