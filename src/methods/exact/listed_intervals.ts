/** While a sweep line meets no more rectangles than this, a sorted list of them beats a tree. */
export const MAX_LISTED = 48;

/** The intervals on a sweep line, by their lower ends. */
export class ListedIntervals {
  /** After `merge`: the ends of their union's maximal intervals, two entries each. */
  readonly runs = new Float64Array(2 * MAX_LISTED);
  readonly #ends = new Float64Array(2 * MAX_LISTED);
  #size = 0;

  add(low: number, high: number): void {
    const ends = this.#ends;
    let at = this.#size;
    for (; at > 0 && ends[at - 2] > low; at -= 2) {
      ends[at] = ends[at - 2];
      ends[at + 1] = ends[at - 1];
    }
    ends[at] = low;
    ends[at + 1] = high;
    this.#size += 2;
  }

  remove(low: number, high: number): void {
    const ends = this.#ends;
    const size = this.#size -= 2;
    let at = 0;
    while (ends[at] !== low || ends[at + 1] !== high) at += 2;
    for (; at < size; at++) ends[at] = ends[at + 2];
  }

  /** Returns the number of entries in `runs`. */
  merge(): number {
    const { runs } = this;
    const ends = this.#ends;
    let size = 0;
    // No branch: whether two intervals meet cannot be predicted.
    for (let at = 0, reached = -Infinity; at < this.#size; at += 2) {
      runs[size] = ends[at];
      size += 2 * +(ends[at] > reached);
      reached = Math.max(reached, ends[at + 1]);
      runs[size - 1] = reached;
    }
    return size;
  }
}
