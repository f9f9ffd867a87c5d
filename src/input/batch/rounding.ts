import { dropFirst, withCapacity } from "../../base/arrays.ts";
import type { PlainSurvey } from "../../geometry/plain_survey.ts";
import { doubt, type Note } from "../settings/note.ts";
import type { Batch } from "./batch.ts";

/** The share of an answer that rounding may move unnoted. */
const TOLERANCE = 1e-6;
/** A side that is shorter than this share of its end is coarse: it may be off by more than that. */
const COARSE = Number.EPSILON / TOLERANCE;
/** Counts of nanoseconds, and other 64-bit integers, lie below this. */
const INTEGER_RANGE = 2 ** 64;

const NOTE = doubt(
  "rounding",
  "short sides lie far from the origin, so rounding to doubles may have moved the answer by more " +
    "than a millionth; subtract a common origin",
);

/**
 * Adds up how far rounding may have moved the boxes with a coarse side. The others cannot move an
 * answer by more than about the tolerance.
 */
export class Rounding {
  readonly #say: (note: Note) => void;
  /** Per union, the volume in doubt. */
  #errors = new Float64Array(0);
  #sumOfErrors = 0;
  #sumOfVolumes = 0;

  constructor(say: (note: Note) => void) {
    this.#say = say;
  }

  /** If the boxes `areClipped`, a flat side comes from the window, and not from rounding. */
  add(batch: Batch, { sum, shortest, bounds }: PlainSurvey, areClipped: boolean): void {
    const isFine = sum > 0 && bounds.every((end) => shortest >= COARSE * Math.abs(end));
    if (isFine) this.#sumOfVolumes += sum;
    else this.#addEach(batch, areClipped);
  }

  #addEach({ coords, count, dimensions, groupOf }: Batch, areClipped: boolean): void {
    let sum = 0;
    for (let box = 0, at = 0; box < count; box++, at += 2 * dimensions) {
      let volume = 1;
      let isCoarse = false;
      for (let k = at; k < at + dimensions; k++) {
        const side = coords[k + dimensions] - coords[k];
        volume *= side;
        if (side < COARSE * Math.abs(coords[k])) isCoarse = true;
      }
      sum += volume;
      if (!isCoarse || (areClipped && volume === 0)) continue;
      this.#addError(groupOf?.[box] ?? 0, widenedVolume(coords, at, dimensions) - volume);
    }
    this.#sumOfVolumes += sum;
  }

  #addError(union: number, error: number): void {
    if (!(error > 0)) return;
    this.#errors = withCapacity(this.#errors, union + 1);
    this.#errors[union] += error;
    this.#sumOfErrors += error;
  }

  forget(unions: number): void {
    dropFirst(this.#errors, unions);
  }

  /** Whether any answer could be in doubt. */
  get hasCoarseBoxes(): boolean {
    return this.#sumOfErrors > 0;
  }

  /** No answer is more than the sum of all volumes. */
  finish(): void {
    if (this.#sumOfErrors > TOLERANCE * this.#sumOfVolumes) this.#say(NOTE);
  }

  /** The sharper test, once a union's volume is known. */
  check(union: number, volume: number): void {
    if (union < this.#errors.length && this.#errors[union] > TOLERANCE * volume) this.#say(NOTE);
  }
}

/** With each coarse side longer by the spacing of the doubles there. Whole numbers are exact. */
function widenedVolume(coords: Float64Array, at: number, dimensions: number): number {
  let volume = 1;
  for (let k = at; k < at + dimensions; k++) {
    const low = Math.abs(coords[k]);
    const side = coords[k + dimensions] - coords[k];
    const isExact = side === 0
      ? low <= Number.MAX_SAFE_INTEGER || low >= INTEGER_RANGE
      : Number.isSafeInteger(low) && Number.isInteger(side);
    volume *= isExact || side >= COARSE * low ? side : side + Number.EPSILON * low;
  }
  return volume;
}
