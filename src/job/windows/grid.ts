import { counted, demand, LimitError, quote } from "../../base/errors.ts";
import { emptyBounds, enclose, isSolid } from "../../geometry/boxes.ts";
import { type Batch, BatchBuilder } from "../../input/batch/batch.ts";
import { boundIn } from "../../input/settings/corners.ts";
import type { InputState } from "../../input/state/input_state.ts";
import { ANTIMERIDIAN, TURN } from "../../input/values/degrees.ts";
import { DateOrder, SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import type { Spans, WindowBatch, WindowSource } from "./source.ts";
import { inOrderOfNames } from "./window_boxes.ts";

/** For one union. Their results would be 30 GB of NDJSON. */
const MAX_CELLS = 1e8;
/** So many boxes of each batch show early whether the cells will be too many. */
const PROBED_BOXES = 64;
/** Cells are handed over in batches of this many coordinates. */
const BATCH_COORDINATES = 1 << 18;
/** Edges with up to this many decimals are computed as whole numbers, so that 3 × 0.1 is 0.3. */
const MAX_DECIMALS = 9;
const DECIMAL_SCALES = Array.from({ length: MAX_DECIMALS + 1 }, (_, decimals) => 10 ** decimals);
/** Fewer cells do not repay the tables of the search that is made for grids. */
const MIN_CELLS_WITH_EDGES = 16;

/** The cells along one axis: the k-th begins at `origin + k * size`, for k from `first` on. */
class Ruler {
  readonly count: number;
  readonly #first: number;
  readonly #scale: number;
  readonly #origin: number;
  readonly #size: number;
  readonly #limits: number[];

  /** The cells cover `low` up to `high`, and are cut at the `limits`. */
  constructor(origin: number, size: number, [low, high]: number[], limits: number[]) {
    const isWholeAt = (scale: number): boolean =>
      [origin, size].every((x) => Math.round(x * scale) / scale === x) &&
      Number.isSafeInteger(Math.ceil(scale * (Math.abs(low) + Math.abs(high) + size)));
    const scale = DECIMAL_SCALES.find(isWholeAt);
    this.#scale = scale ?? 1;
    this.#origin = scale ? Math.round(origin * scale) : origin;
    this.#size = scale ? Math.round(size * scale) : size;
    this.#limits = limits;
    // A quotient may be rounded across a whole number.
    let first = Math.floor((low - origin) / size);
    first += +(this.#line(first + 1) <= low) - +(this.#line(first) > low);
    let last = Math.ceil((high - origin) / size);
    last += +(this.#line(last) < high) - +(this.#line(last - 1) >= high);
    this.#first = first;
    // Where doubles cannot tell the edges apart, there is no grid.
    const isDistinct = this.#line(first) < this.#line(first + 1) &&
      this.#line(last - 1) < this.#line(last);
    this.count = isDistinct ? last - first : Infinity;
  }

  #line(k: number): number {
    return (this.#origin + k * this.#size) / this.#scale;
  }

  /** Where the cell with this number, from 0, begins. */
  edge(cell: number): number {
    return Math.min(Math.max(this.#line(this.#first + cell), this.#limits[0]), this.#limits[1]);
  }
}

/** The windows of `--grid`. */
export class Grid implements WindowSource {
  readonly #input: InputState;
  /** In the axes' units, or in seconds for a duration. */
  readonly #sizes: { value: number; isDuration: boolean }[];
  /** Of the first union on its first chromosome, as far as that was probed. */
  #probed?: { key: string; bounds: Float64Array };
  readonly #builder = new BatchBuilder();

  constructor(sizes: number | string | (number | string)[], input: InputState) {
    this.#input = input;
    this.#sizes = [sizes].flat().map((size) => {
      const { seconds: value, kind } = boundIn(size, DateOrder.unknown);
      demand(
        value > 0 && value < Infinity && (kind === "number" || kind === "clock"),
        `--grid needs positive sizes, such as 10 or 0.5,2, or for times 1d or 15m, not ${
          quote(String(size))
        }`,
      );
      return { value, isDuration: kind === "clock" };
    });
    demand(this.#sizes.length > 0, "--grid needs a size");
  }

  get hasChromosomes(): boolean {
    return this.#input.isLayered;
  }

  prepare(): void {
    const { corners } = this.#input.settings;
    // Whether dates count in days, only the boxes tell.
    if (corners && !this.#input.settings.discrete) {
      this.#countCells([this.#rulersIn(this.#input.clipping!.boxOf(0)!, true)]);
    }
  }

  check({ coords, count, dimensions, groupOf, layerOf }: Batch): void {
    const frame = this.#input.clipping?.boxOf(groupOf?.[0] ?? 0);
    if (frame) return this.#countCells([this.#rulersIn(frame, true)]);
    for (let box = 0; box < Math.min(count, PROBED_BOXES); box++) {
      if (!isSolid(coords, 2 * dimensions * box, dimensions)) continue;
      const key = `${groupOf && groupOf[box] + this.#input.groups.forgotten} ${layerOf?.[box]}`;
      this.#probed ??= { key, bounds: emptyBounds(dimensions) };
      if (key === this.#probed.key) {
        enclose(this.#probed.bounds, 0, coords, 2 * dimensions * box, dimensions);
      }
    }
    if (this.#probed) this.#countCells([this.#rulersIn(this.#probed.bounds, false)]);
  }

  *windowsOf(union: number, spansOf: () => Spans): Generator<WindowBatch> {
    const input = this.#input;
    const frame = input.clipping?.boxOf(union);
    const spans = frame ? undefined : spansOf();
    const layers = inOrderOfNames(
      spans?.keys() ?? (input.isLayered ? input.chromosomes.values.keys() : [0]),
      input,
    );
    const grids = layers.map((layer) =>
      this.#rulersIn(frame ?? spans!.get(layer)!, frame !== undefined)
    );
    this.#countCells(grids);
    for (const [i, rulers] of grids.entries()) yield* this.#cellsOf(rulers, layers[i]);
  }

  /** The last axis runs fastest. */
  *#cellsOf(rulers: Ruler[], layer: number): Generator<WindowBatch> {
    const { globe, isLayered } = this.#input;
    const dimensions = rulers.length;
    const labelling = { isGrouped: false, isLayered, hasLabels: false };
    const builder = this.#builder;
    const cell = new Float64Array(2 * dimensions);
    const total = rulers.reduce((product, { count }) => product * count, 1);
    const maxCells = Math.ceil(BATCH_COORDINATES / cell.length);
    // In the plane, a batch is whole columns if it can be.
    const rows = dimensions === 2 && rulers[1].count <= maxCells ? rulers[1].count : undefined;
    const size = rows ? rows * Math.floor(maxCells / rows) : maxCells;
    for (let number = 0; number < total; number++) {
      for (let axis = dimensions - 1, rest = number; axis >= 0; axis--) {
        const ruler = rulers[axis];
        cell[axis] = ruler.edge(rest % ruler.count);
        cell[dimensions + axis] = ruler.edge(rest % ruler.count + 1);
        rest = Math.floor(rest / ruler.count);
      }
      globe?.wrapWindow(cell);
      builder.add(cell, 0, cell.length, 0, layer, 0);
      if (builder.count < size && number + 1 < total) continue;
      const batch = builder.take(labelling);
      yield rows && total >= MIN_CELLS_WITH_EDGES
        ? { ...batch, edges: edgesOf(batch, rows) }
        : batch;
    }
  }

  /**
   * In a window, cells begin at its corner and are cut at its edge. Else they lie on multiples of
   * the size.
   */
  #rulersIn(region: Float64Array, isWindow: boolean): Ruler[] {
    const dimensions = region.length / 2;
    const { length } = this.#sizes;
    demand(
      length === 1 || length === dimensions,
      `--grid has ${length} sizes and the boxes ${
        counted(dimensions, "axis", "axes")
      }; give one, or one for each`,
    );
    return Array.from({ length: dimensions }, (_, axis) => {
      const [low, high] = [region[axis], region[dimensions + axis]];
      const side = [low, high < low ? high + TURN : high];
      // The outermost cells end with the globe, or with the range of doubles.
      const edgesOfGlobe = this.#input.globe ? [ANTIMERIDIAN, ANTIMERIDIAN / 2] : [];
      const limit = edgesOfGlobe[axis] ?? Number.MAX_VALUE;
      return new Ruler(
        isWindow ? low : 0,
        this.#sizeOn(axis),
        side,
        isWindow ? side : [-limit, limit],
      );
    });
  }

  #sizeOn(axis: number): number {
    const { space: { first, unit }, clipping, settings } = this.#input;
    const { value, isDuration } = this.#sizes[axis] ?? this.#sizes[0];
    const kind = first.kinds[axis] ?? clipping?.kinds?.[axis];
    const mayBeTime = kind !== "number" || unit === "s" || first.kinds.length === 0;
    demand(
      !isDuration || mayBeTime,
      `--grid has a duration, but axis ${axis + 1} has plain numbers; give a number`,
    );
    const size = isDuration && kind === "day" ? value / SECONDS_A_DAY : value;
    demand(
      Number.isInteger(size) || !(first.areWhole || settings.discrete),
      "positions are whole numbers here, and so must the sizes of --grid be",
    );
    return size;
  }

  #countCells(grids: Ruler[][]): void {
    const cells = grids.reduce(
      (sum, rulers) => sum + rulers.reduce((product, { count }) => product * count, 1),
      0,
    );
    if (cells <= MAX_CELLS) return;
    throw new LimitError(
      "--grid makes more than the limit of 100 million cells; give larger sizes, or a smaller --within",
    );
  }
}

/** Nothing if the cells go across the antimeridian. */
function edgesOf({ coords, count }: Batch, rows: number): Float64Array[] | undefined {
  const along = (axis: number, cells: number, step: number): Float64Array =>
    Float64Array.from(
      { length: cells + 1 },
      (_, i) => i < cells ? coords[4 * step * i + axis] : coords[4 * step * (i - 1) + 2 + axis],
    );
  const edges = [along(0, count / rows, rows), along(1, rows, 1)];
  return edges[0].every((edge, i) => i === 0 || edge > edges[0][i - 1]) ? edges : undefined;
}
