// Turns a scene into SVG.
import { whole } from "./captions.ts";
import { frame } from "./frame.ts";
import {
  GREY,
  type Layout,
  layoutOf,
  LEFT,
  LINE_HEIGHT,
  POINT_BAND,
  RIGHT,
  TOP,
  WIDTH,
} from "./layout.ts";
import type { Scene } from "./scene.ts";
import { type Attributes, element, picture, text } from "./svg.ts";
import type { Rectangle } from "./view.ts";

const KEPT = "#111";
const GAP = "#ffe14d";
const DISCARDED = "#c1121f";
/** In pixels. A thinner box would vanish. */
const THINNEST = 0.4;
/** The part of a lane or chromosome that is left blank on each side. */
const LANE_GAP = 0.1;
/** Between these, the opacity is such that the mean depth of boxes stays translucent. */
const FAINTEST = 0.01;
const STRONGEST = 0.3;
/** With more boxes, full outlines would hide the fills. */
const MANY_BOXES = 500;
/** Multiples of it spread evenly between 0 and 1. */
const GOLDEN_RATIO = 0.618034;

/** A self-contained SVG. */
export function draw(scene: Scene): string {
  const layout = layoutOf(scene);
  const { title, subtitle } = scene.heading;
  const noteAt = (row: number): number => layout.bottom + 66 + LINE_HEIGHT * row;
  return picture(title, { width: WIDTH, height: Math.ceil(noteAt(scene.notes.length)) }, [
    text(title, { x: LEFT, y: 32, "font-size": 20, "font-weight": 600 }),
    text(subtitle, { x: LEFT, y: 56, "font-size": 13, fill: GREY }),
    ...gaps(scene, layout),
    boxes(scene, layout),
    ...windowOutlines(scene, layout),
    ...points(scene, layout),
    frame(scene, layout),
    ...legend(scene),
    ...scene.notes.map((note, row) => text(note, { x: LEFT, y: noteAt(row), fill: GREY })),
  ]);
}

function boxes(scene: Scene, { x, y, bottom, lanes }: Layout): string {
  const gap = lanes || scene.layers ? LANE_GAP : 0;
  let inked = 0;
  const shapes = scene.boxes.map(({ min, max, colour }, box) => {
    const [low, high] = lanes ? [lanes[box], lanes[box] + 1] : [min[1], max[1]];
    const left = x.pixel(min[0]);
    const edges = [y.pixel(high - gap), y.pixel(low + gap)];
    const top = Math.min(...edges);
    const width = Math.max(THINNEST, x.pixel(max[0]) - left);
    const height = Math.max(THINNEST, Math.max(...edges) - top);
    inked += width * height;
    return element("rect", {
      x: left,
      y: top,
      width,
      height,
      fill: colour,
      ...scene.isHeatMap ? {} : { stroke: colour },
    });
  });
  if (scene.isHeatMap) return element("g", { "shape-rendering": "crispEdges" }, shapes.join("\n"));
  const meanDepth = inked / ((RIGHT - LEFT) * (bottom - TOP));
  const style = {
    "fill-opacity": Math.max(FAINTEST, Math.min(STRONGEST, 1 / meanDepth)),
    "stroke-width": shapes.length > MANY_BOXES ? 0.3 : 1,
  };
  return element("g", style, shapes.join("\n"));
}

/** On a line, a rectangle takes the frame's whole height. */
function placeOf({ min, max }: Rectangle, { x, y, bottom, lanes }: Layout): Attributes {
  const [left, right] = [min[0], max[0]].map((end) => x.pixel(end));
  const [low, high] = lanes ? [bottom, TOP] : [y.pixel(min[1]), y.pixel(max[1])];
  return {
    x: left,
    y: Math.min(low, high),
    width: Math.max(THINNEST, right - left),
    height: Math.max(THINNEST, Math.abs(low - high)),
  };
}

function windowOutlines({ windows }: Scene, layout: Layout): string[] {
  const style = { fill: "none", stroke: KEPT, "stroke-width": 1.5, "stroke-dasharray": "6 4" };
  return windows.map((window) => element("rect", { ...placeOf(window, layout), ...style }));
}

/** Crisp edges leave no hairline between two pieces. */
function gaps(scene: Scene, layout: Layout): string[] {
  if (!scene.gaps) return [];
  const shapes = scene.gaps.drawn.map((gap) => element("rect", placeOf(gap, layout)));
  return [element("g", { fill: GAP, "shape-rendering": "crispEdges" }, shapes.join("\n"))];
}

function points(scene: Scene, { x, y, bottom, lanes }: Layout): string[] {
  // On a line, points are spread over a band so that they do not hide each other.
  const inBand = (i: number): number => bottom - 8 - (POINT_BAND - 16) * (i * GOLDEN_RATIO % 1);
  return scene.points.map(({ at, isKept }, i) => {
    return mark(x.pixel(at[0]), lanes ? inBand(i) : y.pixel(at[1]), isKept);
  });
}

function mark(x: number, y: number, isKept: boolean): string {
  if (isKept) return element("circle", { cx: x, cy: y, r: 1.3, fill: KEPT });
  const cross = `M${(x - 2).toFixed(1)} ${(y - 2).toFixed(1)}l4 4m0-4l-4 4`;
  return element("path", { d: cross, stroke: DISCARDED, "stroke-width": 0.9 });
}

function legend(
  { legend: { title, subtitle, entries, counted = "boxes" }, points, isHeatMap }: Scene,
): string[] {
  const left = RIGHT + 24;
  const counts = { x: WIDTH - 16, "text-anchor": "end" };
  const rowAt = (row: number): number => TOP + 12 + LINE_HEIGHT * row;
  const parts = [
    text(title, { x: left, y: rowAt(0), "font-weight": 600 }),
    text(subtitle, { x: left, y: rowAt(0.85), fill: GREY, "font-size": 11 }),
    text(counted, { ...counts, y: rowAt(0), fill: GREY }),
  ];
  for (const [i, { colour, label, boxes }] of entries.entries()) {
    const y = rowAt(i + 2);
    const swatch = {
      width: 12,
      height: 12,
      fill: colour,
      "fill-opacity": isHeatMap ? 1 : 0.5,
      stroke: colour,
    };
    parts.push(
      element("rect", { x: left, y: y - 10, ...swatch }),
      text(label, { x: left + 20, y }),
      text(whole(boxes), { ...counts, y }),
    );
  }
  if (points.length === 0) return parts;
  const after = entries.length + 2.5;
  parts.push(text("Sampled points", { x: left, y: rowAt(after), "font-weight": 600 }));
  for (const [i, label] of ["kept", "discarded"].entries()) {
    const y = rowAt(after + 1 + i);
    parts.push(mark(left + 6, y - 4, label === "kept"), text(label, { x: left + 20, y }));
  }
  return parts;
}
