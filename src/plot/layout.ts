// Where things are in a picture, in pixels.
import { Scale } from "./scale.ts";
import type { Scene } from "./scene.ts";

export const WIDTH = 1040;
/** The edges of the frame. The legend is to its right. */
export const LEFT = 96;
export const RIGHT = 770;
export const TOP = 76;
export const LINE_HEIGHT = 19;
export const GREY = "#555";

/** Heights of the frame that fit a screen, and the one taken where equal units would not. */
const FLATTEST = 260;
const TALLEST = 728;
const USUAL_HEIGHT = 448;
/** Between the frame and what it holds. */
const PADDING = 6;
/** Under intervals, the height of the strip for sampled points. */
export const POINT_BAND = 44;
/** Fewer lanes would make bars of intervals; more would make lines. */
const FEWEST_LANES = 4;
const MAX_LANES = 40;

export interface Layout {
  x: Scale;
  y: Scale;
  bottom: number;
  /** For intervals, the lane of each. */
  lanes?: number[];
}

export function layoutOf(scene: Scene): Layout {
  const [horizontal, vertical] = scene.axes;
  const x = new Scale(horizontal.range, [LEFT + PADDING, RIGHT - PADDING]);
  if (vertical) {
    const bottom = TOP + heightOf(scene);
    const ends: [number, number] = [bottom - PADDING, TOP + PADDING];
    if (vertical.isDown) ends.reverse();
    return { x, y: new Scale(vertical.range, ends), bottom };
  }
  const lanes = lanesOf(scene);
  const count = Math.max(Math.max(...lanes) + 1, FEWEST_LANES);
  const bottom = TOP + FLATTEST;
  return { x, y: new Scale([0, count], [bottom - POINT_BAND, TOP + PADDING]), bottom, lanes };
}

/** Equal units on both axes, where that gives a usable shape. */
function heightOf({ axes, layers }: Scene): number {
  const [wide, tall] = axes.map(({ range }) => range[1] - range[0]);
  const height = (RIGHT - LEFT) * tall / wide;
  if (layers && layers.length < FEWEST_LANES) return FLATTEST;
  return !layers && height >= FLATTEST && height <= TALLEST ? height : USUAL_HEIGHT;
}

/** Stacks intervals so that few hide each other. */
function lanesOf({ boxes }: Scene): number[] {
  const ends: number[] = [];
  const lanes: number[] = [];
  const byStart = [...boxes.keys()].sort((one, other) => boxes[one].min[0] - boxes[other].min[0]);
  for (const box of byStart) {
    let lane = ends.findIndex((end) => end <= boxes[box].min[0]);
    if (lane < 0) lane = ends.length < MAX_LANES ? ends.length : ends.indexOf(Math.min(...ends));
    lanes[box] = lane;
    ends[lane] = boxes[box].max[0];
  }
  return lanes;
}
