import { withCapacity } from "../../base/arrays.ts";
import type { BoxSummary } from "../../geometry/box_summary.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import type { Formula } from "../../geometry/formula.ts";
import type { Ends } from "../../geometry/sorted_intervals.ts";

/**
 * Valid half-open boxes, flat ones too. The arrays are used again once the next batch is asked for.
 */
export interface Batch extends Boxes {
  /** Per box, the number of its group, and of its chromosome; each left out if there are none. */
  groupOf?: Int32Array;
  layerOf?: Int32Array;
  /** Per box, the number of its own label, if one is asked for. */
  labelOf?: Int32Array;
  /**
   * Per box, what it is to the record before it, as a `Continuation`; left out if none is anything.
   */
  continuations?: Uint8Array;
  /** In the place of boxes, for a job that `takesFormulas`. */
  formula?: Formula;
  /** About how many boxes are still to come, where the file tells. */
  coming?: number;
  /** Of all its boxes, if the scan has made one. Whatever changes the boxes must drop it. */
  summary?: BoxSummary;
}

/** A box is a record of its own, a further part of one, or the same record in a further group. */
export const Continuation = { none: 0, part: 1, copy: 2 } as const;

/** A batch of this many coordinates stays in the processor's cache. */
export const FULL_COORDINATES = 1 << 15;

type BoxLabels = Record<"group" | "layer" | "label", number>;

/** Gathers boxes that come one at a time. */
export class BatchBuilder {
  count = 0;
  #stride = 0;
  #coords = new Float64Array(64);
  #groupOf = new Int32Array(16);
  #layerOf = new Int32Array(16);
  #labelOf = new Int32Array(16);
  #continuations = new Uint8Array(16);
  #hasContinuations = false;

  get isFull(): boolean {
    return this.count * this.#stride >= FULL_COORDINATES;
  }

  /** Copies in the box of `stride` numbers at `source[from]`. */
  add(
    source: ArrayLike<number>,
    from: number,
    stride: number,
    group: number,
    layer: number,
    label: number,
  ): void {
    const box = this.count++;
    if (this.count > this.#groupOf.length || stride !== this.#stride) this.#reserve(stride);
    const coords = this.#coords;
    for (let k = 0; k < stride; k++) coords[box * stride + k] = source[from + k];
    this.#groupOf[box] = group;
    this.#layerOf[box] = layer;
    this.#labelOf[box] = label;
    this.#continuations[box] = 0;
  }

  /** Makes room for `count` boxes. */
  #reserve(stride: number): void {
    const { length } = this.#groupOf = withCapacity(this.#groupOf, this.count);
    this.#layerOf = withCapacity(this.#layerOf, length);
    this.#labelOf = withCapacity(this.#labelOf, length);
    this.#continuations = withCapacity(this.#continuations, length);
    this.#coords = withCapacity(this.#coords, length * stride);
    this.#stride = stride;
  }

  /** For a batch in which each box is a record. Those without a group get `group`. */
  addAll({ coords, count, dimensions, groupOf, layerOf, labelOf }: Batch, group: number = 0): void {
    const first = this.#extend(count, 2 * dimensions, { group, layer: 0, label: 0 });
    this.#coords.set(coords.subarray(0, 2 * dimensions * count), 2 * dimensions * first);
    if (groupOf) this.#groupOf.set(groupOf.subarray(0, count), first);
    if (layerOf) this.#layerOf.set(layerOf.subarray(0, count), first);
    if (labelOf) this.#labelOf.set(labelOf.subarray(0, count), first);
  }

  /** Adds `count` intervals, from two arrays of their ends. */
  addIntervals(starts: Ends, ends: Ends, count: number, labels: BoxLabels): void {
    const first = this.#extend(count, 2, labels);
    const coords = this.#coords;
    for (let i = 0; i < count; i++) {
      coords[2 * (first + i)] = starts[i];
      coords[2 * (first + i) + 1] = ends[i];
    }
  }

  /** Adds boxes whose coordinates are still to be written, and returns the number of the first. */
  #extend(count: number, stride: number, { group, layer, label }: BoxLabels): number {
    const first = this.count;
    this.count += count;
    this.#reserve(stride);
    this.#groupOf.fill(group, first, this.count);
    this.#layerOf.fill(layer, first, this.count);
    this.#labelOf.fill(label, first, this.count);
    this.#continuations.fill(0, first, this.count);
    return first;
  }

  /** Says what the last box is to the record before it. */
  mark(continuation: number): void {
    this.#continuations[this.count - 1] = continuation;
    this.#hasContinuations = true;
  }

  /** The boxes added since the last call. */
  take(
    { isGrouped, isLayered, hasLabels }: Record<"isGrouped" | "isLayered" | "hasLabels", boolean>,
  ): Batch {
    const batch = {
      coords: this.#coords,
      count: this.count,
      dimensions: this.#stride / 2,
      groupOf: isGrouped ? this.#groupOf : undefined,
      layerOf: isLayered ? this.#layerOf : undefined,
      labelOf: hasLabels ? this.#labelOf : undefined,
      continuations: this.#hasContinuations ? this.#continuations : undefined,
    };
    this.count = 0;
    this.#hasContinuations = false;
    return batch;
  }
}

/**
 * Where the first `records` records from box `start` on end, and how many of them the batch has.
 */
export function recordsFrom(batch: Batch, start: number, records: number): [number, number] {
  const { count, continuations } = batch;
  if (!continuations) return [Math.min(count, start + records), Math.min(count - start, records)];
  let found = 0;
  let end = start;
  for (; end < count && (continuations[end] !== Continuation.none || found < records); end++) {
    if (continuations[end] === Continuation.none) found++;
  }
  return [end, found];
}
