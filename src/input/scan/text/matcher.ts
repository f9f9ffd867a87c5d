// Where the scanner finds the values of one structure of record, and the steps that it takes on
// them.
import {
  EMPTY_SPAN,
  IGNORED,
  JSON_GRAMMAR,
  NESTED,
  Outcome,
  Step,
} from "../../../kernels/scan/opcodes.ts";
import type { FieldRef } from "../../records/field.ts";
import type { Guard, StructureNode } from "../../records/structure.ts";
import { isVector, unfolded, valueAt } from "../../values/values.ts";
import type { ScanPlan } from "../scan_plan.ts";
import { amongWords, stepWords, textWords } from "./steps.ts";

/** As many as the kernel can hold. */
const MAX_SPANS = 6000;
/** A filter looks at so many values of one attribute; a record with more goes to the parser. */
const MAX_VALUES = 32;

/** A parsed record, which shows where all records of its structure have their values. */
export interface TextExample {
  record: unknown;
  /** The decimal mark of numbers without quotes, given the file's. */
  bareMark(mark: string): number;
  /** Whether objects around the record may supply the fields that it lacks. */
  isNested?: boolean;
  /** A value that only the parser may read, such as that of a repeated header. */
  exception?: Guard;
}

/**
 * What to do with the values of one structure of record. A syntax adds the pattern that finds them.
 */
export class Matcher {
  /** By the key of its path, the role of each value that is not ignored. */
  readonly roles: Map<string, number> = new Map();
  /** Values that must stay missing, and values that must keep their structure. */
  readonly absent: FieldRef[] = [];
  readonly nodes: StructureNode[];
  readonly steps: number[] = [];
  readonly example: TextExample;
  readonly mark: string;
  #spans = EMPTY_SPAN;
  /** By the key of a text that holds a list, the span of its first element. */
  readonly #lists = new Map<string, number>();
  #isUsable = true;

  constructor(example: TextExample, { nodes, mark = "." }: ScanPlan) {
    this.nodes = nodes;
    this.example = example;
    this.mark = mark;
  }

  /** False if the scanner cannot tell anything about such a record. */
  get isUsable(): boolean {
    return this.#isUsable && this.#spans < MAX_SPANS;
  }

  get isJson(): boolean {
    return this.example.bareMark(this.mark) === JSON_GRAMMAR;
  }

  giveUp(): void {
    this.#isUsable = false;
  }

  addStep(step: Step, span: number, words?: number[]): void {
    for (const word of stepWords(step, span, words)) this.steps.push(word);
  }

  /** The first arguments of a step that reads a number or a time. */
  valueWords(spellings: number, dateOrder: number): number[] {
    return [spellings, dateOrder, this.example.bareMark(this.mark), this.mark.charCodeAt(0)];
  }

  /** Whether the value stands inside a text, such as "[0, 1.5]". */
  isInText({ path }: Pick<FieldRef, "path">): boolean {
    const parent = valueAt(this.example.record, { path: path.slice(0, -1) });
    return path.length > 1 && typeof parent === "string";
  }

  /** The role of a value that must not be a list or an object. */
  plainRole(ref: Pick<FieldRef, "path">): number {
    const role = this.roles.get(keyOf(ref)) ?? IGNORED - ++this.#spans;
    this.roles.set(keyOf(ref), role);
    return role;
  }

  /** The span of a value that may be anything. */
  nestedSpanOf(ref: FieldRef): number {
    const span = this.spanOf(ref);
    if (span !== EMPTY_SPAN && this.isJson && !this.isInText(ref)) {
      this.roles.set(keyOf(ref), IGNORED - span - NESTED);
    }
    return span;
  }

  /** An attribute may have up to `maxValues`, whose spans follow the first. */
  spanOf(ref: FieldRef, maxValues: number = 1): number {
    if (ref.isOuter) return EMPTY_SPAN;
    if (this.isInText(ref)) return this.#elementSpan(ref);
    if (valueAt(this.example.record, ref) === undefined) {
      this.absent.push(ref);
      return EMPTY_SPAN;
    }
    const span = (IGNORED - this.plainRole(ref)) % NESTED;
    if (ref.attribute === undefined) return span;
    const first = this.#newSpans(maxValues);
    this.addStep(Step.attribute, span, [first, maxValues, ...textWords(ref.attribute)]);
    return first;
  }

  #elementSpan({ path, name }: FieldRef): number {
    const text = { path: path.slice(0, -1), name };
    const list = unfolded(valueAt(this.example.record, text));
    const isFlat = isVector(list) && Array.from(list).every((x) => typeof x === "string");
    if (!isFlat || !(Number(path.at(-1)) < list.length)) {
      this.giveUp();
      return EMPTY_SPAN;
    }
    if (!this.#lists.has(keyOf(text))) {
      const span = this.spanOf(text);
      this.#lists.set(keyOf(text), this.#newSpans(list.length));
      this.addStep(Step.list, span, [this.#lists.get(keyOf(text))!, list.length]);
    }
    return this.#lists.get(keyOf(text))! + Number(path.at(-1));
  }

  #newSpans(count: number): number {
    this.#spans += count;
    return this.#spans - count + 1;
  }

  /** The outcomes for a value that is among `texts`, and for one that is not. */
  among(ref: FieldRef, texts: string[], [ifMatched, ifUnmatched]: number[]): void {
    const span = this.spanOf(ref, MAX_VALUES);
    const step = ref.attribute !== undefined && span !== EMPTY_SPAN ? Step.anyAmong : Step.among;
    this.addStep(step, span, amongWords(texts, ifMatched, ifUnmatched));
  }

  /** Leaves a record to the parser unless the guard holds. */
  guard({ texts, isAmong, ...ref }: Guard): void {
    const outcomes = [Outcome.kept, Outcome.unsure];
    this.among(ref, texts, isAmong ? outcomes : outcomes.reverse());
  }
}

export function keyOf({ path }: Pick<FieldRef, "path">): string {
  return JSON.stringify(path);
}
