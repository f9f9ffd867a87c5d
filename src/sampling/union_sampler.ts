import { type ClassifiedBoxes, type Points, selectBoxes } from "../geometry/boxes.ts";
import { firstBoxes } from "../geometry/first_boxes.ts";
import { sortWithOrder } from "../geometry/sorted_order.ts";
import { arePiled, survey, volumesIn } from "../geometry/survey.ts";
import { volumeIn } from "../geometry/volumes.ts";
import { NO_BOX } from "../threads/search_task.ts";
import type { WorkerPool } from "../threads/worker_pool.ts";
import { classGridRegions } from "./class_grid.ts";
import { isFine } from "./coordinate.ts";
import { mergedRegions } from "./merged_regions.ts";
import { Placement } from "./placement.ts";
import type { Random } from "./random.ts";
import { type Regions, singleRegion } from "./regions.ts";

/**
 * Up to this many boxes are put in order of volume, so that most points meet their first box early.
 */
const MAX_SORTED = 1 << 15;
/** That pays only if the largest is this many times the mean. */
const UNEVEN = 1.5;
/** Points of one box cost so much less that it may be this much heavier, where no grid helps. */
const ONE_BOX_BONUS = 1.5;
/** Up to this many regions are merged at once, without waiting for a pilot to show that it pays. */
const CHEAP_REGIONS = 1 << 14;
/**
 * A grid is built before any pilot if its cells hold this many boxes on average. With fewer, the
 * cells have hardly less volume than the boxes.
 */
const BOXES_PER_CELL = 8;
/** The coordinates of a batch: the more boxes, the more points a pass over them should serve. */
const SMALL_BATCH = 1 << 19;
const LARGE_BATCH = 1 << 22;
const POINTS_PER_BOX = 4;
/** However many the dimensions, a batch has enough points to be split. */
const MIN_POINTS = 1 << 12;
/**
 * Costs, each as the number of points that could be drawn in the same time: of putting a box on the
 * grid, of merging a region, and of starting either.
 */
const GRID_PER_BOX = 1 / 4;
const MERGE_PER_REGION = 3;
const REGIONS_SETUP = 20_000;
/** Below this many coordinates, copying them takes less time than waking a worker. */
const MIN_SHARED = 1 << 15;

/** Independent points. Those that are kept are uniform in the union. */
export interface Draw {
  count: number;
  points: Points;
  /**
   * Per point: the region it was drawn from, the first box that holds it (or `NO_BOX`), and 1 if it
   * is kept.
   */
  regions: Int32Array;
  owners: Int32Array;
  isKept: Uint8Array;
  kept: number;
}

type Located = Omit<Draw, "kept">;

/**
 * Draws points from regions that cover the union of one or more boxes. A share `union / weight` of
 * them is kept.
 */
export class UnionSampler {
  /** The boxes, in the order that decides which one is first. */
  readonly boxes: ClassifiedBoxes;
  /** Volumes are in units of 2^unit. */
  readonly unit: number;
  /** Of the largest box, and of all boxes added up. */
  readonly largestVolume: number;
  readonly boxVolumes: number;
  /** The most points to ask of one `draw`. */
  readonly batchSize: number;
  readonly #random: Random;
  readonly #workers?: WorkerPool;
  /** If not, a draw is only counted: it may leave out its points, and sort them by region. */
  readonly #needsPoints: boolean;
  #placement!: Placement;
  /** The grid, until it is merged. After that no regions are tighter. */
  #grid?: Regions;
  #isMerged = false;
  #points = new Float64Array(0);
  /** Points that are drawn and located, but not yet handed out. */
  #spare?: Located;

  constructor(
    boxes: ClassifiedBoxes,
    random: Random,
    { workers, needsPoints = true }: { workers?: WorkerPool; needsPoints?: boolean } = {},
  ) {
    this.#workers = workers;
    this.#needsPoints = needsPoints;
    const { count, dimensions } = boxes;
    const { unit, largest, sum, bounds } = survey(boxes);
    if (count <= MAX_SORTED && largest * count > UNEVEN * sum) {
      boxes = selectBoxes(boxes, sortWithOrder(volumesIn(unit, boxes)).reverse());
    }
    this.boxes = boxes;
    this.unit = unit;
    this.largestVolume = largest;
    this.boxVolumes = sum;
    this.#random = random;
    const coordinates = Math.min(
      Math.max(POINTS_PER_BOX * count * dimensions, SMALL_BATCH),
      LARGE_BATCH,
    );
    this.batchSize = Math.max(Math.ceil(coordinates / dimensions), count >> 1, MIN_POINTS);
    // Every choice of regions keeps the same volume, so the lightest is the best.
    const bounded = volumeIn(unit, bounds, 0, dimensions);
    const isPiled = arePiled(boxes);
    this.#isMerged = isPiled;
    if (bounded < (isPiled && !needsPoints ? ONE_BOX_BONUS : 1) * sum) {
      // Boxes that could fill their bounding box mostly do. If not, the pilot will show it.
      this.#use(singleRegion(count, bounds, bounded));
    } else {
      const grid = classGridRegions(boxes, unit, isPiled ? 0 : Math.floor(count / BOXES_PER_CELL));
      if (!grid || !this.#tighten(grid, CHEAP_REGIONS, sum)) this.#use(undefined);
    }
  }

  /** The regions' total volume. */
  get weight(): number {
    return this.#placement.weight;
  }

  get #regions(): Regions | undefined {
    // The constructor tightens before there is any.
    return this.#placement?.regions;
  }

  /** The only region, if the search may draw the points from it by itself. */
  get #oneBox(): Float64Array | undefined {
    if (!this.#regions) return undefined;
    const { sources, shared } = this.#regions;
    const box = shared.subarray(-2 * this.boxes.dimensions);
    return !this.#needsPoints && sources.length === 1 && sources[0] < 0 && isFine(box)
      ? box
      : undefined;
  }

  get isFromOneBox(): boolean {
    return this.#oneBox !== undefined;
  }

  /** Per box, the region that it belongs to; nothing if each is its own. */
  get regionOf(): Int32Array | undefined {
    return this.#regions?.regionOf;
  }

  /**
   * Looks for tighter regions, which may lower `weight`, if that costs less than the `points` about
   * to be drawn are likely to waste. A share `rate` of them would be kept.
   */
  prepareFor(points: number, rate: number): void {
    const { count } = this.boxes;
    const wasted = points * (1 - rate);
    const cost = this.#grid ? MERGE_PER_REGION * this.#grid.sources.length : GRID_PER_BOX * count;
    if (this.#isMerged || wasted < cost + REGIONS_SETUP) return;
    const grid = this.#grid ?? classGridRegions(this.boxes, this.unit, count)!;
    this.#tighten(grid, wasted / MERGE_PER_REGION, this.weight);
  }

  #tighten(grid: Regions, maxToMerge: number, weightToBeat: number): boolean {
    this.#isMerged = grid.sources.length <= maxToMerge;
    this.#grid = this.#isMerged ? undefined : grid;
    const regions = this.#isMerged ? mergedRegions(this.boxes, grid, this.unit) : grid;
    // Merging has used up the grid.
    const isLighter = grid === this.#regions ||
      regions.volumes.reduce((sum, volume) => sum + volume) < weightToBeat;
    if (isLighter) this.#use(regions);
    return isLighter;
  }

  #use(regions: Regions | undefined): void {
    this.#placement = new Placement(this.boxes, this.unit, regions);
    this.#spare = undefined;
  }

  /**
   * `count` points, valid until the next call. A pass over many boxes costs more than its points
   * do, so it can locate `ahead` more. Later calls then give up to `count` of those, which are
   * independent of all seen before them.
   */
  draw(count: number, ahead: number = 0): Draw {
    const all = this.#spare ?? this.#locate(count + ahead, this.#needsPoints || ahead > 0);
    this.#spare = all.count > count ? this.#slice(all, count, all.count) : undefined;
    return this.#slice(all, 0, Math.min(count, all.count));
  }

  #slice({ points, regions, owners, isKept }: Located, start: number, end: number): Draw {
    let kept = 0;
    for (let i = start; i < end; i++) kept += isKept[i];
    return {
      count: end - start,
      points: points.subarray(start * this.boxes.dimensions),
      regions: regions.subarray(start, end),
      owners: owners.subarray(start, end),
      isKept: isKept.subarray(start, end),
      kept,
    };
  }

  #locate(count: number, isShuffled: boolean): Located {
    const { regionOf, sources } = this.#regions ?? {};
    const box = this.#oneBox;
    const points = this.#bufferFor(box ? 0 : count);
    const regions = box
      ? new Int32Array(count)
      : this.#placement.place(points, this.#random, isShuffled);
    const drawn = box ? { box, seed: this.#random.next() } : points;
    const owners = firstBoxes(this.boxes, drawn, count, this.#workers);
    const isKept = new Uint8Array(count);
    for (let i = 0; i < count; i++) {
      if (owners[i] === NO_BOX) continue;
      isKept[i] =
        +(sources?.length === 1 || (regionOf ? regionOf[owners[i]] : owners[i]) === regions[i]);
    }
    return { count, points, regions, owners, isKept };
  }

  /** Points that only the search needs go straight to where all threads can read them. */
  #bufferFor(count: number): Float64Array {
    const length = count * this.boxes.dimensions;
    if (!this.#needsPoints && this.#workers?.size && length >= MIN_SHARED) {
      const buffer = this.#workers.buffer("points", 8 * length);
      this.#workers.touch(new Uint8Array(buffer, 0, 8 * length));
      return new Float64Array(buffer, 0, length);
    }
    if (this.#points.length < length) this.#points = new Float64Array(length);
    return this.#points.subarray(0, length);
  }
}
