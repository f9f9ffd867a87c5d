// Makes a union of each window: the boxes that overlap it, clipped to it.

import { gatherRows, identity, withCapacity } from "../../base/arrays.ts";
import { workingMemory } from "../../base/limits.ts";
import { BoxStore } from "../../geometry/box_store.ts";
import { type Boxes, isSolid } from "../../geometry/boxes.ts";
import { membersOfCells } from "../../geometry/cell_members.ts";
import { layerOfBox } from "../../geometry/layers.ts";
import { countBelow } from "../../geometry/sorted_intervals.ts";
import {
  membersOfWindows,
  recordsAmong,
  type WindowMembers,
} from "../../geometry/window_members.ts";
import { type Batch, BatchBuilder, FULL_COORDINATES } from "../../input/batch/batch.ts";
import { GroupedBoxes } from "../grouped_boxes.ts";
import type { HeldBoxes } from "../held_boxes.ts";
import type { Job } from "../job.ts";
import { labellingOf, type WindowBatch } from "./source.ts";
import {
  crossingAxis,
  layerUnder,
  sidesOfWindow,
  spansOfBoxes,
  withOwnLongitudes,
} from "./window_boxes.ts";
import type { WindowLayers } from "./window_layers.ts";

/**
 * Windows are answered together until they are this many, or have this many coordinates of boxes.
 */
const MAX_WINDOWS = 1 << 14;
const MAX_COORDINATES = 1 << 20;
/** The members of so many windows are found in one pass over the boxes. */
const MAX_SEARCHED = 1 << 18;
/** So many boxes are fetched together, so that the processor waits for many at once. */
const GATHERED = 256;
const FIRST_BOX = Int32Array.of(0);
/** A window across the antimeridian is searched for as one from minus this longitude to plus it. */
const ANYWHERE = 1e6;

/** It is valid until the next is asked for. */
export interface ClippedWindows {
  /** Their `groupOf` is the union of the input that each is a window on. */
  windows: Batch;
  /** One for each window. */
  boxes: GroupedBoxes;
  /** Per window, the records that overlap it. */
  records: number[];
  /** Per window, the boxes that hold all of it. Only one of those is among its `boxes`. */
  covers: number[];
  /** In a comparison: per window, where its boxes of B begin among all. */
  firstsOfB: number[];
  /** Per box, the number of its record, if the job needs that. */
  recordNumbers: Int32Array;
}

interface ClippingRules {
  /** A window inside so many boxes needs no others. */
  depth: number;
  /** On the globe, boxes are then put on the equal-area map. Else they stay in degrees. */
  isMeasured: boolean;
  /** Under `--sum-over`. The clipped boxes then keep their layers. */
  layers?: WindowLayers;
}

/** For each union of `held` whose answers are due, all its windows in their order. */
export function* clippedWindows(
  job: Job,
  held: HeldBoxes,
  layers?: WindowLayers,
): Generator<ClippedWindows> {
  const { input } = job;
  const { depth, listsBoxes } = held.needs;
  const rules = { depth: depth ?? 1, isMeasured: !listsBoxes, layers };
  // A box that counts as a record of several parts is always listed, and never only counted.
  const recordOf = depth === undefined ? identity(held.store.count) : held.recordOf;
  const unions = held.grouped();
  const clipper = new Clipper(job, rules, held.store.count);
  for (let union = 0; union < unions.count; union++) {
    const boxes = unions.boxesOf(union);
    const members = unions.membersOf(union);
    const own = {
      boxes,
      union,
      recordNumbers: held.recordNumbers &&
        (members?.map((box) => held.recordNumbers![box]) ?? held.recordNumbers),
      recordOf: recordOf && (members?.map((box) => recordOf[box]) ?? recordOf),
      firstOfB: !held.needs.isPair
        ? undefined
        : members
        ? countBelow(members, 0, members.length, held.firstOfB)
        : held.firstOfB,
    };
    for (
      const windows of job.windows!.windowsOf(union, () => spansOfBoxes(boxes, input))
    ) {
      yield* clipper.add(own, windows);
    }
  }
  if (clipper.count > 0) yield clipper.take();
}

interface UnionBoxes {
  union: number;
  boxes: Boxes;
  recordOf?: Int32Array;
  /** In a comparison, the boxes before this one are those of A. */
  firstOfB?: number;
  recordNumbers?: Int32Array;
}

class Clipper {
  readonly #job: Job;
  readonly #rules: ClippingRules;
  readonly #windows = new BatchBuilder();
  #records: number[] = [];
  #covers: number[] = [];
  #firstsOfB: number[] = [];
  /** Clipped boxes wait here, with their window as their group, and then go into the store. */
  #coords = new Float64Array(0);
  #groupOf = new Int32Array(0);
  #layerOf = new Int32Array(0);
  /** If the job numbers records: those of the boxes in hand, that wait, and that are in the store. */
  #ownNumbers?: Int32Array;
  #labelOf = new Int32Array(0);
  #recordNumbers = new Int32Array(0);
  #waiting = 0;
  #store?: BoxStore;
  #rows = new Float64Array(0);

  /** One window may have all boxes, on both sides of the antimeridian, after those that wait. */
  readonly #maxBoxes: number;

  constructor(job: Job, rules: ClippingRules, boxes: number) {
    this.#maxBoxes = 2 * boxes + MAX_COORDINATES;
    this.#job = job;
    this.#rules = rules;
  }

  get count(): number {
    return this.#windows.count;
  }

  *add(own: UnionBoxes, windows: WindowBatch): Generator<ClippedWindows> {
    const { dimensions } = windows;
    this.#ownNumbers = own.recordNumbers;
    // A member takes four bytes, and its array grows in steps.
    const maxMembers = workingMemory(this.#job.settings.maxMemory) / 16;
    const rules = { enoughCovers: this.#rules.depth, recordOf: own.recordOf, maxMembers };
    for (let first = 0, size = MAX_SEARCHED; first < windows.count;) {
      const last = Math.min(windows.count, first + size);
      const isWholeGrid = windows.edges && !own.recordOf && !this.#rules.layers &&
        last - first === windows.count;
      const found = isWholeGrid
        ? membersOfCells(own.boxes, windows.edges!, rules)
        : membersOfWindows(own.boxes, this.#asBoxes(windows, [first, last], own.union), rules);
      if (!found) {
        size = Math.ceil((last - first) / 2);
        continue;
      }
      for (let window = first; window < last; window++) {
        this.#store ??= new BoxStore(dimensions, {
          isGrouped: true,
          isLayered: this.#rules.layers !== undefined,
        }, this.#job.input.workers);
        if (this.count === 0) this.#store.clear(Infinity);
        this.#addWindow(own, windows, window, { found, place: window - first });
        const coordinates = 2 * dimensions * (this.#store.count + this.#waiting);
        if (this.count === MAX_WINDOWS || coordinates >= MAX_COORDINATES) yield this.take();
      }
      first = last;
    }
  }

  /** In the form of the held boxes, where a chromosome is a further axis. */
  #asBoxes(windows: Batch, [first, last]: number[], union: number): Boxes {
    const { input } = this.#job;
    const own = windows.dimensions;
    const dimensions = own + +input.isLayered;
    const coords = new Float64Array(2 * dimensions * (last - first));
    for (let window = first, to = 0; window < last; window++, to += 2 * dimensions) {
      for (let axis = 0, at = 2 * own * window; axis < own; axis++, at++) {
        const crosses = windows.coords[at] > windows.coords[at + own];
        coords[to + axis] = crosses ? -ANYWHERE : windows.coords[at];
        coords[to + dimensions + axis] = crosses ? ANYWHERE : windows.coords[at + own];
      }
      if (!input.isLayered) continue;
      const layers = this.#layersUnder(windows, window, union);
      coords[to + own] = layers.reduce((least, layer) => Math.min(least, layer));
      coords[to + dimensions + own] = 1 + layers.reduce((last, layer) => Math.max(last, layer));
    }
    return { coords, count: last - first, dimensions };
  }

  #layersUnder(windows: Batch, window: number, union: number): number[] {
    return this.#rules.layers?.under(windows, window) ??
      [layerUnder(windows, window, union, this.#job.input)];
  }

  #addWindow(
    { boxes, union, recordOf, firstOfB }: UnionBoxes,
    windows: Batch,
    window: number,
    { found, place }: { found: WindowMembers; place: number },
  ): void {
    const { coords, dimensions, layerOf, labelOf } = windows;
    const parts = layerUnder(windows, window, union, this.#job.input) < 0
      ? []
      : sidesOfWindow(windows, window);
    let members = found.members.subarray(found.starts[place], found.ends[place]);
    let records = parts.length > 0 ? found.records[place] : 0;
    if (crossingAxis(coords, 2 * dimensions * window, dimensions) >= 0) {
      members = members.filter((box) => parts.some((part) => overlaps(boxes, box, part)));
      records = recordsAmong(members, recordOf);
    }
    const layers = this.#rules.layers?.under(windows, window) ?? [];
    if (layers.length > 1) {
      // The search took in all layers between the first and the last.
      const own = new Set(layers);
      members = members.filter((box) => own.has(layerOfBox(boxes, box)));
      records = parts.length > 0 ? recordsAmong(members, recordOf) : 0;
    }
    if (firstOfB !== undefined) {
      const ofA = countBelow(members, 0, members.length, firstOfB);
      for (const part of parts) this.#addClipped(boxes, members.subarray(0, ofA), part);
      this.#storeBoxes();
      this.#firstsOfB.push(this.#store!.count);
      members = members.subarray(ofA);
    }
    for (const part of parts) {
      if (found.covers[place] > 0) {
        this.#addClipped({ coords: part, count: 1, dimensions }, FIRST_BOX, part);
        if (layers.length > 0) this.#layerOf[this.#waiting - 1] = layers[0];
      }
      this.#addClipped(boxes, members, part);
    }
    this.#records.push(records);
    this.#covers.push(found.covers[place]);
    this.#windows.add(
      coords,
      2 * dimensions * window,
      2 * dimensions,
      union,
      layerOf?.[window] ?? 0,
      labelOf?.[window] ?? 0,
    );
  }

  /** Those of the `members` that miss the window become flat, and the store leaves them out. */
  #addClipped({ coords, dimensions }: Boxes, members: Int32Array, window: Float64Array): void {
    const own = window.length >> 1;
    for (let first = 0; first < members.length; first += GATHERED) {
      const count = Math.min(GATHERED, members.length - first);
      const rows = this.#rows = withCapacity(this.#rows, 2 * dimensions * count);
      gatherRows(coords, 2 * dimensions, members, rows, { first, count, at: 0 });
      const to = this.#reserve(count, own);
      const clipped = this.#coords;
      for (let i = 0; this.#ownNumbers && i < count; i++) {
        this.#labelOf[this.#waiting - count + i] = this.#ownNumbers[members[first + i]];
      }
      for (let i = 0; this.#rules.layers && i < count; i++) {
        this.#layerOf[this.#waiting - count + i] = rows[2 * dimensions * i + dimensions - 1];
      }
      for (let axis = 0; axis < own; axis++) {
        const low = window[axis];
        const high = window[own + axis];
        for (
          let i = 0, from = axis, at = to + axis;
          i < count;
          i++, from += 2 * dimensions, at += 2 * own
        ) {
          const min = rows[from];
          const max = rows[from + dimensions];
          clipped[at] = min < low ? low : min > high ? high : min;
          clipped[at + own] = max > high ? high : max < low ? low : max;
        }
      }
    }
  }

  /** Reserves space for so many boxes of the window in hand, and returns where they go. */
  #reserve(count: number, dimensions: number): number {
    if (2 * dimensions * this.#waiting >= FULL_COORDINATES) this.#storeBoxes();
    const first = this.#waiting;
    this.#waiting += count;
    this.#coords = withCapacity(this.#coords, 2 * dimensions * this.#waiting);
    this.#layerOf = withCapacity(this.#layerOf, this.#waiting);
    this.#labelOf = withCapacity(this.#labelOf, this.#waiting);
    this.#groupOf = withCapacity(this.#groupOf, this.#waiting).fill(
      this.count,
      first,
      this.#waiting,
    );
    return 2 * dimensions * first;
  }

  #storeBoxes(): void {
    if (this.#waiting === 0) return;
    let batch: Batch = {
      coords: this.#coords,
      count: this.#waiting,
      dimensions: this.#store!.dimensions - +(this.#rules.layers !== undefined),
      groupOf: this.#groupOf,
      layerOf: this.#rules.layers && this.#layerOf,
      labelOf: this.#ownNumbers && this.#labelOf,
    };
    this.#waiting = 0;
    if (this.#rules.isMeasured) batch = this.#job.input.globe?.projected(batch) ?? batch;
    if (batch.labelOf) this.#numberSolid(batch);
    this.#store!.add(batch, 0, batch.count, this.#maxBoxes);
  }

  #numberSolid({ coords, count, dimensions, labelOf }: Batch): void {
    let solid = this.#store!.count;
    this.#recordNumbers = withCapacity(this.#recordNumbers, solid + count);
    for (let box = 0; box < count; box++) {
      if (isSolid(coords, 2 * dimensions * box, dimensions)) {
        this.#recordNumbers[solid++] = labelOf![box];
      }
    }
  }

  take(): ClippedWindows {
    this.#storeBoxes();
    const { windows: source, input, settings } = this.#job;
    const { count } = this;
    const windows = this.#windows.take(labellingOf(source!));
    const clipped = {
      windows: this.#rules.isMeasured ? withOwnLongitudes(windows, input) : windows,
      boxes: new GroupedBoxes(this.#store!, count, count, settings.sorted),
      records: this.#records,
      covers: this.#covers,
      firstsOfB: this.#firstsOfB,
      recordNumbers: this.#recordNumbers,
    };
    this.#firstsOfB = [];
    this.#records = [];
    this.#covers = [];
    return clipped;
  }
}

function overlaps({ coords, dimensions }: Boxes, box: number, window: Float64Array): boolean {
  const at = 2 * dimensions * box;
  const own = window.length / 2;
  return window.subarray(0, own).every((min, axis) =>
    coords[at + dimensions + axis] > min && coords[at + axis] < window[own + axis]
  );
}
