// The two axes that a picture shows, and the boxes that it has room for.
import { demand, InputError, quote } from "../base/errors.ts";
import { sortWithOrder } from "../geometry/sorted_order.ts";
import { survey, volumesIn } from "../geometry/survey.ts";
import type { InputState } from "../input/state/input_state.ts";
import type { Axis } from "../input/meaning/plan.ts";
import { plainName } from "../input/meaning/words.ts";
import type { HeldBoxes } from "../job/held_boxes.ts";

/** Keeps a picture near 1 MB, which browsers open at once. */
const MOST_BOXES = 10_000;
/** In characters. Two such names fit under the frame. */
const LONGEST_NAME = 30;

/** Ends on the axes shown. */
export interface Rectangle {
  min: number[];
  max: number[];
}

export interface ShownAxis {
  name: string;
  range: [number, number];
}

export class View {
  readonly held: HeldBoxes;
  /** The horizontal axis, and the vertical one unless the boxes are intervals. */
  readonly axes: ShownAxis[];
  readonly window?: Rectangle;
  /** Of each box, in one unit. */
  readonly volumes: Float64Array;
  readonly #positions: number[];

  /** `wanted` holds the names or 1-based positions of two axes. */
  constructor(held: HeldBoxes | undefined, input: InputState, wanted?: string[]) {
    if (!held?.store.count) throw new InputError("there is no solid box to draw");
    demand(held.unions === 1, "plot draws one union; give it one point set");
    const { boxes } = held.store;
    const sizes = survey(boxes);
    // A copy: the estimate uses the same survey.
    const bounds = sizes.bounds.slice();
    this.held = held;
    this.volumes = volumesIn(sizes.unit, boxes);
    this.#positions = input.isLayered ? [0, 1] : pickAxes(input.axes, wanted);
    // The boxes are clipped to a window, so it is their frame. It holds on every chromosome.
    for (let axis = 0; input.window && axis < input.axes.length; axis++) {
      bounds[axis] = input.window.box[axis];
      bounds[boxes.dimensions + axis] = input.window.box[input.axes.length + axis];
    }
    const frame = this.#rectangleAt(bounds, 0);
    this.window = input.window && frame;
    this.axes = this.#positions.map((position, shown) => ({
      name: titleOf(input.axes[position], position),
      range: [frame.min[shown], frame.max[shown]],
    }));
  }

  /**
   * The largest first. Half are the largest, which shape the union; half are spread over the rest.
   */
  get drawnBoxes(): number[] {
    const byVolume = sortWithOrder(this.volumes.slice()).reverse();
    if (byVolume.length <= MOST_BOXES) return Array.from(byVolume);
    const half = MOST_BOXES / 2;
    const step = (byVolume.length - half) / half;
    const rest = Array.from({ length: half }, (_, i) => byVolume[half + Math.floor(i * step)]);
    return [...byVolume.subarray(0, half), ...rest];
  }

  rectangleOf(box: number): Rectangle {
    const { coords, dimensions } = this.held.store.boxes;
    return this.#rectangleAt(coords, 2 * dimensions * box);
  }

  pointAt(values: Float64Array, at: number): number[] {
    return this.#positions.map((position) => values[at + position]);
  }

  #rectangleAt(values: Float64Array, at: number): Rectangle {
    const { dimensions } = this.held.store.boxes;
    return { min: this.pointAt(values, at), max: this.pointAt(values, at + dimensions) };
  }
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

/** The fields that the axis came from, as the input spells them. */
function titleOf(axis: Axis | undefined, position: number): string {
  if (!axis) return "chromosome";
  const names = [axis.low.name, axis.high?.name ?? ""].filter(Boolean);
  return `axis ${position + 1}: ${names.map(shortened).join(", ")}`;
}

function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}
