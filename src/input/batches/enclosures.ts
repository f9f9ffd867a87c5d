import { withRoom } from "../../base/arrays.ts";
import type { PlainSurvey } from "../../geometry/plain_survey.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import type { Batch } from "./batch.ts";

/** Among fewer boxes, one holds the others by chance. */
const LEAST_BOXES = 10;
/** Beyond this, a bounding box for each group would take more than a group's share of memory. */
const MOST_GROUPED_DIMENSIONS = 8;

/** Looks for a box that holds all the others of its union, as a page's own row does. */
export class Enclosures {
  /** Per group or chromosome: its bounding box, its boxes, and those that are the bounding box. */
  #hulls = new Float64Array(0);
  #boxes = new Int32Array(0);
  #holders = new Int32Array(0);
  #count = 0;
  #isOneUnion = false;
  #wasFound = false;

  get isFound(): boolean {
    let boxes = 0;
    let holders = 0;
    for (let key = 0; key < this.#count; key++) {
      if (this.#isOneUnion && this.#holders[key] === 0 && this.#boxes[key] > 0) {
        return this.#wasFound;
      }
      boxes = this.#boxes[key] + (this.#isOneUnion ? boxes : 0);
      holders = this.#holders[key] + (this.#isOneUnion ? holders : 0);
      const isWhole = !this.#isOneUnion || key === this.#count - 1;
      // Copies of one box are no page with its words.
      if (isWhole && boxes >= LEAST_BOXES && holders > 0 && 2 * holders < boxes) return true;
    }
    return this.#wasFound;
  }

  /** The coming boxes are those of other unions. */
  restart(): void {
    this.#wasFound = this.isFound;
    this.#boxes.fill(0);
    this.#holders.fill(0);
  }

  add(batch: Batch, survey: PlainSurvey): void {
    const { count, dimensions, groupOf, layerOf } = batch;
    const keyOf = groupOf ?? layerOf;
    if (keyOf && dimensions > MOST_GROUPED_DIMENSIONS) return;
    this.#isOneUnion = !groupOf;
    const { sum, largest, bounds } = survey;
    const mayHold = !(sum > 0 && largest < volumeIn(0, bounds, 0, dimensions));
    if (keyOf || mayHold) return this.#addEach(batch, keyOf);
    // None is even their own bounding box, so that box stands for all and holds nothing.
    this.#makeRoom(1, 2 * dimensions);
    const holders = this.#holders[0];
    const grows = this.#addAtEdge(bounds, 0, dimensions, 0);
    this.#boxes[0] += count - 1;
    this.#holders[0] = grows ? 0 : holders;
  }

  #addEach({ coords, count, dimensions }: Batch, keyOf: Int32Array | undefined): void {
    const stride = 2 * dimensions;
    for (let box = 0, at = 0; box < count; box++, at += stride) {
      const key = keyOf ? keyOf[box] : 0;
      if (key >= this.#count) this.#makeRoom(key + 1, stride);
      const hulls = this.#hulls;
      const hull = key * stride;
      let isInside = this.#boxes[key] > 0;
      for (let axis = 0; axis < dimensions && isInside; axis++) {
        isInside = coords[at + axis] > hulls[hull + axis] &&
          coords[at + dimensions + axis] < hulls[hull + dimensions + axis];
      }
      if (isInside) this.#boxes[key]++;
      else this.#addAtEdge(coords, at, dimensions, key);
    }
  }

  #makeRoom(count: number, stride: number): void {
    this.#count = count;
    this.#hulls = withRoom(this.#hulls, count * stride);
    this.#boxes = withRoom(this.#boxes, count);
    this.#holders = withRoom(this.#holders, count);
  }

  /** Returns whether the bounding box has grown. */
  #addAtEdge(coords: Float64Array, at: number, dimensions: number, key: number): boolean {
    for (let k = at; k < at + dimensions; k++) {
      if (coords[k] === coords[k + dimensions]) return false;
    }
    const hulls = this.#hulls;
    const isFirst = this.#boxes[key]++ === 0;
    let grows = false;
    let holds = true;
    for (let k = 0, hull = 2 * dimensions * key; k < 2 * dimensions; k++, hull++) {
      const value = coords[at + k];
      if (isFirst || (k < dimensions ? value < hulls[hull] : value > hulls[hull])) {
        hulls[hull] = value;
        grows = true;
      }
      holds &&= value === hulls[hull];
    }
    this.#holders[key] = (grows ? 0 : this.#holders[key]) + +holds;
    return grows;
  }
}
