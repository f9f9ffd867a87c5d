import type { StripSides } from "../exact/strip_sides.ts";
import type { Sink } from "./sink.ts";

/** The runs on a sweep line. Each goes to the seam when it ends. */
export interface Runs {
  /** The line is at `left`, and meets no rectangle yet. */
  begin(sides: StripSides, left: number): void;
  /** Passes the side at this place in the order of `sides`. */
  pass(place: number): void;
  end(right: number): void;
}

/** Joins the rectangles of one strip to those of the next, where they share a whole side. */
export class Seam {
  readonly #sink: Sink;
  readonly #box = new Float64Array(4);
  #bottom = 0;
  #top = 0;
  /**
   * Those that end at the strip's bottom, and at its top, from the left: left, right and bottom.
   */
  #below: number[] = [];
  #above: number[] = [];
  #next = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  /** Rectangles that end at `top` wait for the next strip. */
  begin(bottom: number, top: number): void {
    this.#bottom = bottom;
    this.#top = top;
  }

  /** Rectangles come in the order of their right sides. */
  add(left: number, bottom: number, right: number, top: number): void {
    const below = this.#below;
    if (bottom === this.#bottom) {
      this.#passThoseBefore(left);
      if (below[this.#next] === left && below[this.#next + 1] === right) {
        bottom = below[this.#next + 2];
        this.#next += 3;
      }
    }
    if (top === this.#top) this.#above.push(left, right, bottom);
    else this.#pass(left, bottom, right, top);
  }

  end(): void {
    this.#passThoseBefore(Infinity);
    this.#below = this.#above;
    this.#above = [];
    this.#next = 0;
  }

  #passThoseBefore(left: number): void {
    const below = this.#below;
    for (; this.#next < below.length && below[this.#next] < left; this.#next += 3) {
      this.#pass(below[this.#next], below[this.#next + 2], below[this.#next + 1], this.#bottom);
    }
  }

  #pass(left: number, bottom: number, right: number, top: number): void {
    const box = this.#box;
    box[0] = left;
    box[1] = bottom;
    box[2] = right;
    box[3] = top;
    this.#sink.add(box);
  }
}
