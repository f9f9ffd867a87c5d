import { InputError, LimitError, type Place, placed } from "../../base/errors.ts";
import { diagnosisOf, revised, withRemedies } from "../../base/remedies.ts";
import { DamagedRecordError, FileError } from "../settings/faults.ts";
import { information } from "../settings/note.ts";
import type { Notes } from "./notes.ts";

/** Enough to show what is wrong without flooding a log. */
const SKIPS_SHOWN = 5;
/** Skipping is offered only if at most this share of the records seen is bad. */
const FEW = 1 / 20;
/** After this many bad records, no more are looked at before the first is reported. */
const MAX_PROBED = 50;

/** `error` with the file and line added to its place. */
export function located(error: unknown, place: Place): unknown {
  if (error instanceof InputError) {
    const known = Object.entries({ ...place, ...error.place }).filter(([, value]) => value);
    return revised(error, { place: Object.fromEntries(known) });
  }
  return error instanceof LimitError && place.line
    ? new LimitError(placed(error.message, place))
    : error;
}

/**
 * Skips and counts bad records, or holds the first one's error back while the records at hand are
 * looked at. Those tell whether skipping would be sound advice.
 */
export class BadRecords {
  readonly #skips: boolean;
  readonly #notes: Notes;
  #skipped = 0;
  #first?: InputError;
  #count = 0;
  #areAllDamaged = true;

  constructor(skips: boolean, notes: Notes) {
    this.#skips = skips;
    this.#notes = notes;
  }

  get skipped(): number {
    return this.#skipped;
  }

  /** The run will fail, so boxes and notes no longer count. */
  get isFailing(): boolean {
    return this.#first !== undefined;
  }

  /** Whether further records could not change the advice. */
  get hasSeenEnough(): boolean {
    return !this.#areAllDamaged || this.#count >= MAX_PROBED;
  }

  /** `prefix` goes before the reason. */
  reject(error: unknown, place: Place, prefix: string = ""): void {
    if (!(error instanceof InputError) || error instanceof FileError) {
      throw located(error, place);
    }
    const named = (): InputError => located(revised(error, { prefix }), place) as InputError;
    if (this.#skips) {
      if (++this.#skipped > SKIPS_SHOWN) return;
      const remedies = diagnosisOf(error).remedies.filter(({ kind }) => kind !== "correct");
      this.#notes.say(information(`skipped ${revised(named(), { remedies }).message}`));
      return;
    }
    this.#first ??= named();
    this.#count++;
    this.#areAllDamaged &&= error instanceof DamagedRecordError;
  }

  /** Throws the error that was held back, if any, given how many records were good. */
  check(good: number): void {
    const first = this.#first;
    if (!first) return;
    const areFew = !this.hasSeenEnough && this.#count <= FEW * (good + this.#count);
    this.#first = undefined;
    this.#count = 0;
    this.#areAllDamaged = true;
    const skipping = { text: ", or pass over such records with --on-error skip" };
    throw areFew ? withRemedies(first, skipping) : first;
  }
}
