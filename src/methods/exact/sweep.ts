// Bentley's sweep with a segment tree (1977): O(n log n).
import { identity } from "../../base/arrays.ts";
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";
import { CoverTree } from "./cover_tree.ts";
import { cutIntoStrips, STRIP_SIZE } from "./strips.ts";
import { Sum } from "./sum.ts";

/**
 * While the sweep line meets no more rectangles than this, a sorted list of them beats the tree.
 */
const MOST_LISTED = 48;

/**
 * The ends of a strip's rectangles: entry 2i is the lower one of rectangle i, and entry 2i + 1 its
 * upper one.
 */
interface Ends {
  xs: Float64Array;
  ys: Float64Array;
  order: Int32Array;
}

function endsFor(count: number): Ends {
  return {
    xs: new Float64Array(2 * count),
    ys: new Float64Array(2 * count),
    order: new Int32Array(2 * count),
  };
}

/** Kept between calls, because a job may have a million small unions. */
const kept = endsFor(2 * STRIP_SIZE);
let everyMember = identity(0);
/** The y intervals on the sweep line, by their lower ends: two entries each. */
const listed = new Float64Array(2 * MOST_LISTED);

/** The area of a union of rectangles. */
export function* unionArea({ coords, count }: Boxes): Work<number> {
  const total = new Sum();
  if (count < STRIP_SIZE) {
    if (everyMember.length < count) everyMember = identity(2 * count);
    sweep(coords, everyMember.subarray(0, count), -Infinity, Infinity, total);
    return total.value;
  }
  const { borders, starts, members } = cutIntoStrips(coords, count);
  for (let strip = 0; strip + 1 < borders.length; strip++) {
    yield { phase: "exact", done: starts[strip] / members.length, total: 1 };
    sweep(
      coords,
      members.subarray(starts[strip], starts[strip + 1]),
      borders[strip],
      borders[strip + 1],
      total,
    );
  }
  return total.value;
}

/** Adds the area that the `members` cover between `bottom` and `top`. */
function sweep(
  coords: Float64Array,
  members: Int32Array,
  bottom: number,
  top: number,
  total: Sum,
): void {
  const count = 2 * members.length;
  const ends = count <= kept.xs.length ? kept : endsFor(members.length);
  const { xs, ys, order } = ends;
  for (let i = 0; i < members.length; i++) {
    const at = 4 * members[i];
    xs[2 * i] = coords[at];
    xs[2 * i + 1] = coords[at + 2];
    ys[2 * i] = coords[at + 1];
    ys[2 * i + 1] = coords[at + 3];
  }
  // A loop of its own, so that no branch holds up the scattered loads above.
  for (let i = 0; i < count; i++) ys[i] = Math.min(Math.max(ys[i], bottom), top);
  sortWithOrder(xs.subarray(0, count), order);
  let deepest = 0;
  for (let i = 0, depth = 0; i < count; i++) {
    depth += 1 - 2 * (order[i] & 1);
    deepest = Math.max(deepest, depth);
  }
  if (deepest <= MOST_LISTED) sweepWithList(ends, count, total);
  else sweepWithTree(ends, count, total);
}

function sweepWithList({ xs, ys, order }: Ends, count: number, total: Sum): void {
  for (let i = 0, size = 0; i + 1 < count; i++) {
    const end = order[i];
    const low = ys[end & ~1];
    const high = ys[end | 1];
    let at = size;
    if (end & 1) {
      for (at = 0; listed[at] !== low || listed[at + 1] !== high;) at += 2;
      for (size -= 2; at < size; at++) listed[at] = listed[at + 2];
    } else {
      for (; at > 0 && listed[at - 2] > low; at -= 2) {
        listed[at] = listed[at - 2];
        listed[at + 1] = listed[at - 1];
      }
      listed[at] = low;
      listed[at + 1] = high;
      size += 2;
    }
    let covered = 0;
    for (let k = 0, reached = -Infinity; k < size; k += 2) {
      if (listed[k + 1] <= reached) continue;
      covered += listed[k + 1] - (listed[k] > reached ? listed[k] : reached);
      reached = listed[k + 1];
    }
    total.add(covered * (xs[i + 1] - xs[i]));
  }
}

function sweepWithTree({ xs, ys, order }: Ends, count: number, total: Sum): void {
  const ranks = new Int32Array(count);
  const yOrder = sortWithOrder(ys.subarray(0, count));
  let distinct = 0;
  for (let i = 0; i < count; i++) {
    if (ys[i] !== ys[distinct]) ys[++distinct] = ys[i];
    ranks[yOrder[i]] = distinct;
  }
  const tree = new CoverTree(ys, distinct);
  for (let i = 0; i + 1 < count; i++) {
    const end = order[i];
    tree.change(ranks[end & ~1], ranks[end | 1], end & 1 ? -1 : 1);
    total.add(tree.covered * (xs[i + 1] - xs[i]));
  }
}
