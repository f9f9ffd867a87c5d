const Status = { empty: 0, mixed: 1, full: 2 } as const;

/** Is told of cells, from `start` up to `end`, that have become covered or uncovered. */
export interface FlipListener {
  flip(start: number, end: number, isCovered: boolean): void;
}

/** A segment tree that reports where a line's cover changes, in time that follows the changes. */
export class FlipTree {
  readonly #listener: FlipListener;
  #leaves = 1;
  /**
   * Node i has the children 2i and 2i + 1. Per node: the intervals stored at it, and its `Status`.
   */
  readonly #intervals: Int32Array;
  readonly #statuses: Uint8Array;
  /** The change in hand, and the cells that it has flipped but not yet reported. */
  #start = 0;
  #end = 0;
  #step = 0;
  #flipStart = 0;
  #flipEnd = 0;

  constructor(maxCells: number, listener: FlipListener) {
    this.#listener = listener;
    this.#intervals = new Int32Array(2 * leavesFor(maxCells));
    this.#statuses = new Uint8Array(2 * leavesFor(maxCells));
  }

  /** The tree must hold no interval. */
  resize(cells: number): void {
    this.#leaves = leavesFor(cells);
  }

  /** Adds (+1) or removes (-1) an interval. */
  change(start: number, end: number, step: number): void {
    this.#start = start;
    this.#end = end;
    this.#step = step;
    // The lowest node that holds the interval.
    const height = 32 - Math.clz32(start ^ end - 1);
    const top = this.#leaves + start >> height;
    let isHidden = false;
    for (let node = top >> 1; node > 0 && !isHidden; node >>= 1) {
      isHidden = this.#intervals[node] > 0;
    }
    this.#visit(top, start >> height << height, 1 << height, isHidden);
    for (let node = top >> 1; node > 0 && this.#refresh(node);) node >>= 1;
    this.#report(0, 0);
  }

  #visit(node: number, first: number, size: number, isHidden: boolean): void {
    const intervals = this.#intervals;
    if (this.#start <= first && first + size <= this.#end) {
      const before = intervals[node];
      intervals[node] += this.#step;
      if (before > 0 && intervals[node] > 0) return;
      if (!isHidden) this.#flipBelow(node, first, size);
    } else {
      const middle = first + (size >> 1);
      isHidden ||= intervals[node] > 0;
      if (this.#start < middle) this.#visit(2 * node, first, size >> 1, isHidden);
      if (this.#end > middle) this.#visit(2 * node + 1, middle, size >> 1, isHidden);
    }
    this.#refresh(node);
  }

  #statusBelow(node: number): number {
    if (node >= this.#leaves) return Status.empty;
    const first = this.#statuses[2 * node];
    return first === this.#statuses[2 * node + 1] ? first : Status.mixed;
  }

  /** Returns whether the node's status has changed. */
  #refresh(node: number): boolean {
    const before = this.#statuses[node];
    this.#statuses[node] = this.#intervals[node] > 0 ? Status.full : this.#statusBelow(node);
    return this.#statuses[node] !== before;
  }

  /** Flips the cells that no interval below the node covers. */
  #flipBelow(node: number, first: number, size: number): void {
    const status = this.#statusBelow(node);
    if (status === Status.empty && first === this.#flipEnd) this.#flipEnd += size;
    else if (status === Status.empty) this.#report(first, first + size);
    if (status !== Status.mixed) return;
    const half = size >> 1;
    if (this.#intervals[2 * node] === 0) this.#flipBelow(2 * node, first, half);
    if (this.#intervals[2 * node + 1] === 0) this.#flipBelow(2 * node + 1, first + half, half);
  }

  /** Reports the cells that wait, and has these wait instead. */
  #report(start: number, end: number): void {
    if (this.#flipStart < this.#flipEnd) {
      this.#listener.flip(this.#flipStart, this.#flipEnd, this.#step > 0);
    }
    this.#flipStart = start;
    this.#flipEnd = end;
  }
}

function leavesFor(cells: number): number {
  return 1 << 32 - Math.clz32(cells);
}
