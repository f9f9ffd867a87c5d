import { element, PALETTE, picture, text } from "../src/plot/svg.ts";
import { seconds, whole } from "./section.ts";

const WIDTH = 760;
const GRID = "#ddd";

export interface Bar {
  group: string;
  label: string;
  seconds: number;
  isOurs: boolean;
}

/** A logarithmic axis over whole powers of ten. */
function decades(
  values: number[],
  from: number,
  to: number,
): { ticks: number[]; place: (value: number) => number } {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.floor(Math.log10(Math.max(...values))) + 1;
  const ticks = Array.from({ length: high - low + 1 }, (_, i) => Number(`1e${low + i}`));
  return { ticks, place: (value) => from + (Math.log10(value) - low) / (high - low) * (to - from) };
}

function heading(title: string): string {
  return text(title, { x: 16, y: 26, "font-size": 15, "font-weight": 600 });
}

export function barChart(title: string, bars: Bar[]): string {
  const left = 270;
  const { ticks, place } = decades(bars.map((bar) => bar.seconds), left, WIDTH - 50);
  const parts: string[] = [];
  let y = 36;
  bars.forEach((bar, i) => {
    if (bar.group !== bars[i - 1]?.group) {
      y += 28;
      parts.push(text(bar.group, { x: 16, y, "font-weight": 600 }));
    }
    y += 20;
    parts.push(
      text(bar.label, { x: left - 8, y, "text-anchor": "end" }),
      element("rect", {
        x: left,
        y: y - 12,
        width: place(bar.seconds) - left,
        height: 15,
        fill: bar.isOurs ? PALETTE[0] : "#999",
      }),
      text(seconds(bar.seconds), { x: place(bar.seconds) + 6, y }),
    );
  });
  const grid = ticks.flatMap((tick) => [
    element("path", { d: `M${place(tick)} 50V${y + 12}`, stroke: GRID }),
    text(`${tick} s`, { x: place(tick), y: y + 28, "text-anchor": "middle", fill: "#555" }),
  ]);
  return picture(title, { width: WIDTH, height: y + 40 }, [heading(title), ...grid, ...parts]);
}

/** Each series holds pairs of a number of boxes and seconds. */
export function lineChart(title: string, series: Record<string, [number, number][]>): string {
  const all = Object.values(series).flat();
  const left = 70;
  const right = WIDTH - 50;
  const top = 50;
  const bottom = 370;
  const x = decades(all.map(([count]) => count), left, right);
  const y = decades(all.map(([, time]) => time), bottom, top);
  const lines = Object.entries(series).flatMap(([name, points], i) => {
    const places = points.map(([count, time]) => ({ cx: x.place(count), cy: y.place(time) }));
    const last = places.at(-1)!;
    return [
      element("polyline", {
        points: places.map(({ cx, cy }) => `${cx.toFixed(1)},${cy.toFixed(1)}`).join(" "),
        fill: "none",
        stroke: PALETTE[i],
        "stroke-width": 2,
      }),
      ...places.map((place) => element("circle", { ...place, r: 3.5, fill: PALETTE[i] })),
      text(name, { x: last.cx + 10, y: last.cy + 4, fill: PALETTE[i], "font-weight": 600 }),
    ];
  });
  return picture(title, { width: WIDTH, height: bottom + 50 }, [
    heading(title),
    ...x.ticks.flatMap((tick) => [
      element("path", { d: `M${x.place(tick)} ${top}V${bottom}`, stroke: GRID }),
      text(whole(tick), { x: x.place(tick), y: bottom + 18, "text-anchor": "middle" }),
    ]),
    ...y.ticks.flatMap((tick) => [
      element("path", { d: `M${left} ${y.place(tick)}H${right}`, stroke: GRID }),
      text(`${tick} s`, { x: left - 8, y: y.place(tick) + 4, "text-anchor": "end" }),
    ]),
    text("n, the number of boxes", {
      x: (left + right) / 2,
      y: bottom + 40,
      "text-anchor": "middle",
    }),
    ...lines,
  ]);
}
