import { InputError, quote } from "../../base/errors.ts";
import type { InputState } from "../state/input_state.ts";
import { type Condition, meets } from "../meaning/conditions.ts";
import type { Context } from "../meaning/evidence.ts";
import type { Form } from "../meaning/form.ts";
import { formOf } from "../meaning/interpret.ts";
import { conditionFields } from "../meaning/labels.ts";
import type { Mark } from "../meaning/numbers.ts";
import type { Ref } from "../meaning/plan.ts";
import { asText } from "../meaning/values.ts";
import { FormCache } from "./form_cache.ts";
import { labelAt, type Whereabouts } from "./record.ts";

/** A condition, and what a file's records have shown about its field so far. */
export interface Test {
  condition: Condition;
  /** Whether a record had the field, and whether one had a value that cannot be compared. */
  isSeen: boolean;
  isLenient: boolean;
}

/** Where records of one form have the fields of the tests. */
export interface Selection {
  form: Form;
  refs: Ref[];
}

/** Carries out `--where` on the records of one file. */
export class Filter {
  readonly tests: Test[];
  readonly #input: InputState;
  readonly #selections = new FormCache<Selection>();
  #firstForm?: Form;

  constructor(input: InputState) {
    this.#input = input;
    this.tests = input.settings.conditions.map((condition) => {
      return { condition, isSeen: false, isLenient: false };
    });
  }

  selectionFor(record: unknown, context: () => Context): Selection {
    const known = this.#selections.find(record);
    if (known) return known;
    const [form, ownContext] = formOf(record, context());
    this.#firstForm ??= form;
    return this.#selections.add({ form, refs: conditionFields(form, ownContext) });
  }

  /** With `isTrial`, nothing is said or remembered. */
  keeps(
    record: unknown,
    { refs }: Selection,
    { whereabouts, mark, isTrial }: { whereabouts?: Whereabouts; mark: Mark; isTrial?: boolean },
  ): boolean {
    const values = refs.map((ref) => labelAt(record, ref, whereabouts));
    for (const [i, test] of this.tests.entries()) test.isSeen ||= values[i] !== undefined;
    return this.tests.every((test, i) => {
      const { field } = test.condition;
      if (typeof values[i] === "object" && values[i] !== null) {
        throw new InputError("--where compares plain values, not a list or object", { field });
      }
      const outcome = meets(test.condition, asText(values[i]), mark);
      if (outcome !== undefined || isTrial) return outcome;
      test.isLenient = true;
      this.#input.note(`--where drops the records in which ${quote(field)} is no number or time`);
      return false;
    });
  }

  /** Refuses a condition on a field that no record of the file has. */
  finish(): void {
    const unseen = this.tests.find(({ isSeen }) => !isSeen);
    if (unseen && this.#firstForm) throw this.#firstForm.lacks("--where", unseen.condition.field);
  }
}
