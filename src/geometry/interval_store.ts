import { type Buckets, bucketsOf, dropFirst, withCapacity } from "../base/arrays.ts";
import { workingMemory } from "../base/limits.ts";
import { PairNumbers } from "../base/pair_numbers.ts";
import type { Labelling } from "./box_store.ts";
import { type Boxes, emptyBounds } from "./boxes.ts";
import { exponentOf } from "./floats.ts";
import { IntervalPages } from "./interval_pages.ts";
import { SortedIntervals } from "./sorted_intervals.ts";

/** The shape classes from 2^-32 up to 2^32 are bits of two words for each union. */
const CLASS_BITS = 32;

/** The intervals of one union on one chromosome. Without chromosomes, a union has one track. */
export interface Track {
  number: number;
  layer: number;
}

/** Holds solid intervals, in 8 or 16 bytes each. A comparison keeps two sets of them. */
export class IntervalStore {
  /** The set that coming intervals belong to: 0 or 1. */
  set = 0;
  readonly #sets: number;
  readonly #isGrouped: boolean;
  readonly #isLayered: boolean;
  /** The line of a set on a track is `sets * track + set`. */
  readonly #pages: IntervalPages;
  #tracks = 0;
  /** Without groups, the tracks before this one have been freed. */
  #firstTrack = 0;
  /** With both groups and chromosomes, tracks are numbered as they come. */
  #pairs = new PairNumbers();
  #unionOf = new Int32Array(0);
  #layerOf = new Int32Array(0);
  #byUnion?: Buckets;
  #pairTracks = new Int32Array(0);

  #classBits = new Int32Array(2);
  #rareClasses = new Map<number, Set<number>>();
  /** Two serve all sets, since no question looks at more at once. */
  readonly #loaded: SortedIntervals[];

  constructor(
    { isGrouped = false, isLayered = false }: Labelling,
    budget: number,
    { sets = 1, keepsDepth = true }: { sets?: number; keepsDepth?: boolean } = {},
  ) {
    this.#isGrouped = isGrouped;
    this.#isLayered = isLayered;
    this.#sets = sets;
    this.#loaded = [0, 1].map(() => new SortedIntervals(workingMemory(budget) / 2));
    this.#pages = new IntervalPages(budget, !keepsDepth);
  }

  get count(): number {
    return this.#pages.count;
  }

  /** How many solid intervals have been merged into others as they came. */
  get joined(): number {
    return this.#pages.joined;
  }

  get bytesPerBox(): number {
    return this.#pages.bytesPerInterval;
  }

  /** Takes the solid ones of the intervals from `start` up to `end`. */
  add(
    source: Boxes & { groupOf?: Int32Array; layerOf?: Int32Array },
    start: number,
    end: number,
  ): void {
    const { coords, groupOf } = source;
    const trackOf = this.#tracksOf(source, start, end);
    const pages = this.#pages;
    const sets = this.#sets;
    const { set } = this;
    for (let box = start; box < end; box++) {
      if (!groupOf) {
        box = pages.addPlain(coords, trackOf, { start: box, end, sets, set }, this.#classBits);
      }
      if (box === end) break;
      const low = coords[2 * box];
      const high = coords[2 * box + 1];
      const track = trackOf ? trackOf[box] : 0;
      const union = groupOf ? groupOf[box] : 0;
      if (track >= this.#tracks) pages.reserveLines(sets * (this.#tracks = track + 1));
      if (2 * union >= this.#classBits.length) {
        this.#classBits = withCapacity(this.#classBits, 2 * union + 2);
      }
      if (low === high) continue;
      if (low >>> 0 === low && high >>> 0 === high) {
        this.#classBits[2 * union] |= 1 << 31 - Math.clz32(high - low);
      } else {
        pages.widen();
        this.#addClass(union, exponentOf(high - low));
      }
      pages.add(sets * track + set, low, high);
    }
  }

  #tracksOf(
    { groupOf, layerOf }: { groupOf?: Int32Array; layerOf?: Int32Array },
    start: number,
    end: number,
  ): Int32Array | undefined {
    if (!groupOf || !layerOf) return groupOf ?? layerOf;
    this.#pairTracks = withCapacity(this.#pairTracks, end);
    for (let box = start; box < end; box++) {
      this.#pairTracks[box] = this.#trackOfPair(groupOf[box], layerOf[box]);
    }
    return this.#pairTracks;
  }

  #trackOfPair(union: number, layer: number): number {
    const known = this.#pairs.count;
    const track = this.#pairs.numberOf(union, layer);
    if (track < known) return track;
    this.#unionOf = withCapacity(this.#unionOf, track + 1);
    this.#layerOf = withCapacity(this.#layerOf, track + 1);
    this.#unionOf[track] = union;
    this.#layerOf[track] = layer;
    this.#byUnion = undefined;
    return track;
  }

  #addClass(union: number, exponent: number): void {
    if (exponent >= -CLASS_BITS && exponent < CLASS_BITS) {
      this.#classBits[2 * union + +(exponent < 0)] |= 1 << exponent;
    } else {
      this.#rareClasses.set(
        union,
        (this.#rareClasses.get(union) ?? new Set<number>()).add(exponent),
      );
    }
  }

  /** The shape classes of all intervals that a union ever had, whatever was merged since. */
  classesOf(union: number): number {
    let classes = this.#rareClasses.get(union)?.size ?? 0;
    for (let word = 2 * union; word < 2 * union + 2 && word < this.#classBits.length; word++) {
      for (let bits = this.#classBits[word]; bits !== 0; bits &= bits - 1) classes++;
    }
    return classes;
  }

  /** Without the freed ones. */
  tracksOf(union: number): Track[] {
    if (!this.#isLayered) return [{ number: union, layer: 0 }];
    if (!this.#isGrouped) {
      const first = this.#firstTrack;
      const length = Math.max(0, this.#tracks - first);
      return Array.from({ length }, (_, i) => ({ number: first + i, layer: first + i }));
    }
    this.#byUnion ??= bucketsOf(
      this.#unionOf.subarray(0, this.#tracks),
      this.#classBits.length / 2,
    );
    const { order, starts } = this.#byUnion;
    const numbers = union + 1 < starts.length
      ? order.subarray(starts[union], starts[union + 1])
      : [];
    return Array.from(numbers, (number) => ({ number, layer: this.#layerOf[number] }));
  }

  /** Gives the number of the union's track on a layer, if it has one. */
  trackFinder(union: number): (layer: number) => number | undefined {
    if (!this.#isLayered) return (layer) => layer === 0 ? union : undefined;
    if (!this.#isGrouped) return (layer) => layer < this.#tracks ? layer : undefined;
    const tracks = new Map(this.tracksOf(union).map(({ layer, number }) => [layer, number]));
    return (layer) => tracks.get(layer);
  }

  /**
   * A track's intervals, with the depth that they have. They are valid until more of that set are
   * asked for.
   */
  sorted(track: Pick<Track, "number"> | undefined, set: number = 0): SortedIntervals {
    return this.#load(track?.number ?? this.#tracks, set).sort(true);
  }

  /** The same for the maximal intervals of their union. */
  merged(track: Pick<Track, "number"> | undefined, set: number = 0): SortedIntervals {
    return this.#load(track?.number ?? this.#tracks, set).sort(false).merge();
  }

  #load(track: number, set: number): SortedIntervals {
    return this.#pages.load(this.#sets * track + set, this.#loaded[set]);
  }

  /** Replaces all intervals by the maximal ones of their unions. */
  mergeInPlace(): void {
    for (let line = this.#sets * this.#firstTrack; line < this.#sets * this.#tracks; line++) {
      const merged = this.#pages.load(line, this.#loaded[0]).sort(false).merge();
      this.#pages.free(line);
      this.#append(line, merged);
    }
  }

  #append(line: number, { starts, ends, count }: SortedIntervals): void {
    for (let i = 0; i < count; i++) this.#pages.add(line, starts[i], ends[i]);
  }

  /** For a store without groups. */
  free(track: number): void {
    this.#pages.free(track);
    if (track === this.#firstTrack) this.#firstTrack++;
  }

  /** The least start and the greatest end of a track's intervals; nothing if it has none. */
  spanOf({ number }: Track): Float64Array | undefined {
    const span = emptyBounds(1);
    for (let set = 0; set < this.#sets; set++) this.#pages.enclose(this.#sets * number + set, span);
    return span[0] < span[1] ? span : undefined;
  }

  /** Forgets the first `count` unions, after which there is one at most. It gets the number 0. */
  forget(count: number): void {
    const kept = this.tracksOf(count).map(({ number, layer }) => ({
      layer,
      intervals: this.#load(number, 0).copy(),
    }));
    const rare = this.#rareClasses.get(count);
    this.#rareClasses = new Map(rare ? [[0, rare]] : []);
    dropFirst(this.#classBits, 2 * count);
    this.#pages.clear();
    this.#pairs = new PairNumbers();
    this.#byUnion = undefined;
    this.#tracks = kept.length;
    for (const { layer, intervals } of kept) {
      this.#append(this.#isLayered ? this.#trackOfPair(0, layer) : 0, intervals);
    }
  }
}
