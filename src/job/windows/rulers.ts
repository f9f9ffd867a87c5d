// Where the cells of a grid begin along one axis.

import { type Calendar, USUAL_SECONDS } from "../../input/values/calendar.ts";
import { FIRST_SECOND, LAST_SECOND } from "../../input/values/times.ts";

/** Edges with up to this many decimals are computed as whole numbers, so that 3 × 0.1 is 0.3. */
const MAX_DECIMALS = 9;
const DECIMAL_SCALES = Array.from({ length: MAX_DECIMALS + 1 }, (_, decimals) => 10 ** decimals);

export interface Ruler {
  readonly count: number;
  /** The same or nearly so, and known without any work. */
  readonly roughCount: number;
  /** Where the cell with this number, from 0, begins. */
  edge(cell: number): number;
}

/** Cells of one size: the k-th begins at `origin + k * size`, for k from `first` on. */
export class EvenRuler implements Ruler {
  readonly count: number;
  readonly #first: number;
  readonly #scale: number;
  readonly #origin: number;
  readonly #size: number;
  readonly #limits: number[];

  /** The cells cover `low` up to `high`, and are cut at the `limits`. */
  constructor(origin: number, size: number, [low, high]: number[], limits: number[]) {
    const isWholeAt = (scale: number): boolean =>
      [origin, size].every((x) => Math.round(x * scale) / scale === x) &&
      Number.isSafeInteger(Math.ceil(scale * (Math.abs(low) + Math.abs(high) + size)));
    const scale = DECIMAL_SCALES.find(isWholeAt);
    this.#scale = scale ?? 1;
    this.#origin = scale ? Math.round(origin * scale) : origin;
    this.#size = scale ? Math.round(size * scale) : size;
    this.#limits = limits;
    // A quotient may be rounded across a whole number.
    let first = Math.floor((low - origin) / size);
    first += +(this.#line(first + 1) <= low) - +(this.#line(first) > low);
    let last = Math.ceil((high - origin) / size);
    last += +(this.#line(last) < high) - +(this.#line(last - 1) >= high);
    this.#first = first;
    // Where doubles cannot tell the edges apart, there is no grid.
    const isDistinct = this.#line(first) < this.#line(first + 1) &&
      this.#line(last - 1) < this.#line(last);
    this.count = isDistinct ? last - first : Infinity;
  }

  #line(k: number): number {
    return (this.#origin + k * this.#size) / this.#scale;
  }

  get roughCount(): number {
    return this.count;
  }

  edge(cell: number): number {
    return Math.min(Math.max(this.#line(this.#first + cell), this.#limits[0]), this.#limits[1]);
  }
}

/** Cells of the calendar that cover a span, and are cut at the `limits`. */
export class CalendarRuler implements Ruler {
  readonly roughCount: number;
  readonly #findEdges: () => number[];
  #edges?: number[];

  /** The axis counts in units of so many `seconds`. */
  constructor(calendar: Calendar, seconds: number, [low, high]: number[], limits: number[]) {
    const isInRange = low * seconds >= FIRST_SECOND && high * seconds <= LAST_SECOND + 1;
    this.roughCount = isInRange
      ? 1 + (high - low) * seconds / USUAL_SECONDS[calendar.unit]
      : Infinity;
    this.#findEdges = () => {
      const edges = [calendar.cellAt(low * seconds).start];
      while (edges.at(-1)! < high * seconds) edges.push(calendar.cellAt(edges.at(-1)!).end);
      return edges.map((edge) => Math.min(Math.max(edge / seconds, limits[0]), limits[1]));
    };
  }

  get count(): number {
    return (this.#edges ??= this.#findEdges()).length - 1;
  }

  edge(cell: number): number {
    return (this.#edges ??= this.#findEdges())[cell];
  }
}
