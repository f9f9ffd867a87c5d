// Which rectangles overlap each cell of a grid in the plane. A rectangle's cells are found from its
// corners, and are counted by differences at those corners, however many they are.

import type { Boxes } from "./boxes.ts";
import type { MemberRules, WindowMembers } from "./window_members.ts";

/** Per cell, numbers that are added for a block of cells at a time, or summed over one. */
class CellTable {
  /** It has a further row and column. */
  readonly values: Int32Array;
  readonly #width: number;

  constructor(columns: number, rows: number) {
    this.#width = rows + 1;
    this.values = new Int32Array((columns + 1) * this.#width);
  }

  placeOf(column: number, row: number): number {
    return column * this.#width + row;
  }

  /** After `accumulate`, each cell of the block has 1 more. The ends are not included. */
  addBlock(left: number, bottom: number, right: number, top: number): void {
    const { values } = this;
    values[this.placeOf(left, bottom)]++;
    values[this.placeOf(left, top)]--;
    values[this.placeOf(right, bottom)]--;
    values[this.placeOf(right, top)]++;
  }

  /** Makes each value the sum of itself and all to its left and below it. */
  accumulate(): void {
    const { values } = this;
    for (let start = 0; start < values.length; start += this.#width) {
      for (let at = start + 1; at < start + this.#width; at++) values[at] += values[at - 1];
    }
    for (let at = this.#width; at < values.length; at++) values[at] += values[at - this.#width];
  }

  /** After `accumulate`, for values that were set one column and one row further. */
  sumOfBlock(left: number, bottom: number, right: number, top: number): number {
    const { values } = this;
    return values[this.placeOf(right, top)] - values[this.placeOf(left, top)] -
      values[this.placeOf(right, bottom)] + values[this.placeOf(left, bottom)];
  }
}

/**
 * Writes for each rectangle the first cell that it meets on an axis, and the one after the last.
 */
function findSpans(
  { coords, count }: Boxes,
  edges: Float64Array,
  axis: number,
  spans: Int32Array,
): void {
  const cells = edges.length - 1;
  const origin = edges[0];
  // The last cell may be shorter than the others.
  const scale = 1 / (edges[1] - origin);
  for (let at = axis; at < 4 * count; at += 4) {
    const min = coords[at];
    const max = coords[at + 2];
    let first = Math.max(0, Math.min(cells, (min - origin) * scale)) | 0;
    while (first > 0 && edges[first] > min) first--;
    while (first < cells && edges[first + 1] <= min) first++;
    let end = Math.max(0, Math.min(cells, (max - origin) * scale + 1)) | 0;
    while (end < cells && edges[end] < max) end++;
    while (end > 0 && edges[end - 1] >= max) end--;
    spans[at] = first;
    spans[at + 2] = end;
  }
}

/**
 * As `membersOfWindows`, for the cells between ascending `edges` on each axis. The second axis runs
 * fastest.
 */
export function membersOfCells(
  boxes: Boxes,
  edges: Float64Array[],
  rules: MemberRules,
): WindowMembers | undefined {
  return new CellSearch(boxes, edges).run(rules);
}

class CellSearch {
  readonly #boxes: Boxes;
  readonly #xs: Float64Array;
  readonly #ys: Float64Array;
  readonly #columns: number;
  readonly #rows: number;
  /** Laid out as the coordinates are. */
  readonly #spans: Int32Array;

  constructor(boxes: Boxes, [xs, ys]: Float64Array[]) {
    this.#boxes = boxes;
    this.#xs = xs;
    this.#ys = ys;
    this.#columns = xs.length - 1;
    this.#rows = ys.length - 1;
    this.#spans = new Int32Array(4 * boxes.count);
    findSpans(boxes, xs, 0, this.#spans);
    findSpans(boxes, ys, 1, this.#spans);
  }

  run({ enoughCovers, maxMembers }: MemberRules): WindowMembers | undefined {
    const [meeting, holding, needy] = [0, 1, 2].map(() => new CellTable(this.#columns, this.#rows));
    this.#count(meeting, holding);
    const [starts, ends, covers, records] = [0, 1, 2, 3].map(() =>
      new Int32Array(this.#columns * this.#rows)
    );
    let total = 0;
    for (let column = 0, cell = 0; column < this.#columns; column++) {
      for (let row = 0; row < this.#rows; row++, cell++) {
        records[cell] = meeting.values[meeting.placeOf(column, row)];
        covers[cell] = holding.values[holding.placeOf(column, row)];
        starts[cell] = ends[cell] = total;
        if (covers[cell] >= enoughCovers) continue;
        total += records[cell] - covers[cell];
        needy.values[needy.placeOf(column + 1, row + 1)] = 1;
      }
    }
    if (total > maxMembers) return undefined;
    needy.accumulate();
    const found = { starts, ends, covers, records, members: new Int32Array(total) };
    this.#list(found, needy, enoughCovers);
    return found;
  }

  #count(meeting: CellTable, holding: CellTable): void {
    const { coords, count } = this.#boxes;
    const spans = this.#spans;
    for (let at = 0; at < 4 * count; at += 4) {
      const left = spans[at];
      const bottom = spans[at + 1];
      const right = spans[at + 2];
      const top = spans[at + 3];
      if (left >= right || bottom >= top) continue;
      meeting.addBlock(left, bottom, right, top);
      const innerLeft = left + +(coords[at] > this.#xs[left]);
      const innerRight = right - +(coords[at + 2] < this.#xs[right]);
      if (innerLeft >= innerRight) continue;
      const innerBottom = bottom + +(coords[at + 1] > this.#ys[bottom]);
      const innerTop = top - +(coords[at + 3] < this.#ys[top]);
      if (innerBottom < innerTop) holding.addBlock(innerLeft, innerBottom, innerRight, innerTop);
    }
    meeting.accumulate();
    holding.accumulate();
  }

  /** Lists each rectangle in the `needy` cells along its border. */
  #list({ ends, covers, members }: WindowMembers, needy: CellTable, enoughCovers: number): void {
    const { coords, count } = this.#boxes;
    const spans = this.#spans;
    const xs = this.#xs;
    const ys = this.#ys;
    for (let box = 0, at = 0; box < count; box++, at += 4) {
      const left = spans[at];
      const bottom = spans[at + 1];
      const right = spans[at + 2];
      const top = spans[at + 3];
      if (left >= right || bottom >= top || needy.sumOfBlock(left, bottom, right, top) === 0) {
        continue;
      }
      for (let column = left; column < right; column++) {
        const spansColumn = coords[at] <= xs[column] && coords[at + 2] >= xs[column + 1];
        // In such a column, it holds all cells but perhaps the first and the last.
        const step = spansColumn ? Math.max(1, top - 1 - bottom) : 1;
        for (let row = bottom; row < top; row += step) {
          const cell = column * this.#rows + row;
          const holds = spansColumn && coords[at + 1] <= ys[row] && coords[at + 3] >= ys[row + 1];
          if (!holds && covers[cell] < enoughCovers) members[ends[cell]++] = box;
        }
      }
    }
  }
}
