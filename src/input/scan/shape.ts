// Where the scanner finds the values of one form of record, and the steps that it takes on them.
import type { Opened } from "../meaning/form.ts";
import type { Ref } from "../meaning/plan.ts";
import { isVector, unfolded, valueAt } from "../meaning/values.ts";
import { amongWords, EMPTY_SPAN, Outcome, type StepKind, stepWords, textWords } from "./steps.ts";

/** The role of a value that the scanner steps over. */
export const IGNORED = -1;
/** A span's role is less by this much if its value may be a list or an object. */
export const NESTED = 1 << 16;
/** In the place of a decimal mark: JSON's own numbers. */
export const JSON_GRAMMAR = 0;
/** As many as the kernel has room for. */
const MOST_SPANS = 6000;
/** A filter looks at so many values of one attribute; a record with more goes to the parser. */
const MOST_VALUES = 32;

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
  readonly lesson: Lesson;
  readonly mark: string;
  #spans = EMPTY_SPAN;
  /** By the key of a text that holds a list, the span of its first element. */
  readonly #lists = new Map<string, number>();
  #isUsable = true;

  constructor(lesson: Lesson, mark: string) {
    this.lesson = lesson;
    this.mark = mark;
  }

  /** False if the scanner cannot tell anything about such a record. */
  get isUsable(): boolean {
    return this.#isUsable && this.#spans < MOST_SPANS;
  }

  get isJson(): boolean {
    return this.lesson.bareMark(this.mark) === JSON_GRAMMAR;
  }

  giveUp(): void {
    this.#isUsable = false;
  }

  addStep(kind: StepKind, span: number, words?: number[]): void {
    for (const word of stepWords(kind, span, words)) this.steps.push(word);
  }

  /** The first arguments of a step that reads a number or a time. */
  valueWords(spellings: number, dateOrder: number): number[] {
    return [spellings, dateOrder, this.lesson.bareMark(this.mark), this.mark.charCodeAt(0)];
  }

  /** Whether the value stands inside a text, such as "[0, 1.5]". */
  isInText({ path }: Pick<Ref, "path">): boolean {
    const parent = valueAt(this.lesson.record, { path: path.slice(0, -1) });
    return path.length > 1 && typeof parent === "string";
  }

  /** The role of a value that must not be a list or an object. */
  plainRole(ref: Pick<Ref, "path">): number {
    const role = this.roles.get(keyOf(ref)) ?? IGNORED - ++this.#spans;
    this.roles.set(keyOf(ref), role);
    return role;
  }

  /** The span of a value that may be anything. */
  nestedSpanOf(ref: Ref): number {
    const span = this.spanOf(ref);
    if (span !== EMPTY_SPAN && this.isJson && !this.isInText(ref)) {
      this.roles.set(keyOf(ref), IGNORED - span - NESTED);
    }
    return span;
  }

  /** An attribute may have up to `mostValues`, whose spans follow the first. */
  spanOf(ref: Ref, mostValues: number = 1): number {
    if (ref.isOuter) return EMPTY_SPAN;
    if (this.isInText(ref)) return this.#elementSpan(ref);
    if (valueAt(this.lesson.record, ref) === undefined) {
      this.absent.push(ref);
      return EMPTY_SPAN;
    }
    const span = (IGNORED - this.plainRole(ref)) % NESTED;
    if (ref.attribute === undefined) return span;
    const first = this.#newSpans(mostValues);
    this.addStep("attribute", span, [first, mostValues, ...textWords(ref.attribute)]);
    return first;
  }

  #elementSpan({ path, name }: Ref): number {
    const text = { path: path.slice(0, -1), name };
    const list = unfolded(valueAt(this.lesson.record, text));
    const isFlat = isVector(list) && Array.from(list).every((x) => typeof x === "string");
    if (!isFlat || !(Number(path.at(-1)) < list.length)) {
      this.giveUp();
      return EMPTY_SPAN;
    }
    if (!this.#lists.has(keyOf(text))) {
      const span = this.spanOf(text);
      this.#lists.set(keyOf(text), this.#newSpans(list.length));
      this.addStep("list", span, [this.#lists.get(keyOf(text))!, list.length]);
    }
    return this.#lists.get(keyOf(text))! + Number(path.at(-1));
  }

  #newSpans(count: number): number {
    this.#spans += count;
    return this.#spans - count + 1;
  }

  /** The outcomes for a value that is among `texts`, and for one that is not. */
  among(ref: Ref, texts: string[], [ifMatched, ifUnmatched]: number[]): void {
    const span = this.spanOf(ref, MOST_VALUES);
    const kind = ref.attribute !== undefined && span !== EMPTY_SPAN ? "anyAmong" : "among";
    this.addStep(kind, span, amongWords(texts, ifMatched, ifUnmatched));
  }

  /** Leaves a record to the parser unless its value is among `texts`, or is not. */
  pin(ref: Ref, texts: string[], isAmong: boolean): void {
    const outcomes = [Outcome.kept, Outcome.unsure];
    this.among(ref, texts, isAmong ? outcomes : outcomes.reverse());
  }
}

export function keyOf({ path }: Pick<Ref, "path">): string {
  return JSON.stringify(path);
}
