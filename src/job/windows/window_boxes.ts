// What a window is as a box: its chromosome, its parts, its volume.

import { type Boxes, emptyBounds, isSolid } from "../../geometry/boxes.ts";
import type { IntervalStore } from "../../geometry/interval_store.ts";
import { survey } from "../../geometry/survey.ts";
import { type Scaled, scaledVolume } from "../../geometry/volumes.ts";
import type { Batch } from "../../input/batch/batch.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { ANTIMERIDIAN, TURN } from "../../input/values/degrees.ts";
import type { Spans } from "./source.ts";

/**
 * The layer of the union's boxes that a window lies on; -1 if it is on another chromosome than the
 * group.
 */
export function layerUnder(
  { layerOf }: Batch,
  window: number,
  union: number,
  input: InputState,
): number {
  if (!layerOf || input.isLayered) return layerOf?.[window] ?? 0;
  return chromosomeOfGroup(union, input) === String(input.chromosomes.values[layerOf[window]])
    ? 0
    : -1;
}

/** The window itself, or its two sides of the antimeridian; none if it is flat. */
export function sidesOfWindow({ coords, dimensions }: Batch, window: number): Float64Array[] {
  const box = coords.subarray(2 * dimensions * window, 2 * dimensions * (window + 1));
  const axis = crossingAxis(box, 0, dimensions);
  const parts = axis < 0
    ? [box]
    : [box.with(dimensions + axis, ANTIMERIDIAN), box.with(axis, -ANTIMERIDIAN)];
  return parts.filter((part) => isSolid(part, 0, dimensions));
}

/** -1 unless the window crosses the antimeridian. */
export function crossingAxis(coords: Float64Array, at: number, dimensions: number): number {
  for (let axis = 0; axis < dimensions; axis++) {
    if (coords[at + axis] > coords[at + dimensions + axis]) return axis;
  }
  return -1;
}

export function windowVolume(
  { coords, dimensions }: Batch,
  window: number,
  { globe }: InputState,
): Scaled {
  const box = coords.slice(2 * dimensions * window, 2 * dimensions * (window + 1));
  const axis = crossingAxis(box, 0, dimensions);
  if (axis >= 0) box[dimensions + axis] += TURN;
  if (!isSolid(box, 0, dimensions)) return { value: 0, exponent: 0 };
  return scaledVolume(globe?.likeWindow(box) ?? box, 0, dimensions);
}

/** For the output. It changes the batch. */
export function withOwnLongitudes(batch: Batch, { globe }: InputState): Batch {
  const { coords, count, dimensions } = batch;
  for (let box = 0; globe && box < count; box++) {
    globe.toOwnLongitudes(coords, 2 * dimensions * box, dimensions);
  }
  return batch;
}

export function spansOfTracks(intervals: IntervalStore, union: number): Spans {
  const spans: Spans = new Map();
  for (const track of intervals.tracksOf(union)) {
    const span = intervals.spanOf(track);
    if (span) spans.set(track.layer, span);
  }
  return spans;
}

export function spansOfBoxes(boxes: Boxes, isLayered: boolean): Spans {
  if (!isLayered) return new Map(boxes.count > 0 ? [[0, survey(boxes).bounds.slice()]] : []);
  const spans: Spans = new Map();
  for (let at = 0; at < 4 * boxes.count; at += 4) {
    const [start, layer, end] = boxes.coords.subarray(at, at + 3);
    const span = spans.get(layer) ?? emptyBounds(1);
    spans.set(layer, Float64Array.of(Math.min(span[0], start), Math.max(span[1], end)));
  }
  return spans;
}

/** Nothing unless the chromosome is a group field. */
export function chromosomeOfGroup(
  group: number,
  { space, groups }: InputState,
): string | undefined {
  const field = space.first.chromosomeField;
  return field < 0 ? undefined : String([groups.values[group]].flat()[field]);
}

/** The layers as `sort` has their chromosomes in the C locale, which is what bedtools asks for. */
export function inOrderOfNames(layers: Iterable<number>, { chromosomes }: InputState): number[] {
  const names = chromosomes.values;
  return [...layers].sort((first, second) => names[first]! < names[second]! ? -1 : 1);
}
