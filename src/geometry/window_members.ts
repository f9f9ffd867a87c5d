// Which boxes overlap each of many windows. The windows are halved again and again, and each half
// takes along the boxes that meet its bounding box. A box that holds all of that is only counted,
// so the work grows with the windows on a box's surface, and not with those inside it.

import { identity, withCapacity } from "../base/arrays.ts";
import type { Boxes } from "./boxes.ts";
import { nextDouble, previousDouble } from "./floats.ts";

export interface MemberRules {
  /** A window that lies inside so many boxes needs no other members. */
  enoughCovers: number;
  /** Per box of a record that has several, the number of that record; else -1. */
  recordOf?: Int32Array;
  maxMembers: number;
}

/** Per window. */
export interface WindowMembers {
  /**
   * The boxes that overlap it and do not hold it are `members[starts[w]]` up to `members[ends[w]]`.
   */
  starts: Int32Array;
  ends: Int32Array;
  members: Int32Array;
  /** The boxes that hold it, or at least `enoughCovers` of them. */
  covers: Int32Array;
  /** All records that overlap it. */
  records: Int32Array;
}

/** Nothing if several windows have more than `maxMembers` together. */
export function membersOfWindows(
  boxes: Boxes,
  windows: Boxes,
  rules: MemberRules,
): WindowMembers | undefined {
  return new MemberSearch(boxes, windows, rules).run();
}

class MemberSearch {
  readonly #boxes: Boxes;
  readonly #windows: Boxes;
  readonly #rules: MemberRules;
  readonly #found: WindowMembers;
  #memberCount = 0;
  /** The windows of a step stand together here. */
  readonly #order: Int32Array;
  /** The boxes of each step on the way to the present one, one list after the other. */
  #lists: Int32Array;
  /**
   * Of the present step: its windows' bounding box, and what a box must hold to be only counted.
   */
  readonly #hull: Float64Array;
  readonly #core: Float64Array;
  /** The boxes that the last `#select` only counted. */
  #dropped = 0;

  constructor(boxes: Boxes, windows: Boxes, rules: MemberRules) {
    this.#boxes = boxes;
    this.#windows = windows;
    this.#rules = rules;
    const [starts, ends, covers, records] = [0, 1, 2, 3].map(() => new Int32Array(windows.count));
    this.#found = { starts, ends, covers, records, members: new Int32Array(0) };
    this.#order = identity(windows.count);
    this.#lists = identity(boxes.count);
    this.#hull = new Float64Array(2 * windows.dimensions);
    this.#core = new Float64Array(2 * windows.dimensions);
  }

  run(): WindowMembers | undefined {
    const { count } = this.#windows;
    return count === 0 || this.#visit(0, count, 0, this.#boxes.count, 0, 0)
      ? this.#found
      : undefined;
  }

  /**
   * The windows from `first` up to `last`, with the list from `from` up to `to`. Returns whether
   * all fit.
   */
  #visit(
    first: number,
    last: number,
    from: number,
    to: number,
    covers: number,
    counted: number,
  ): boolean {
    let end = to;
    if (from < to) {
      const isCovered = covers >= this.#rules.enoughCovers;
      this.#bound(first, last, isCovered);
      end = this.#select(from, to);
      counted += this.#dropped;
      if (!isCovered) covers += this.#dropped;
    }
    if (end === to || last - first === 1) {
      return this.#finish([first, last], [to, end], covers, counted);
    }
    const middle = this.#halve(first, last);
    return this.#visit(first, middle, to, end, covers, counted) &&
      this.#visit(middle, last, to, end, covers, counted);
  }

  /** Once the windows are covered, a box that overlaps each of them is only counted too. */
  #bound(first: number, last: number, isCovered: boolean): void {
    const { coords, dimensions } = this.#windows;
    for (let axis = 0; axis < dimensions; axis++) {
      let [leastMin, greatestMin, leastMax, greatestMax] = [
        Infinity,
        -Infinity,
        Infinity,
        -Infinity,
      ];
      for (let i = first; i < last; i++) {
        const at = 2 * dimensions * this.#order[i] + axis;
        leastMin = Math.min(leastMin, coords[at]);
        greatestMin = Math.max(greatestMin, coords[at]);
        leastMax = Math.min(leastMax, coords[at + dimensions]);
        greatestMax = Math.max(greatestMax, coords[at + dimensions]);
      }
      this.#hull[axis] = leastMin;
      this.#hull[dimensions + axis] = greatestMax;
      this.#core[axis] = isCovered ? previousDouble(leastMax) : leastMin;
      this.#core[dimensions + axis] = isCovered ? nextDouble(greatestMin) : greatestMax;
    }
  }

  /** Puts the next list after this one, and returns where it ends. */
  #select(from: number, to: number): number {
    const lists = this.#lists = withCapacity(this.#lists, 2 * to - from);
    const { coords, dimensions } = this.#boxes;
    const { recordOf } = this.#rules;

    const hull = this.#hull;
    const core = this.#core;
    let end = to;
    let dropped = 0;
    // No branch: where a box lies cannot be predicted.
    for (let i = from; i < to; i++) {
      const box = lists[i];
      let meets = 1;
      // The parts of a record must be seen together, to count it once.
      let holds = recordOf ? +(recordOf[box] < 0) : 1;
      for (let axis = 0, at = 2 * dimensions * box; axis < dimensions; axis++, at++) {
        meets &= +(coords[at] < hull[dimensions + axis]) & +(coords[at + dimensions] > hull[axis]);
        holds &= +(coords[at] <= core[axis]) &
          +(coords[at + dimensions] >= core[dimensions + axis]);
      }
      lists[end] = box;
      end += meets & ~holds;
      dropped += holds;
    }
    this.#dropped = dropped;
    return end;
  }

  /**
   * Parts the windows at the mean of their mins, on the axis where those spread over the most
   * sides.
   */
  #halve(first: number, last: number): number {
    const { coords, dimensions } = this.#windows;
    const order = this.#order;
    let best = { axis: 0, mean: 0, spread: -1 };
    for (let axis = 0; axis < dimensions; axis++) {
      let [least, greatest, mean, side] = [Infinity, -Infinity, 0, 0];
      for (let i = first; i < last; i++) {
        const at = 2 * dimensions * order[i] + axis;
        least = Math.min(least, coords[at]);
        greatest = Math.max(greatest, coords[at]);
        mean += coords[at] / (last - first);
        side += coords[at + dimensions] - coords[at];
      }
      const spread = (greatest - least) / side;
      if (spread > best.spread) best = { axis, mean, spread };
    }
    let middle = first;
    for (let i = first; i < last; i++) {
      const window = order[i];
      if (coords[2 * dimensions * window + best.axis] >= best.mean) continue;
      order[i] = order[middle];
      order[middle++] = window;
    }
    return middle === first || middle === last ? first + last >> 1 : middle;
  }

  /** For one window, or for several that have no further boxes. */
  #finish([first, last]: number[], [from, to]: number[], covers: number, counted: number): boolean {
    const found = this.#found;
    const { enoughCovers, recordOf, maxMembers } = this.#rules;
    const list = this.#lists.subarray(from, to);
    const start = this.#memberCount;
    if (covers < enoughCovers) {
      this.#memberCount += list.length;
      if (this.#memberCount > maxMembers && this.#windows.count > 1) return false;
      found.members = withCapacity(found.members, this.#memberCount);
      found.members.set(list, start);
    }
    for (let i = first; i < last; i++) {
      const window = this.#order[i];
      found.starts[window] = start;
      found.ends[window] = this.#memberCount;
      found.covers[window] = covers;
      found.records[window] = counted + recordsAmong(list, recordOf);
    }
    return true;
  }
}

/** The parts of a record follow each other. */
export function recordsAmong(boxes: Int32Array, recordOf?: Int32Array): number {
  let records = boxes.length;
  for (let i = 1; recordOf && i < boxes.length; i++) {
    records -= +(recordOf[boxes[i]] >= 0 && recordOf[boxes[i]] === recordOf[boxes[i - 1]]);
  }
  return records;
}
