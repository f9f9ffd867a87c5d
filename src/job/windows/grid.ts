import { counted, demand, LimitError, quote } from "../../base/errors.ts";
import { emptyBounds, enclose, isSolid } from "../../geometry/boxes.ts";
import { type Batch, BatchBuilder } from "../../input/batch/batch.ts";
import { boundIn } from "../../input/settings/corners.ts";
import type { InputState } from "../../input/state/input_state.ts";
import {
  Calendar,
  CALENDAR_UNITS,
  type CalendarUnit,
  isCalendarUnit,
  USUAL_SECONDS,
} from "../../input/values/calendar.ts";
import { ANTIMERIDIAN, TURN } from "../../input/values/degrees.ts";
import type { ValueKind } from "../../input/values/times.ts";
import { UTC } from "../../input/values/zone.ts";
import { DateOrder, SECONDS_A_DAY } from "../../kernels/scan/opcodes.ts";
import { CalendarRuler, EvenRuler, type Ruler } from "./rulers.ts";
import type { Spans, WindowBatch, WindowSource } from "./source.ts";
import { inOrderOfNames } from "./window_boxes.ts";

/** For one union. Their results would be 30 GB of NDJSON. */
const MAX_CELLS = 1e8;
/** So many boxes of each batch show early whether the cells will be too many. */
const PROBED_BOXES = 64;
/** Cells are handed over in batches of this many coordinates. */
const BATCH_COORDINATES = 1 << 18;
/** Fewer cells do not repay the tables of the search that is made for grids. */
const MIN_CELLS_WITH_EDGES = 16;

/** The windows of `--grid`. */
export class Grid implements WindowSource {
  readonly #input: InputState;
  /** In the axes' units, or in seconds for a duration. */
  readonly #sizes: { value: number; isDuration: boolean; unit?: CalendarUnit }[];
  /** Of the first union on its first chromosome, as far as that was probed. */
  #probed?: { key: string; bounds: Float64Array };
  readonly #builder = new BatchBuilder();

  constructor(sizes: number | string | (number | string)[], input: InputState) {
    this.#input = input;
    this.#sizes = [sizes].flat().map((size) => {
      if (isCalendarUnit(size)) return { value: USUAL_SECONDS[size], isDuration: true, unit: size };
      const { seconds: value, kind } = boundIn(size, DateOrder.unknown);
      demand(
        value > 0 && value < Infinity && (kind === "number" || kind === "clock"),
        `--grid needs positive sizes, such as 10 or 0.5,2, or for times 1d, 15m or one of ${
          CALENDAR_UNITS.join(", ")
        }, not ${quote(String(size))}`,
      );
      return { value, isDuration: kind === "clock" };
    });
    demand(this.#sizes.length > 0, "--grid needs a size");
  }

  get hasChromosomes(): boolean {
    return this.#input.space.first.hasChromosomeLayers;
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
      spans?.keys() ?? (this.hasChromosomes ? input.chromosomes.values.keys() : [0]),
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
    const { globe } = this.#input;
    const dimensions = rulers.length;
    const labelling = { isGrouped: false, isLayered: this.hasChromosomes, hasLabels: false };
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
      const limits = isWindow ? side : [-limit, limit];
      const size = this.#sizeOn(axis);
      const { unit } = this.#sizes[axis] ?? this.#sizes[0];
      if (!unit) return new EvenRuler(isWindow ? low : 0, size, side, limits);
      const isInDays = this.#kindOn(axis) === "day";
      const calendar = new Calendar(unit, isInDays ? UTC : this.#input.settings.timeZone);
      return new CalendarRuler(calendar, isInDays ? SECONDS_A_DAY : 1, side, limits);
    });
  }

  #kindOn(axis: number): ValueKind | undefined {
    const { space, clipping } = this.#input;
    return space.first.kinds[axis] ?? clipping?.kinds?.[axis];
  }

  #sizeOn(axis: number): number {
    const { space: { first, unit }, settings } = this.#input;
    const { value, isDuration, unit: word } = this.#sizes[axis] ?? this.#sizes[0];
    const kind = this.#kindOn(axis);
    demand(
      !word || first.kinds.length === 0 || (kind !== "number" && kind !== "clock"),
      `--grid ${word} needs dates on axis ${axis + 1}; give a size`,
    );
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
      (sum, rulers) => sum + rulers.reduce((product, { roughCount }) => product * roughCount, 1),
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
