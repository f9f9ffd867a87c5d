import type { Result } from "../union/result.ts";
import { Scale } from "./scale.ts";
import type { Scene } from "./scene.ts";
import { element, PALETTE, picture, text } from "./svg.ts";

const WIDTH = 1040, LEFT = 96, RIGHT = 770, TOP = 76, TALLEST = 560, FLATTEST = 260;
const LEGEND = RIGHT + 24, LINE = 19;
const KEPT = "#111", DISCARDED = "#c1121f";
const MOST_LANES = 40;

/** A self-contained SVG of a scene. */
export function draw(scene: Scene): string {
  const { axes, layers, result } = scene, lanes = axes.length === 1 ? lanesOf(scene) : undefined;
  const [wide, tall] = axes.map(({ range }) => range[1] - range[0]),
    aspect = (RIGHT - LEFT) * tall / wide;
  // Equal units on both axes where that gives a usable shape.
  const height = lanes
    ? FLATTEST
    : !layers && aspect >= FLATTEST && aspect <= 1.3 * TALLEST
    ? aspect
    : 0.8 * TALLEST;
  const bottom = TOP + height, x = new Scale(axes[0].range, [LEFT + 6, RIGHT - 6]);
  const y = new Scale(lanes ? [0, Math.max(...lanes, 3) + 1] : axes[1].range, [
    bottom - (lanes ? 44 : 6),
    TOP + 6,
  ]);
  const gap = lanes || layers ? 0.1 : 0;

  let inked = 0;
  const boxes = scene.boxes.map(({ min, max, rank }, i) => {
    const left = x.pixel(min[0]),
      top = y.pixel((lanes ? lanes[i] + 1 : max[1]) - gap),
      colour = PALETTE[rank] ?? paleColour(rank);
    const size = {
      width: Math.max(0.4, x.pixel(max[0]) - left),
      height: Math.max(0.4, y.pixel((lanes ? lanes[i] : min[1]) + gap) - top),
    };
    inked += size.width * size.height;
    return element("rect", { x: left, y: top, ...size, fill: colour, stroke: colour });
  });
  const points = scene.points.map(({ at, isKept }, i) => {
    // On a line, points are spread over a band so that they do not hide each other.
    return mark(
      x.pixel(at[0]),
      lanes ? bottom - 8 - 28 * (i * 0.618034 % 1) : y.pixel(at[1]),
      isKept,
    );
  });
  const notes = notesOf(scene).map((note, i) =>
    text(note, { x: LEFT, y: bottom + 66 + LINE * i, fill: "#555" })
  );
  const [headline, interval] = headingOf(result), isBusy = boxes.length > 500;
  return picture(headline, { width: WIDTH, height: Math.ceil(bottom + 62 + LINE * notes.length) }, [
    text(headline, { x: LEFT, y: 32, "font-size": 20, "font-weight": 600 }),
    text(interval, { x: LEFT, y: 56, "font-size": 13, fill: "#555" }),
    element("g", {
      "fill-opacity": Math.max(0.01, Math.min(0.3, (RIGHT - LEFT) * height / inked)),
      "stroke-width": isBusy ? 0.3 : 1,
    }, boxes.join("\n")),
    points.join("\n"),
    frame(scene, x, lanes ? undefined : y, bottom),
    legend(scene),
    ...notes,
  ]);
}

/** For the classes that the legend does not name. */
function paleColour(rank: number): string {
  return `hsl(${Math.round(rank * 137.5 % 360)},22%,62%)`;
}

function mark(x: number, y: number, isKept: boolean): string {
  if (isKept) return element("circle", { cx: x, cy: y, r: 1.3, fill: KEPT });
  return element("path", {
    d: `M${(x - 2).toFixed(1)} ${(y - 2).toFixed(1)}l4 4m0-4l-4 4`,
    stroke: DISCARDED,
    "stroke-width": 0.9,
  });
}

/** Stacks intervals so that few hide each other. */
function lanesOf({ boxes }: Scene): number[] {
  const ends: number[] = [], lanes: number[] = [];
  for (
    const i of [...boxes.keys()].sort((first, second) => boxes[first].min[0] - boxes[second].min[0])
  ) {
    const free = ends.findIndex((end) => end <= boxes[i].min[0]);
    lanes[i] = free >= 0
      ? free
      : ends.length < MOST_LANES
      ? ends.length
      : ends.indexOf(Math.min(...ends));
    ends[lanes[i]] = boxes[i].max[0];
  }
  return lanes;
}

function frame({ axes, layers }: Scene, x: Scale, y: Scale | undefined, bottom: number): string {
  const tick = (d: string): string => element("path", { d, stroke: "#555" });
  const parts = [
    element("rect", {
      x: LEFT,
      y: TOP,
      width: RIGHT - LEFT,
      height: bottom - TOP,
      fill: "none",
      stroke: "#555",
    }),
    text(axes[0].name, { x: (LEFT + RIGHT) / 2, y: bottom + 40, "text-anchor": "middle" }),
  ];
  const isWide = x.ticks(8).some(({ label }) => label.length > 9);
  for (const { pixel, label } of x.ticks(isWide ? 4 : 8)) {
    parts.push(
      tick(`M${pixel.toFixed(1)} ${bottom}v5`),
      text(label, { x: pixel, y: bottom + 19, "text-anchor": "middle" }),
    );
  }
  if (!y) return parts.join("\n");
  const ticks = layers?.map((label, layer) => ({
    pixel: y.pixel(layer + 0.5),
    label: label.slice(0, 12),
  }))
    .filter(({ pixel }, layer) =>
      layer % Math.ceil(layers.length / 30) === 0 && pixel > TOP && pixel < bottom
    );
  for (const { pixel, label } of ticks ?? y.ticks(7)) {
    const size = Math.min(12, 105 / label.length);
    parts.push(
      tick(`M${LEFT} ${pixel.toFixed(1)}h-5`),
      text(label, { x: LEFT - 8, y: pixel + 4, "text-anchor": "end", "font-size": size }),
    );
  }
  parts.push(
    text(axes[1].name, {
      transform: `translate(16 ${(TOP + bottom) / 2}) rotate(-90)`,
      "text-anchor": "middle",
    }),
  );
  return parts.join("\n");
}

function legend({ classes, result, solidBoxes }: Scene): string {
  const named = classes.slice(0, PALETTE.length), others = result.classes! - named.length;
  const entries = named.map(({ type, boxes }, rank) => {
    return {
      colour: PALETTE[rank],
      label: `${type.slice(0, 4).join(", ")}${type.length > 4 ? ", …" : ""}`,
      boxes,
    };
  });
  if (others > 0) {
    const boxes = named.reduce((left, { boxes }) => left - boxes, solidBoxes);
    entries.push({
      colour: paleColour(PALETTE.length),
      label: `${whole(others)} more, pale`,
      boxes,
    });
  }
  const rowAt = (row: number): number => TOP + 12 + LINE * row, after = entries.length + 2.5;
  return [
    text("Shape classes, by volume", { x: LEGEND, y: rowAt(0), "font-weight": 600 }),
    text("log₂ of the sides, rounded down", {
      x: LEGEND,
      y: rowAt(0.85),
      fill: "#555",
      "font-size": 11,
    }),
    text("boxes", { x: WIDTH - 16, y: rowAt(0), "text-anchor": "end", fill: "#555" }),
    ...entries.flatMap(({ colour, label, boxes }, i) => [
      element("rect", {
        x: LEGEND,
        y: rowAt(i + 2) - 10,
        width: 12,
        height: 12,
        fill: colour,
        "fill-opacity": 0.5,
        stroke: colour,
      }),
      text(label, { x: LEGEND + 20, y: rowAt(i + 2) }),
      text(whole(boxes), { x: WIDTH - 16, y: rowAt(i + 2), "text-anchor": "end" }),
    ]),
    text("Sampled points", { x: LEGEND, y: rowAt(after), "font-weight": 600 }),
    ...["kept", "discarded"].flatMap((label, i) => [
      mark(LEGEND + 6, rowAt(after + 1 + i) - 4, i === 0),
      text(label, { x: LEGEND + 20, y: rowAt(after + 1 + i) }),
    ]),
  ].join("\n");
}

function headingOf(
  { volume, lower, upper, log10Volume, epsilon, delta, dimensions, seed }: Result,
): [string, string] {
  const digits = Math.min(15, 2 - Math.floor(Math.log10(epsilon)));
  const shown = (x: number | null, factor: number): string =>
    x === null
      ? `10^${(log10Volume! - Math.log10(factor)).toFixed(digits)}`
      : String(+x.toPrecision(digits));
  const interval = `between ${shown(lower, 1 + epsilon)} and ${shown(upper, 1 - epsilon)}`;
  return [
    `${["Length", "Area"][dimensions - 1] ?? "Volume"} of the union ≈ ${shown(volume, 1)}`,
    `${interval}, except with probability ${delta} (ε = ${epsilon}, seed ${seed.slice(0, 24)})`,
  ];
}

/** All that the picture leaves out. */
function notesOf({ result, boxes, solidBoxes, points }: Scene): string[] {
  const flat = result.boxes - solidBoxes;
  return [
    result.dimensions > 2 &&
    `A projection of ${result.dimensions} dimensions onto two: what overlaps here need not overlap in space.`,
    boxes.length < solidBoxes
      ? `${whole(boxes.length)} of ${
        whole(solidBoxes)
      } boxes are drawn, half of them the largest; the rest are left out. The estimate is of all.`
      : `Every solid box is drawn: ${whole(solidBoxes)}.`,
    flat > 0 && `Flat boxes left out: ${whole(flat)}.`,
    result.skipped && `Bad records skipped: ${whole(result.skipped)}.`,
    `${whole(points.length)} sampled points are shown; the estimate rests on ${
      whole(result.samples)
    }.`,
  ].filter((note) => typeof note === "string");
}

function whole(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
