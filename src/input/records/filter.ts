import { InputError, quote } from "../../base/errors.ts";
import type { InputState } from "../state/input_state.ts";
import { type Condition, forSingles, meets } from "../meaning/conditions.ts";
import { type Context, settleDateOrder } from "../meaning/evidence.ts";
import { information } from "../meaning/note.ts";
import type { Form } from "../meaning/form.ts";
import { formOf } from "../meaning/interpret.ts";
import { conditionFields } from "../meaning/labels.ts";
import type { Mark } from "../meaning/numbers.ts";
import type { Ref } from "../meaning/plan.ts";
import { asText } from "../meaning/values.ts";
import { plainName } from "../meaning/words.ts";
import { FormCache } from "./form_cache.ts";
import { labelsAt, type Whereabouts } from "./record.ts";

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
  conditions: Condition[];
  dateOrder: number;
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

  knows(record: unknown): boolean {
    return this.#selections.find(record) !== undefined;
  }

  selectionFor(record: unknown, context: () => Context): Selection {
    const known = this.#selections.find(record);
    if (known) return known;
    const [form, ownContext] = formOf(record, context());
    this.#firstForm ??= form;
    const refs = conditionFields(form, ownContext);
    const compared = refs.filter((ref, i) => "bound" in this.tests[i].condition && !ref.isOuter);
    const conditions = this.tests.map(({ condition }, i) => {
      const isSingle = ownContext.singles?.has(plainName(refs[i].name.replace(/^.*\.|\[.*$/g, "")));
      return isSingle ? forSingles(condition) : condition;
    });
    return this.#selections.add({
      form,
      refs,
      conditions,
      dateOrder: settleDateOrder(compared, ownContext),
    });
  }

  /** With `isTrial`, nothing is said or remembered. */
  keeps(
    record: unknown,
    { refs, conditions, dateOrder }: Selection,
    { whereabouts, mark, isTrial }: { whereabouts?: Whereabouts; mark: Mark; isTrial?: boolean },
  ): boolean {
    const values = refs.map((ref) => labelsAt(record, ref, whereabouts));
    for (const [i, test] of this.tests.entries()) test.isSeen ||= values[i][0] !== undefined;
    return this.tests.every((test, i) => {
      const condition = conditions[i];
      const { field } = condition;
      if (typeof values[i][0] === "object" && values[i][0] !== null) {
        throw new InputError("--where compares plain values, not a list or object", { field });
      }
      const outcomes = values[i].map((value) =>
        meets(condition, asText(value), { mark, dateOrder })
      );
      // Of several values, one may match, and none may be among those that are ruled out.
      if ("texts" in condition && condition.isNegated) return !outcomes.includes(false);
      if (outcomes.includes(true)) return true;
      if (outcomes.includes(false) || isTrial) return false;
      test.isLenient = true;
      const text = `--where drops the records in which ${quote(field)} is no number or time`;
      this.#input.note(information(text));
      return false;
    });
  }

  /** Refuses a condition on a field that no record of the file has. */
  finish(): void {
    const unseen = this.tests.find(({ isSeen }) => !isSeen);
    if (unseen && this.#firstForm) throw this.#firstForm.lacks("--where", unseen.condition.field);
  }
}
