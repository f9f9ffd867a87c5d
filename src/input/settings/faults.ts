// Kinds of input error that differ only in what may be done about them.
import { InputError, type Place } from "../../base/errors.ts";
import { withRemedies } from "../../base/remedies.ts";
import type { InputOptions } from "./options.ts";

/** A record that is damaged, as opposed to valid and misread. If few are, skipping them is safe. */
export class DamagedRecordError extends InputError {
  constructor(problem: string, place?: Place) {
    super(problem, place);
    withRemedies(this, { text: "; correct the record", kind: "correct" });
  }
}

/** A doubt about how a whole file is to be read. `--on-error skip` never passes over one. */
export class FileError extends InputError {
  /** The options of readings that may be meant. */
  readonly others: InputOptions[];

  constructor(reason: string, place: Place = {}, others: InputOptions[] = []) {
    super(reason, place);
    this.others = others;
  }
}

/** An option such as `--group-by` names a field that the records lack. */
export class MissingLabelError extends InputError {}
