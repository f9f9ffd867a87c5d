// Two kinds of input error that differ only in what may be done about them.
import { InputError } from "../../base/errors.ts";

/** A record that is damaged, as opposed to valid and misread. If few are, skipping them is safe. */
export class DamagedRecordError extends InputError {}

/** A doubt about how a whole file is to be read. `--on-error skip` never passes over one. */
export class UnsettledError extends InputError {}
