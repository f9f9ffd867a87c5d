// Where many boxes would go to both halves of a cut, these look at all of them, so that none is
// copied without need. Per axis, `perAxis` holds the points' least and greatest coordinate, and the
// number of boxes that span that range.
import {
  maxCounted,
  measurePoints,
  numberOf,
  offer,
  perAxis,
  pointBytes,
  reserve,
  toMax,
} from "./state.ts";

export function spanningCount(axis: i32): i32 {
  return load<i32>(perAxis + 4 * axis, 16);
}

export function log2(count: i32): i32 {
  return 31 - clz<i32>(count);
}

/**
 * Drops the boxes that miss the points' bounding box, and returns the list's new end. A box that
 * covers it is offered to all points, and no later box matters, unless boxes are counted.
 */
export function prune(first: i32, last: i32, start: i32, end: i32): i32 {
  measurePoints(first, last);
  const span = toMax;
  const ranges = perAxis;
  for (let axis = 0; axis < span; axis += 8) store<i32>(ranges + 4 * axis, 0, 16);
  let kept = start;
  let covering = 0;
  for (let entry = start; entry < end; entry += 4) {
    const box = load<i32>(entry);
    let meets = 1;
    let covers = 1;
    for (let axis = 0; axis < span; axis += 8) {
      const range = ranges + 4 * axis;
      const low = load<f64>(box + axis);
      const high = load<f64>(box + span + axis);
      const spans = i32(low <= load<f64>(range)) & i32(high > load<f64>(range, 8));
      meets &= i32(low <= load<f64>(range, 8)) & i32(high > load<f64>(range));
      covers &= spans;
      store<i32>(range, spans, 20);
    }
    if (covers !== 0) {
      const number = numberOf(box);
      for (let point = first; point < last; point += pointBytes) offer(point, number);
      covering++;
      if (covering >= maxCounted) break;
      continue;
    }
    for (let range = ranges; range < ranges + 4 * span; range += 32) {
      store<i32>(range, load<i32>(range, 16) + (meets & load<i32>(range, 20)), 16);
    }
    store<i32>(kept, box);
    kept += meets << 2;
  }
  return kept;
}

/**
 * Moves to the end of a pruned list the boxes that are long on `axis`, or if all are, those that
 * span it: they do better with cuts on other axes. Returns where they begin, or `end` if a search
 * of their own would not pay.
 */
export function setApartLong(axis: i32, pointCount: i32, start: i32, end: i32): i32 {
  const least = load<f64>(perAxis + 4 * axis);
  const greatest = load<f64>(perAxis + 4 * axis, 8);
  const half = greatest / 2 - least / 2;
  const count = (end - start) >> 2;
  const enough = max<i32>(pointCount, count / log2(pointCount));
  if (count <= enough) return end;
  let long = 0;
  for (let entry = start; entry < end; entry += 4) {
    const side = load<i32>(entry) + axis;
    long += i32(load<f64>(side + toMax) - load<f64>(side) >= half);
  }
  const areAllLong = long === count;
  if ((areAllLong ? spanningCount(axis) : long) < enough) return end;
  reserve(2 * end - start + 4);
  let stayEnd = start;
  let movedEnd = end;
  for (let entry = start; entry < end; entry += 4) {
    const box = load<i32>(entry);
    const low = load<f64>(box + axis);
    const high = load<f64>(box + axis + toMax);
    const moves = areAllLong ? i32(low <= least) & i32(high > greatest) : i32(high - low >= half);
    store<i32>(movedEnd, box);
    store<i32>(stayEnd, box);
    movedEnd += moves << 2;
    stayEnd += (1 - moves) << 2;
  }
  memory.copy(stayEnd, end, movedEnd - end);
  return stayEnd;
}
