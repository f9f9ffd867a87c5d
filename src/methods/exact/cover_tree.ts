/**
 * A segment tree that knows how much of a line is under at least one interval. Lengths are only
 * ever added, so nothing cancels.
 */
export class CoverTree {
  readonly #leaves: number;
  /**
   * Node i has the children 2i and 2i + 1. Per node: its length, the intervals stored at it, and
   * what those below it cover.
   */
  readonly #lengths: Float64Array;
  readonly #covered: Float64Array;
  readonly #intervals: Int32Array;

  /** The line is cut into `gaps` pieces at `borders`. An empty leaf stands at each end. */
  constructor(borders: Float64Array, gaps: number) {
    const leaves = 1 << (32 - Math.clz32(gaps + 1));
    this.#leaves = leaves;
    const lengths = new Float64Array(2 * leaves);
    this.#lengths = lengths;
    this.#covered = new Float64Array(2 * leaves);
    this.#intervals = new Int32Array(2 * leaves);
    for (let i = 0; i < gaps; i++) lengths[leaves + 1 + i] = borders[i + 1] - borders[i];
    for (let node = leaves - 1; node > 0; node--) {
      lengths[node] = lengths[2 * node] + lengths[2 * node + 1];
    }
  }

  get covered(): number {
    return this.#covered[1];
  }

  /** Adds (+1) or removes (-1) the interval of the pieces from `start` up to `end`. */
  change(start: number, end: number, step: number): void {
    if (start === end) return;
    const intervals = this.#intervals;
    const lengths = this.#lengths;
    const covered = this.#covered;
    // Two paths climb from the leaves beside the interval. Until they meet, a node's inner sibling
    // lies within it.
    let left = start + this.#leaves;
    let right = end + this.#leaves + 1;
    for (; left >> 1 !== right >> 1; left >>= 1, right >>= 1) {
      intervals[left ^ 1] += step & (left & 1) - 1;
      intervals[right ^ 1] += step & -(right & 1);
      refresh(left >> 1, intervals, lengths, covered);
      refresh(right >> 1, intervals, lengths, covered);
    }
    for (left >>= 1; left > 0; left >>= 1) refresh(left, intervals, lengths, covered);
  }
}

/** Without a branch: whether a child holds an interval cannot be predicted. */
function refresh(
  node: number,
  intervals: Int32Array,
  lengths: Float64Array,
  covered: Float64Array,
): void {
  const first = 2 * node;
  const second = first + 1;
  const firstFull = +(intervals[first] > 0);
  const secondFull = +(intervals[second] > 0);
  covered[node] = firstFull * lengths[first] + (1 - firstFull) * covered[first] +
    (secondFull * lengths[second] + (1 - secondFull) * covered[second]);
}
