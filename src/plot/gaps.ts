// The gaps that a picture shows: those of the boxes as they are drawn.
import { workingMemory } from "../base/limits.ts";
import { perform } from "../base/work.ts";
import { membersOfLayers } from "../geometry/layers.ts";
import { type Ends, SortedIntervals } from "../geometry/sorted_intervals.ts";
import { volumeIn } from "../geometry/volumes.ts";
import type { Job } from "../job/job.ts";
import { PieceFinder } from "../methods/pieces.ts";
import type { Sink } from "../methods/pieces/sink.ts";
import { MAX_BOXES, type Rectangle, rectangleAt, type View } from "./view.ts";

/** Keeps the largest pieces, and counts all. */
class Largest implements Sink {
  count = 0;
  /** For intervals, the chromosome in hand. */
  layer?: number;
  readonly isFull = false;
  #kept: (Rectangle & { size: number })[] = [];
  #least = -1;

  add(box: Float64Array): void {
    const size = volumeIn(0, box, 0, box.length / 2);
    this.count++;
    if (size <= this.#least) return;
    const { min, max } = rectangleAt(box, 0, box.length / 2);
    if (this.layer !== undefined) [min[1], max[1]] = [this.layer, this.layer + 1];
    if (this.#kept.push({ min, max, size }) < 2 * MAX_BOXES) return;
    this.#kept = this.drawn;
    this.#least = this.#kept[MAX_BOXES - 1].size;
  }

  addIntervals(starts: Ends, ends: Ends, count: number): void {
    for (let i = 0; i < count; i++) this.add(Float64Array.of(starts[i], ends[i]));
  }

  get drawn(): (Rectangle & { size: number })[] {
    return this.#kept.toSorted((one, other) => other.size - one.size).slice(0, MAX_BOXES);
  }
}

export interface Gaps {
  drawn: Rectangle[];
  count: number;
}

export async function gapsOf(
  { settings, input }: Job,
  { shadows, windows, union }: View,
): Promise<Gaps> {
  const sink = new Largest();
  const finder = new PieceFinder("gaps", workingMemory(settings.maxMemory), sink);
  if (input.isLayered) {
    const layers = new Map(membersOfLayers(shadows));
    for (const layer of input.chromosomes.values.keys()) {
      sink.layer = layer;
      const members = layers.get(layer) ?? new Int32Array(0);
      const track = new SortedIntervals().loadBoxes(shadows, members).sort(false).merge();
      await perform(finder.onTrack({ covered: track }, input.clipping?.boxOf(union)), settings);
    }
  } else {
    const regions = windows.map(({ min, max }) => Float64Array.of(...min, ...max));
    // The parts of a window may be one on the axes shown.
    const distinct = regions.filter((region, i) =>
      i === 0 || String(region) !== String(regions[0])
    );
    await perform(finder.inRegions(shadows, distinct), settings);
  }
  return { drawn: sink.drawn, count: sink.count };
}
