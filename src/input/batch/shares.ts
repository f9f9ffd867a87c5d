import { doubt, type Note } from "../settings/note.ts";
import type { Batch } from "./batch.ts";

/** Shares of a picture run to 1, and percentages to 100. */
const WHOLES = [1, 100];
/** A frame is many times as large from this factor on. */
const MIN_FACTOR = 4;
/** Shares may pass their whole by rounding. */
const SLACK = 1.02;

/** Looks for boxes that are shares of their picture, in frames that count pixels. */
export class Shares {
  /** The greatest coordinate of any box, and the shortest side of any frame. */
  #reach = 0;
  #shortestSide = Infinity;

  /** Before the boxes are clipped. */
  add(
    { coords, count, dimensions, groupOf }: Batch,
    frames: { boxOf(union: number): Float64Array | undefined },
  ): void {
    if (dimensions !== 2) return;
    for (let box = 0; box < count && this.#reach <= SLACK * WHOLES.at(-1)!; box++) {
      const [left, top, right, bottom] = frames.boxOf(groupOf![box])!;
      this.#shortestSide = Math.min(this.#shortestSide, right - left, bottom - top);
      for (let at = 4 * box; at < 4 * box + 4; at++) {
        this.#reach = Math.max(this.#reach, Math.abs(coords[at]));
      }
    }
  }

  get doubt(): Note | undefined {
    const whole = WHOLES.find((whole) => this.#reach <= SLACK * whole);
    if (this.#reach === 0 || !whole || this.#shortestSide < MIN_FACTOR * whole) return undefined;
    const text = `all boxes lie within 0 to ${whole}, in frames many times as large; if they are ` +
      `shares of the picture, give --within 0,0,${whole},${whole} in the place of --frame`;
    return doubt("units", text);
  }
}
