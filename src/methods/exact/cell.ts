import { withCapacity } from "../../base/arrays.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import { sortWithOrder } from "../../geometry/sorted_order.ts";
import type { Arithmetic } from "./arithmetic.ts";

/**
 * A part of space with the boxes that meet it. Each axis is a row of pieces with known lengths, and
 * a box's ends are ranks: counts of pieces. So lengths are only ever added, and a thin box keeps
 * its precision wherever it lies.
 */
export class Cell<T> {
  count = 0;
  /** The most that its arrays have had to hold. */
  maxBoxes = 0;
  /** Laid out as `Boxes.coords`. */
  ranks = new Int32Array(0);
  /** Per axis, its number of pieces. */
  readonly sizes: Int32Array;
  /**
   * The pieces of an axis start at `starts[axis]` in `lengths`. Each row has a spare place at its
   * end.
   */
  readonly starts: Int32Array;
  readonly lengths: T[] = [];
  /** The axis whose turn it is to be cut. */
  turn = 0;
  /** The part of all work that this cell stands for. */
  share = 1;

  constructor(dimensions: number) {
    this.sizes = new Int32Array(dimensions);
    this.starts = new Int32Array(dimensions + 1);
  }

  /** The bounding box of all boxes. */
  static around<T>({ coords, count, dimensions }: Boxes, arithmetic: Arithmetic<T>): Cell<T> {
    const cell = new Cell<T>(dimensions);
    const ends = new Float64Array(2 * count);
    cell.count = count;
    cell.ranks = new Int32Array(2 * dimensions * count);
    for (let axis = 0; axis < dimensions; axis++) {
      for (let i = 0; i < ends.length; i++) ends[i] = coords[i * dimensions + axis];
      const order = sortWithOrder(ends);
      for (let i = 1; i < ends.length; i++) {
        if (ends[i] > ends[i - 1]) cell.lengths.push(arithmetic.length(axis, ends[i - 1], ends[i]));
        cell.ranks[order[i] * dimensions + axis] = cell.lengths.length - cell.starts[axis];
      }
      cell.sizes[axis] = cell.lengths.length - cell.starts[axis];
      cell.starts[axis + 1] = cell.lengths.push(arithmetic.zero);
    }
    return cell;
  }

  lengthBetween(axis: number, min: number, max: number, arithmetic: Arithmetic<T>): T {
    let length = arithmetic.zero;
    for (let rank = min; rank < max; rank++) {
      length = arithmetic.plus(length, this.lengths[this.starts[axis] + rank]);
    }
    return length;
  }

  /**
   * Becomes the part of `source` from rank `from` to rank `to` on `cutAxis`. `source` may be this
   * cell.
   */
  clip(source: Cell<T>, cutAxis: number, from: number, to: number): void {
    const dimensions = this.sizes.length;
    const stride = 2 * dimensions;
    const old = source.ranks;
    const { lengths } = this;
    const ranks = withCapacity(this.ranks, source.count * stride);
    this.ranks = ranks;
    let kept = 0;
    for (let at = 0; at < source.count * stride; at += stride) {
      const min = Math.max(old[at + cutAxis], from);
      const max = Math.min(old[at + dimensions + cutAxis], to);
      if (min >= max) continue;
      for (let k = 0; k < stride; k++) ranks[kept + k] = old[at + k];
      ranks[kept + cutAxis] = min - from;
      ranks[kept + dimensions + cutAxis] = max - from;
      kept += stride;
    }
    this.count = kept / stride;
    let next = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const first = source.starts[axis] + (axis === cutAxis ? from : 0);
      const size = axis === cutAxis ? to - from : source.sizes[axis];
      this.sizes[axis] = size;
      this.starts[axis] = next;
      for (let piece = 0; piece <= size; piece++) lengths[next++] = source.lengths[first + piece];
    }
    this.starts[dimensions] = next;
  }
}
