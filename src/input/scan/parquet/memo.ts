import { withCapacity } from "../../../base/arrays.ts";
import { type Column, NO_VALUE } from "../../formats/parquet/column.ts";
import type { LabelNumbering } from "../scanned_rows.ts";
import type { Source } from "./sources.ts";

/**
 * What a function makes of a source's values. It is asked once for each value of a dictionary, and
 * once for each run of equal ones.
 */
export class Memo {
  readonly #source: Source;
  readonly #column?: Column;
  readonly #compute: (value: unknown) => number;
  /** Per code of the dictionary, after one for no value. */
  #results = new Float64Array(1);
  #isKnown = new Uint8Array(1);
  #edition = -1;
  readonly #numbering?: LabelNumbering;
  #numberingEdition?: number;
  #lastCode = NO_VALUE;
  #lastResult = 0;

  /** `numbering` is what `compute` asks, if it numbers labels. */
  constructor(source: Source, compute: (value: unknown) => number, numbering?: LabelNumbering) {
    this.#numbering = numbering;
    this.#source = source;
    this.#column = source.track?.column;
    this.#compute = compute;
  }

  /** Is called for each range. */
  begin(): void {
    const column = this.#column;
    this.#lastCode = NO_VALUE;
    if (this.#numberingEdition !== this.#numbering?.edition) this.#isKnown.fill(0);
    this.#numberingEdition = this.#numbering?.edition;
    if (!column || (column.edition === this.#edition && column.known < this.#isKnown.length)) {
      return;
    }
    this.#edition = column.edition;
    this.#results = withCapacity(this.#results, column.known + 1);
    this.#isKnown = withCapacity(this.#isKnown, column.known + 1).fill(0);
  }

  of(record: number): number {
    const { track, offset, constant } = this.#source;
    const column = this.#column!;
    const code = track ? column.codes[track.entries[record] + offset] : NO_VALUE;
    if (code === NO_VALUE || code < column.known) {
      if (!this.#isKnown[code + 1]) {
        this.#results[code + 1] = this.#compute(track ? column.valueOf(code) : constant);
        this.#isKnown[code + 1] = 1;
      }
      return this.#results[code + 1];
    }
    if (this.#lastCode === NO_VALUE || !column.values.areEqual(code, this.#lastCode)) {
      this.#lastResult = this.#compute(column.valueOf(code));
    }
    this.#lastCode = code;
    return this.#lastResult;
  }
}
