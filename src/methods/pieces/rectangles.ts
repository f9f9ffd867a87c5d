// A line sweeps each strip from the left. Each maximal run of covered cells on it, or of uncovered
// ones, is a rectangle for as long as it stays the same: O((n + pieces) log n).
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";
import { cutIntoStrips, STRIP_SIZE } from "../exact/strips.ts";
import { type FlipListener, FlipTree } from "./flip_tree.ts";
import { RankSet } from "./rank_set.ts";
import { Seam } from "./seam.ts";
import type { Sink } from "./sink.ts";

/** A few milliseconds, for a sweep that finds few pieces. */
const ENDS_PER_PAUSE = 1 << 15;

/** Its arrays are used again, because a job may have a million small unions. */
export class RectanglePieces {
  readonly #sink: Sink;
  readonly #seam: Seam;
  readonly #wantsCovered: boolean;
  #sweep?: StripSweep;

  constructor(sink: Sink, wantsCovered: boolean) {
    this.#sink = sink;
    this.#seam = new Seam(sink);
    this.#wantsCovered = wantsCovered;
  }

  /** `region` holds all the boxes. */
  *find({ coords, count }: Boxes, region: Float64Array): Work<void> {
    const strips = count < STRIP_SIZE ? undefined : cutIntoStrips(coords, count);
    const { borders, starts } = strips ?? { borders: [-Infinity, Infinity], starts: [0, count] };
    for (let strip = 0; strip + 1 < borders.length; strip++) {
      const bottom = Math.max(borders[strip], region[1]);
      const top = Math.min(borders[strip + 1], region[3]);
      if (bottom >= top) continue;
      const size = starts[strip + 1] - starts[strip];
      const members = strips?.members.subarray(starts[strip], starts[strip + 1]);
      if (!this.#sweep || size > this.#sweep.capacity) {
        this.#sweep = new StripSweep(2 * size, this.#seam, this.#wantsCovered);
      }
      const sweep = this.#sweep;
      this.#seam.begin(bottom, top < region[3] ? top : Infinity);
      sweep.load(coords, members, size, [region[0], bottom, top]);
      for (let done = 0; done < 2 * size;) {
        done = sweep.advance(done, Math.min(2 * size, done + ENDS_PER_PAUSE), this.#sink);
        if (!strips && !this.#sink.isFull) continue;
        yield { phase: "exact", done: (starts[strip] + done / 2) / starts.at(-1)!, total: 1 };
      }
      sweep.finish(region[2]);
      this.#seam.end();
    }
  }
}

class StripSweep implements FlipListener {
  readonly capacity: number;
  readonly #seam: Seam;
  readonly #wantsCovered: boolean;
  #count = 0;
  /** The left sides and then the right ones, so that at one place all begin before any ends. */
  readonly #xs: Float64Array;
  readonly #order: Int32Array;
  /** The distinct ys, which cut the line into cells; and the rank of each bottom and top. */
  readonly #levels: Float64Array;
  readonly #ranks: Int32Array;
  readonly #tree: FlipTree;
  #x = 0;
  /** The first cells of the runs; and by those, where each ends and since when it has been. */
  readonly #runs: RankSet;
  readonly #ends: Int32Array;
  readonly #since: Float64Array;

  constructor(capacity: number, seam: Seam, wantsCovered: boolean) {
    const levels = 2 * capacity + 2;
    this.capacity = capacity;
    this.#seam = seam;
    this.#wantsCovered = wantsCovered;
    this.#xs = new Float64Array(levels);
    this.#order = new Int32Array(levels);
    this.#levels = new Float64Array(levels);
    this.#ranks = new Int32Array(levels);
    this.#tree = new FlipTree(levels, this);
    this.#runs = new RankSet(levels);
    this.#ends = new Int32Array(levels);
    this.#since = new Float64Array(levels);
  }

  /** Without `members`, the first `count` rectangles. */
  load(
    coords: Float64Array,
    members: Int32Array | undefined,
    count: number,
    [left, bottom, top]: number[],
  ): void {
    const xs = this.#xs;
    const ys = this.#levels;
    for (let i = 0; i < count; i++) {
      const at = 4 * (members ? members[i] : i);
      xs[i] = coords[at];
      xs[count + i] = coords[at + 2];
      ys[i] = Math.max(coords[at + 1], bottom);
      ys[count + i] = Math.min(coords[at + 3], top);
    }
    ys[2 * count] = bottom;
    ys[2 * count + 1] = top;
    const order = sortWithOrder(ys, this.#order, 2 * count + 2);
    let cells = 0;
    for (let i = 0; i < 2 * count + 2; i++) {
      if (ys[i] !== ys[cells]) ys[++cells] = ys[i];
      this.#ranks[order[i]] = cells;
    }
    sortWithOrder(xs, order, 2 * count);
    this.#count = count;
    this.#tree.resize(cells);
    this.#x = left;
    if (!this.#wantsCovered) this.#open(0, cells);
  }

  /** Passes the sides from `start` up to `end`, or until the sink is full. Returns the next. */
  advance(start: number, end: number, sink: Sink): number {
    const count = this.#count;
    const ranks = this.#ranks;
    do {
      const side = this.#order[start];
      const rectangle = side < count ? side : side - count;
      this.#x = this.#xs[start++];
      this.#tree.change(ranks[rectangle], ranks[count + rectangle], side < count ? 1 : -1);
    } while (start < end && !sink.isFull);
    return start;
  }

  finish(right: number): void {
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
    const end = this.#ends[start];
    const left = this.#since[start];
    this.#runs.delete(start);
    if (left < this.#x) this.#seam.add(left, this.#levels[start], this.#x, this.#levels[end]);
    return end;
  }
}
