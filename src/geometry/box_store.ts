import { type Flat, isShared } from "../base/arrays.ts";
import { FLAT } from "../kernels/shapes/layout.ts";
import { withSharedCapacity } from "../threads/shared_capacity.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { type BoxSummary, summarizeBlock } from "./box_summary.ts";
import type { Boxes, ClassifiedBoxes } from "./boxes.ts";
import { layOnLayers } from "./layers.ts";
import { PlainSurvey } from "./plain_survey.ts";
import { ShapeClasses } from "./shape_classes.ts";

/** Whether boxes have group numbers, and layers: the side [layer, layer + 1) of a further axis. */
export interface Labelling {
  isGrouped?: boolean;
  isLayered?: boolean;
}

/** The types of so many classes times axes take little memory. */
const MAX_KEPT_TYPES = 1 << 14;

/** Holds solid boxes, and gives each its shape class as it arrives. */
export class BoxStore {
  count = 0;
  /** A layers' axis included. */
  readonly dimensions: number;
  readonly bytesPerBox: number;
  readonly #isGrouped: boolean;
  readonly #isLayered: boolean;
  readonly #workers?: WorkerPool;
  #shapes: ShapeClasses;
  readonly #survey: PlainSurvey;
  #coords = new Float64Array(0);
  #classOf = new Int32Array(0);
  #groupOf = new Int32Array(0);

  constructor(
    dimensions: number,
    { isGrouped = false, isLayered = false }: Labelling,
    workers?: WorkerPool,
  ) {
    this.#workers = workers;
    this.#isGrouped = isGrouped;
    this.#isLayered = isLayered;
    this.dimensions = dimensions + +isLayered;
    this.bytesPerBox = 16 * this.dimensions + (isGrouped ? 8 : 4);
    this.#shapes = new ShapeClasses(this.dimensions);
    this.#survey = new PlainSurvey(this.dimensions);
  }

  get boxes(): ClassifiedBoxes {
    const { count, dimensions } = this;
    return {
      coords: this.#coords,
      count,
      dimensions,
      classOf: this.#classOf,
      types: this.#shapes.types,
      plainSurvey: this.#survey,
    };
  }

  get classes(): number {
    return this.#shapes.count;
  }

  get groupOf(): Int32Array {
    return this.#groupOf.subarray(0, this.count);
  }

  /**
   * Takes the solid ones of the boxes from `start` up to `end`. The arrays never grow beyond
   * `maximum` boxes unasked.
   */
  add(
    source: Boxes & {
      groupOf?: Int32Array;
      layerOf?: Int32Array;
      coming?: number;
      summary?: BoxSummary;
    },
    start: number,
    end: number,
    maximum: number,
  ): void {
    const stride = 2 * this.dimensions;
    const first = this.count;
    const needed = first + end - start;
    const likely = needed + (source.coming ?? 0);
    const grown = <T extends Flat>(array: T, perBox: number): T =>
      withSharedCapacity(
        array,
        {
          start: first * perBox,
          end: needed * perBox,
          likely: likely * perBox,
          maximum: maximum * perBox,
        },
        this.#workers,
      );
    const coords = grown(this.#coords, stride);
    this.#coords = coords;
    this.#classOf = grown(this.#classOf, 1);
    if (this.#isLayered) {
      const plain = source.coords.subarray((stride - 2) * start, (stride - 2) * end);
      layOnLayers(plain, source.layerOf!.subarray(start, end), coords.subarray(first * stride));
    } else {
      coords.set(source.coords.subarray(start * stride, end * stride), first * stride);
    }
    if (this.#isGrouped) {
      this.#groupOf = grown(this.#groupOf, 1);
      this.#groupOf.set(source.groupOf!.subarray(start, end), first);
    }

    const { summary } = source;
    const isSummarized = !this.#isLayered && summary?.count === end - start && summary.hasTypes;
    if (isSummarized) this.#classify(summary, first);
    else this.#classifyInBlocks(first, needed);
  }

  #classifyInBlocks(start: number, end: number): void {
    const boxes = { coords: this.#coords, dimensions: this.dimensions };
    while (start < end) {
      const summary = summarizeBlock(boxes, start, end, true);
      const { count } = summary;
      this.#classify(summary, start);
      start += count;
    }
  }

  /** Classifies the boxes that lie from `start` on, and puts the solid ones after those held. */
  #classify(summary: BoxSummary, start: number): void {
    summary.writeClasses(this.#shapes, this.#classOf, start);
    const first = this.count;
    const isInPlace = summary.flatCount === 0 && start === first;
    if (isInPlace) this.count += summary.count;
    else this.#keepSolid(start, start + summary.count);
    if (summary.flatCount === 0) this.#survey.absorb(summary);
    else this.#survey.add(this.#coords, first, this.count);
  }

  #keepSolid(start: number, end: number): void {
    const stride = 2 * this.dimensions;
    const coords = this.#coords;
    const classOf = this.#classOf;
    let count = this.count;
    for (let box = start; box < end; box++) {
      if (classOf[box] === FLAT) continue;
      for (let k = 0; k < stride; k++) coords[count * stride + k] = coords[box * stride + k];
      if (this.#isGrouped) this.#groupOf[count] = this.#groupOf[box];
      classOf[count++] = classOf[box];
    }
    this.count = count;
  }

  /**
   * Forgets the boxes of the first `groups`, which stand before all others. Those are numbered from
   * 0 again.
   */
  forget(groups: number): void {
    const { count } = this;
    let first = count;
    while (first > 0 && this.#groupOf[first - 1] >= groups) first--;
    this.#coords.copyWithin(0, 2 * this.dimensions * first, 2 * this.dimensions * count);
    for (let box = first; box < count; box++) {
      this.#groupOf[box - first] = this.#groupOf[box] - groups;
    }
    this.clear(Infinity);
    this.#classifyInBlocks(0, count - first);
  }

  /** Forgets all boxes. Their classes stay while they are few, since the next boxes share them. */
  clearBoxes(maximum: number): void {
    const shapes = this.#shapes;
    this.clear(maximum);
    if (shapes.types.length <= MAX_KEPT_TYPES) this.#shapes = shapes;
  }

  /** Forgets all boxes and classes, and gives back memory beyond `maximum` boxes. */
  clear(maximum: number): void {
    this.count = 0;
    this.#survey.clear();
    this.#shapes = new ShapeClasses(this.dimensions);
    if (this.#classOf.length <= maximum) return;
    if (isShared(this.#coords)) this.#workers?.dismiss();
    this.#coords = new Float64Array(0);
    this.#classOf = new Int32Array(0);
    this.#groupOf = new Int32Array(0);
  }
}
