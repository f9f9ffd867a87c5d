/** So few values are sorted faster by insertion. */
const FEW = 24;
/** Their counts stay in the processor's nearest cache. */
const MAX_BUCKETS = 8192;
/**
 * Scratch space for this many values is kept between calls: fresh pages cost as much as the
 * sorting.
 */
const KEPT_SPARE = 1 << 17;
let kept: Scratch | undefined;

interface Scratch {
  spareValues: Float64Array;
  spareOrder: Int32Array;
  /** Where each bucket ends. */
  ends: Int32Array;
}

function scratchFor(count: number): Scratch {
  return {
    spareValues: new Float64Array(count),
    spareOrder: new Int32Array(count),
    ends: new Int32Array(MAX_BUCKETS + 1),
  };
}

/**
 * Sorts the first `count` of finite `values` in place and returns where each came from, in `order`
 * if that is given. It is stable.
 *
 * Values are dealt into equal-width buckets between the least and the greatest, and each bucket
 * likewise. A level narrows the range at least 25-fold, so even the most skewed doubles take a
 * bounded number of levels.
 */
export function sortWithOrder(
  values: Float64Array,
  order: Int32Array = new Int32Array(values.length),
  count: number = values.length,
): Int32Array {
  for (let i = 0; i < count; i++) order[i] = i;
  if (count <= FEW) {
    insertionSort(values, order, 0, count);
    return order;
  }
  kept ??= scratchFor(KEPT_SPARE);
  const scratch = count > KEPT_SPARE ? scratchFor(count) : kept;
  const { ends } = scratch;
  const pending = [0, count];
  while (pending.length > 0) {
    const end = pending.pop()!;
    const start = pending.pop()!;
    const buckets = deal(values, order, start, end, scratch);
    for (let bucket = 0, from = start; bucket < buckets; from = ends[bucket++]) {
      if (ends[bucket] - from > FEW) pending.push(from, ends[bucket]);
      else insertionSort(values, order, from, ends[bucket]);
    }
  }
  return order;
}

/**
 * Groups a range by bucket, notes in `ends` where each bucket ends, and returns their number: 0 if
 * all are equal.
 */
function deal(
  values: Float64Array,
  order: Int32Array,
  start: number,
  end: number,
  { spareValues, spareOrder, ends }: Scratch,
): number {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = start; i < end; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  if (least === greatest) return 0;
  const zoom = zoomFor(greatest - least);
  const buckets = Math.min(end - start, MAX_BUCKETS);
  const origin = least * zoom;
  const scale = (buckets - 0.5) / (greatest * zoom - origin);
  ends.fill(0, 0, buckets + 1);
  for (let i = start; i < end; i++) ends[((values[i] * zoom - origin) * scale | 0) + 1]++;
  ends[0] = start;
  for (let bucket = 0; bucket < buckets; bucket++) ends[bucket + 1] += ends[bucket];
  for (let i = start; i < end; i++) {
    const to = ends[(values[i] * zoom - origin) * scale | 0]++;
    spareValues[to] = values[i];
    spareOrder[to] = order[i];
  }
  for (let i = start; i < end; i++) {
    values[i] = spareValues[i];
    order[i] = spareOrder[i];
  }
  return buckets;
}

/** A factor that keeps a range finite, and also the number of buckets divided by it. */
function zoomFor(range: number): number {
  if (range === Infinity) return 0.5;
  return range < 1e-300 ? 2 ** 200 : 1;
}

function insertionSort(values: Float64Array, order: Int32Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    const origin = order[i];
    let to = i;
    for (; to > start && values[to - 1] > value; to--) {
      values[to] = values[to - 1];
      order[to] = order[to - 1];
    }
    values[to] = value;
    order[to] = origin;
  }
}
