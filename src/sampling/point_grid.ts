// Finds the points of a sample that a small box holds. Most boxes hold none, and a bit for each
// cell of a grid shows that at once.

import type { Boxes, Points } from "../geometry/boxes.ts";

/** The grid spans the first three axes, or the two of a plane. */
const MAX_AXES = 3;
/** Per axis, the logarithm of its cells. All cells together take 2 MiB. */
const CELL_BITS = { 2: [13, 11, 0], 3: [8, 8, 8] } as const;
const WORD_BITS = 5;
const WORDS = 1 << 24 - WORD_BITS;

/** An axis is cut into so many equal steps, and a table gives each step its cell. */
const STEPS = 1 << 13;
/** The cells follow the quantiles of so many values, at so many knots. */
const QUANTILE_SAMPLE = 1 << 10;
const KNOTS = 32;

/** The points of a cell are chained in a hash table with this logarithm of its slots. */
const SLOT_BITS = 18;
const NO_POINT = -1;

/** Testing a point misses the cache, and so costs as much as testing this many words. */
const WORDS_PER_POINT = 8;

/** The most boxes that strike at once, and the candidates that wait: both stay in the cache. */
export const RUN = 128;
const MAX_CANDIDATES = 1024;

interface Run {
  boxes: Float64Array;
  limits: Int32Array;
  marks: Float64Array;
}

export class PointGrid {
  /** All work so far, as the number of words that could be tested in the same time. */
  cost = 0;
  /** The points that were struck since it was filled. */
  struck = 0;
  /** A word has 32 cells along the first axis. Neighbours on the second axis lie side by side. */
  readonly #words = new Int32Array(WORDS);
  readonly #firstPoints = new Int32Array(1 << SLOT_BITS);
  #nextPoints = new Int32Array(0);
  /** Per axis and step, the cell. Per axis, where its steps begin, and how many a unit has. */
  readonly #cells = new Uint16Array(MAX_AXES * STEPS);
  readonly #origins = new Float64Array(MAX_AXES);
  readonly #scales = new Float64Array(MAX_AXES);
  /** Per box of a run, its least cell on each axis and then its greatest. */
  readonly #corners = new Int32Array(2 * MAX_AXES * RUN);
  /** Pairs of a box and a point that it may hold. At first the point is the slot of its chain. */
  #candidates = 0;
  readonly #candidateBoxes = new Int32Array(MAX_CANDIDATES);
  readonly #candidatePoints = new Int32Array(MAX_CANDIDATES);
  readonly #nextCandidates = new Int32Array(MAX_CANDIDATES);
  /** Reads that only fill the cache are stored here, or the compiler would drop them. */
  readonly #lastRead = new Float64Array(1);
  #points: Points = new Float64Array(0);
  #count = 0;
  #dimensions = 0;
  /** The third axis of a plane has one cell, and reads the second axis. */
  #lastAxis = 0;
  #zBits = 0;
  #yBits = 0;

  /** Chooses cells that suit the first `count` points, and those that the boxes will bring. */
  fit(points: Points, count: number, boxes: Boxes): void {
    const { dimensions, coords } = boxes;
    const bits = CELL_BITS[dimensions === 2 ? 2 : 3];
    this.#points = points;
    this.#dimensions = dimensions;
    this.#lastAxis = Math.min(dimensions, MAX_AXES) - 1;
    [, this.#yBits, this.#zBits] = bits;
    const values = new Float64Array(QUANTILE_SAMPLE);
    for (let axis = 0; axis < MAX_AXES; axis++) {
      const own = Math.min(axis, this.#lastAxis);
      for (let i = 0; i < QUANTILE_SAMPLE; i++) {
        const share = i / QUANTILE_SAMPLE;
        values[i] = i % 2 && count > 0
          ? points[dimensions * Math.floor(share * count) + own]
          : coords[2 * dimensions * Math.floor(share * boxes.count) + own];
      }
      this.#fitAxis(axis, values.sort(), 1 << bits[axis]);
    }
  }

  /** Any table that never falls is right. A good one spreads the points evenly. */
  #fitAxis(axis: number, ascending: Float64Array, cells: number): void {
    const origin = this.#origins[axis] = ascending[0];
    const scale = (STEPS - 1) / (ascending[ascending.length - 1] - origin);
    this.#scales[axis] = scale < Infinity ? scale : 0;
    for (let knot = 0, step = 0; knot < KNOTS; knot++) {
      const value = ascending[(knot + 1) * ascending.length / KNOTS - 1];
      const end = knot === KNOTS - 1 ? STEPS : stepOf(value, origin, this.#scales[axis]);
      for (const start = step; step < end; step++) {
        this.#cells[axis * STEPS + step] = (knot + (step - start) / (end - start)) * cells / KNOTS;
      }
    }
  }

  #cellOf(axis: number, value: number): number {
    return this.#cells[axis * STEPS + stepOf(value, this.#origins[axis], this.#scales[axis])];
  }

  /** The likely `cost` of the box at `coords[at]`, among so many points. */
  costOf(coords: Float64Array, at: number, points: number): number {
    const [x, y, z] = [0, 1, this.#lastAxis].map((own, axis) =>
      1 + this.#cellOf(axis, coords[at + this.#dimensions + own]) -
      this.#cellOf(axis, coords[at + own])
    );
    return y * z * (1 + (x >> WORD_BITS) + WORDS_PER_POINT * x * points / (WORDS << WORD_BITS));
  }

  /** Forgets all points, and takes the first `count`. */
  fill(count: number): void {
    this.struck = 0;
    this.#words.fill(0);
    this.#firstPoints.fill(NO_POINT);
    const capacity = this.#points.length / this.#dimensions;
    if (this.#nextPoints.length < capacity) this.#nextPoints = new Int32Array(capacity);
    this.#count = 0;
    this.addUpTo(count);
  }

  /** Takes the points after those that it has. It works in stages, as `strike` does. */
  addUpTo(end: number): void {
    const cells = this.#candidatePoints;
    const words = this.#words;
    const firstPoints = this.#firstPoints;
    const nextPoints = this.#nextPoints;
    for (let start = this.#count; start < end; start += MAX_CANDIDATES) {
      const count = Math.min(MAX_CANDIDATES, end - start);
      this.#findCells(start, count);
      let read = 0;
      for (let i = 0; i < count; i++) {
        read ^= words[cells[i] >> WORD_BITS] ^ firstPoints[slotOf(cells[i])];
      }
      this.#lastRead[0] = read;
      for (let i = 0; i < count; i++) {
        words[cells[i] >> WORD_BITS] |= 1 << cells[i];
        nextPoints[start + i] = firstPoints[slotOf(cells[i])];
        firstPoints[slotOf(cells[i])] = start + i;
      }
    }
    this.#count = end;
  }

  #findCells(start: number, count: number): void {
    const points = this.#points;
    const cells = this.#cells;
    const [originX, originY, originZ] = this.#origins;
    const [scaleX, scaleY, scaleZ] = this.#scales;
    for (let i = 0, at = this.#dimensions * start; i < count; i++, at += this.#dimensions) {
      const x = cells[stepOf(points[at], originX, scaleX)];
      const y = cells[STEPS + stepOf(points[at + 1], originY, scaleY)];
      const z = cells[2 * STEPS + stepOf(points[at + this.#lastAxis], originZ, scaleZ)];
      const word = (x >> WORD_BITS << this.#zBits | z) << this.#yBits | y;
      this.#candidatePoints[i] = word << WORD_BITS | x & (1 << WORD_BITS) - 1;
    }
  }

  /**
   * Sets `marks` to infinity for each point in one of up to `RUN` boxes. Box i strikes only the
   * points before `limits[i]`. Nearly all its time goes to waiting for memory, so it works in
   * stages, each a loop whose reads do not wait for each other.
   */
  strike(boxes: Float64Array, limits: Int32Array, marks: Float64Array): void {
    const run = { boxes, limits, marks };
    this.#findCorners(boxes, limits.length);
    for (let box = 0; box < limits.length; box++) this.#findCandidates(box, run);
    this.#testCandidates(run);
  }

  #findCorners(boxes: Float64Array, count: number): void {
    const corners = this.#corners;
    const cells = this.#cells;
    const dimensions = this.#dimensions;
    for (let slot = 0; slot < 2 * MAX_AXES; slot++) {
      const axis = slot % MAX_AXES;
      const origin = this.#origins[axis];
      const scale = this.#scales[axis];
      let at = Math.min(axis, this.#lastAxis) + (slot < MAX_AXES ? 0 : dimensions);
      for (let box = 0; box < count; box++, at += 2 * dimensions) {
        corners[2 * MAX_AXES * box + slot] = cells[axis * STEPS + stepOf(boxes[at], origin, scale)];
      }
    }
    // Reading some words of each box brings them into the cache.
    const words = this.#words;
    let read = 0;
    for (let at = 0; at < 2 * MAX_AXES * count; at += 2 * MAX_AXES) {
      const layer = corners[at] >> WORD_BITS << this.#zBits;
      const minZ = corners[at + 2];
      const maxZ = corners[at + 5];
      read ^= words[(layer | minZ) << this.#yBits | corners[at + 1]] ^
        words[(layer | minZ + maxZ >> 1) << this.#yBits | corners[at + 1]] ^
        words[(layer | maxZ) << this.#yBits | corners[at + 1]];
    }
    this.#lastRead[0] = read;
  }

  /** Lists the cells of a box that have had a point. */
  #findCandidates(box: number, run: Run): void {
    const words = this.#words;
    const corners = this.#corners;
    const at = 2 * MAX_AXES * box;
    const height = corners[at + 4] - corners[at + 1];
    const lastColumn = corners[at + 3] >> WORD_BITS;
    let mask = -1 << corners[at];
    for (let column = corners[at] >> WORD_BITS; column <= lastColumn; column++, mask = -1) {
      if (column === lastColumn) mask &= -1 >>> ~corners[at + 3];
      this.cost += (height + 1) * (corners[at + 5] - corners[at + 2] + 1);
      for (let z = corners[at + 2]; z <= corners[at + 5]; z++) {
        const first = (column << this.#zBits | z) << this.#yBits | corners[at + 1];
        for (let word = first; word <= first + height; word++) {
          for (let bits = words[word] & mask; bits !== 0; bits &= bits - 1) {
            if (this.#candidates === MAX_CANDIDATES) this.#testCandidates(run);
            this.#candidateBoxes[this.#candidates] = box;
            this.#candidatePoints[this.#candidates++] = slotOf(
              word << WORD_BITS | 31 - Math.clz32(bits & -bits),
            );
          }
        }
      }
    }
  }

  /** Each round tests one point of every chain. */
  #testCandidates({ boxes, limits, marks }: Run): void {
    const points = this.#points;
    const dimensions = this.#dimensions;
    const boxOf = this.#candidateBoxes;
    const pointOf = this.#candidatePoints;
    const nextOf = this.#nextCandidates;
    const firstPoints = this.#firstPoints;
    const nextPoints = this.#nextPoints;
    let count = this.#candidates;
    this.#candidates = 0;
    for (let i = 0; i < count; i++) pointOf[i] = firstPoints[pointOf[i]];
    while (count > 0) {
      this.cost += WORDS_PER_POINT * count;
      // This loop is short, so the processor waits for the memory of many points at once.
      let read = 0;
      for (let i = 0; i < count; i++) {
        nextOf[i] = nextPoints[pointOf[i]];
        read += points[dimensions * pointOf[i]];
      }
      this.#lastRead[0] = read;
      let left = 0;
      for (let i = 0; i < count; i++) {
        const box = boxOf[i];
        const point = pointOf[i];
        let isInside = +(point < limits[box]);
        for (let axis = 0, min = 2 * dimensions * box; axis < dimensions; axis++, min++) {
          const value = points[dimensions * point + axis];
          isInside &= +(value >= boxes[min]) & +(value < boxes[min + dimensions]);
        }
        if (isInside) {
          this.struck += +(marks[point] < Infinity);
          marks[point] = Infinity;
        }
        boxOf[left] = box;
        pointOf[left] = nextOf[i];
        left += +(nextOf[i] !== NO_POINT);
      }
      count = left;
    }
  }
}

function stepOf(value: number, origin: number, scale: number): number {
  const step = (value - origin) * scale;
  return step < STEPS - 1 ? step > 0 ? step | 0 : 0 : STEPS - 1;
}

function slotOf(cell: number): number {
  return Math.imul(cell, 0x9e3779b1) >>> 32 - SLOT_BITS;
}
