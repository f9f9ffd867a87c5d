// The frame of a picture, with its ticks and the names of its axes.
import { timeText } from "../input/values/time_text.ts";
import { GREY, type Layout, LEFT, RIGHT, TOP } from "./layout.ts";
import type { Tick } from "./scale.ts";
import type { Scene } from "./scene.ts";
import { element, text } from "./svg.ts";
import type { ShownAxis } from "./view.ts";

/** So many labels fit along the frame, or half as many long ones. */
const HORIZONTAL_TICKS = 8;
const LONG_LABEL = 9;
const VERTICAL_TICKS = 7;
const MAX_LAYER_TICKS = 30;
const MAX_LAYER_NAME_LENGTH = 12;
/** A label's font size times its characters that fit left of the frame. */
const LABEL_WIDTH = 105;

export function frame(scene: Scene, layout: Layout): string {
  const size = { width: RIGHT - LEFT, height: layout.bottom - TOP };
  return [
    element("rect", { x: LEFT, y: TOP, ...size, fill: "none", stroke: GREY }),
    ...horizontalAxis(scene, layout),
    ...(layout.lanes ? [] : verticalAxis(scene, layout)),
  ].join("\n");
}

function horizontalAxis({ axes }: Scene, { x, bottom }: Layout): string[] {
  const isLong = withTimes(x.ticks(HORIZONTAL_TICKS), axes[0]).some(({ label }) =>
    label.length > LONG_LABEL
  );
  const marks = withTimes(x.ticks(HORIZONTAL_TICKS / (isLong ? 2 : 1)), axes[0]).flatMap((
    { pixel, label },
  ) => [
    element("path", { d: `M${pixel.toFixed(1)} ${bottom}v5`, stroke: GREY }),
    text(label, { x: pixel, y: bottom + 19, "text-anchor": "middle" }),
  ]);
  const middle = (LEFT + RIGHT) / 2;
  return [text(axes[0].name, { x: middle, y: bottom + 40, "text-anchor": "middle" }), ...marks];
}

function verticalAxis({ axes, layers }: Scene, layout: Layout): string[] {
  const ticks = layers ? layerTicks(layers, layout) : layout.y.ticks(VERTICAL_TICKS);
  const marks = ticks.flatMap(({ pixel, label }) => {
    const size = Math.min(12, LABEL_WIDTH / label.length);
    return [
      element("path", { d: `M${LEFT} ${pixel.toFixed(1)}h-5`, stroke: GREY }),
      text(label, { x: LEFT - 8, y: pixel + 4, "text-anchor": "end", "font-size": size }),
    ];
  });
  const transform = `translate(16 ${(TOP + layout.bottom) / 2}) rotate(-90)`;
  return [...marks, text(axes[1].name, { transform, "text-anchor": "middle" })];
}

function layerTicks(layers: string[], { y, bottom }: Layout): Tick[] {
  const step = Math.ceil(layers.length / MAX_LAYER_TICKS);
  const ticks = layers.map((name, layer) => ({
    pixel: y.pixel(layer + 0.5),
    label: name.slice(0, MAX_LAYER_NAME_LENGTH),
  }));
  return ticks.filter(({ pixel }, layer) => layer % step === 0 && pixel > TOP && pixel < bottom);
}

function withTimes(ticks: Tick[], { kind = "number" }: ShownAxis): Tick[] {
  if (kind === "number") return ticks;
  return ticks.map(({ pixel, label }) => ({
    pixel,
    label: timeText(Number(label), kind) ?? label,
  }));
}
