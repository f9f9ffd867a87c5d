// Makes a union of each window: the boxes that overlap it, clipped to it.

import { workingMemory } from "../../base/limits.ts";
import { BoxStore } from "../../geometry/box_store.ts";
import { type Boxes, isSolid } from "../../geometry/boxes.ts";
import {
  membersOfWindows,
  recordsAmong,
  type WindowMembers,
} from "../../geometry/window_members.ts";
import { type Batch, BatchBuilder } from "../../input/batch/batch.ts";
import type { HeldBoxes } from "../held_boxes.ts";
import type { Job } from "../job.ts";
import { Unions } from "../unions.ts";
import {
  crossingAxis,
  layerUnder,
  partsOfWindow,
  spansOfBoxes,
  withOwnLongitudes,
} from "./source.ts";

/** Windows are answered together until they are this many, or have this many coordinates of boxes. */
const MAX_WINDOWS = 1 << 14;
const MAX_COORDINATES = 1 << 20;
/** The members of so many windows are found in one pass over the boxes. */
const MAX_SEARCHED = 1 << 18;
/** Stands for any longitude, on the axis where a window crosses the antimeridian. */
const ANYWHERE = 1e6;

/** It is valid until the next is asked for. */
export interface ClippedWindows {
  /** Their `groupOf` is the union of the input that each is a window on. */
  windows: Batch;
  /** One for each window. */
  unions: Unions;
  /** Per window: the records that overlap it, and the boxes that hold it, of which its union has one. */
  records: number[];
  covers: number[];
}

export interface ClippingRules {
  /** A window inside so many boxes needs no others. */
  depth: number;
  /** On the globe, boxes are then put on the equal-area map. Else they stay in degrees. */
  isMeasured: boolean;
}

/** For each union of `held` whose answers are due, all its windows in their order. */
export function* clippedWindows(
  job: Job,
  held: HeldBoxes,
  rules: ClippingRules,
): Generator<ClippedWindows> {
  const { input } = job;
  const { recordOf } = held;
  const unions = held.all;
  const clipper = new Clipper(job, rules);
  for (let union = 0; union < unions.count; union++) {
    const boxes = unions.boxesOf(union);
    const own = {
      boxes,
      union,
      recordOf: recordOf && (unions.membersOf(union)?.map((box) => recordOf[box]) ?? recordOf),
    };
    for (
      const windows of job.windows!.windowsOf(union, () => spansOfBoxes(boxes, input.isLayered))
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
}

class Clipper {
  readonly #job: Job;
  readonly #rules: ClippingRules;
  readonly #windows = new BatchBuilder();
  #records: number[] = [];
  #covers: number[] = [];
  /** Clipped boxes wait here, with their window as their group, and then go into the store. */
  readonly #boxes = new BatchBuilder();
  #store?: BoxStore;
  #box = new Float64Array(0);

  constructor(job: Job, rules: ClippingRules) {
    this.#job = job;
    this.#rules = rules;
  }

  get count(): number {
    return this.#windows.count;
  }

  *add(own: UnionBoxes, windows: Batch): Generator<ClippedWindows> {
    const { dimensions } = windows;
    // A member takes four bytes, and its array grows in steps.
    const maxMembers = workingMemory(this.#job.settings.maxMemory) / 16;
    const rules = { enoughCovers: this.#rules.depth, recordOf: own.recordOf, maxMembers };
    for (let first = 0, size = MAX_SEARCHED; first < windows.count;) {
      const last = Math.min(windows.count, first + size);
      const found = membersOfWindows(
        own.boxes,
        this.#asBoxes(windows, [first, last], own.union),
        rules,
      );
      if (!found) {
        size = Math.ceil((last - first) / 2);
        continue;
      }
      for (let window = first; window < last; window++) {
        this.#store ??= new BoxStore(dimensions, { isGrouped: true });
        if (this.count === 0) this.#store.clear(Infinity);
        this.#addWindow(own, windows, window, { found, place: window - first });
        const coordinates = 2 * dimensions * (this.#store.count + this.#boxes.count);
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
      coords[to + 1] = layerUnder(windows, window, union, input);
      coords[to + 3] = coords[to + 1] + 1;
    }
    return { coords, count: last - first, dimensions };
  }

  #addWindow(
    { boxes, union, recordOf }: UnionBoxes,
    windows: Batch,
    window: number,
    { found, place }: { found: WindowMembers; place: number },
  ): void {
    const { coords, dimensions, layerOf, labelOf } = windows;
    const parts = layerUnder(windows, window, union, this.#job.input) < 0
      ? []
      : partsOfWindow(windows, window);
    let members = found.members.subarray(found.starts[place], found.ends[place]);
    let records = parts.length > 0 ? found.records[place] : 0;
    if (crossingAxis(coords, 2 * dimensions * window, dimensions) >= 0) {
      members = members.filter((box) => parts.some((part) => this.#clip(boxes, box, part)));
      records = recordsAmong(members, recordOf);
    }
    for (const part of parts) {
      if (found.covers[place] > 0) this.#addBox(part);
      for (let i = 0; i < members.length; i++) {
        if (this.#clip(boxes, members[i], part)) this.#addBox(this.#box);
      }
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

  /** Writes a box's part in a window to `#box`, and returns whether that is solid. */
  #clip({ coords, dimensions }: Boxes, box: number, window: Float64Array): boolean {
    const own = window.length >> 1;
    const clipped = this.#box = this.#box.length === window.length ? this.#box : window.slice();
    for (let axis = 0, at = 2 * dimensions * box; axis < own; axis++, at++) {
      clipped[axis] = Math.max(coords[at], window[axis]);
      clipped[own + axis] = Math.min(coords[at + dimensions], window[own + axis]);
    }
    return isSolid(clipped, 0, own);
  }

  #addBox(box: Float64Array): void {
    this.#boxes.add(box, 0, box.length, this.count, 0, 0);
    if (this.#boxes.isFull) this.#storeBoxes();
  }

  #storeBoxes(): void {
    if (this.#boxes.count === 0) return;
    let batch = this.#boxes.take({ isGrouped: true, isLayered: false, hasLabels: false });
    if (this.#rules.isMeasured) batch = this.#job.input.globe?.projected(batch) ?? batch;
    this.#store!.add(batch, 0, batch.count, Infinity);
  }

  take(): ClippedWindows {
    this.#storeBoxes();
    const { windows: source, input, settings } = this.#job;
    const { count } = this;
    const windows = this.#windows.take({
      isGrouped: true,
      isLayered: source!.hasChromosomes,
      hasLabels: source!.names !== undefined,
    });
    const clipped = {
      windows: this.#rules.isMeasured ? withOwnLongitudes(windows, input) : windows,
      unions: new Unions(this.#store!, count, count, settings.sorted),
      records: this.#records,
      covers: this.#covers,
    };
    this.#records = [];
    this.#covers = [];
    return clipped;
  }
}
