import { ListedIntervals, MAX_LISTED } from "../exact/listed_intervals.ts";
import type { StripSides } from "../exact/strip_sides.ts";
import type { Runs, Seam } from "./seam.ts";

/** A run is its bottom, its top, and since when it has been. Infinity stands after the last. */
const RUN = 3;

/** For a line that meets few rectangles: all runs are found anew at each place, and compared. */
export class ListedRuns implements Runs {
  readonly #seam: Seam;
  readonly #wantsCovered: boolean;
  readonly #listed = new ListedIntervals();
  #sides!: StripSides;
  #runs = new Float64Array(RUN * (MAX_LISTED + 2)).fill(Infinity);
  #spare = this.#runs.slice();

  constructor(seam: Seam, wantsCovered: boolean) {
    this.#seam = seam;
    this.#wantsCovered = wantsCovered;
  }

  begin(sides: StripSides, left: number): void {
    this.#sides = sides;
    this.#renew(left);
  }

  pass(place: number): void {
    const { xs, ys, order, count } = this.#sides;
    const side = order[place];
    if (side < count) this.#listed.add(ys[side], ys[count + side]);
    else this.#listed.remove(ys[side - count], ys[side]);
    if (place + 1 === 2 * count || xs[place + 1] > xs[place]) this.#renew(xs[place]);
  }

  end(right: number): void {
    if (!this.#wantsCovered) this.#close(0, right);
    this.#runs[0] = Infinity;
  }

  #renew(x: number): void {
    const { ys, count } = this.#sides;
    const { runs: covered } = this.#listed;
    const size = this.#listed.merge();
    const old = this.#runs;
    const next = this.#spare;
    let from = 0;
    let to = 0;
    // Uncovered runs lie between the covered ones, and the strip's own ends.
    for (let at = this.#wantsCovered ? 0 : -1; at < size; at += 2) {
      const bottom = at < 0 ? ys[2 * count] : covered[at];
      const top = at + 1 < size ? covered[at + 1] : ys[2 * count + 1];
      if (bottom === top) continue;
      for (; old[from] < bottom; from += RUN) this.#close(from, x);
      const goesOn = old[from] === bottom && old[from + 1] === top;
      next[to] = bottom;
      next[to + 1] = top;
      next[to + 2] = goesOn ? old[from + 2] : x;
      to += RUN;
      if (goesOn) from += RUN;
    }
    for (; old[from] < Infinity; from += RUN) this.#close(from, x);
    next[to] = Infinity;
    this.#runs = next;
    this.#spare = old;
  }

  #close(at: number, x: number): void {
    const runs = this.#runs;
    if (runs[at + 2] < x) this.#seam.add(runs[at + 2], runs[at], x, runs[at + 1]);
  }
}
