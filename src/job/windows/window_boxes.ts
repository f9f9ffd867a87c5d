// What a window is as a box: its chromosome, its parts, its volume.

import { type Boxes, emptyBounds, enclose, isSolid } from "../../geometry/boxes.ts";
import type { IntervalStore } from "../../geometry/interval_store.ts";
import { membersOfLayers, withoutLayers } from "../../geometry/layers.ts";
import { survey } from "../../geometry/survey.ts";
import { type Scaled, scaledVolume } from "../../geometry/volumes.ts";
import type { Batch } from "../../input/batch/batch.ts";
import type { InputState } from "../../input/state/input_state.ts";
import type { Layers } from "../../input/state/layers.ts";
import { ANTIMERIDIAN, TURN } from "../../input/values/degrees.ts";
import type { Spans } from "./source.ts";

/**
 * The chromosome among the union's boxes that a window lies on; -1 if it is on another chromosome than the
 * group.
 */
export function layerUnder(
  { layerOf }: Batch,
  window: number,
  union: number,
  input: InputState,
): number {
  if (!layerOf || input.space.first.hasChromosomeLayers) return layerOf?.[window] ?? 0;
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

export function spansOfTracks(intervals: IntervalStore, union: number, layers: Layers): Spans {
  const spans: Spans = new Map();
  for (const track of intervals.tracksOf(union)) {
    const span = intervals.spanOf(track);
    if (span) enclose(spanOn(spans, layers.chromosomeOf(track.layer), 1), 0, span, 0, 1);
  }
  return spans;
}

export function spansOfBoxes(boxes: Boxes, { isLayered, layers }: InputState): Spans {
  if (!isLayered) return new Map(boxes.count > 0 ? [[0, survey(boxes).bounds.slice()]] : []);
  const spans: Spans = new Map();
  for (const [layer, members] of membersOfLayers(boxes)) {
    const own = withoutLayers(boxes, members);
    const span = spanOn(spans, layers.chromosomeOf(layer), own.dimensions);
    for (let box = 0; box < own.count; box++) {
      enclose(span, 0, own.coords, 2 * own.dimensions * box, own.dimensions);
    }
  }
  return spans;
}

function spanOn(spans: Spans, chromosome: number, dimensions: number): Float64Array {
  if (!spans.has(chromosome)) spans.set(chromosome, emptyBounds(dimensions));
  return spans.get(chromosome)!;
}

/** Nothing unless the chromosome is a group field. */
export function chromosomeOfGroup(
  group: number,
  { space, groups }: InputState,
): string | undefined {
  const field = space.first.chromosomeField;
  return field < 0 ? undefined : String([groups.values[group]].flat()[field]);
}

/**
 * As `sort` has their chromosomes in the C locale, which is what bedtools asks for. Items on one
 * chromosome keep the order of their numbers.
 */
export function inOrderOfNames(
  items: Iterable<number>,
  { chromosomes }: InputState,
  chromosomeOf: (item: number) => number = (item) => item,
): number[] {
  const names = chromosomes.values;
  return [...items].sort((first, second) => {
    const [one, other] = [names[chromosomeOf(first)]!, names[chromosomeOf(second)]!];
    return one === other ? first - second : one < other ? -1 : 1;
  });
}
