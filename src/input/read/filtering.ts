import { quote } from "../../base/errors.ts";
import { applyFilter } from "../decode/filter.ts";
import type { Mapper } from "../infer/mapper.ts";
import type { Filter } from "../mapping/mapping.ts";
import { labelsAt, type Nesting } from "../records/nesting.ts";
import type { RecordView } from "../records/record_view.ts";
import type { FieldHistory } from "../scan/scan_plan.ts";
import { FileError } from "../settings/faults.ts";
import { information } from "../settings/note.ts";
import type { InputState } from "../state/input_state.ts";

/**
 * Carries out `--where` on the records of one file, and remembers what they show about its fields.
 */
export class Filtering {
  /** Per condition. */
  readonly history: FieldHistory[];
  readonly #input: InputState;
  readonly #mapper: Mapper;
  /** Of the first record, to list its fields in a message. */
  #firstView?: RecordView;
  /** The numbers of the conditions that have not been applied. */
  readonly #waived = new Set<number>();

  constructor(input: InputState, mapper: Mapper) {
    this.#input = input;
    this.#mapper = mapper;
    this.history = input.settings.conditions.map(() => ({
      isSeen: false,
      dropsIncomparable: false,
    }));
  }

  /** How many facts the history holds. */
  get revision(): number {
    return this.history.reduce(
      (sum, { isSeen, dropsIncomparable }) => sum + +isSeen + +dropsIncomparable,
      0,
    );
  }

  keeps(filter: Filter, record: unknown, nesting?: Nesting): boolean {
    this.#firstView ??= this.#mapper.viewOf(record);
    for (const [i, { ref, condition, isWaived }] of filter.tests.entries()) {
      this.history[i].isSeen ||= labelsAt(record, ref, nesting)[0] !== undefined;
      if (isWaived) this.#waived.add(i);
      if (!this.#waived.has(i) || !this.history[i].isSeen) continue;
      throw new FileError(
        `only later records have ${
          quote(condition.field)
        }, so --where cannot tell whether it applies to this file; filter it first`,
      );
    }
    const { isKept, incomparable } = applyFilter(filter, record, this.#mapper.mark, nesting);
    if (incomparable !== undefined) {
      this.history[incomparable].dropsIncomparable = true;
      const field = quote(filter.tests[incomparable].condition.field);
      this.#input.note(
        information(`--where drops the records in which ${field} is no number or time`),
      );
    }
    return isKept;
  }

  /** Refuses a condition on a field that no record of the file has, unless another file may. */
  finish(): void {
    const { settings, waivers } = this.#input;
    for (const [i, condition] of this.#firstView ? settings.conditions.entries() : []) {
      const error = this.history[i].isSeen
        ? null
        : this.#firstView!.lacks("--where", condition.field);
      if (error && !this.#waived.has(i)) throw error;
      if (!error || !waivers.has(condition)) waivers.set(condition, error);
      if (!error) continue;
      const text = `this file has no ${
        quote(condition.field)
      }, so that --where keeps all its records`;
      this.#input.note(information(text));
    }
  }
}
