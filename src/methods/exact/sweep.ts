// Bentley's sweep with a segment tree (1977): O(n log n).
import type { Work } from "../../base/work.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { survey } from "../../geometry/survey.ts";
import { CoverTree } from "./cover_tree.ts";
import { ListedIntervals } from "./listed_intervals.ts";
import { StripSides } from "./strip_sides.ts";
import { STRIP_SIZE, stripsOf } from "./strips.ts";

/** Takes the area of rectangles that do not overlap. */
export interface AreaTotal {
  add(width: number, height: number): void;
}

/** Kept between calls, because a job may have a million small unions. */
const kept = new StripSides();
const listed = new ListedIntervals();

/** Adds the area of a union of rectangles to `total`. */
export function* addUnionArea(boxes: Boxes, total: AreaTotal): Work<void> {
  for (const strip of stripsOf(boxes, survey(boxes).bounds)) {
    if (strip.members) yield { phase: "exact", done: strip.done, total: 1 };
    const sides = (strip.count <= 2 * STRIP_SIZE ? kept : new StripSides()).load(
      boxes.coords,
      strip,
    );
    if (sides.isShallow) sweepWithList(sides, total);
    else sweepWithTree(sides, total);
  }
}

function sweepWithList({ xs, ys, order, count }: StripSides, total: AreaTotal): void {
  const { runs } = listed;
  for (let i = 0; i < 2 * count; i++) {
    const side = order[i];
    if (side < count) listed.add(ys[side], ys[count + side]);
    else listed.remove(ys[side - count], ys[side]);
    let covered = 0;
    for (let at = listed.merge(); at > 0; at -= 2) covered += runs[at - 1] - runs[at - 2];
    if (covered > 0) total.add(xs[i + 1] - xs[i], covered);
  }
}

function sweepWithTree(sides: StripSides, total: AreaTotal): void {
  const { xs, ys, order, ranks, count } = sides;
  const tree = new CoverTree(ys, sides.rank());
  for (let i = 0; i + 1 < 2 * count; i++) {
    const side = order[i];
    if (side < count) tree.change(ranks[side], ranks[count + side], 1);
    else tree.change(ranks[side - count], ranks[side], -1);
    total.add(xs[i + 1] - xs[i], tree.covered);
  }
}
