import { type Batch, FULL_COORDINATES } from "../batches/batch.ts";
import { type BoxRules, completeBox } from "../scan/box_rules.ts";

/** The places of successive rows in each column. */
export interface Rows {
  from: number;
  to: number;
  step: number;
}

/** Makes boxes of numbers that are in arrays already. */
export class ColumnBoxes {
  readonly #coords = new Float64Array(FULL_COORDINATES);

  /**
   * The first boxes, up to a batch or to a row that is bad. Each slot of a box has a column, or is
   * 0.
   */
  take(columns: (ArrayLike<unknown> | undefined)[], rows: Rows, rules: BoxRules): Batch {
    const coords = this.#coords;
    const stride = columns.length;
    const box = new Float64Array(stride);
    const most = Math.floor(coords.length / stride);
    let count = 0;
    for (let at = rows.from; at < rows.to && count < most; at += rows.step) {
      for (let slot = 0; slot < stride; slot++) {
        const column = columns[slot];
        const value = column ? column[at] : 0;
        box[slot] = typeof value === "number" || typeof value === "bigint" ? Number(value) : NaN;
      }
      if (completeBox(rules, box, box)) break;
      for (let slot = 0; slot < stride; slot++) coords[count * stride + slot] = box[slot];
      count++;
    }
    return { coords, count, dimensions: stride / 2 };
  }
}
