import { withCapacity } from "../../base/arrays.ts";
import type { PlainSurvey } from "../../geometry/plain_survey.ts";
import { volumeIn } from "../../geometry/volumes.ts";
import type { Batch } from "./batch.ts";

/** Among fewer boxes, one holds the others by chance. */
const MIN_BOXES = 10;
/** Beyond this, the groups' bounding boxes would take too much memory. */
const MAX_GROUPED_DIMENSIONS = 8;
/**
 * Only this many groups are tracked at once. A new one evicts an old one, which is judged at that
 * moment.
 */
const PLACES = 1 << 16;

/** Looks for a box that holds all the others of its union, as a page's own row does. */
export class Enclosures {
  /** The number of the group or chromosome that is tracked in each place. */
  #keys = new Int32Array(0);
  /** For each place, the bounding box of its boxes so far. */
  #hulls = new Float64Array(0);
  /** For each place, how many solid boxes it has had. */
  #boxes = new Int32Array(0);
  /** For each place, how many of those are equal to the bounding box, and so hold all the others. */
  #holders = new Int32Array(0);
  #count = 0;
  #isOneUnion = false;
  #wasFound = false;

  get isFound(): boolean {
    const boxes = this.#boxes.subarray(0, this.#count);
    const holders = this.#holders.subarray(0, this.#count);
    if (this.#wasFound) return true;
    if (!this.#isOneUnion) return boxes.some((count, place) => isEnclosed(count, holders[place]));
    const sumOf = (counts: Int32Array): number => counts.reduce((sum, count) => sum + count, 0);
    return boxes.every((count, place) => count === 0 || holders[place] > 0) &&
      isEnclosed(sumOf(boxes), sumOf(holders));
  }

  /** The coming boxes are those of other unions. */
  restart(): void {
    this.#wasFound = this.isFound;
    for (const array of [this.#keys, this.#boxes, this.#holders]) array.fill(0);
  }

  /** `firstGroup` is the number that the group 0 of this batch has among all. */
  add(batch: Batch, survey: PlainSurvey, firstGroup: number): void {
    const { count, dimensions, groupOf, layerOf } = batch;
    const keyOf = groupOf ?? layerOf;
    if (keyOf && dimensions > MAX_GROUPED_DIMENSIONS) return;
    this.#isOneUnion = !groupOf;
    const { sum, largest, bounds } = survey;
    const mayHold = !(sum > 0 && largest < volumeIn(0, bounds, 0, dimensions));
    if (keyOf || mayHold) return this.#addEach(batch, keyOf, firstGroup);
    // No box of the batch is as large as the batch's bounding box, so none can hold all others. It
    // is enough to add that bounding box.
    this.#reserve(1, 2 * dimensions);
    const holders = this.#holders[0];
    const grows = this.#addAtEdge(bounds, 0, dimensions, 0);
    this.#boxes[0] += count - 1;
    this.#holders[0] = grows ? 0 : holders;
  }

  #addEach(
    { coords, count, dimensions }: Batch,
    keyOf: Int32Array | undefined,
    firstKey: number,
  ): void {
    const stride = 2 * dimensions;
    for (let box = 0, at = 0; box < count; box++, at += stride) {
      if (dimensions === 1 && keyOf && this.#isOneUnion) {
        at = 2 * (box = this.#addLater(coords, keyOf, box, count));
      }
      if (box === count) break;
      const key = keyOf ? firstKey + keyOf[box] : 0;
      const place = key & PLACES - 1;
      if (place >= this.#count) this.#reserve(place + 1, stride);
      if (key < this.#keys[place]) continue;
      if (key > this.#keys[place]) this.#replace(place, key);
      const hulls = this.#hulls;
      const hull = place * stride;
      let isInside = this.#boxes[place] > 0;
      for (let axis = 0; axis < dimensions && isInside; axis++) {
        isInside = coords[at + axis] > hulls[hull + axis] &&
          coords[at + dimensions + axis] < hulls[hull + dimensions + axis];
      }
      if (isInside) this.#boxes[place]++;
      else this.#addAtEdge(coords, at, dimensions, place);
    }
  }

  /**
   * Adds intervals for as long as they start after the first of their chromosome, as nearly all do.
   * None of them holds the others. Returns the first other.
   */
  #addLater(coords: Float64Array, layerOf: Int32Array, box: number, count: number): number {
    const hulls = this.#hulls;
    const boxes = this.#boxes;
    const holders = this.#holders;
    const places = this.#count;
    for (; box < count; box++) {
      const layer = layerOf[box];
      if (layer >= places || boxes[layer] === 0) break;
      const start = coords[2 * box];
      const end = coords[2 * box + 1];
      if (!(start > hulls[2 * layer] && start < end)) break;
      const reach = hulls[2 * layer + 1];
      // No branch: in sorted input, whether an interval reaches further cannot be predicted.
      const grows = +(end > reach);
      hulls[2 * layer + 1] = end * grows + reach * (1 - grows);
      holders[layer] &= grows - 1;
      boxes[layer]++;
    }
    return box;
  }

  #replace(place: number, key: number): void {
    this.#wasFound ||= !this.#isOneUnion && isEnclosed(this.#boxes[place], this.#holders[place]);
    this.#keys[place] = key;
    this.#boxes[place] = 0;
    this.#holders[place] = 0;
  }

  #reserve(count: number, stride: number): void {
    this.#count = count;
    this.#keys = withCapacity(this.#keys, count);
    this.#hulls = withCapacity(this.#hulls, count * stride);
    this.#boxes = withCapacity(this.#boxes, count);
    this.#holders = withCapacity(this.#holders, count);
  }

  /** Returns whether the bounding box has grown. */
  #addAtEdge(coords: Float64Array, at: number, dimensions: number, place: number): boolean {
    for (let k = at; k < at + dimensions; k++) {
      if (coords[k] === coords[k + dimensions]) return false;
    }
    const hulls = this.#hulls;
    const isFirst = this.#boxes[place]++ === 0;
    let grows = false;
    let holds = true;
    for (let k = 0, hull = 2 * dimensions * place; k < 2 * dimensions; k++, hull++) {
      const value = coords[at + k];
      if (isFirst || (k < dimensions ? value < hulls[hull] : value > hulls[hull])) {
        hulls[hull] = value;
        grows = true;
      }
      holds &&= value === hulls[hull];
    }
    this.#holders[place] = (grows ? 0 : this.#holders[place]) + +holds;
    return grows;
  }
}

/** If most boxes equal the bounding box, they are duplicates, and not a page around its words. */
function isEnclosed(boxes: number, holders: number): boolean {
  return boxes >= MIN_BOXES && holders > 0 && 2 * holders < boxes;
}
