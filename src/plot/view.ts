// The two axes that a picture shows, and the boxes that it can hold.
import { demand, InputError, quote } from "../base/errors.ts";
import type { Boxes } from "../geometry/boxes.ts";
import { latitudeOf } from "../geometry/equal_area.ts";
import { sortWithOrder } from "../geometry/sorted_order.ts";
import { survey, volumesIn } from "../geometry/survey.ts";
import { type Globe, LATITUDE, WEST_EDGE } from "../input/batch/globe.ts";
import type { FirstBox } from "../input/mapping/first_box.ts";
import type { Axis } from "../input/mapping/mapping.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { ValueKind } from "../input/values/times.ts";
import { plainName } from "../input/values/words.ts";
import type { HeldBoxes } from "../job/held_boxes.ts";

/** Keeps a picture near 1 MB, which browsers open at once. */
export const MAX_BOXES = 10_000;
/** In characters. Two such names fit under the frame. */
const MAX_NAME_LENGTH = 30;

/** Ends on the axes shown. */
export interface Rectangle {
  min: number[];
  max: number[];
}

export interface ShownAxis {
  name: string;
  range: [number, number];
  kind?: ValueKind;
  /** Its values grow downwards, as on a page. */
  isDown?: boolean;
}

export class View {
  readonly held: HeldBoxes;
  /** The number of the one group that has boxes. */
  readonly union: number;
  /** The horizontal axis, and the vertical one unless the boxes are intervals. */
  readonly axes: ShownAxis[];
  /** The window's outline; across the antimeridian, that of each part. */
  readonly windows: Rectangle[];
  /** Of each box, in one unit. */
  readonly volumes: Float64Array;
  /** The boxes on the axes shown, and on the globe in degrees. */
  readonly shadows: Boxes;
  readonly #positions: number[];
  readonly #globe?: Globe;

  /** `wanted` holds the names or 1-based positions of two axes. */
  constructor(held: HeldBoxes, input: InputState, wanted?: string[]) {
    if (!held.store.count) throw new InputError("there is no solid box to draw");
    const { groupOf } = held.store;
    this.union = groupOf[0] ?? 0;
    demand(groupOf.every((group) => group === this.union), ONE_UNION);
    const { boxes } = held.store;
    this.held = held;
    this.#globe = input.globe;
    this.volumes = volumesIn(survey(boxes).unit, boxes);
    this.#positions = input.isLayered ? [0, 1] : pickAxes(input.axes, wanted);
    this.shadows = this.#shadowsOf(boxes);
    const bounds = rectangleAt(survey(this.shadows).bounds, 0, this.#positions.length);
    const window = input.clipping?.boxOf(this.union);
    const parts = window ? input.globe?.sidesOf(window, WEST_EDGE) ?? [window] : [];
    // A window holds on every chromosome.
    this.windows = parts.map((part) => ({
      min: this.#positions.map((at, shown) =>
        at < input.axes.length ? part[at] : bounds.min[shown]
      ),
      max: this.#positions.map((at, shown) => part[input.axes.length + at] ?? bounds.max[shown]),
    }));
    const all = [bounds, ...this.windows];
    this.axes = this.#positions.map((position, shown) => ({
      ...shownAxisOf(input.space.first, position),
      range: [
        Math.min(...all.map(({ min }) => min[shown])),
        Math.max(...all.map(({ max }) => max[shown])),
      ],
    }));
  }

  #shadowsOf({ coords, count, dimensions }: Boxes): Boxes {
    const shown = this.#positions.length;
    const shadows = new Float64Array(2 * shown * count);
    for (let corner = 0; corner < 2 * count; corner++) {
      for (let k = 0; k < shown; k++) {
        shadows[shown * corner + k] = this.#valueAt(
          coords,
          dimensions * corner,
          this.#positions[k],
        );
      }
    }
    return { coords: shadows, count, dimensions: shown };
  }

  #valueAt(values: Float64Array, at: number, axis: number): number {
    return this.#globe && axis === LATITUDE ? latitudeOf(values[at + axis]) : values[at + axis];
  }

  /**
   * The largest first. Half are the largest, which shape the union; half are spread over the rest.
   */
  get drawnBoxes(): number[] {
    const byVolume = sortWithOrder(this.volumes.slice()).reverse();
    if (byVolume.length <= MAX_BOXES) return Array.from(byVolume);
    const half = MAX_BOXES / 2;
    const step = (byVolume.length - half) / half;
    const rest = Array.from({ length: half }, (_, i) => byVolume[half + Math.floor(i * step)]);
    return [...byVolume.subarray(0, half), ...rest];
  }

  rectangleOf(box: number): Rectangle {
    const { coords, dimensions } = this.shadows;
    return rectangleAt(coords, box, dimensions);
  }

  pointAt(values: Float64Array, at: number): number[] {
    return this.#positions.map((position) => this.#valueAt(values, at, position));
  }
}

export function rectangleAt(coords: Float64Array, box: number, dimensions: number): Rectangle {
  const ends = Array.from(coords.subarray(2 * dimensions * box, 2 * dimensions * (box + 1)));
  return { min: ends.slice(0, dimensions), max: ends.slice(dimensions) };
}

function pickAxes(axes: Axis[], wanted?: string[]): number[] {
  if (!wanted) return axes.length > 1 ? [0, 1] : [0];
  const names = axes.map((axis) => plainName(axis.name));
  const picked = wanted.map((name) => {
    const position = /^\d+$/.test(name) ? Number(name) - 1 : names.indexOf(plainName(name));
    demand(
      position in axes,
      `--axes asks for ${quote(name)}; give names of axes, or positions from 1 to ${axes.length}`,
    );
    return position;
  });
  demand(
    picked.length === Math.min(2, axes.length) && picked[0] !== picked[1],
    "--axes must be two different axes, such as 1,3",
  );
  return picked;
}

export const ONE_UNION =
  "plot draws one union; pick a group with --where, or give it one point set";

export function shownAxisOf(
  { axes, kinds, isYDown }: FirstBox,
  position: number,
): Omit<ShownAxis, "range"> {
  return {
    name: titleOf(axes[position], position),
    kind: kinds[position],
    isDown: isYDown && position === 1,
  };
}

/** The fields that the axis came from, as the input spells them. */
function titleOf(axis: Axis | undefined, position: number): string {
  if (!axis) return "chromosome";
  if (axis.role === "longitude" || axis.role === "latitude") return axis.role;
  // One field holds both coordinates of an outline.
  if (axis.low === axis.high) return "xyz"[position];
  const names = [axis.low.name, axis.high?.name ?? ""].filter(Boolean);
  return `axis ${position + 1}: ${names.map(shortened).join(", ")}`;
}

function shortened(name: string): string {
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 1)}…` : name;
}
