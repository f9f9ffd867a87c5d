import { LOCAL_TIME_SHIFT, SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import { calendarFor, calendarLabel } from "../decode/calendar_labels.ts";
import type { FieldRef } from "../records/field.ts";
import { type Cell, USUAL_SECONDS } from "../values/calendar.ts";
import type { Label } from "../values/values.ts";
import type { LabelNumbering } from "./scanned_rows.ts";

/** Numbers the times that a scanner has read by the labels of their cells. */
export class CalendarNumbering implements LabelNumbering {
  readonly #labels: LabelNumbering;
  readonly #ref: FieldRef;
  #edition?: number;
  /** By a time's hour or day: the cells that were met in it, with the numbers of their labels. */
  readonly #known = new Map<number, (Cell & { number: number })[]>();

  constructor(labels: LabelNumbering, ref: FieldRef) {
    this.#labels = labels;
    this.#ref = ref;
  }

  get values(): Label[] {
    return this.#labels.values;
  }

  get edition(): number | undefined {
    return this.#labels.edition;
  }

  numberOf(value: Label): number {
    return this.#labels.numberOf(calendarLabel(value, this.#ref));
  }

  /** Times without a zone have `LOCAL_TIME_SHIFT` added. */
  numberTimes(times: Float64Array, stride: number, numbers: Int32Array): void {
    if (this.edition !== this.#edition) this.#known.clear();
    this.#edition = this.edition;
    const perKey = 1 / Math.min(USUAL_SECONDS[this.#ref.calendar!.unit], SECONDS_A_DAY);
    let cell = { start: Infinity, end: -Infinity, number: 0 };
    for (let row = 0; row < numbers.length; row++) {
      const time = times[stride * row];
      if (!(time >= cell.start && time < cell.end)) cell = this.#cellAt(time, time * perKey | 0);
      numbers[row] = cell.number;
    }
  }

  #cellAt(time: number, key: number): Cell & { number: number } {
    const cells = this.#known.get(key) ?? [];
    for (const cell of cells) if (time >= cell.start && time < cell.end) return cell;
    const shift = time > LOCAL_TIME_SHIFT / 2 ? LOCAL_TIME_SHIFT : 0;
    const calendar = calendarFor(this.#ref.calendar!, shift === 0);
    const own = calendar.cellAt(time - shift);
    const number = this.#labels.numberOf(calendar.labelOf(own));
    const cell = { start: own.start + shift, end: own.end + shift, number };
    this.#known.set(key, [...cells, cell]);
    return cell;
  }
}
