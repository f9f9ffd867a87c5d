// A view of what `kernels/shapes/summary.ts` finds in one pass over a batch of boxes.

import { MAX_DIMENSIONS } from "../base/limits.ts";
import { SHAPES_KERNEL } from "../kernels/compiled.ts";
import { moduleOf } from "../kernels/module.ts";
import {
  BOUNDS,
  BOX_COUNT,
  CLASS_NUMBERS,
  FLAT_COUNT,
  LARGEST,
  MAX_SUMMARY_BOXES,
  MAX_TYPE_ENTRIES,
  MAX_TYPES,
  PLACES,
  SHORTEST,
  SUM,
  SUMMARY_BYTES,
  TOTALS,
  TYPE_COUNT,
  TYPED_COUNT,
  TYPES,
  UNNUMBERED,
} from "../kernels/shapes/layout.ts";

/** The exports of that file, which the scan kernel has too. */
export interface SummaryKernel {
  summarize(
    area: number,
    coords: number,
    count: number,
    dimensions: number,
    findsTypes: boolean,
  ): void;
  numberClasses(area: number, box: number): number;
  addVolumes(area: number, sum: number): number;
}

/** Numbers the types of boxes. `type` holds the one to number, from `at` on. */
export interface ClassNumbering {
  numberOf(types: Int16Array, at: number): number;
}

/** It is valid until the next boxes are summarized in the same memory. */
export class BoxSummary {
  readonly #kernel: SummaryKernel;
  readonly #area: number;
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #types: Int16Array;
  readonly #classNumbers: Int32Array;
  readonly #places: Int32Array;
  /** The bounding box, and per coordinate the sum over all boxes. Both are longer than needed. */
  readonly bounds: Float64Array;
  readonly totals: Float64Array;
  /** The one whose class numbers the kernel remembers. */
  #numbering?: ClassNumbering;
  #dimensions = 0;

  constructor(kernel: SummaryKernel, buffer: ArrayBufferLike, area: number) {
    this.#kernel = kernel;
    this.#area = area;
    this.#words = new Int32Array(buffer, area, LARGEST / 4);
    this.#doubles = new Float64Array(buffer, area, BOUNDS / 8);
    this.#types = new Int16Array(buffer, area + TYPES, MAX_TYPE_ENTRIES);
    this.#classNumbers = new Int32Array(buffer, area + CLASS_NUMBERS, MAX_TYPES);
    this.#places = new Int32Array(buffer, area + PLACES, MAX_SUMMARY_BOXES);
    this.bounds = new Float64Array(buffer, area + BOUNDS, 2 * MAX_DIMENSIONS);
    this.totals = new Float64Array(buffer, area + TOTALS, 2 * MAX_DIMENSIONS);
  }

  /** The boxes that were summarized. */
  get count(): number {
    return this.#words[BOX_COUNT / 4];
  }

  /** Whether all of them have a type that `writeClasses` has not used up yet. */
  get hasTypes(): boolean {
    return this.#words[TYPED_COUNT / 4] === this.count;
  }

  get flatCount(): number {
    return this.#words[FLAT_COUNT / 4];
  }

  get largest(): number {
    return this.#doubles[LARGEST / 8];
  }

  get shortest(): number {
    return this.#doubles[SHORTEST / 8];
  }

  get sum(): number {
    return this.#doubles[SUM / 8];
  }

  /** Must be called before boxes are summarized: the known types are for one dimension. */
  expectDimensions(dimensions: number): void {
    if (dimensions !== this.#dimensions && this.#dimensions > 0) this.#words[TYPE_COUNT / 4] = -1;
    this.#dimensions = dimensions;
  }

  /** Summarizes the boxes at the address `coords` of the kernel's memory. */
  summarize(coords: number, count: number, dimensions: number, findsTypes: boolean): this {
    if (findsTypes) this.expectDimensions(dimensions);
    this.#kernel.summarize(this.#area, coords, count, dimensions, findsTypes);
    return this;
  }

  /** `sum` with each volume added in turn. */
  addVolumesTo(sum: number): number {
    return this.#kernel.addVolumes(this.#area, sum);
  }

  /** Writes each box's class, or `FLAT`, to `classOf` from `at` on. */
  writeClasses(numbering: ClassNumbering, classOf: Int32Array, at: number): void {
    const { count } = this;
    if (numbering !== this.#numbering) {
      this.#classNumbers.fill(UNNUMBERED, 0, this.#words[TYPE_COUNT / 4]);
    }
    this.#numbering = numbering;
    for (let box = 0; (box = this.#kernel.numberClasses(this.#area, box)) < count;) {
      const place = this.#places[box];
      this.#classNumbers[place] = numbering.numberOf(this.#types, place * this.#dimensions);
    }
    classOf.set(this.#places.subarray(0, count), at);
    this.#words[TYPED_COUNT / 4] = 0;
  }
}

/** So many coordinates stay in the processor's cache, and their types always fit into the table. */
const BLOCK_COORDINATES = 1 << 14;
/** In the memory of `kernels/shapes/main.ts`, the block follows the summary's area. */
const AREA = 1 << 10;
const BLOCK = AREA + SUMMARY_BYTES;

let shared: { summary: BoxSummary; block: Float64Array } | undefined;

/**
 * Summarizes as many of the boxes from `start` up to `end` as make a block. One kernel serves all
 * jobs, so the summary must be used before the next call.
 */
export function summarizeBlock(
  { coords, dimensions }: { coords: Float64Array; dimensions: number },
  start: number,
  end: number,
  findsTypes: boolean,
): BoxSummary {
  if (!shared) {
    const { exports } = new WebAssembly.Instance(moduleOf(SHAPES_KERNEL));
    const { buffer } = exports.memory as WebAssembly.Memory;
    const summary = new BoxSummary(exports as unknown as SummaryKernel, buffer, AREA);
    shared = { summary, block: new Float64Array(buffer, BLOCK, BLOCK_COORDINATES) };
  }
  const stride = 2 * dimensions;
  const count = Math.min(end - start, Math.floor(BLOCK_COORDINATES / stride));
  shared.block.set(coords.subarray(start * stride, (start + count) * stride));
  return shared.summary.summarize(BLOCK, count, dimensions, findsTypes);
}
