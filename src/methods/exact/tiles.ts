// Many boxes are dealt into tiles that fit the processor's cache, and that threads can take apart.
import { withCapacity } from "../../base/arrays.ts";
import type { Boxes } from "../../geometry/boxes.ts";
import type { Tiling } from "../../threads/cell_kernel.ts";

/** The boxes of a tile, with their lists, stay within the second-level cache. */
const TILE_SIZE = 4096;
const MAX_LEVELS = 12;
/** With fewer than 2^this tiles, threads share the branches of one tile more evenly. */
const MIN_LEVELS = 3;
/** In more dimensions, a cut that is made without a look at all boxes halves too few of them. */
const MAX_DIMENSIONS = 6;
/** The cuts are chosen on this many boxes for each tile. */
const PROBES_PER_TILE = 24;
/** Cutting ends before a box lies in more tiles than this on average. */
const MAX_COPIES = 1.6;

const ROOT = 1;

/** A complete binary tree: node i has the children 2i and 2i + 1. */
interface Cuts {
  levels: number;
  axes: Int32Array;
  places: Float64Array;
}

export function oneTile({ coords, dimensions, count }: Boxes): Tiling {
  return { coords, dimensions, starts: Int32Array.of(0, count) };
}

export function tilesOf(boxes: Boxes): Tiling {
  const levels = Math.min(MAX_LEVELS, Math.round(Math.log2(boxes.count / TILE_SIZE)));
  if (levels < MIN_LEVELS || boxes.dimensions > MAX_DIMENSIONS) return oneTile(boxes);
  const cuts = chooseCuts(boxes, levels);
  if (cuts.levels < MIN_LEVELS) return oneTile(boxes);
  return { ...oneTile(boxes), ...deal(boxes, cuts), windows: windowsOf(cuts, boxes.dimensions) };
}

function chooseCuts({ coords, count, dimensions }: Boxes, maxLevels: number): Cuts {
  const probes = PROBES_PER_TILE << maxLevels;
  const axes = new Int32Array(1 << maxLevels);
  const places = new Float64Array(1 << maxLevels);
  /** Per node of a level, where its probes begin in `coords`. */
  let lists = [
    Array.from({ length: probes }, (_, i) => 2 * dimensions * Math.floor(i / probes * count)),
  ];
  for (let level = 0; level < maxLevels; level++) {
    lists = lists.flatMap((list, i) => {
      const { axis, place } = bestCut(list, coords, dimensions, level);
      axes[(1 << level) + i] = axis;
      places[(1 << level) + i] = place;
      return [
        list.filter((at) => coords[at + axis] < place),
        list.filter((at) => coords[at + dimensions + axis] > place),
      ];
    });
    const copies = lists.reduce((sum, { length }) => sum + length, 0) / probes;
    if (copies > MAX_COPIES) return { levels: level, axes, places };
  }
  return { levels: maxLevels, axes, places };
}

/** A cut is judged by at most this many boxes. */
const JUDGES = 128;

/** The median min on the axis where it leaves the smallest halves. */
function bestCut(
  list: number[],
  coords: Float64Array,
  dimensions: number,
  level: number,
): { axis: number; place: number } {
  const step = Math.ceil(list.length / JUDGES);
  const mins = new Float64Array(Math.ceil(list.length / step) || 0);
  let best = { axis: 0, place: Infinity, cost: Infinity };
  for (let turn = 0; turn < dimensions && mins.length > 0; turn++) {
    const axis = (level + turn) % dimensions;
    for (let i = 0; i < mins.length; i++) mins[i] = coords[list[i * step] + axis];
    const place = mins.sort()[mins.length >> 1];
    let below = 0;
    let above = 0;
    for (let i = 0; i < list.length; i += step) {
      below += +(coords[list[i] + axis] < place);
      above += +(coords[list[i] + dimensions + axis] > place);
    }
    const cost = below * below + above * above;
    if (cost < best.cost) best = { axis, place, cost };
  }
  return best;
}

function windowsOf({ levels, axes, places }: Cuts, dimensions: number): Float64Array {
  const tiles = 1 << levels;
  const windows = new Float64Array(2 * dimensions * tiles);
  for (let tile = 0, at = 0; tile < tiles; tile++, at += 2 * dimensions) {
    windows.fill(-Infinity, at, at + dimensions).fill(
      Infinity,
      at + dimensions,
      at + 2 * dimensions,
    );
    for (let node = tiles + tile; node > 1; node >>= 1) {
      const min = at + axes[node >> 1];
      const max = min + dimensions;
      if (node & 1) windows[min] = Math.max(windows[min], places[node >> 1]);
      else windows[max] = Math.min(windows[max], places[node >> 1]);
    }
  }
  return windows;
}

/** Each tile's members, in ascending order. */
function deal(boxes: Boxes, cuts: Cuts): Pick<Tiling, "starts" | "members"> {
  const tiles = 1 << cuts.levels;
  const starts = new Int32Array(tiles + 1);
  const entries = new TileEntries(boxes, cuts, starts);
  for (let box = 0; box < boxes.count; box += RUN) {
    entries.add(box, Math.min(box + RUN, boxes.count));
  }
  for (let tile = 0; tile < tiles; tile++) starts[tile + 1] += starts[tile];
  const members = new Int32Array(
    new (boxes.coords.buffer.constructor as ArrayBufferConstructor)(4 * starts[tiles]),
  );
  const next = starts.slice();
  const { list } = entries;
  for (let i = 0, box = -1; i < members.length; i++) {
    box += list[i] & 1;
    members[next[list[i] >> 1]++] = box;
  }
  return { starts, members };
}

/**
 * The boxes of one call: they stay in the cache, and the engine can swap in optimised code early.
 */
const RUN = 512;

/** Per box, the tiles that it meets: twice their numbers, and one more for its first. */
class TileEntries {
  list: Int16Array;
  #length = 0;
  readonly #boxes: Boxes;
  readonly #cuts: Cuts;
  readonly #counts: Int32Array;
  readonly #pending = new Int32Array(MAX_LEVELS + 1);
  /**
   * Per box of a run: twice the node that its min has reached, and one more if a cut crosses it.
   */
  readonly #descents = new Int32Array(RUN);

  /** Counts tile t's entries in `counts[t + 1]`. */
  constructor(boxes: Boxes, cuts: Cuts, counts: Int32Array) {
    this.#boxes = boxes;
    this.#cuts = cuts;
    this.#counts = counts;
    this.list = new Int16Array(2 * boxes.count);
  }

  add(start: number, end: number): void {
    const tiles = 1 << this.#cuts.levels;
    const descents = this.#descents.fill(2 * ROOT);
    // Level by level, so that the processor need not wait for one box's node to start the next.
    for (let level = 0; level < this.#cuts.levels; level++) this.#descend(start, end);
    for (let box = start; box < end; box++) {
      if (this.#length + tiles > this.list.length) {
        this.list = withCapacity(this.list, this.#length + tiles, 2 * this.#length);
      }
      const descent = descents[box - start];
      if (descent & 1) this.#addCrossed(box);
      else this.#addEntry((descent >> 1) - tiles, 1);
    }
  }

  #descend(start: number, end: number): void {
    const { coords, dimensions } = this.#boxes;
    const { axes, places } = this.#cuts;
    const descents = this.#descents;
    for (let i = 0; i < end - start; i++) {
      const node = descents[i] >> 1;
      const min = 2 * dimensions * (start + i) + axes[node];
      const isBelow = +(coords[min] < places[node]);
      const isCrossed = isBelow & +(coords[min + dimensions] > places[node]);
      descents[i] = 2 * (2 * node + 1 - isBelow) | descents[i] & 1 | isCrossed;
    }
  }

  #addCrossed(box: number): void {
    const { coords, dimensions } = this.#boxes;
    const { axes, places, levels } = this.#cuts;
    const tiles = 1 << levels;
    const pending = this.#pending;
    pending[0] = ROOT;
    for (let waiting = 1, isFirst = 1; waiting > 0; isFirst = 0) {
      let node = pending[--waiting];
      // No branch: a box goes down by its min, and leaves a note where it also reaches across.
      while (node < tiles) {
        const min = 2 * dimensions * box + axes[node];
        const isBelow = +(coords[min] < places[node]);
        pending[waiting] = 2 * node + 1;
        waiting += isBelow & +(coords[min + dimensions] > places[node]);
        node = 2 * node + 1 - isBelow;
      }
      this.#addEntry(node - tiles, isFirst);
    }
  }

  #addEntry(tile: number, isFirst: number): void {
    this.list[this.#length++] = 2 * tile + isFirst;
    this.#counts[tile + 1]++;
  }
}
