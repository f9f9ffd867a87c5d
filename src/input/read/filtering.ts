import { quote } from "../../base/errors.ts";
import { applyFilter } from "../decode/filter.ts";
import type { Mapper } from "../infer/mapper.ts";
import type { Filter } from "../mapping/mapping.ts";
import { labelsAt, type Nesting } from "../records/nesting.ts";
import type { RecordView } from "../records/record_view.ts";
import type { FieldHistory } from "../scan/scan_plan.ts";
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
    for (const [i, { ref }] of filter.tests.entries()) {
      this.history[i].isSeen ||= labelsAt(record, ref, nesting)[0] !== undefined;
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

  /** Refuses a condition on a field that no record of the file has. */
  finish(): void {
    const unseen = this.#input.settings.conditions.find((_, i) => !this.history[i].isSeen);
    if (unseen && this.#firstView) throw this.#firstView.lacks("--where", unseen.field);
  }
}
