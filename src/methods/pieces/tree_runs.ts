import type { StripSides } from "../exact/strip_sides.ts";
import { type FlipListener, FlipTree } from "./flip_tree.ts";
import { RankSet } from "../../base/rank_set.ts";
import type { Runs, Seam } from "./seam.ts";

/** For a line that meets many rectangles: only the runs that a side changes are looked at. */
export class TreeRuns implements Runs, FlipListener {
  readonly #seam: Seam;
  readonly #wantsCovered: boolean;
  #sides!: StripSides;
  #tree!: FlipTree;
  #x = 0;
  /** The first cells of the runs; and by those, where each ends and since when it has been. */
  #runs!: RankSet;
  #ends = new Int32Array(0);
  #since = new Float64Array(0);

  constructor(seam: Seam, wantsCovered: boolean) {
    this.#seam = seam;
    this.#wantsCovered = wantsCovered;
  }

  begin(sides: StripSides, left: number): void {
    const cells = sides.rank();
    if (cells >= this.#ends.length) this.#reserve(2 * cells);
    this.#sides = sides;
    this.#tree.resize(cells);
    this.#x = left;
    if (!this.#wantsCovered) this.#open(0, cells);
  }

  #reserve(cells: number): void {
    this.#tree = new FlipTree(cells, this);
    this.#runs = new RankSet(cells);
    this.#ends = new Int32Array(cells);
    this.#since = new Float64Array(cells);
  }

  pass(place: number): void {
    const { xs, order, ranks, count } = this.#sides;
    const side = order[place];
    this.#x = xs[place];
    if (side < count) this.#tree.change(ranks[side], ranks[count + side], 1);
    else this.#tree.change(ranks[side - count], ranks[side], -1);
  }

  end(right: number): void {
    this.#x = right;
    if (!this.#wantsCovered) this.#close(0);
  }

  flip(start: number, end: number, isCovered: boolean): void {
    const runs = this.#runs;
    const before = runs.upTo(start);
    if (isCovered !== this.#wantsCovered) {
      const after = this.#close(before);
      if (before < start) this.#open(before, start);
      if (end < after) this.#open(end, after);
      return;
    }
    const joinsBefore = before >= 0 && this.#ends[before] === start;
    if (joinsBefore) this.#close(before);
    this.#open(joinsBefore ? before : start, runs.has(end) ? this.#close(end) : end);
  }

  #open(start: number, end: number): void {
    this.#runs.add(start);
    this.#ends[start] = end;
    this.#since[start] = this.#x;
  }

  /** Returns the run's end. */
  #close(start: number): number {
    const { ys } = this.#sides;
    const end = this.#ends[start];
    const left = this.#since[start];
    this.#runs.delete(start);
    if (left < this.#x) this.#seam.add(left, ys[start], this.#x, ys[end]);
    return end;
  }
}
