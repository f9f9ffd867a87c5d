import { InputError } from "../../base/errors.ts";
import type { InputState } from "../state/input_state.ts";
import type { Context, Origin, Precedent } from "../meaning/evidence.ts";
import type { Form } from "../meaning/form.ts";
import { formOf, interpret } from "../meaning/interpret.ts";
import type { Mark } from "../meaning/numbers.ts";
import type { Plan } from "../meaning/plan.ts";
import type { Recipe } from "./recipe.ts";
import { Filter, type Selection } from "./filter.ts";
import { FormCache } from "./form_cache.ts";
import type { Whereabouts } from "./record.ts";

/** The plan for one form of record, and its recipe once such a record has become a box. */
export interface Planned {
  form: Form;
  plan: Plan;
  recipe?: Recipe;
}

export interface FirstRecord extends Whereabouts {
  record: unknown;
}

/** Thrown through the meaning step when it asks for records that have not been read yet. */
const WANTS_MORE = Symbol();

/** Finds the plan for each record of one file, asking for its meaning only if its form is new. */
export class Plans {
  /** Left out without `where`. */
  readonly filter?: Filter;
  readonly #input: InputState;
  readonly #origin: Origin;
  readonly #precedent: Precedent = {};
  readonly #known = new FormCache<Planned>();
  #firstRecords: unknown[] = [];
  #unfilteredRecords: unknown[] = [];
  #canWait = false;

  constructor(input: InputState, origin: Origin) {
    this.#input = input;
    this.#origin = origin;
    if (input.settings.conditions.length > 0) this.filter = new Filter(input);
    const { decimal } = input.settings;
    if (decimal) this.#precedent.mark = decimal === "comma" ? "," : ".";
  }

  get mark(): Mark {
    return this.#precedent.mark;
  }

  /**
   * Takes a file's first records as evidence, and says whether they suffice. They must if no more
   * can be had. Bad records are left for their own turn.
   */
  settleBy(records: FirstRecord[], canWait: boolean): boolean {
    this.#unfilteredRecords = records.map(({ record }) => record);
    this.#firstRecords = this.#unfilteredRecords;
    this.#canWait = canWait;
    try {
      const kept = records.filter((first) => this.#isKept(first));
      this.#firstRecords = kept.map(({ record }) => record);
      this.show(kept[0] ?? records[0]);
      if (canWait && kept.length > 0) this.of(kept[0].record, kept[0]);
      return !canWait || kept.length > 0;
    } catch (error) {
      if (!canWait) throw error;
      return error !== WANTS_MORE && this.#input.settings.onError !== "skip";
    } finally {
      this.#canWait = false;
    }
  }

  /** Shows a record's fields to the witness, if there is one. */
  show(first: FirstRecord | undefined): void {
    if (!first) return;
    this.#input.witness?.seeFields(formOf(first.record, this.#context(first.record))[0].fields);
  }

  /** The first record that `where` keeps. */
  get first(): unknown {
    return this.#firstRecords[0];
  }

  selectionFor(record: unknown, whereabouts?: Whereabouts): Selection | undefined {
    return this.filter?.selectionFor(record, () => this.#context(record, whereabouts));
  }

  /** Whether the record is of a form that has been met. */
  knows(record: unknown): boolean {
    return this.#known.find(record) !== undefined && (this.filter?.knows(record) ?? true);
  }

  of(record: unknown, whereabouts?: Whereabouts): Planned {
    const known = this.#known.find(record);
    if (known) return known;
    const [form, context] = formOf(record, this.#context(record, whereabouts));
    const plan = interpret(record, form, context);
    this.#precedent.layout ??= plan.guessedLayout;
    this.#precedent.hasFrame ??= plan.frame.length > 0;
    this.#precedent.mark ??= plan.mark;
    this.#precedent.dateOrder ||= plan.dateOrder;
    return this.#known.add({ form, plan });
  }

  #isKept(first: FirstRecord): boolean {
    if (!this.filter) return true;
    try {
      const trial = { whereabouts: first, mark: this.mark, isTrial: true };
      return this.filter.keeps(first.record, this.selectionFor(first.record, first)!, trial);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  #context(record: unknown, whereabouts?: Whereabouts): Context {
    const { settings, axes } = this.#input;
    const withRecord = (records: unknown[], atHand: boolean = false): unknown[] => {
      if (this.#canWait && !atHand) throw WANTS_MORE;
      // The record is most often the first of them.
      return records.includes(record) ? records : [record, ...records];
    };
    return {
      ...this.#origin,
      settings,
      precedent: { ...this.#precedent, dimensions: axes.length || undefined },
      record,
      around: whereabouts?.around,
      firstRecords: (atHand) => withRecord(this.#firstRecords, atHand),
      unfilteredRecords: () => withRecord(this.#unfilteredRecords),
    };
  }
}
